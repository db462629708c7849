"""From readings to the text of the PDF."""

import math
import statistics

import pytest

from certificates.verification import verify
from comparisons.models import Comparison, Report
from comparisons.services.editing import save_comparison
from comparisons.services.reports import preview_pdf
from labsite.demo.comparisons import fill
from tests.comparisons.examples import link_up, round_of, transfer_standard


@pytest.fixture
def printed(approved, run_jobs, pdf_text):
    """The report's text without white space, which extraction puts in and leaves out at will."""

    def read(values):
        comparison = approved(values)
        run_jobs()
        return squeezed(pdf_text(bytes(Report.objects.get(comparison=comparison).pdf.content)))

    return read


def squeezed(text):
    return "".join(text.split())


def missing(text, *rows):
    return [row for row in rows if squeezed(row) not in text]


def test_an_amplified_machine_gives_sawlas_tables_1_2_and_4(printed):
    # The paper prints E_n = 0.85, 0.98, 1.10 and 0.68; its own readings give 0.842, 0.976, 1.094 and 0.673.
    text = printed(link_up())
    assert not missing(
        text,
        "600 1222663 1222670 1222655 1222663 1223093 1222663 15 430",
        "800 1629783 1629775 1629770 1629768 1630015 1629774 15 232",
        "1000 2037013 2037020 2037007 2037003 2037011 17",
        "Mass of the weights 1.0·10⁻⁵ rectangular 5.8·10⁻⁶ 1 5.8·10⁻⁶",
        "Amplification ratio 4.0·10⁻⁵ rectangular 2.3·10⁻⁵ 1 2.3·10⁻⁵",
        "Hysteresis 8.2·10⁻⁶ rectangular 4.7·10⁻⁶ 1 4.7·10⁻⁶",
        "Remaining deviation 2.9·10⁻⁵ triangular 1.2·10⁻⁵ 1 1.2·10⁻⁵",
        "uncertainty w 3.4·10⁻⁵",
        "800 7.2·10⁻⁷ 2.1·10⁻⁶",
        "600 599.910 −2.08·10⁻⁴ −5.8·10⁻⁵ −1.6·10⁻⁵ 6.8·10⁻⁵ 0.84 0.58 Satisfactory",
        "800 799.880 −2.17·10⁻⁴ −6.7·10⁻⁵ −3.1·10⁻⁶ 6.9·10⁻⁵ 0.98 0.67 Satisfactory",
        "1000 999.850 −2.28·10⁻⁴ −7.8·10⁻⁵ 7.1·10⁻⁵ 1.09 0.78 Satisfactory",
        "Least capability 7.8·10⁻⁵, relative, set at 1000 kN",
        "Against W alone, the normalised error is 1 or more at 1000 kN.",
        "Technician QA Manager",
    )
    assert "emonstration" not in text
    assert "DRAFT" not in text


def test_a_machine_with_a_reference_transducer_gives_sawlas_table_3(printed):
    assert not missing(
        printed(link_up("reference_transducer")),
        "Drift of the reference transducer 2.0·10⁻⁴ rectangular 1.2·10⁻⁴ 1 1.2·10⁻⁴",
        "Effect of temperature 5.0·10⁻⁵ rectangular 2.9·10⁻⁵ 1 2.9·10⁻⁵",
        "uncertainty w 1.4·10⁻⁴",
        "600 −2.1·10⁻⁴ −1.6·10⁻⁵ 2.8·10⁻⁴ 0.75 0.42 Satisfactory",
    )


def test_a_claim_must_hold_for_every_transfer_standard(printed):
    standard, machine = [200000, 200002, 199998, 200000], [200001, 200005, 200001, 200001]
    small = transfer_standard("Small", [["50", *map(str, standard), "", *map(str, machine), ""]])
    deviation, buoyancy = 2 / 200000, 1.15 / (7850 - 1.15)
    rectangular = [1e-5, 5e-7, 0.03 * buoyancy, 0.01 * buoyancy, 3e-5]
    means = sum(statistics.variance(each) / 4 / statistics.mean(each) ** 2 for each in (standard, machine))
    W = 2 * math.sqrt(sum(a**2 / 3 for a in rectangular) + 1e-5**2 + means + deviation**2 / 24)
    text = printed(link_up("deadweight", capability="1e-4", transfer_standards=[small, transfer_standard("Large")]))
    assert not missing(
        text,
        f"50 1.0·10⁻⁵ {W * 1e5:.1f}·10⁻⁵ {deviation / W:.2f} 0.10 Satisfactory",
        "2.28 Unsatisfactory",
        "Least capability 2.3·10⁻⁴, relative, set at 1000 kN (Large)",
        "at 600 kN (Large); 800 kN (Large); 1000 kN (Large).",
        "hysteresis (Small).",
    )


def test_an_interlaboratory_comparison_prints_each_normalised_error_with_its_sign(printed):
    assert not missing(
        printed(round_of(remarks="<b>Kept</b> as text")),
        "1 10 mm mm 10.002 0.004 10.000 0.003 0.0020 0.0050 0.40 Satisfactory",
        "2 50 mm mm 49.985 0.020 50.000 0.015 −0.015 0.025 −0.60 Satisfactory",
        "3 100 mm mm 100.060 0.040 100.000 0.030 0.060 0.050 1.20 Unsatisfactory",
        "does not lie between −1 and 1 at 100 mm.",
        "<b>Kept</b> as text",
    )


def test_a_report_is_signed_and_its_draft_is_not(approved, technician, run_jobs):
    approved(round_of())
    run_jobs()
    content = bytes(Report.objects.get().pdf.content)
    assert verify(content).faults == []
    assert "report of a comparison" in verify(content).notes[-1]
    assert "appended" in verify(content + b"\n%").faults[0]
    draft = preview_pdf(actor=technician, comparison=save_comparison(actor=technician, **round_of()))
    assert "not signed" in verify(draft).faults[0]


def test_long_figures_take_a_second_table_instead_of_running_off_the_page(printed):
    row = ("10 MHz", "10000000.00012500", "0.00000800", "10000000.00012000", "0.00000600", "Hz")
    assert not missing(
        printed(round_of([row])),
        "1 10 MHz Hz 10000000.00012500 0.00000800 10000000.00012000 0.00000600",
        "1 10 MHz Hz 0.000005 0.000010 0.50 Satisfactory",
    )


@pytest.mark.parametrize(
    ("value", "En", "verdict"),
    [
        ("10000000.005", "1.00", "unsatisfactory"),
        ("9999999.995", "-1.00", "unsatisfactory"),
        ("10000000.00498", "0.996", "satisfactory"),
    ],
)
def test_the_printed_normalised_error_never_contradicts_the_verdict(technician, value, En, verdict):
    values = round_of([("10 MHz", value, "0.004", "10000000", "0.003", "Hz")])
    point = save_comparison(actor=technician, **values).result["points"][0]
    assert (point["En"], point["verdict"]) == (En, verdict)


def test_a_lab_that_rounds_up_rounds_w_up(technician, lab):
    lab.round_up = True
    lab.save()
    steps = save_comparison(actor=technician, **link_up()).result["transfer_standards"][0]["steps"]
    assert [step["W"] for step in steps] == ["0.000069", "0.000069", "0.000071"]  # 6.837, 6.899 and 7.095·10⁻⁵


def test_the_demo_has_every_type_and_says_that_it_is_a_demonstration(technician, qa, lab, pdf_text):
    lab.is_demo = True
    lab.save()
    fill(technician, qa)
    assert {each.machine_type for each in Comparison.objects.all()} == {"", *Comparison.MachineType.values}
    assert {each.state for each in Comparison.objects.all()} == {"draft", "submitted", "approved"}
    assert all("invented" in each.remarks for each in Comparison.objects.all())
    assert not Report.objects.exclude(pdf=None)
    sawla = Comparison.objects.get(machine_type="amplified")
    assert [step["W"] for step in sawla.result["transfer_standards"][0]["steps"]] == [
        "0.000068",
        "0.000069",
        "0.000071",
    ]
    returned = Comparison.objects.exclude(comment="").get()
    assert not missing(
        squeezed(pdf_text(preview_pdf(actor=qa, comparison=returned))), "This is a demonstration", "DRAFT"
    )
