from datetime import date

import pytest
from django.core.exceptions import ValidationError

from instruments.importing import read_certificate
from instruments.importing.dsi import read_unit
from metrology import Refusal
from tests.instruments.dcc_files import dcc, quantity, real, result, thermometer, values


def figures(rows):
    return [" ".join(row[name] for name in ("nominal", "value", "U", "k", "unit", "label")).strip() for row in rows]


def pasted(text, **options):
    return read_certificate(text.encode(), **options).offers[0]


def test_value_lists_share_one_U_and_the_header_is_read():
    proposal = read_certificate(dcc(result(*thermometer())))
    assert figures(proposal.offers[0].values) == ["20.05 20.00 0.03 2 °C", "99.90 100.00 0.03 2 °C"]
    assert (proposal.number, proposal.issuer, proposal.accreditation) == ("K-77", "Prüflabor", "D-K-00000-01-00")
    assert (proposal.calibrated_on, proposal.offers[0].form, proposal.offers[0].notes) == (
        date(2024, 3, 5),
        "table",
        [],
    )


BEFORE = thermometer("20.40 100.70", "0.40 0.70", "0.05 0.06")


@pytest.mark.parametrize(
    "results",
    [
        [result(*thermometer(), status="beforeAdjustment", before=BEFORE)],
        [result(*BEFORE, status="beforeAdjustment"), result(*thermometer(), status="afterAdjustment")],
    ],
)
def test_values_from_before_an_adjustment_never_pass_for_the_present_ones(results):
    [offer] = read_certificate(dcc(*results)).offers
    assert figures(offer.values)[0] == "20.05 20.00 0.03 2 °C"
    assert figures(offer.as_found) == ["20.40 20.00 0.05 2 °C", "100.70 100.00 0.06 2 °C"]


def test_several_weights_make_a_set_and_twins_are_labelled():
    weights = [
        result(
            quantity("nominalValue", real(nominal, r"\gram")),
            quantity("measuredValue", real(mass, r"\kilogram", "2E-8")),
            item=item,
        )
        for item, nominal, mass in (("a", 100, "0.10000003"), ("b", 200, "0.19999990"), ("c", 200, "0.20000012"))
    ]
    [offer] = read_certificate(dcc(*weights, items="abc")).offers
    assert figures(offer.values) == [
        "100 100.00003 0.00002 1 g",
        "200 199.99990 0.00002 1 g Item, B1",
        "200 200.00012 0.00002 1 g Item, C1",
    ]


def test_several_thermometers_stay_apart():
    offers = read_certificate(dcc(result(*thermometer()), result(*BEFORE, item="b"), items="ab")).offers
    assert [(offer.item, offer.values[0]["nominal"]) for offer in offers] == [
        ("Item, A1", "20.05"),
        ("Item, B1", "20.40"),
    ]


@pytest.mark.parametrize(
    ("base", "expected"),
    [("nominalValue", "10 10.00012"), ("measuredValue", "10 9.99988"), ("referenceValue", "10.00012 10.00000")],
)
def test_an_error_is_measured_minus_reference(base, expected):
    error = quantity("measurementError", values("0.12", r"\micro\metre", "0.05"))
    offer = read_certificate(dcc(result(quantity(base, values("10", r"\milli\metre")), error))).offers[0]
    assert figures(offer.values) == [f"{expected} 0.00005 2 mm"]


def test_an_error_of_the_wrong_sign_is_pointed_out():
    offer = read_certificate(dcc(result(*thermometer(errors="-0.05 0.10")))).offers[0]
    assert "At 20.05 °C the stated error is not" in offer.notes[0]


@pytest.mark.parametrize(
    ("text", "symbol"),
    [
        (r"\kilogram\metre\tothe{2}\ampere\tothe{-2}\second\tothe{-3}", "Ω"),
        (r"\kilogram\metre\tothe{-1}\second\tothe{-2}", "Pa"),
        (r"\metre\per\second", "m/s"),
        (r"\kilo\newton", "kN"),
        (r"\kilo\gram", "kg"),
        (r"\newton\metre", "N·m"),
        ("|psi", "psi"),
    ],
)
def test_units(text, symbol):
    assert read_unit(text) == symbol


def test_the_picohenry_is_not_taken_for_the_ph_scale():
    with pytest.raises(Refusal, match="does not know the unit"):
        read_unit(r"\pico\henry")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (dcc(result(*thermometer())).replace(b"?>", b'?><!DOCTYPE d [<!ENTITY e "text">]>'), "DOCTYPE"),
        (dcc(result(*thermometer()))[:-40], "damaged at line"),
        (dcc(result(*thermometer(U="0.1 0.2 0.3"))), "2 values, but 3 entries"),
        (dcc(result(*thermometer(U=""))), "no values with an uncertainty"),
        (dcc(result(*thermometer("1e999 2"))), "not a number"),
        (b"<other/>", "not a digital calibration certificate"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(content, message):
    with pytest.raises(ValidationError, match=message):
        read_certificate(content, "a.xml")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Nominal (mm)\tCorrection (µm)\tU (nm), k=2\n10\t+0,12\t50\n20\t−0,08\t60\n", "correction"),
        ("Set 7\n\nNennmaß;Abweichung;Messunsicherheit;k\nmm;µm;µm;\n10;0,12;0,050;2\n20;-0,08;0,060;\n", ""),
        ("U,k,Nominal,Correction\n±50 nm,2,10 mm,0.12 µm\n60 nm,2,20 mm,-0.08 µm\n", "correction"),
        ("10\t0.00012\t0.000050\t2\tmm\n20\t-0.00008\t0.000060\n", ""),
    ],
)
def test_a_pasted_table_is_brought_to_one_unit_and_a_deviations_sign_is_left_open(text, meaning):
    offer = pasted(text)
    assert figures(offer.values) == ["10 0.00012 0.000050 2 mm", "20 -0.00008 0.000060 2 mm"]
    assert offer.meaning == meaning


def test_a_doubtful_comma_is_asked_about():
    text = "Nominal (g)\tTrue value\tU\n1000\t1,000\t1\n"
    with pytest.raises(ValidationError, match="two ways"):
        pasted(text)
    assert pasted(text, decimal_mark=".").values[0]["value"] == "1000"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Nominal\tValue\tU\n10\t1O.2\t0.1\n", "Cell B2"),
        ("Nominal\tValue\tU\n10\t\t0.1\n", "Cell B2"),
        ("Nominal\tError 1\tError 2\tU\n1\t2\t3\t4\n", "same thing"),
        ("Nominal\tValue\n10\t10.1\n", "No column is headed"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(text, message):
    with pytest.raises(ValidationError, match=message):
        pasted(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Nominal (mm)|Deviation (µm)|U (± µm, k = 2)\n1|2|3", "1 0.002 0.003 2 mm"),
        ("Nominal (mm)|Deviation (µm)|U95 (µm)|k\n1|2|3|2", "1 0.002 0.003 2 mm"),
        ("Nominal (V)|Correction (% of reading)|U (ppm), k=2, 95 %\n10|0.02|30", "10 0.0020 0.000300 2 V"),
        ("Indication (%RH)|Correction (%)|U (%)|k\n50|1|0.8|2", "50 1 0.8 2 %RH"),
        ("Nominal|Conventional mass|U (mg)|k\n100 g|100 g − 0,02 mg|0,03|2", "100 99.99998 0.00003 2 g"),
        ("Nominal|Conventional mass|U (mg)|k\n100 g|100 g + 2 mg|0.5|2", "100 100.0020 0.0005 2 g"),
        ("Frequency (kHz)|Reading (V)|Reference (V)|U (mV)|k\n1|9.99|10|2|2", "9.99 10 0.002 2 V 1 kHz"),
        ("Reference reading (V)|UUT reading (V)|U (mV)|k\n10|9.99|2|2", "9.99 10 0.002 2 V"),
    ],
)
def test_a_headings_unit_is_found_among_its_other_words(text, expected):
    assert figures(pasted(text.replace("|", "\t")).values) == [expected]


@pytest.mark.parametrize(
    ("headings", "message"),
    [
        ("Nominal (bar)|Error (% FS)|U (bar)", "not understood"),
        ("Nominal (mm)|Deviation (micron)|U (µm)", "not understood"),
        ("Nominal (bar)|Value|Relative uncertainty", "not understood"),
        ("Nominal (mm)|Deviation (µm)|U", "another names no unit"),
        ("Setting (V)|Correction factor|U", "not recognised"),
    ],
)
def test_a_figure_is_never_taken_in_a_unit_that_was_guessed(headings, message):
    with pytest.raises(ValidationError, match=message):
        pasted(f"{headings}\n1|2|3".replace("|", "\t"))


def test_a_pasted_table_keeps_its_ranges_and_degrees_of_freedom():
    rows = pasted("Range;Reading (V);Reference;U;k;νeff\nDC 2 V;1;1,1;0,1;2,1;27\n;2;2,1;0,1;2;\n").values
    assert [(row["range"], row.get("dof")) for row in rows] == [("DC 2 V", "27"), ("DC 2 V", None)]


def volts(kind, numbers, U="", name=""):
    return quantity(kind, values(numbers, r"\volt", U), name=name)


REFERENCE = volts("referenceValue", "1.000 10.000")


@pytest.mark.parametrize(
    ("quantities", "expected"),
    [
        pytest.param(
            [REFERENCE, quantity("measurementError", values("0.2 0.2", r"\percent", "0.1"))],
            "10.020000 10.000000 0.010000 2 V",
            id="relative errors",
        ),
        pytest.param(
            [REFERENCE, volts("measuredValue", "1.002 10.020"), volts("", "0.01", name="Uncertainty (k = 2)")],
            "10.020 10.000 0.01 2 V",
            id="a column of uncertainties",
        ),
        pytest.param(
            [REFERENCE, volts("", "0.5 0.5", name="Standard deviation"), volts("", "0.002 0.020", "0.01", "Error")],
            "10.020 10.000 0.01 2 V",
            id="a standard deviation is no deviation",
        ),
        pytest.param(
            [volts("nominalValue", "1 10"), REFERENCE, volts("measurementError", "0.002 0.020", "0.01")],
            "10.020 10.000 0.01 2 V",
            id="nominal values are no indications",
        ),
        pytest.param(
            [volts("nominalValue", "1 10"), volts("measuredValue", "1.002 10.020", "0.01", "Indication")],
            "10.020 10 0.01 2 V",
            id="indications are no true values",
        ),
        pytest.param(
            [quantity("", values("50 1000", r"\hertz")), REFERENCE, volts("measuredValue", "1.002 10.020", "0.01")],
            "10.020 10.000 0.01 2 V 1000 Hz",
            id="frequencies",
        ),
    ],
)
def test_a_meter_that_reads_high_does_so_in_any_layout(quantities, expected):
    [offer] = read_certificate(dcc(result(*quantities))).offers
    assert (offer.form, figures(offer.values)[1]) == ("table", expected)


def test_a_column_from_before_an_adjustment_is_kept_apart():
    errors = [
        volts("measurementError", "0.3 0.4", "0.01", "As found"),
        volts("measurementError", "0.001 0.002", "0.01"),
    ]
    [offer] = read_certificate(dcc(result(REFERENCE, *errors))).offers
    assert [rows[1]["nominal"] for rows in (offer.values, offer.as_found)] == ["10.002", "10.400"]


def test_several_ranges_are_offered_together_and_only_the_adjusted_one_has_other_values_as_found():
    def table(references, indications, **more):
        return result(volts("referenceValue", references), volts("measuredValue", indications, "0.01"), **more)

    before = table("10 100", "10.5 100.5", status="beforeAdjustment")
    low, high, both = read_certificate(dcc(table("0 1", "0 1.01"), before, table("10 100", "10 100.1"))).offers
    assert (low.as_found, high.as_found[1]["nominal"]) == ([], "100.5")
    assert [(row["range"], row["nominal"]) for row in both.as_found[1::2]] == [
        ("Results 1", "1.01"),
        ("Results 2", "100.5"),
    ]


@pytest.mark.parametrize(
    ("stated", "is_out", "is_questioned"),
    [
        ("pass", False, False),
        ("pass fail", True, False),
        ("pass noFail", False, True),
        ("noPass", True, True),
        ("conditionalPass", False, True),
        ("conditionalFail", True, True),
    ],
)
def test_a_dccs_conformity_is_read_word_by_word(stated, is_out, is_questioned):
    statement = f"<statement><conformityXMLList>{stated}</conformityXMLList></statement></statements>"
    proposal = read_certificate(dcc(result(*thermometer())).replace(b"</statements>", statement.encode()), "k.xml")
    assert (proposal.out_of_tolerance, "decision rule" in " ".join(proposal.notes)) == (is_out, is_questioned)
