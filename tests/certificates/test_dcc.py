import warnings
from decimal import Decimal

import pytest
from dsi_unit import DsiUnit
from lxml import etree

from calibration.services.readings import Entry, enter_readings
from calibration.services.sections import repeat_as_left
from certificates.amendments import start_amendment
from certificates.dcc import dcc_of
from certificates.dcc.elements import NAMESPACES
from certificates.dcc.units import in_dsi
from certificates.verification import dcc as comparison
from certificates.verification import figures
from instruments.importing import read_certificate
from instruments.services import save_instrument
from metrology.units import UNITS


@pytest.fixture
def read(dcc_schema):
    """Checks a certificate's DCC against the schema and D-SI, and gives a way to ask it for texts."""

    def parse(certificate):
        xml = dcc_of(certificate.snapshot)
        root = etree.fromstring(xml)
        dcc_schema.assertValid(root)
        units = root.xpath("//si:unit/text() | //si:unitXMLList/text()", namespaces=NAMESPACES)
        assert all(DsiUnit(unit).valid for unit in units if unit[0] != "|")
        declared = root.xpath("//dcc:refTypeDefinition/dcc:namespace/text()", namespaces=NAMESPACES)
        meanings = root.xpath("//dcc:refTypeDefinition/dcc:description/dcc:content/text()", namespaces=NAMESPACES)
        used = set(root.xpath("//@refType"))
        assert {each.partition("_")[0] for each in used} <= set(declared)
        assert {each for each in used if each.startswith("etalon_")} <= {each.partition(":")[0] for each in meanings}
        assert comparison.faults(certificate.snapshot, xml) == figures.faults(certificate.snapshot) == []
        return lambda path: root.xpath(f"{path}/text()", namespaces=NAMESPACES)

    return parse


def test_it_has_the_printed_figures_before_and_after_adjustment(bench, work, read):
    session = work({"10": "10.11 10.12 10.13", "20": "20.03 20.04 20.05"}, remarks="<a> & ]]> Łódź")
    left = repeat_as_left(actor=bench.technician, section=session.sections.get())
    entries = [
        Entry(point=point.pk, repeat=repeat, text=f"{point.nominal}.0{repeat - 1}")
        for point in left.points.all()
        for repeat in (1, 2, 3)
    ]
    enter_readings(actor=bench.technician, session=session, entries=entries)
    certificate = bench.approve(session)
    texts, error = read(certificate), "//dcc:quantity[@refType='basic_measurementError']"
    assert texts("//dcc:uniqueIdentifier") == [certificate.number]
    assert texts("//dcc:status") == ["beforeAdjustment", "afterAdjustment"]
    assert texts(f"{error}/si:realListXMLList/si:valueXMLList") == ["0.120 0.040", "0.010 0.010"]
    assert texts(f"{error}/si:realListXMLList/si:unitXMLList") == [r"\milli\metre"] * 2
    # u² = 0.01²/3 + 0.01²/12 + 0.001², with 3.3 degrees of freedom: k = 3.31.
    assert texts(f"{error}//si:valueExpandedMUXMLList") == ["0.022 0.022"] * 2
    assert texts(f"{error}//si:coverageFactorXMLList") == ["3.31 3.31"] * 2
    assert texts(f"{error}//dcc:conformityXMLList") == ["fail pass", "pass pass"]
    assert texts("//dcc:statement/dcc:conformity") == ["pass"]
    assert "<a> & ]]> Łódź" in texts("//dcc:content")


def test_a_unit_outside_the_si_is_given_both_ways(bench, read):
    standard = bench.standard("°F", {"212": ("212", "0.09")})
    texts = read(
        bench.approve(bench.session(bench.instrument("°F", "0", "300", "0.1"), standard, {"212": "212.8 213.0"}))
    )
    reference, error = (
        f"//dcc:quantity[@refType='basic_{name}']/si:hybrid/*" for name in ("referenceValue", "measurementError")
    )
    assert texts(f"{reference}/si:unitXMLList") == [r"\kelvin", "|°F"]
    assert [float(text) for text in texts(f"{reference}/si:valueXMLList")] == [373.15, 212]
    assert [float(text) for text in texts(f"{error}/si:valueXMLList")] == [0.5, 0.9]


@pytest.mark.parametrize("scale", ["pH", "HRC", "Shore A"])
def test_a_place_on_a_scale_is_certified_and_read_back_as_that_scale(bench, read, scale):
    block = bench.standard(scale, {"10": ("10.2", "0.6")})
    tester = bench.instrument(scale, "0", "14", "0.1", f"±1.5 {scale}")
    certificate = bench.approve(bench.session(tester, block, {"10": "10.6 10.6 10.6"}))
    texts, error = read(certificate), "//dcc:quantity[@refType='basic_measurementError']/si:hybrid/*"
    assert texts(f"{error}/si:unitXMLList") == [r"\one", "|" + scale.replace(" ", "_")]
    # u² = 0.3² + 0.1²/12, so U = 0.603.
    assert (texts(f"{error}/si:valueXMLList")[1], texts(f"{error}//si:valueExpandedMUXMLList")[1]) == ("0.40", "0.60")
    [offer] = read_certificate(dcc_of(certificate.snapshot)).offers
    assert [(row["unit"], row["U"]) for row in offer.values] == [(scale, "0.60")]


def test_an_amendment_names_what_it_replaces_and_may_have_a_curve(bench, work, calliper, read):
    first = bench.approve(work(section={"curve_degree": 1, "guidance": True}))
    save_instrument(actor=bench.qa, instrument=calliper, serial_number="A 7")
    texts = read(bench.approve(start_amendment(actor=bench.qa, certificate=first, reason="Slip", keep_results=True)))
    assert texts("//dcc:replacedUniqueIdentifier") == [first.number]
    assert len(texts("//dcc:quantity[@refType='etalon_curveCorrection']//si:valueXMLList")) == 1


def test_a_rejection_without_any_point_is_valid_too(bench, calliper, blocks, read):
    session = bench.session(calliper, blocks, [{"nominal": "10"}], procedure="verification", section={
        "points": [], "checks": {"0": False, "1": True, "2": True, "3": True}})  # fmt: skip
    assert read(bench.approve(session))("//dcc:statement/dcc:conformity") == ["fail"]


def test_every_unit_of_the_list_has_a_valid_d_si_form():
    typed = [*(unit.symbol for unit in UNITS), "kWh/d", "°F/min", "ppb/K", "1/%", "lbf·in/°", "rpm/V", "psi/°F"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert [text for text in typed if not DsiUnit(in_dsi(["1"], text)[0].unit).valid] == []
    assert [text for text in typed if in_dsi(["1.50"], text)[-1].values != ["1.50"]] == []


def test_every_unit_of_the_list_comes_back_from_the_dcc(certificate):
    """The blocks are 10, 20 and 30, were read as 10.02, 20.04 and 30.06, and each U is 0.022."""
    [section], wrong = certificate.snapshot["sections"], {}
    for symbol in [*(each.symbol for each in UNITS), "rpm/V", "mV/V", "°F/min"]:
        result = section["result"] | {"unit": symbol, "result_unit": symbol}
        read = read_certificate(dcc_of(certificate.snapshot | {"sections": [section | {"result": result}]}))
        found = [
            (row["unit"], *(Decimal(row[name]) for name in ("nominal", "value", "U")))
            for offer in read.offers
            for row in offer.values
        ]
        due = [(symbol, at * Decimal("1.002"), at, Decimal("0.022")) for at in (10, 20, 30)]
        if found != due:
            wrong[symbol] = found
    assert wrong == {}


@pytest.mark.parametrize(
    ("unit", "value", "dsi"),
    [
        ("µL", "1", r"\micro\litre"),
        ("kg/m³", "1", r"\kilogram\metre\tothe{-3}"),
        ("MΩ", "1", r"\mega\ohm"),
        ("°C", "1", r"\degreecelsius"),
        ("in", "0.0254", r"\metre"),
        ("lbf·ft", "1.3558179483314004", r"\newton\metre"),  # NIST SP 811: 1.355 818
        ("US gal/min", "3.785411784", r"\litre\minute\tothe{-1}"),
        ("‰", "0.001", r"\one"),
        ("rpm", "0.10471975511965977462", r"\radian\second\tothe{-1}"),  # π/30
    ],
)
def test_units_mean_the_same_in_d_si(unit, value, dsi):
    first = in_dsi(["1"], unit)[0]
    assert (first.values, first.unit) == ([value], dsi)
