"""What keeps a reader from being misled: the front page, the annex, labels, and symbols."""

import html
import re

import numpy as np
import pytest
from django.utils.html import strip_tags

from accounts.services import save_lab
from calibration.services.scope import save_scope_line
from calibration.services.sections import add_section, change_section
from certificates import annex
from certificates.amendments import start_amendment
from certificates.dcc import dcc_of
from certificates.document import certificate_html
from certificates.templatetags.fitting import on_a_label
from certificates.templatetags.symbols import equation, sentence
from tests.bench import plain_text


def text_of(certificate):
    markup = certificate_html(certificate.snapshot, with_charts=False)
    return plain_text(html.unescape(strip_tags(re.sub("<t[dh]", r" \g<0>", markup))))


def test_after_an_adjustment_the_front_tells_both_verdicts_and_no_old_correction_is_advised(bench, work):
    options = {"curve_degree": 1, "guidance": True}
    session = work({at: f"{at}.31 {at}.32 {at}.34" for at in ("10", "20", "30")}, section=options)
    found = session.sections.get()
    again = [{"nominal": at, "readings": [f"{at}.01", f"{at}.02", f"{at}.03"]} for at in ("10", "20", "30")]
    alike = {"range": found.range, "procedure": found.procedure, "standard": found.standards.get().standard}
    add_section(actor=bench.technician, session=session, phase="as_left", points=again, **alike, **options)
    text = text_of(bench.approve(session))
    assert "Conformity as found Fail Conformity as left Pass" in text
    before, after = text.split("Main, as left")[:2]
    assert ("Do not apply it" in before, "Using the instrument" in before) == (True, False)
    assert ("Do not apply it" in after, "Using the instrument" in after) == (False, True)


def test_the_degrees_of_freedom_behind_k_are_stated(certificate):
    # u² = 0.01²/3 + 0.01²/12 + 0.001² gives 3.3 of them.
    assert "degrees of freedom are 3 for k = 3.31." in text_of(certificate)
    assert b"are 3 for k = 3.31." in dcc_of(certificate.snapshot)


def test_the_annex_says_why_a_certified_u_is_not_k_times_u(bench, work):
    save_scope_line(actor=bench.qa, name="Length", unit="mm", low="0", high="150", capability="0.05")
    text = text_of(bench.approve(work({"10": "10.01 10.02 10.03"}, annex=True)))
    assert "k = 3.31 0.0216 As certified: raised to the laboratory's capability 0.050" in text


@pytest.mark.parametrize("start", [0, 1000, 1_000_000])
def test_the_printed_covariance_gives_the_curves_uncertainty_however_far_the_points_are_from_zero(bench, start):
    scale = bench.standard("mm", {str(start + at): (str(start + at), "0") for at in range(1, 7)})
    last = np.array([1, 4, 2, 6, 5, 9])
    readings = {str(start + at): f"{start + at}.0{digit} {start + at}.0{digit}" for at, digit in enumerate(last, 1)}
    session = bench.session(bench.instrument("mm", "0", "2e6", "0.01"), scale, readings, section={"curve_degree": 2})
    centre, matrix = annex.covariance(bench.approve(session).snapshot["sections"][0]["fit"])
    x = np.arange(1, 7) + last / 100
    _coefficients, due = np.polyfit(x, -last / 100, 2, cov=True)
    for at in x:
        g, h = (at + float(start - centre)) ** np.arange(3), at ** np.arange(2, -1, -1)
        assert g @ np.array(matrix, float) @ g == pytest.approx(h @ due @ h, rel=0.002)


def test_a_condition_of_each_point_is_a_column_and_its_change_is_listed_in_an_amendment(bench, work):
    direct = bench.procedure("direct").definition
    more = [
        {"name": "sag", "title": "Sag", "source": "condition", "per": "point", "default": "0.000"},
        {"name": "load", "title": "Load", "source": "condition", "default": "1"},
    ]
    procedure = bench.procedure("direct", model=f"{direct['model']} - sag + 0*load", inputs=direct["inputs"] + more)
    points = [{"nominal": "10", "conditions": {"sag": "0.005"}, "readings": ["10.01", "10.02", "10.03"]}]
    first = bench.approve(work(points, procedure=procedure))
    assert "10 0.005 10.005 10.020 0.015" in text_of(first)
    assert b"<si:valueXMLList>0.005<" in dcc_of(first.snapshot)
    session = start_amendment(actor=bench.technician, certificate=first, reason="Slip")
    change_section(actor=bench.technician, section=session.sections.get(), conditions={"load": "2"}, reason="Slip")
    (change,) = bench.approve(session).snapshot["amendment"]["listed"]
    assert change == {"what": "Main, as found: Load", "old": "1 mm", "new": "2 mm"}


def test_correcting_the_wording_gives_old_work_no_accreditation(admin, bench, work):
    save_scope_line(actor=bench.qa, name="Length", unit="mm", low="0", high="150", capability="0.001")
    first = bench.approve(work())
    save_lab(actor=admin, accreditation_body="Example Body", accreditation_number="K-1")
    amended = bench.approve(start_amendment(actor=bench.qa, certificate=first, reason="Slip", keep_results=True))
    assert ["Accredited by" in text_of(each) for each in (amended, bench.approve(work()))] == [False, True]


def test_a_long_number_on_a_label_gets_smaller_and_never_loses_its_end():
    assert on_a_label("C-1") == '<b style="font-size: 7.50pt">C-1</b>'
    assert re.fullmatch(
        r'<b style="font-size: 5\.\d+pt">WMX-2024-000000123456-ABC</b>', on_a_label("WMX-2024-000000123456-ABC")
    )
    assert re.search(r">KAL/2026.*….*-000017<", on_a_label("KAL/2026/12/WERKSTATT-NORD-HALLE-3-000017"))


def test_symbols_are_italic_and_units_are_not():
    assert sentence("K(x) = 2·x², with K in K and x in s") == (
        "<i>K</i>(<i>x</i>) = 2·<i>x</i>², with <i>K</i> in K and <i>x</i> in s"
    )
    assert equation("-l_s*1.15e-5 - sqrt(alpha)") == "−<i>l</i><sub>s</sub>·(1.15·10⁻⁵) − sqrt(<i>α</i>)"
