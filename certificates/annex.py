"""The annex: each point's budget, and the covariance that goes with a curve's printed coefficients."""

from decimal import Decimal, localcontext

from calibration.evaluation.setting import Json
from metrology import compute
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.rounding import significant

_FIGURES = ("estimate", "u", "sensitivity", "contribution", "dof")
_DIGITS = range(4, 16)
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


def covariance(fit: Json) -> list[list[Decimal]]:
    """Of the coefficients as the formula prints them, with enough digits to give the curve's variance to 0.1 %."""
    centre = Decimal(fit["formula"]["centre"])
    exact = (centred_curve(fit, centre) if centre else fit["calculation"]["answer"])["covariance"]

    def rounded(digits: int) -> list[list[Decimal]]:
        return [[Decimal(significant(entry, digits)) for entry in row] for row in exact]

    with localcontext(DECIMAL_ARITHMETIC):
        places = [Decimal(x) - centre for x in fit["calculation"]["request"]["x"]]
        best = rounded(_DIGITS[-1])
        due = [(x, _variance(best, x)) for x in places]
        candidates = map(rounded, _DIGITS)
        return next(
            each for each in candidates if all(abs(_variance(each, x) - v) <= _GOOD_TO * abs(v) for x, v in due)
        )


def _variance(matrix: list[list[Decimal]], x: Decimal) -> Decimal:
    terms = (entry * (x ** (i + j) if i + j else 1) for i, row in enumerate(matrix) for j, entry in enumerate(row))
    return sum(terms, Decimal(0))
