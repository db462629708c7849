"""All that a report says and rests on, as plain JSON. The PDF is made from this alone."""

from accounts.models import Lab, User
from calibration.evaluation.setting import Json
from comparisons.models import DESCRIPTION, MACHINE, Comparison

FORMAT = 1


def take_snapshot(comparison: Comparison, lab: Lab, number: str = "", approved_by: User | None = None) -> Json:
    """Without a number it is a draft."""
    return {
        "format": FORMAT,
        "number": number,
        "lab": {name: getattr(lab, name) for name in ("name", "address", "email", "phone", "is_demo")},
        **facts(comparison),
        "issued_on": lab.today().isoformat(),
        "entered_by": [user.name for user in comparison.entered_by.all()],
        "approved_by": approved_by.name if approved_by else "",
    }


def facts(comparison: Comparison) -> Json:
    """What was entered, and its result. Tables, charts and conclusions need no more than this."""
    entered = {name: getattr(comparison, name) for name in ("kind", *DESCRIPTION, *MACHINE, "result")}
    return entered | {"performed_on": comparison.performed_on and comparison.performed_on.isoformat()}
