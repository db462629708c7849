"""From an empty lab to the customer's PDF, over HTTP against a real `etalon serve` with its worker."""

import re
import subprocess
import sys
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import GTC
import numpy as np
import pytest
from scipy import stats

from tests.live import wait_for

RESOLUTION, DRIFT, MPE = 0.001, 0.0002, 0.008
# Nominal value: the block's true length, its U at k = 2, and the readings, all in mm.
POINTS = {
    "5": ("5.00012", "0.0004", ["5.001", "5.002", "5.001", "5.003", "5.002"]),
    "10": ("9.99985", "0.0004", ["9.999", "9.998", "9.999", "10.000", "9.998"]),
    "15": ("15.00031", "0.0006", ["15.004", "15.003", "15.004", "15.005", "15.003"]),
    "20": ("20.00008", "0.0006", ["20.006", "20.004", "20.007", "20.005", "20.006"]),
    "25": ("24.99974", "0.0008", ["25.010", "25.009", "25.011", "25.009", "25.010"]),
}


def expected(true, U_of_block, readings):
    """The printed row, by GTC and plain decimal rounding."""
    deviation = (
        GTC.type_a.estimate([float(reading) for reading in readings])
        + GTC.ureal(0, GTC.type_b.uniform(RESOLUTION / 2))
        - GTC.ureal(float(true), float(U_of_block) / 2)
        - GTC.ureal(0, GTC.type_b.uniform(DRIFT))
    )
    k = stats.t.ppf((1 + 0.9545) / 2, int(deviation.df))
    U = Decimal(f"{k * deviation.u:.1e}")
    mean = sum(map(Decimal, readings)) / len(readings)
    figures = {"reference": Decimal(true), "indication": mean, "deviation": mean - Decimal(true), "U": U}
    printed = {name: str(figure.quantize(U, ROUND_HALF_UP)) for name, figure in figures.items()}
    return printed | {"k": f"{k:.2f}", "verdict": "pass" if abs(deviation.x) <= MPE else "fail"}


def enter_the_lab(site, password):
    admin = site.set_up(password)
    owner, other = (admin.post("customers/", {"name": name, "address": "2 Works Lane"}) for name in ("Owner", "Other"))
    for username, role, customer in [
        ("technician", "technician", None),
        ("qa", "qa", None),
        ("customer", "customer", owner["id"]),
        ("customer2", "customer", other["id"]),
    ]:
        user = {"username": username, "name": username.capitalize(), "password": password}
        admin.post("users/", {**user, "roles": [role], "customer": customer})
    return owner


def test_readings_become_a_certificate_whose_figures_are_right(live_site, password, pdf_text):
    owner = enter_the_lab(live_site, password)
    technician, qa, customer, outsider = map(live_site.client, ("technician", "qa", "customer", "customer2"))

    span = {"name": "0 to 25 mm", "unit": "mm", "low": 0, "high": 25, "resolution": RESOLUTION, "mpe": f"{MPE} mm"}
    named = {"maker": "Maker", "model": "M25", "description": "Micrometer"}
    type = technician.post("instrument-types/", {**named, "ranges": [span]})
    instrument = technician.post("instruments/", {"type": type["id"], "serial_number": "SN-77", "owner": owner["id"]})
    named = {"name": "Gauge blocks", "maker": "Maker", "model": "Set", "serial_number": "B1"}
    blocks = qa.post("standards/", {**named, "drift": f"{DRIFT} mm"})
    values = [{"nominal": size, "value": true, "U": U, "k": 2, "unit": "mm"} for size, (true, U, _) in POINTS.items()]
    days = {"calibrated_on": str(date.today() - timedelta(30)), "valid_until": str(date.today() + timedelta(30))}  # noqa: DTZ011
    stated = {
        "number": "NMI-4711",
        "issuer": "Institute",
        "issuer_kind": "national_institute",
        "release": True,
        "values": values,
        **days,
    }
    qa.post("standard-certificates/", {"standard": blocks["id"], **stated})

    section = {"range": type["ranges"][0]["id"], "procedure": "direct", "standard": blocks["id"], "curve_degree": 1}
    session = technician.post("sessions/", {"instrument": instrument["id"], "temperature": 20.2, "sections": [section]})
    route = f"sessions/{session['id']}/"
    series = [
        {"point": point["id"], "values": POINTS[point["nominal"]][2]} for point in session["sections"][0]["points"]
    ]
    mistyped = {"point": series[0]["point"], "repeat": 1, "value": "5.100"}
    technician.post(f"{route}readings/", {"readings": [*series, mistyped]}, {"If-Match": f'"{session["version"]}"'})
    technician.post(f"{route}submit/")
    returned = qa.post(f"{route}return/", {"comment": "The first reading at 5 mm looks mistyped."})
    mended = {"readings": series[:1], "reason": "Mistyped"}
    technician.post(f"{route}readings/", mended, {"If-Match": f'"{returned["version"]}"'})
    technician.post(f"{route}submit/")

    wait_for(lambda: not qa.get(f"{route}results/")["working"])
    seen = qa.send("GET", f"{route}results/")
    findings = seen.json["findings"]
    assert {"failed_point", "changed_reading"} <= {finding["code"] for finding in findings}
    acknowledged = {"acknowledge": [finding["id"] for finding in findings]}
    certificate = qa.post(f"{route}approve/", acknowledged, {"If-Match": seen.headers["ETag"]})

    wait_for(lambda: customer.get(f"certificates/{certificate['id']}/")["pdf_ready"])
    assert outsider.send("GET", certificate["pdf_url"]).status == 404
    text = pdf_text(customer.send("GET", certificate["pdf_url"]).content).replace("−", "-")
    assert all(words in text for words in (certificate["number"], "SN-77", "NMI-4711"))
    # The certificate parts digits in threes by narrow spaces, and its columns by wide ones.
    lines = [re.sub(r"(?<=\.\d{3})\s(?=\d)", "", line).lower() for line in text.splitlines()]

    rows = [expected(*point) for point in POINTS.values()]
    assert [row["verdict"] for row in rows] == ["pass"] * 4 + ["fail"]
    for row, answered in zip(rows, seen.json["sections"][0]["points"], strict=True):
        assert {name: answered[name] for name in row} == row
        (line,) = (line for line in lines if row["indication"] in line and row["reference"] in line)
        assert set(row.values()) <= set(re.findall(r"-?[\d.]+|pass|fail", line)), line

    means = [np.mean([float(reading) for reading in readings]) for _, _, readings in POINTS.values()]
    line = np.polyfit(means, [float(true) - mean for (true, _, _), mean in zip(POINTS.values(), means, strict=True)], 1)
    table = seen.json["sections"][0]["curve"]["table"]
    assert len(table) > 3
    for row in table:
        half_a_digit = 0.5 * 10 ** Decimal(row["correction"]).as_tuple().exponent
        assert float(row["correction"]) == pytest.approx(np.polyval(line, float(row["indication"])), abs=half_a_digit)
        assert any({row["correction"], row["U"]} <= set(re.findall(r"-?[\d.]+", line)) for line in lines)
    assert "ERROR" not in live_site.output


def test_the_manuals_script_prints_what_the_manual_says_and_saves_a_pdf(live_site, password, pdf_text, tmp_path):
    enter_the_lab(live_site, password)
    manual = (Path(__file__).parents[3] / "docs" / "api.md").read_text(encoding="utf-8")
    script, printed = (re.search(f"```{kind}\n(.*?)```", manual, re.DOTALL)[1] for kind in ("python", "text"))
    tokens = [live_site.run("token", username) for username in ("technician", "qa")]
    finished = subprocess.run(
        [sys.executable, "-c", script, live_site.url, *tokens],
        cwd=tmp_path,
        env={**live_site.environment, "no_proxy": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert (finished.stderr, finished.stdout) == ("", printed)
    (pdf,) = tmp_path.glob("*.pdf")
    assert "0.019" in pdf_text(pdf.read_bytes())
