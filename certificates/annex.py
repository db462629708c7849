"""The annex: each point's budget, and the covariance that goes with a curve's printed coefficients."""

from decimal import Decimal, localcontext

from calibration.evaluation.setting import Json
from metrology import compute
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.curve.fitted import Span
from metrology.rounding import significant

_FIGURES = ("estimate", "u", "sensitivity", "contribution", "dof")
_FEW_DIGITS, _MANY_DIGITS, _ALL_DIGITS = 4, 9, 15
_GOOD_TO = Decimal("0.001")


def budgets(result: Json) -> list[Json]:
    """Each `point`, with the most decimal `places` in each column of its budget, and its `longest` row of figures."""
    return [_budget(point) for point in result["points"]]


def _budget(point: Json) -> Json:
    budget = point["budget"]
    rows = [*budget["rows"], budget["second_order"] or {}, {"contribution": budget["u"], "dof": budget["dof"]}]
    columns = {name: [row[name] for row in rows if name in row] for name in _FIGURES}
    places = {name: max(len(text.partition(".")[2]) for text in texts) for name, texts in columns.items()}
    whole = sum(max(len(text.partition(".")[0]) for text in texts) for texts in columns.values())
    return {"point": point, "places": places, "longest": whole + sum(places.values())}


def centred_curve(fit: Json, centre: Decimal) -> Json:
    """Fitted once more in powers of (x − centre). Shifting the stored covariance instead would cancel its digits."""
    request = {name: value for name, value in fit["calculation"]["request"].items() if name != "at"}
    with localcontext(DECIMAL_ARITHMETIC):
        x = [format(Decimal(each) - centre, ".50g") for each in request["x"]]
    return compute("curve", request | {"x": x})


def covariance(fit: Json) -> tuple[Decimal, list[list[Decimal]]]:
    """A centre, and the covariance in powers of (x − centre), with enough digits to give the variance to 0.1 %.

    The centre is that of the printed formula, unless the terms would cancel too far about it.
    """
    with localcontext(DECIMAL_ARITHMETIC):
        x = [Decimal(each) for each in fit["calculation"]["request"]["x"]]
        own, middle = Decimal(fit["formula"]["centre"]), Span(min(x), max(x)).centre
        exact = {centre: centred_curve(fit, centre)["covariance"] for centre in (own, middle)}
        best = _rounded(exact[middle], _ALL_DIGITS)
        due = {at: _variance(best, at - middle) for at in x}
        for centre, most in ((own, _MANY_DIGITS), (middle, _ALL_DIGITS)):
            for matrix in (_rounded(exact[centre], digits) for digits in range(_FEW_DIGITS, most)):
                if all(abs(_variance(matrix, at - centre) - v) <= _GOOD_TO * abs(v) for at, v in due.items()):
                    return centre, matrix
    return middle, best


def _rounded(matrix: list[list[float]], digits: int) -> list[list[Decimal]]:
    return [[Decimal(significant(entry, digits)) for entry in row] for row in matrix]


def _variance(matrix: list[list[Decimal]], x: Decimal) -> Decimal:
    terms = (entry * (x ** (i + j) if i + j else 1) for i, row in enumerate(matrix) for j, entry in enumerate(row))
    return sum(terms, Decimal(0))
