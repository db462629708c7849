"""The validation of this installation, for the page, the API, the command and the PDF."""

import json
import platform
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from importlib import metadata
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.rendering import PLAIN_LOOK, render_pdf
from metrology import rounding
from metrology.schema import exact
from metrology.validation import Figure, Outcome, validate
from metrology.validation.example import Value

KINDS = {
    "budget": gettext_lazy("Uncertainty budgets"),
    "rounding": gettext_lazy("Rounding"),
    "curve": gettext_lazy("Correction curves"),
    "conformity": gettext_lazy("Conformity decisions"),
    "usage": gettext_lazy("Uncertainty in use"),
    "range": gettext_lazy("One uncertainty for a range"),
    "force_machine": gettext_lazy("Force calibration machines"),
}


@dataclass(frozen=True)
class Report:
    at: datetime
    versions: dict[str, str]
    outcomes: list[Outcome]

    @property
    def failed(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if not outcome.passed]

    @property
    def passed(self) -> bool:
        return not self.failed

    @property
    def summary(self) -> str:
        figures = [figure for outcome in self.outcomes for figure in outcome.figures]
        counts = {
            "examples": len(self.outcomes),
            "failed": len(self.failed),
            "figures": len(figures),
            "published": sum(figure.basis == "published" for figure in figures),
        }
        if self.failed:
            return _("%(failed)d of %(examples)d examples failed. Do not rely on this installation.") % counts
        return _("All %(examples)d examples hold: %(figures)d figures, %(published)d of them published.") % counts

    @property
    def file_name(self) -> str:
        return f"etalon-validation-{self.at:%Y-%m-%d}.pdf"

    def sections(self) -> list[dict[str, Any]]:
        """The outcomes by kind of calculation, with their figures as text."""
        sections = []
        for kind in dict.fromkeys(outcome.kind for outcome in self.outcomes):
            outcomes = [outcome for outcome in self.outcomes if outcome.kind == kind]
            examples = [
                {
                    "outcome": outcome,
                    "request": json.dumps(outcome.example.request),
                    "figures": [*map(printed, outcome.figures)],
                }
                for outcome in outcomes
            ]
            held = sum(outcome.passed for outcome in outcomes)
            figures = sum(len(outcome.figures) for outcome in outcomes)
            sections.append({"title": KINDS.get(kind, kind), "examples": examples, "held": held, "figures": figures})
        return sections

    def pdf(self, lab_name: str = "") -> bytes:
        context = {"title": _("Software validation report"), "report": self, "lab_name": lab_name}
        return render_pdf("validation/report.html", context, None if lab_name else PLAIN_LOOK)


def run_validation() -> Report:
    versions = {"Etalon": metadata.version("etalon"), "Python": platform.python_version()}
    versions |= {name: metadata.version(name) for name in ("numpy", "scipy", "pydantic")}
    return Report(timezone.localtime(), versions | {"Platform": platform.platform()}, validate())


def printed(figure: Figure) -> dict[str, Any]:
    """Numbers end two places beyond the tolerance, so that a reader can repeat the comparison."""
    place = exact(figure.tolerance).adjusted() - 2 if figure.tolerance else None
    bases = {"published": _("published"), "recomputed": _("recomputed"), "by definition": _("by definition")}
    return {
        "path": figure.path,
        "expected": _text(figure.expected, place, padded=False),
        "obtained": _text(figure.obtained, place),
        "tolerance": _text(figure.tolerance, None) if figure.tolerance else _("exact"),
        "basis": bases[figure.basis],
        "passed": figure.passed,
    }


def _text(value: Value, place: int | None, *, padded: bool = True) -> str:
    if value is None or isinstance(value, bool):
        return {None: _("none"), True: _("yes"), False: _("no")}[value]
    if not isinstance(value, int | float) or not exact(value).is_finite():
        return str(value)
    number = exact(value) if place is None else Decimal(rounding.to_place(exact(value), place))
    if place is None or not padded:
        number = Decimal(rounding.plain(number))
    return format(number, "e" if number and number.adjusted() < -4 else "f").replace("-", "−")
