"""Which of a certificate's figures serve at a point, and how sure they are."""

import math
from decimal import Decimal

import GTC
import pytest
from django.core.exceptions import ValidationError

from instruments.services import save_standard
from instruments.usable import why_unusable
from traceability.history import history_of


def row(nominal, value, U="0.10", k="2", unit="V", **more):
    return {"nominal": nominal, "value": value, "U": U, "k": k, "unit": unit, **more}


def standard_with(bench, rows, form="table", **more):
    return bench.standard(rows[0]["unit"], {}, form=form, values=rows, **more)


def result_at(bench, standard, nominal, unit="V", function="Main", **point):
    instrument = bench.instrument(unit, "-1000", "1000", "0.0001")
    instrument.type.ranges.update(name=function)
    return bench.results(
        bench.session(instrument, standard, [{"nominal": nominal, "readings": [nominal] * 2, **point}])
    )[0]


def reference_at(*args, **options):
    result = result_at(*args, **options)
    return result["calculations"][0]["answer"]["inputs"]["ref"] if "U" in result else result["problems"][0]["detail"]


@pytest.mark.parametrize(
    ("stated", "U"),
    [
        # EA-4/02 table E.1: 2 and 4 degrees of freedom.
        ({"k": "4.53"}, "0.10"),
        ({"k": "2.87"}, "0.10"),
        # A normal distribution at 99.73 % and at 99 %.
        ({"k": "3"}, "0.067"),
        ({"k": "2.58"}, "0.078"),
        ({"k": "4", "dof": "∞"}, "0.050"),
        ({"k": "2", "dof": "4"}, "0.14"),
    ],
)
def test_a_large_k_that_is_students_factor_is_not_lost_on_the_way_down(bench, stated, U):
    assert result_at(bench, standard_with(bench, [row("10", "10", **stated)]), "10")["U"] == U


def test_degrees_of_freedom_below_one_are_refused(bench):
    with pytest.raises(ValidationError, match="at least 1"):
        standard_with(bench, [row("10", "10", dof="0")])


def test_between_two_values_neither_u_nor_U_is_below_that_of_either(bench):
    standard = standard_with(bench, [row("0", "0", "0.10", "4.53"), row("10", "10", "0.06")])
    reference = reference_at(bench, standard, "1")
    assert reference["u"] == pytest.approx(0.03)
    # 0.10 is 3.33 times that, and three degrees of freedom would give only 3.31.
    assert reference["dof"] == 2


def test_a_stack_has_the_effective_degrees_of_freedom_of_its_pieces(bench):
    rows = [row("100", "100", "0.0453", "4.53", "g"), row("20", "20", "0.02", unit="g")]
    reference = reference_at(bench, standard_with(bench, rows, "set", correlated=False), "120", "g")
    expected = GTC.ureal(100, 0.01, 2) + GTC.ureal(20, 0.01)
    assert [reference["u"], reference["dof"]] == pytest.approx([expected.u, expected.df])


TWO_FUNCTIONS = [
    *(row(at, at, range="DC voltage, 20 V") for at in ("0", "20")),
    *(row(at, at + ".01", range="DC voltage, 2 V") for at in ("0", "2")),
    *(row(at, at + ".5", range="AC voltage, 10 V") for at in ("1", "10")),
]


@pytest.mark.parametrize(
    ("function", "label", "nominal", "expected"),
    [
        ("DC voltage 6 V", "", "5", 5),
        ("DC voltage 6 V", "", "1", 1.01),
        ("DC voltage 6 V", "DC voltage, 20 V", "1", 1),
        ("AC voltage", "", "1", 1.5),
        ("Voltage", "AC", "5", 5.5),
        ("AC voltage", "", "15", "does not cover 15 V"),
        ("Voltage", "", "5", "choose the one that applies, from “DC voltage, 20 V”, “AC voltage, 10 V”"),
    ],
)
def test_a_correction_never_comes_from_another_function(bench, function, label, nominal, expected):
    found = reference_at(bench, standard_with(bench, TWO_FUNCTIONS), nominal, function=function, label=label)
    assert expected in found if isinstance(expected, str) else found["value"] == pytest.approx(expected)


def test_two_channels_of_one_span_are_not_chosen_between(bench):
    rows = [row(at, true, range="Channel 1") for at, true in (("0.01", "0"), ("10.02", "10"))]
    rows += [row(at, true, range="Channel 2") for at, true in (("-0.3", "0"), ("9.7", "10"))]
    standard = standard_with(bench, rows)
    assert "“Channel 1”" in reference_at(bench, standard, "5")
    assert reference_at(bench, standard, "5", label="channel 2")["value"] == pytest.approx(5.3)


def test_weights_that_all_have_markings_serve_without_them_being_typed(bench):
    pieces = (("100", "100.1", "A"), ("20", "20.2", "B"), ("20", "20.3", "C"))
    standard = standard_with(bench, [row(at, true, unit="g", label=label) for at, true, label in pieces], "set")
    assert reference_at(bench, standard, "100", "g", label="Front left")["value"] == pytest.approx(100.1)
    assert reference_at(bench, standard, "120", "g", stack="100 + 20 (C)")["value"] == pytest.approx(120.4)
    assert "from “B”, “C”" in reference_at(bench, standard, "20", "g")


def test_a_relative_drift_moves_a_negative_value_away_from_zero(bench):
    standard = standard_with(bench, [row("-10", "-10"), row("10", "10")], calibrated_on=bench.day(-1461))
    save_standard(actor=bench.qa, standard=standard, drift_rate="+0.01 % + 0.1 mV")
    values = [Decimal(reference_at(bench, standard, at)["value_text"]) for at in ("-10", "10")]
    assert values == [Decimal("-10.0036"), Decimal("10.0044")]


@pytest.mark.parametrize(
    ("unit", "nominal", "value", "u"), [("K", "323.15", 323.35, 0.05), ("°F", "122", 122.36, 0.09)]
)
def test_a_temperature_keeps_its_zero_and_its_correction_does_not(bench, unit, nominal, value, u):
    standard = standard_with(bench, [row("0", "0.1", unit="°C"), row("100", "100.3", unit="°C")], drift="30 mK")
    inputs = result_at(bench, standard, nominal, unit)["calculations"][0]["answer"]["inputs"]
    figures = [inputs["ref"]["value"], inputs["ref"]["u"], inputs["drift"]["u"]]
    assert figures == pytest.approx([value, u, 0.6 * u / math.sqrt(3)])


def test_an_older_certificate_does_not_come_back_when_the_newer_one_expires(bench):
    standard = bench.standard("g", {"100": ("100", "0.1")})
    bench.certify(standard, "g", {"100": ("100.1", "0.1")}, calibrated_on=bench.day(-50), valid_until=bench.day(-1))
    assert f"expired on {bench.day(-1)}" in why_unusable(standard, bench.day())


@pytest.mark.parametrize(
    ("before", "after", "mpe", "cause"),
    [
        ([("0.01", "0"), ("99.98", "100")], [("0.01", "0"), ("100.6", "100")], "", "shift"),
        ([("20.01", "20")], [("20.6", "20.1")], "", "shift"),
        ([("0.01", "0"), ("99.98", "100")], [("-0.2", "-0.2"), ("100.3", "100.3")], "", None),
        ([("0", "0"), ("100.4", "100")], [("0", "0"), ("100.51", "100")], "0.5", "out_of_tolerance"),
    ],
)
def test_a_meters_recalibration_is_judged_at_its_end_points_too(bench, before, after, mpe, cause):
    standard = standard_with(bench, [row(*pair) for pair in before], mpe=mpe)
    standard.instrument.type.ranges.update(low="0", high="100")
    bench.certify(standard, "V", {}, form="table", values=[row(*pair) for pair in after], calibrated_on=bench.day(-1))
    assert [incident.cause for incident in standard.incidents.all()] == ([cause] if cause else [])


def test_a_shift_in_one_range_is_not_hidden_by_a_narrower_one(bench):
    standard = standard_with(bench, TWO_FUNCTIONS)
    moved = [TWO_FUNCTIONS[0] | {"value": "0.3"}, *TWO_FUNCTIONS[1:]]
    bench.certify(standard, "V", {}, form="table", values=moved, calibrated_on=bench.day(-1))
    assert "At 0 V (DC voltage, 20 V) it moved by 0.300 V" in standard.incidents.get().detail


def test_an_adjusted_meter_has_its_end_points_in_its_history(bench):
    standard = standard_with(bench, [row("0.02", "0"), row("99.90", "100")])
    found, left = [row("0.10", "0"), row("99.80", "100")], [row("0.00", "0"), row("100.01", "100")]
    bench.certify(standard, "V", {}, form="table", values=left, as_found=found, calibrated_on=bench.day(-1))
    series = history_of(bench.qa, standard.instrument).series
    assert [[(entry.deviation, entry.as_left) for entry in each.entries] for each in series] == [
        [("0.02", ""), ("0.10", "0.00")],
        [("-0.10", ""), ("-0.20", "0.01")],
    ]
