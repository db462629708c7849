"""A reader who follows a certificate's notes gets its figures, and finds the same notes at every door."""

import html
import math

import pytest
from django.utils.html import strip_tags

from calibration.evaluation.section import evaluate_section
from calibration.services.sections import add_section
from calibration.use_wording import guidance_text
from calibration.wording import coverage_text, rule_text
from certificates.changes import changes_between
from certificates.correction import correct
from certificates.dcc import dcc_of
from certificates.statements import on_conformity, on_uncertainty
from tests.bench import plain_text
from tests.certificates.test_formats import ISSUED
from tests.certificates.test_setting import text_of

ONCE = {"10": "10.07", "20": "20.07", "30": "30.07"}
GUIDED = {"guidance": True}


@pytest.fixture
def said(client, api, customer_user):
    """What the PDF's pages, the portal, the DCC and REST say, each as plain text."""

    def texts(certificate):
        client.force_login(customer_user)
        page = client.get(f"/certificates/{certificate.pk}/").text
        results = api(customer_user).get(f"/api/v1/certificates/{certificate.pk}/results/").json()
        notes = [*results["notes"]]
        for section in results["sections"]:
            notes += section["curve_notes"] + (section["guidance"] or {"notes": []})["notes"]
        marked_up = (html.unescape(strip_tags(each)) for each in (page, dcc_of(certificate.snapshot).decode()))
        return [text_of(certificate), *map(plain_text, [*marked_up, " ".join(notes)])]

    return texts


@pytest.fixture
def read_once(bench, work):
    """A certificate of single readings, under a procedure with one more input if that is given."""

    def issue(**more):
        first, *others = bench.procedure("direct").definition["inputs"]
        inputs = [first | {"type_a": "if_repeated"}, *others, *([{"name": "rep", **more}] if more else [])]
        procedure = bench.procedure("direct", inputs=inputs, model="x + dx - ref - drift" + (" + rep" if more else ""))
        return bench.approve(work(ONCE, procedure=procedure, section=GUIDED))

    return issue


@pytest.fixture
def few_degrees(read_once):
    """u = 0.1 mm with 8 degrees of freedom, so k = 2.37 and U = 0.24 mm. The deviation is 0.07 mm."""
    return read_once(title="Repeatability of the type", source="constant", u="0.1", dof="8")


def columns(result):
    return [result["guidance"]["points"][0][name] for name in ("U_corrected", "U_uncorrected", "U_linear")]


def test_the_columns_without_correction_build_on_the_u_that_is_printed(few_degrees, said):
    result = few_degrees.snapshot["sections"][0]["result"]
    assert (result["points"][0]["U"], result["points"][0]["k"]) == ("0.24", "2.37")
    # √(0.237² + 0.14²) = 0.275 and 0.237 + 0.07 = 0.307.
    assert columns(result) == ["0.24", "0.28", "0.31"]
    answer = correct(few_degrees, indication="10.07")
    assert (answer["U"], answer["U_uncorrected"]) == ("0.24", "0.28")
    for text in said(few_degrees):
        assert "U if corrected is 2·u, but never less than the U of the results" in text
        assert not any(words in text for words in ("(k = 2)", "s is the standard deviation", "unraised"))


def test_work_of_the_first_release_keeps_its_figures_and_says_why_they_do_not_add_up(few_degrees):
    now = few_degrees.snapshot
    [section] = now["sections"]
    result = evaluate_section(section["basis"] | {"software": "0.1.0"})
    # 2·√(0.1² + 0.07²) = 0.244 and 2·0.1 + 0.07 = 0.27.
    assert columns(result) == ["0.24", "0.24", "0.27"]
    assert "build on it unraised" in guidance_text(result).table_notes[-1]
    listed = changes_between(now | {"sections": [section | {"result": result}]}, now)["listed"]
    assert [each["what"] for each in listed] == ["Main: U if not corrected", "Main: U with the deviation added"]


def test_repeatability_is_not_called_missing_where_the_procedure_allows_for_it(few_degrees, said):
    for text in said(few_degrees):
        assert "as far as these inputs of its budget allow for it: Repeatability of the type." in text
        assert "U does not include it" not in text


def test_it_is_called_missing_where_nothing_in_the_budget_could_stand_for_it(read_once, said):
    assert all("was not determined, and U does not include it" in text for text in said(read_once()))


def test_one_u_for_the_range_names_its_method_which_gives_its_figure(bench, work, said):
    certificate = bench.approve(work(section=GUIDED | {"curve_degree": 1}))
    # At 30 mm Δ = 0.06, s = 0.01, and half of U is 0.0108, which is more than u.
    assert math.ceil(1000 * (0.06 + 2 * math.hypot(0.0108, 0.01))) == 90
    assert certificate.snapshot["sections"][0]["result"]["guidance"]["points"][2]["U_uncorrected"] == "0.12"
    for text in said(certificate):
        assert "from 10.020 to 30.060 mm has the expanded uncertainty U = 0.090 mm." in text
        assert "from a different method than those of the single points" in text
        assert "It is the largest |Δ| + 2·w of all points. Here w = √(u² + s²), with the largest s" in text
        assert "Those of the curve are smoothed, and can differ." in text
        assert "It is the uncertainty of the curve alone" in text
        assert "the fit's degrees of freedom are 1." in text  # three points, two coefficients
        assert "does not include the item's long-term stability" in text


def test_the_advice_says_what_it_compares_where_k_is_below_two(bench, work):
    rectangular = bench.procedure("calliper")
    certificate = bench.approve(work(ONCE, procedure=rectangular, section=GUIDED))
    assert float(certificate.snapshot["sections"][0]["result"]["points"][0]["k"]) < 2
    assert "compares the deviation with 2·u, not with U" in text_of(certificate)


def test_every_door_warns_of_a_curve_from_before_an_adjustment_and_names_what_still_counts(bench, work, said):
    session = work({at: f"{at}.31 {at}.32 {at}.34" for at in ("10", "20", "30")}, section={"curve_degree": 1})
    found = session.sections.get()
    alike = {"range": found.range, "procedure": found.procedure, "standard": found.standards.get().standard}
    again = [{"nominal": "10", "readings": ["10.01", "10.02", "10.03"]}]
    add_section(actor=bench.technician, session=session, phase="as_left", points=again, **alike)
    for text in said(bench.approve(session)):
        assert "Do not apply it to new readings." in text
        assert "because they were not all repeated: Main, as found." in text


def test_a_fail_whose_points_all_pass_is_explained(bench, work):
    checks = {"0": False, "1": True, "2": True, "3": True}
    rejected = bench.approve(work({"10": "10.01 10.01 10.01"}, procedure="verification", section={"checks": checks}))
    assert "not met, the verdict is a fail whatever the points show" in on_conformity(rejected.snapshot["sections"])


def test_each_k_of_a_table_is_accounted_for():
    def stated(number):
        return on_uncertainty(ISSUED[f"DEMO-2026-{number}"]["snapshot"]["sections"])[0]

    # Its table has k = 2.52, 2.03 and 2.13.
    assert "6 for k = 2.52; 20 for k = 2.13; above 50 for any smaller k" in stated("0007")
    assert "Elsewhere, k is taken from the t-distribution" in stated("0005")


def test_a_fixed_k_of_three_has_its_own_probability():
    point = {"k": "3.00", "coverage": {"method": "fixed", "p": None}}
    assert "k = 3, which gives 99.73 %" in coverage_text([point])[-1]  # GUM table G.1


def test_a_rule_that_can_leave_a_point_undecided_says_so():
    assert ["undecided" in rule_text(rule) for rule in ({"rule": "guarded", "q": "3"}, {"rule": "guarded"})] == [
        True,
        False,
    ]
