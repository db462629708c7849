"""Budgets from the papers whose methods the shipped procedures follow."""

from metrology.validation.example import Example, published, recomputed

EXAMPLES = [
    Example(
        "laaneots-gauge-block",
        "Gauge block of 100 mm by comparator",
        "Laaneots, Calibration of measuring instruments (1999), equation 17 and table 1",
        "budget",
        {
            "model": "x_c - (e_c + d_comp) - x_c*(d_alpha*theta + alpha_s*d_theta) - 100000",
            "coverage": {"k": 2},
            "inputs": [
                {"name": "x_c", "value": 100000.17, "U": 0.06, "k": 2},
                {"name": "e_c", "readings": [0.38, 0.4, 0.39, 0.41, 0.37], "pooled_sd": 0.012},
                {"name": "d_comp", "value": 0, "u": 0.01},
                {"name": "d_alpha", "value": 0, "half_width": 2e-06, "distribution": "triangular"},
                {"name": "theta", "value": 0, "half_width": 0.5, "distribution": "rectangular"},
                {"name": "alpha_s", "value": 1.15e-05, "half_width": 1e-06, "distribution": "rectangular"},
                {"name": "d_theta", "value": 0, "half_width": 0.05, "distribution": "rectangular"},
            ],
        },
        [
            published("value", -0.22, 1e-06),
            recomputed("u", 0.04616153247477658, 4.6e-10),
            recomputed("inputs.d_theta.sensitivity", -1.150001955, 1.1e-08),
            recomputed("inputs.theta.contribution", 0, 1e-15),
        ],
        unit="µm",
        note="The standard and the result are the paper's; the other inputs are Etalon's own.",
    ),
    Example(
        "sommer-verified-new",
        "A newly verified instrument as a standard",
        "Sommer, Chappell and Kochsiek, Calibration and verification, equation 5",
        "budget",
        {"model": "x", "inputs": [{"name": "x", "value": 10, "mpe": 1, "verified": "new"}]},
        [published("u", 0.7, 0.05), recomputed("u", 0.6804138174397717, 6.8e-09)],
    ),
    Example(
        "sommer-verified-in-service",
        "A verified instrument in service as a standard",
        "Sommer, Chappell and Kochsiek, Calibration and verification, equation 6",
        "budget",
        {"model": "x", "inputs": [{"name": "x", "value": 10, "mpe": 1, "verified": "in_service"}]},
        [published("u", 0.9, 0.05), recomputed("u", 0.9128709291752769, 9.1e-09)],
    ),
    Example(
        "transducer-dispenser",
        "Dispenser by weighing",
        "The note “Calibration of a measuring transducer” (in Russian), equations 7 and 8",
        "budget",
        {
            "model": "V - (m + d_m)/(rho + c_t*d_t)",
            "coverage": {"k": 2},
            "inputs": [
                {"name": "V", "value": 100, "resolution": 0.1},
                {"name": "m", "readings": [99.62, 99.71, 99.55, 99.68, 99.6]},
                {"name": "d_m", "value": 0, "U": 0.03, "k": 2},
                {"name": "rho", "value": 0.9982, "u": 2e-05},
                {"name": "c_t", "value": -0.00021, "u": 0},
                {"name": "d_t", "value": 0, "half_width": 0.25, "distribution": "rectangular"},
            ],
        },
        [recomputed("value", 0.1883390102183995, 1.8e-09), recomputed("U", 0.08693144778313093, 8.6e-10)],
        unit="µL",
        note="The data are Etalon's own.",
    ),
    Example(
        "eurachem-a1",
        "Cadmium standard solution",
        "Eurachem/CITAC CG 4 (2012), A1",
        "budget",
        {
            "model": "1000*m*P/V",
            "inputs": [
                {"name": "m", "value": 100.28, "u": 0.05},
                {"name": "P", "value": 0.9999, "half_width": 0.0001, "distribution": "rectangular"},
                {"name": "V", "value": 100, "u": 0.07},
            ],
            "coverage": {"k": 2},
        },
        [
            published("value", 1002.7, 0.05),
            published("u", 0.86, 0.005),
            recomputed("value", 1002.69972, 8.7e-09),
            recomputed("u", 0.8636847373854025, 8.7e-09),
            recomputed("U", 1.727369474770805, 1.8e-07),
        ],
        unit="mg/L",
    ),
]
