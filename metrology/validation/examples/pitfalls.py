"""Cases that spreadsheets and simple calculators get wrong without a word."""

from metrology.validation.example import REFUSAL, WARNINGS, Example, defined, recomputed

EXAMPLES = [
    Example(
        "same-input-twice",
        "An input that appears twice",
        "Etalon's own example",
        "budget",
        {"model": "x + x", "inputs": [{"name": "x", "value": 1, "u": 0.1, "dof": 4}]},
        [recomputed("u", 0.2, 2e-08), recomputed("dof", 4, 4e-07), recomputed("U", 0.5738630339392765, 5.7e-08)],
    ),
    Example(
        "dof-just-under-an-integer",
        "Float noise costs no degree of freedom",
        "Etalon's own example",
        "budget",
        {
            "model": "a + b",
            "inputs": [{"name": "a", "value": 0, "u": 0.7, "dof": 2}, {"name": "b", "value": 0, "u": 0.7, "dof": 2}],
        },
        [recomputed("k", 2.8693151696963826, 2.8e-07)],
    ),
    Example(
        "many-leading-digits",
        "Readings that differ in the eleventh digit",
        "Etalon's own example",
        "budget",
        {"model": "f", "inputs": [{"name": "f", "readings": ["10000000.001", "10000000.002", "10000000.003"]}]},
        [recomputed("u", 0.0005773502691896258, 5.7e-13)],
    ),
    Example(
        "paired-readings",
        "Readings taken at the same moments",
        "Etalon's own example",
        "budget",
        {
            "model": "a - b",
            "inputs": [
                {"name": "a", "readings": [20.11, 20.25, 20.18, 20.32, 20.04]},
                {"name": "b", "readings": [20.02, 20.15, 20.1, 20.21, 19.96]},
            ],
            "paired": [["a", "b"]],
        },
        [recomputed("u", 0.005830951894845664, 5.8e-10), recomputed("dof", 4, 4e-07)],
    ),
    Example(
        "zero-sensitivity",
        "A sensitivity of zero is flagged",
        "Etalon's own example",
        "budget",
        {"model": "x**2", "inputs": [{"name": "x", "value": 0, "u": 0.1}]},
        [defined(WARNINGS, "nonlinear")],
    ),
    Example(
        "fixed-k-on-two-readings",
        "k = 2 on two readings is flagged",
        "Etalon's own example",
        "budget",
        {"model": "x", "inputs": [{"name": "x", "readings": [1.0, 1.2]}], "coverage": {"k": 2}},
        [defined(WARNINGS, "low_dof")],
    ),
    Example(
        "impossible-correlations",
        "Impossible correlations are refused",
        "Etalon's own example",
        "budget",
        {
            "model": "a + b + c",
            "inputs": [
                {"name": "a", "value": 1, "u": 0.1},
                {"name": "b", "value": 1, "u": 0.1},
                {"name": "c", "value": 1, "u": 0.1},
            ],
            "correlations": [
                {"a": "a", "b": "b", "r": 0.9},
                {"a": "a", "b": "c", "r": 0.9},
                {"a": "b", "b": "c", "r": -0.9},
            ],
        },
        [defined(REFUSAL, "correlations")],
    ),
    Example(
        "one-reading-no-pooled-sd",
        "One reading without a pooled deviation is refused",
        "Etalon's own example",
        "budget",
        {"model": "x", "inputs": [{"name": "x", "readings": [1.5]}]},
        [defined(REFUSAL, "inputs.0.readings")],
    ),
    Example(
        "error-common-to-all-points",
        "The standard's error stays in a curve's band",
        "Etalon's own example",
        "curve",
        {
            "x": [0, 1, 2, 3],
            "y": [0, 1, 2, 3],
            "degree": 1,
            "method": "ols",
            "cov_shared": [
                [0.25, 0.25, 0.25, 0.25],
                [0.25, 0.25, 0.25, 0.25],
                [0.25, 0.25, 0.25, 0.25],
                [0.25, 0.25, 0.25, 0.25],
            ],
            "at": [1.5],
        },
        [recomputed("at.0.u", 0.5, 5e-08)],
    ),
    Example(
        "outside-the-calibrated-range",
        "Extrapolation is flagged",
        "Etalon's own example",
        "curve",
        {"x": [0, 1, 2, 3], "y": [0, 1.1, 1.9, 3], "degree": 1, "method": "ols", "at": [9]},
        [defined(WARNINGS, "extrapolated")],
    ),
]
