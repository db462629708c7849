"""Comparisons: Sawla's link-up as two types of machine, an invented deadweight machine, and two invented rounds."""

from datetime import timedelta
from typing import Any

from accounts.models import User
from accounts.selectors import the_lab
from calibration.evaluation.setting import Json
from comparisons.capability import proposals
from comparisons.models import Comparison
from comparisons.services.adoption import adopt_capability
from comparisons.services.editing import save_comparison
from comparisons.services.workflow import approve_comparison, return_comparison, submit_comparison

_SAWLA = (
    "The readings and inputs are those of A. Sawla (PTB), “Uncertainty scope of the force calibration machines”,"
    " tables {}. The paper’s normalised errors differ by up to 0.01 from those computed here from its readings."
    " The date and the names are invented."
)
_INVENTED = "All data are invented."
_WEIGHTS = {"air_density_half_width": "3e-2", "weight_density_half_width": "1e-2", "gravity_half_width": "5e-7"}

# A row: the force; four positions and the return in the standard machine; the same in the machine under test.
_SAWLA_TABLE_1 = """
     600  1222663 1222670 1222655 1222663 1223093  1222415 1222423 1222405 1222393 1222825
     800  1630128 1630130 1630130 1630125 1630365  1629783 1629775 1629770 1629768 1630015
    1000  2037463 2037488 2037480 2037467 -        2037013 2037020 2037007 2037003 -
"""
_DEADWEIGHT = {
    "5 kN, no. T-1": """
      2  0.800412 0.800416 0.800409 0.800414 0.800503  0.800419 0.800424 0.800415 0.800421 0.800513
      3  1.200655 1.200661 1.200652 1.200658 1.200741  1.200663 1.200671 1.200660 1.200668 1.200752
      5  2.001204 2.001213 2.001199 2.001208 -         2.001215 2.001228 2.001211 2.001222 -
    """,
    "20 kN, no. T-2": """
      8  0.799871 0.799866 0.799874 0.799869 0.799948  0.799868 0.799861 0.799872 0.799864 0.799947
     12  1.199838 1.199831 1.199843 1.199836 1.199907  1.199829 1.199822 1.199836 1.199826 1.199902
     20  1.999812 1.999801 1.999820 1.999809 -         1.999803 1.999790 1.999812 1.999797 -
    """,
    "100 kN, no. T-3": """
     40  0.801133 0.801139 0.801128 0.801135 0.801251  0.801124 0.801131 0.801116 0.801127 0.801238
     60  1.201742 1.201751 1.201735 1.201746 1.201849  1.201726 1.201738 1.201717 1.201730 1.201829
    100  2.003021 2.003034 2.003010 2.003027 -         2.002990 2.003008 2.002979 2.002996 -
    """,
}
_POINT = ("label", "value", "U", "reference", "U_reference", "unit")
_THERMOMETER = [
    ("−20 °C", "-19.968", "0.030", "-19.981", "0.012", "°C"),
    ("0 °C", "0.018", "0.020", "0.012", "0.008", "°C"),
    ("50 °C", "50.021", "0.030", "50.034", "0.012", "°C"),
    ("100 °C", "100.043", "0.040", "100.061", "0.015", "°C"),
    ("150 °C", "150.052", "0.040", "150.086", "0.015", "°C"),
    ("200 °C", "200.049", "0.050", "200.112", "0.020", "°C"),
]
_WEIGHT_SET = [
    ("1 g", "1.000012", "0.000010", "1.000009", "0.000003", "g"),
    ("20 g", "20.000031", "0.000025", "20.000040", "0.000008", "g"),
    ("200 g", "199.99992", "0.00010", "199.99987", "0.00003", "g"),
    ("1 kg", "1000.0006", "0.0005", "", "", "g"),
]


def fill(technician: User, qa: User) -> None:
    """The reports' PDFs are left to the worker."""
    today = the_lab().today()

    def enter(days_ago: int, **values: Any) -> Comparison:
        day = today - timedelta(days=days_ago)
        return save_comparison(actor=technician, performed_on=day, reference_laboratory="Demo Institute", **values)

    def submit(comparison: Comparison) -> Comparison:
        return submit_comparison(actor=technician, comparison=comparison)

    def approve(comparison: Comparison) -> Json:
        snapshot: Json = approve_comparison(
            actor=qa, comparison=comparison, version=submit(comparison).version
        ).snapshot
        return snapshot

    amplified = enter(60, **_sawla_amplified())
    line: Json = proposals(approve(amplified))[0] | {"name": "Force, amplification machine"}
    adopt_capability(actor=qa, comparison=amplified, **line)
    approve(enter(45, **_sawla_reference_transducer()))
    approve(enter(30, **_round("Thermometer round, −20 °C to 200 °C", "Pt100 thermometer with readout", _THERMOMETER)))
    submit(enter(9, **_deadweight()))
    returned = submit(enter(6, **_round("Thermometer at 200 °C, repeated", "Pt100 thermometer", _THERMOMETER[-1:])))
    return_comparison(actor=qa, comparison=returned, comment="These are the first round's values. Enter the new ones.")
    enter(2, **_round("Weights, 1 g to 1 kg", "Set of four weights", _WEIGHT_SET))


def _sawla_amplified() -> Json:
    return _sawla("amplified", "Amplification machine, 1 MN", "1, 2 and 4") | {
        **_WEIGHTS,
        "mass_half_width": "1e-5",
        "air_density": "1.150",
        "weight_density": "7850",
        "ratio_half_width": "4e-5",
        "compensation": "-1.5e-4",
        "capability": "1.0e-4",
    }


def _sawla_reference_transducer() -> Json:
    return _sawla("reference_transducer", "Comparator machine, 1 MN", "1 and 3") | {
        "w_reference": "5e-5",
        "reference_drift_half_width": "2e-4",
        "temperature_half_width": "5e-5",
        "capability": "5.0e-4",
    }


def _sawla(machine_type: str, item: str, tables: str) -> Json:
    return _link_up(machine_type, f"Sawla’s tables {tables}", item, _SAWLA.format(tables)) | {
        "transfer_standards": [_transfer_standard("1 MN transducer", _SAWLA_TABLE_1, "3e-5", "")]
    }


def _deadweight() -> Json:
    return _link_up("deadweight", "Link-up from 2 kN to 100 kN", "Deadweight machine, 100 kN", _INVENTED) | {
        **_WEIGHTS,
        "mass_half_width": "5e-6",
        "air_density": "1.18",
        "weight_density": "7950",
        "capability": "5.0e-5",
        "transfer_standards": [_transfer_standard(name, rows, "1.5e-5", "mV/V") for name, rows in _DEADWEIGHT.items()],
    }


def _link_up(machine_type: str, title: str, item: str, remarks: str) -> Json:
    described = {"kind": Comparison.Kind.FORCE_MACHINE, "title": title, "item": item, "remarks": remarks}
    return described | {"machine_type": machine_type, "force_unit": "kN"}


def _transfer_standard(name: str, table: str, drift: str, reading_unit: str) -> Json:
    rows = [[cell.strip("-") for cell in line.split()] for line in table.strip().splitlines()]
    steps = [
        {
            "force": row[0],
            "standard": row[1:5],
            "standard_return": row[5],
            "machine": row[6:10],
            "machine_return": row[10],
        }
        for row in rows
    ]
    inputs = {"transfer_drift": drift, "w_realization": "1e-5"}
    return {"name": name, "reading_unit": reading_unit, **inputs, "steps": steps}


def _round(title: str, item: str, rows: list[tuple[str, str, str, str, str, str]]) -> Json:
    points = [dict(zip(_POINT, row, strict=True)) for row in rows]
    return {
        "kind": Comparison.Kind.INTERLABORATORY,
        "title": title,
        "item": item,
        "remarks": _INVENTED,
        "points": points,
    }
