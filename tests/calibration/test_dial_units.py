"""Ranges and standards in the units that dials print, from the type to the certificate."""

from decimal import Decimal
from math import sqrt

import pytest
from django.core.exceptions import ValidationError

from calibration.evaluation.section import problems
from calibration.evaluation.trial import trial_point
from calibration.file_plan import read_file
from calibration.models import Reading
from calibration.procedures.definition import stored_definition
from calibration.services.files import apply_file, keep_file
from calibration.services.readings import Entry, enter_readings
from certificates.dcc import dcc_of
from certificates.glyphs import why_not_printable
from certificates.models import Certificate
from instruments import services
from instruments.importing import read_certificate
from instruments.models import Range, StandardCertificate
from metrology.units import UNITS

pytestmark = pytest.mark.django_db
EXACT = {"0": ("0", "0.0001"), "20": ("20", "0.0001")}


def why_blocked(session):
    return " ".join(each["detail"] for each in problems(session.sections.get().result))


def offered_by_its_dcc():
    [offer] = read_certificate(dcc_of(Certificate.objects.get().snapshot)).offers
    return [(row["unit"], *(Decimal(row[name]) for name in ("nominal", "value", "U"))) for row in offer.values]


def test_a_gauge_in_kg_per_cm2_is_calibrated_against_a_standard_in_bar(bench):
    gauge = bench.instrument("kg/cm2", "0", "10", "0.01", "0.1 kg/cm2")
    standard = bench.standard("bar", {"0": ("0.0980665", "0.0001"), "20": ("20.0980665", "0.0001")}, form="table")
    [point] = bench.results(bench.session(gauge, standard, {"5": "5.11 5.11 5.11"}))
    assert gauge.type.ranges.get().unit == "kgf/cm²"
    assert (point["reference"], point["deviation"], point["verdict"]) == ("5.1000", "0.0100", "pass")


def test_what_was_stored_as_a_mass_per_area_stays_one(bench):
    scale, standard = bench.instrument("kg/m²", "0", "10", "0.01"), bench.standard("kg/m²", EXACT, form="table")
    Range.objects.update(unit="kg/cm²")
    stored = StandardCertificate.objects.get()
    StandardCertificate.objects.update(values=[row | {"unit": "kg/cm²"} for row in stored.values])

    span = scale.type.ranges.get()
    services.save_type(actor=bench.qa, type=scale.type, ranges=[{"id": span.pk, **span.facts(), "high": "12"}])
    newer = bench.certify(standard, "kg/cm2", EXACT, form="table", calibrated_on=bench.day(-5))
    assert (scale.type.ranges.get().unit, newer.units) == ("kg/cm²", {"kg/cm²"})
    assert bench.results(bench.session(scale, standard, {"5": "5.01 5.01"}))[0]["deviation"] == "0.0100"

    in_bar = bench.standard("bar", EXACT, form="table")
    assert "If it means kgf/cm², enter it anew" in why_blocked(bench.session(scale, in_bar, {"5": "5.01 5.01"}))
    assert bench.standard("kg/cm2", EXACT, form="table").certificates.get().units == {"kgf/cm²"}


def test_gauge_pressure_is_kept_for_the_certificate_and_its_dcc(bench):
    gauge, standard = bench.instrument("psig", "0", "100", "0.1", "0.5"), bench.standard("barg", EXACT, form="table")
    text = bench.issue(bench.session(gauge, standard, {"50": "50.1 50.1", "100": "100.2 100.2"}))
    assert "Range 0 … 100 psig" in text
    assert "Values in psig are gauge pressures" in text
    assert offered_by_its_dcc()[0] == ("psig", Decimal("50.1"), 50, Decimal("0.058"))


def test_an_absolute_standard_does_not_serve_a_gauge_range(bench):
    standard = bench.standard("bar abs", EXACT, form="table")
    marked, unmarked = (bench.instrument(unit, "0", "10", "0.01") for unit in ("bar(g)", "bar"))
    assert "count from another zero" in why_blocked(bench.session(marked, standard, {"5": "5.01 5.01"}))
    assert why_blocked(bench.session(unmarked, standard, {"5": "5.01 5.01"})) == ""


def test_a_standard_with_both_serves_only_a_range_that_says_which(bench):
    rows = [
        {"nominal": at, "value": at + error, "U": "0.0001", "k": "2", "unit": unit}
        for unit, error in (("bar(g)", ".01"), ("bar(a)", ".02"))
        for at in ("0", "20")
    ]
    standard = bench.standard("bar", {}, form="table", values=rows)
    marked, unmarked = (bench.instrument(unit, "0", "10", "0.01") for unit in ("bara", "bar"))
    assert bench.results(bench.session(marked, standard, {"5": "5.00 5.00"}))[0]["reference"] == "5.0200"
    assert "gauge and absolute values" in why_blocked(bench.session(unmarked, standard, {"5": "5.00 5.00"}))


def test_a_power_meter_in_dbm_has_its_deviations_in_db(bench):
    meter = bench.instrument("dBm", "-30", "10", "0.01", "±0.2 dB")
    source = bench.standard("dBm", {"-20": ("-20.03", "0.08"), "0": ("0.02", "0.08")}, drift="0.03 dB")
    session = bench.session(meter, source, {"-20": "-19.91 -19.91", "0": "0.30 0.30dBm"})
    low, high = bench.results(session)
    assert float(low["exact"]["U"]) == pytest.approx(2 * sqrt(0.04**2 + 0.01**2 / 12 + 0.03**2 / 3), rel=1e-5)
    assert [(each["deviation"], each["verdict"]) for each in (low, high)] == [("0.120", "pass"), ("0.280", "fail")]
    assert [row["unit"] for row in low["budget"]["rows"]] == ["dBm", "dB", "dBm", "dB"]
    text = bench.issue(session)
    assert "Resolution 0.01 dB " in text
    assert "dBm dBm dBm dB dB" in text
    assert offered_by_its_dcc()[0] == ("dBm", Decimal("-19.91"), Decimal("-20.03"), Decimal("0.087"))


def test_a_procedure_may_be_written_in_dbm_and_db(bench):
    inputs = bench.procedure("direct").definition["inputs"]
    in_db = [each | ({"unit": "dB"} if each["name"] in ("dx", "drift") else {}) for each in inputs]
    procedure = bench.procedure("direct", unit="dBm", result_unit="dB", inputs=in_db)
    assert trial_point(stored_definition(procedure.definition), {})[0].result_unit == "dB"
    meter, source = bench.instrument("dBm", "-30", "10", "0.01"), bench.standard("dBm", {"0": ("0.02", "0.08")})
    assert bench.results(bench.session(meter, source, {"0": "0.30 0.30"}))[0]["deviation"] == "0.280"


@pytest.mark.parametrize("of_the_standard", ["°", "″"])
def test_ten_seconds_in_degrees_lose_nothing(bench, of_the_standard):
    table = bench.instrument("°", "0", "359°59′50″", "10″", "10″")
    nominals = [f"{degrees}°0′{seconds}″" for degrees in (12, 30) for seconds in (10, 20, 40)]
    polygon = bench.standard(of_the_standard, {each: (each, '2"') for each in nominals})
    ten_more = {each: f"{each[:-3]}{int(each[-3:-1]) + 10}″ " * 2 for each in nominals}
    session = bench.session(table, polygon, ten_more)
    for point in bench.results(session):
        assert float(point["exact"]["U"]) * 3600 == pytest.approx(2 * sqrt(1 + 100 / 12), rel=1e-5)
        assert (point["deviation"], point["U"], point["verdict"], point["suspect"]) == ("0.0028", "0.0017", "pass", {})
    assert Reading.objects.first().original == "12°0′20″"
    if of_the_standard == "°":
        text = bench.issue(session)
        assert "Range 0 … 359°59′50″ · Resolution 10″" in text
        assert "30°0′40″ 30.0111 30.0139 0.0028" in text
        assert "77777" not in text


def in_a_file(bench, session, content):
    file = keep_file(actor=bench.technician, section=session.sections.get(), name="a.csv", content=content.encode())
    apply_file(actor=bench.technician, file=file, understood=read_file(content.encode(), "a.csv", {}), answers={})


@pytest.mark.parametrize(
    ("unit", "resolution", "nominal", "own", "typed", "recorded"),
    [
        ("bar", "0.01", "7", "psi", ["101.5", "101.5", "101.6"], ["6.99818", "6.99818", "7.00507"]),
        ("°C", "0.1", "20", "°F", ["68.2", "68.2", "68.3"], ["20.1111", "20.1111", "20.1667"]),
        ("bar", "0.01", "7", "kg/cm2", ["7.14", "7.14", "7.15"], ["7.00195", "7.00195", "7.01175"]),
        ("°", "0.01", "12", "", ["12°0′10″", "12°0′10″", "12°0′20″"],
         2 * ["12.002777777777778"] + ["12.005555555555556"]),
    ],
)  # fmt: skip
def test_converted_readings_have_the_same_few_digits_from_grid_and_file(
    bench, unit, resolution, nominal, own, typed, recorded
):
    item, standard = bench.instrument(unit, "0", "20", resolution), bench.standard(unit, EXACT, form="table")
    by_hand, from_file = (bench.session(item, standard, [{"nominal": nominal}]) for _each in range(2))
    point = by_hand.sections.get().points.get()
    entries = [Entry(point=point.pk, repeat=n, text=f"{text} {own}") for n, text in enumerate(typed, 1)]
    enter_readings(actor=bench.technician, session=by_hand, entries=entries)
    in_a_file(bench, from_file, "Nominal;Reading\n" + "".join(f"{nominal} {unit};{text} {own}\n" for text in typed))
    for session in (by_hand, from_file):
        readings = Reading.objects.filter(point__section__session=session)
        assert [reading.text for reading in readings] == recorded
        assert [reading.original.split()[0] for reading in readings] == typed
        assert bench.results(session)[0]["suspect"] == {}


def test_the_original_stays_when_a_reading_is_excluded_and_goes_when_it_is_replaced(bench):
    item, standard = bench.instrument("bar", "0", "20", "0.01"), bench.standard("bar", EXACT, form="table")
    session = bench.session(item, standard, {"7": "101.5psi 7.001 7.00"})
    assert list(bench.results(session)[0]["suspect"]) == ["x.2"]
    cell = {"point": session.sections.get().points.get().pk, "repeat": 1}
    for change in ({"excluded": True, "reason": "Unsettled"}, {"text": "7.01"}):
        enter_readings(actor=bench.technician, session=session, entries=[Entry(**cell, **change)])
    assert [each.original for each in Reading.objects.filter(repeat=1)] == ["101.5psi", "101.5psi", None]


def test_a_file_of_absolute_pressures_does_not_enter_a_gauge_range(bench):
    item, standard = bench.instrument("barg", "0", "20", "0.01"), bench.standard("bar", EXACT, form="table")
    with pytest.raises(ValidationError, match=r"in bar\(a\), but this section needs bar\(g\)"):
        in_a_file(bench, bench.session(item, standard, [{"nominal": "1"}]), "Nominal;Reading (bar abs)\n1;1.01\n")


def test_every_unit_can_be_printed_in_the_fonts_of_a_certificate(bench):
    assert why_not_printable(" ".join([*(each.printed for each in UNITS), "kg/cm² (mass)", "12°30′15″"])) == ""
