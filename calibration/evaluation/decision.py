"""The limits at a point, and the verdict on it."""

from decimal import Decimal

from calibration.evaluation.setting import Json, Setting, calculation
from metrology.conformity import worst
from metrology.rounding import plain, significant, to_place

Limits = tuple[Decimal | None, Decimal | None]
_LIMIT_DIGITS = 3


def limits_at(setting: Setting, nominal: Decimal, reference: Decimal, indication: Decimal) -> Limits:
    """Of the deviation, in the result's unit."""
    if not setting.mpe:
        return None, None
    range = setting.basis["range"]
    lower, upper = setting.mpe.limits(
        nominal=nominal,
        reference=reference,
        indication=indication,
        low=Decimal(range["low"]),
        high=Decimal(range["high"]),
        resolution=Decimal(range["resolution"]) if range["resolution"] else None,
    )
    return (
        None if lower is None else setting.restored(setting.in_result_unit(lower)),
        None if upper is None else setting.restored(setting.in_result_unit(upper)),
    )


def printed_limit(limit: Decimal | None, place: int) -> str | None:
    """To the deviation's last place, or further where the limit's first three digits reach further."""
    if limit is None:
        return None
    short = Decimal(plain(Decimal(significant(limit, _LIMIT_DIGITS))))
    return to_place(limit, min(place, int(short.as_tuple().exponent)))


def decide(rule: dict[str, str], deviation: str, U: object, k: float, limits: Limits) -> tuple[str, list[Json]]:
    """The verdict and the calculations behind it. With `q`, a U above MPE/q leaves undecided what would pass."""
    lower, upper = (None if limit is None else format(limit, ".60g") for limit in limits)
    measured = {"value": deviation, "U": U, "k": k, "lower": lower, "upper": upper}
    rules = [rule]
    if "q" in rule and rule["rule"] != "verification":
        rules = [{name: value for name, value in rule.items() if name != "q"}, {"rule": "verification", "q": rule["q"]}]
    calculations = [calculation("conformity", measured | each) for each in rules]
    own, *ratio = (each["answer"]["verdict"] for each in calculations)
    # The second calculation judges U alone: where it fails the deviation, the rule's own verdict stands.
    return worst([own, *(verdict for verdict in ratio if verdict != "fail")]), calculations
