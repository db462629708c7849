"""One set of figures, worked out here, is what the PDF, the page, the DCC, the CSV and REST all say."""

import csv
import html
import io
import math
import re
from decimal import ROUND_HALF_UP, Decimal
from statistics import mean, stdev

import pytest
from lxml import etree
from pypdf import PdfReader
from scipy import stats

from accounts.services import save_lab
from calibration.services.scope import save_scope_line
from certificates import preferences
from certificates.dcc.elements import NAMESPACES
from certificates.verification import verify
from instruments.services import save_standard
from tests.bench import plain_text

# The unit, the resolution, the MPE, and by nominal value: the standard's value, its U, and the readings.
CASES = {
    "below zero, without a verdict": (
        *("°F", "0.1", ""),
        {"-40": ("-40.03", "0.08", "-40.3 -40.5 -40.2 -40.4"), "212.5": ("212.46", "0.11", "212.9 212.7 212.8 213.1")},
    ),
    "too many digits for the page": (
        *("Hz", "0.000001", "0.0002 Hz"),
        {
            "10000000000": ("10000000000.0000012", "0.0000040", "10000000000.000031 10000000000.000036"),
            "25000000000.125": ("25000000000.1250007", "0.0000090", "25000000000.124781 25000000000.124786"),
        },
    ),
    "U in the hundreds": ("N", "100", "2000 N", {"500000": ("500030", "240", "500900 501400 501100")}),
    "far below one": ("A", "1e-10", "5e-9 A", {"0.000001": ("0.000001", "4e-10", "0.0000010003 0.0000010005")}),
}


def worked_out(resolution, value, U, readings):
    """GUM 4.2, 4.3.7, G.4.1 and 7.2.6: reference value, mean indication, deviation, U and k."""
    x = [Decimal(each) for each in readings.split()]
    u_mean = float(stdev(x)) / math.sqrt(len(x))
    u = math.sqrt(u_mean**2 + float(resolution) ** 2 / 12 + (float(U) / 2) ** 2)
    k = stats.t.ppf(0.97725, int((len(x) - 1) * (u / u_mean) ** 4))
    last = Decimal(1).scaleb(math.floor(math.log10(k * u)) - 1)
    figures = Decimal(value), mean(x), mean(x) - Decimal(value), Decimal(k * u)
    return [*(format(each.quantize(last, ROUND_HALF_UP), "f") for each in figures), f"{k:.2f}"]


@pytest.mark.parametrize("case", CASES)
def test_every_door_has_the_same_digits(case, admin, bench, client, api, customer_user, rendered, pdf_text, dcc_schema):
    unit, resolution, mpe, points = CASES[case]
    save_lab(actor=admin, accreditation_body="Example Body", accreditation_number="K-1")
    first = next(iter(points))
    save_scope_line(actor=bench.qa, name="Line", unit=unit, low="-1e12", high=first, capability="1e-15")
    preferences.save_settings(actor=admin, decimal_mark=",")
    reference = bench.instrument(unit, "-1e12", "1e12", own=True)
    standard = save_standard(actor=bench.qa, instrument=reference, name="Standard")
    bench.certify(standard, unit, {at: point[:2] for at, point in points.items()})
    instrument = bench.instrument(unit, "-100", "1e11", resolution, mpe)
    certificate = bench.approve(bench.session(instrument, standard, {at: point[2] for at, point in points.items()}))
    pdf, due = rendered(certificate), [worked_out(resolution, *point) for point in points.values()]
    names, outside = ("reference", "indication", "deviation", "U", "k"), [at != first for at in points]

    client.force_login(customer_user)
    shown = client.get(f"/certificates/{certificate.pk}/").text.partition("Reference value")[2].partition("</table>")[0]
    on_page = [
        plain_text(html.unescape(re.sub("<[^>]*>", "", row.replace("<td", " <td")))) for row in shown.split("<tr")
    ]
    printed = plain_text(pdf_text(pdf))
    for at, row, line in zip(points, due, on_page[1:], strict=True):
        assert "{} {} {} {} ± {} {}".format(at, *row).replace(".", ",") in printed
        assert "{} {} {} {} ± {} {}".format(at, *row) in line
    assert ["*" in line for line in on_page[1:]] == outside
    assert ("not covered by the accreditation" in printed) == any(outside)

    route, rest = f"/api/v1/certificates/{certificate.pk}/", api(customer_user)
    in_csv = list(csv.DictReader(io.StringIO(rest.get(f"{route}csv/").content.decode("utf-8-sig"))))
    for rows in (in_csv, rest.get(f"{route}results/").json()["sections"][0]["points"]):
        assert [[row[name] for name in names] for row in rows] == due
    assert [row["in_scope"] == "no" for row in in_csv] == outside

    root = etree.fromstring(bytes(certificate.dcc.content))
    dcc_schema.assertValid(root)
    lists = [("referenceValue", "value"), ("measuredValue", "value"), ("measurementError", "value")]
    lists += [("measurementError", "valueExpandedMU"), ("measurementError", "coverageFactor")]
    path = "//dcc:quantity[@refType='basic_{}']//si:{}XMLList[not(ancestor::dcc:metaData)]/text()"
    columns = [root.xpath(path.format(*each), namespaces=NAMESPACES)[-1].split() for each in lists]
    assert [list(row) for row in zip(*columns, strict=True)] == due
    assert verify(pdf).faults == []

    starts = []
    for page in PdfReader(io.BytesIO(pdf)).pages:
        page.extract_text(visitor_text=lambda text, cm, tm, *_: text.strip() and starts.append(tm[4] * cm[0] + cm[4]))
    assert 500 < max(starts) < 595.3 - 20 / 25.4 * 72
