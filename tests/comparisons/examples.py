"""Sawla's link-up (PTB, "Uncertainty scope of the force calibration machines"), and an invented round."""

DESCRIBED = {
    "title": "A comparison",
    "item": "Item 7",
    "reference_laboratory": "Institute",
    "performed_on": "2024-05-06",
}
# A row: the force; four positions and the return in the standard machine; the same in the machine under test.
_TABLE_1 = """\
600;1222663;1222670;1222655;1222663;1223093;1222415;1222423;1222405;1222393;1222825
800;1630128;1630130;1630130;1630125;1630365;1629783;1629775;1629770;1629768;1630015
1000;2037463;2037488;2037480;2037467;;2037013;2037020;2037007;2037003;
"""
TABLE_1 = [line.split(";") for line in _TABLE_1.splitlines()]
WEIGHTS = {
    "mass_half_width": "1e-5",
    "gravity_half_width": "5e-7",
    "air_density": "1.150",
    "air_density_half_width": "0.03",
    "weight_density": "7850",
    "weight_density_half_width": "0.01",
}
MACHINES = {
    "deadweight": WEIGHTS,
    "amplified": {**WEIGHTS, "ratio_half_width": "4e-5", "compensation": "-1.5e-4", "capability": "1.0e-4"},
    "reference_transducer": {
        "w_reference": "5e-5",
        "reference_drift_half_width": "2e-4",
        "temperature_half_width": "5e-5",
        "capability": "5.0e-4",
    },
}
# 3-4-5 triangles: E_n is 0.002/0.005, −0.015/0.025 and 0.06/0.05.
POINTS = [
    ("10 mm", "10.002", "0.004", "10.000", "0.003", "mm"),
    ("50 mm", "49.985", "0.020", "50.000", "0.015", "mm"),
    ("100 mm", "100.060", "0.040", "100.000", "0.030", "mm"),
]


def transfer_standard(name="Transducer A", rows=TABLE_1):
    steps = [
        {"force": r[0], "standard": r[1:5], "standard_return": r[5], "machine": r[6:10], "machine_return": r[10]}
        for r in rows
    ]
    return {"name": name, "transfer_drift": "3e-5", "w_realization": "1e-5", "steps": steps}


def link_up(machine_type="amplified", **changes):
    machine = {"machine_type": machine_type, "force_unit": "kN", **MACHINES[machine_type]}
    return {"kind": "force_machine", **DESCRIBED, **machine, "transfer_standards": [transfer_standard()], **changes}


def round_of(rows=POINTS, **changes):
    names = ("label", "value", "U", "reference", "U_reference", "unit", "nominal")
    points = [dict(zip(names, row, strict=False)) for row in rows]
    return {"kind": "interlaboratory", **DESCRIBED, "points": points, **changes}
