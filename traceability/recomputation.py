"""A certificate's results as they would be with a standard's corrected values, through any number of levels.

A section's results follow from its basis alone. So the corrected figures are swapped into a copy of the frozen basis,
and it is evaluated again. Where the certificate is a standard's, its new figures are swapped into the level below.
"""

from copy import copy
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, localcontext
from functools import cached_property

from django.utils.translation import gettext as _

from calibration.evaluation.curve import fit_curve
from calibration.evaluation.section import evaluate_section, problems
from calibration.evaluation.setting import Json
from certificates.certified_figures import certified_figures
from certificates.models import Certificate
from instruments.models import Incident, StandardCertificate
from instruments.records import Records
from instruments.usable import declared_for, facts_on, in_force_on, is_after_a_repair
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.conformity import worst
from metrology.rounding import to_place
from metrology.units import unit
from traceability.models import Effect

# With these causes the certificate was wrong, not the standard. With the others, a later U may fairly be another.
_OF_THE_PAPER = (Incident.Cause.CORRECTED, Incident.Cause.WITHDRAWN)
# Rounding may make U this much too small (EA-4/02 6.3).
_MOST_GROWTH_OF_U = Decimal("1.05")


@dataclass
class Recomputation:
    incident: Incident
    _figures: dict[int, Json | Refusal] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._suspect = set(self.incident.suspect.values_list("pk", flat=True))
        self._held = set(self.incident.held.values_list("pk", flat=True))
        self._as_found = self._as_left = None
        self._corrected_on = self.incident.corrected and self.incident.corrected.calibrated_on
        self._released = list(self.incident.standard.certificates.filter(state=StandardCertificate.State.RELEASED))
        self._later: list[StandardCertificate] = []
        if corrected := self.incident.corrected:
            calibrations = (each for each in self._released if not each.applies_from)
            self._later = [each for each in calibrations if each.calibrated_on > corrected.calibrated_on]
            as_found = copy(corrected)
            vars(as_found).update(corrected.figures_as_found())
            self._as_found, self._as_left = (facts_on(each, corrected.calibrated_on) for each in (as_found, corrected))

    def effect(self, snapshot: Json) -> Json:
        """The fields of an `Effect`."""
        try:
            sections = self._sections(snapshot)
        except Refusal as refusal:
            return {"outcome": Effect.Outcome.UNKNOWN, "problem": refusal.detail, "verdict": "", "points": []}
        points = [
            _compared(section, old, new, judges_U=self.incident.cause in _OF_THE_PAPER)
            for section, again in zip(snapshot["sections"], sections, strict=True)
            for old, new in zip(section["result"]["points"], again["result"]["points"], strict=True)
        ]
        verdicts = [each["result"]["verdict"] for each in sections if each["is_final"] and each["result"]["rule"]]
        outcome = Effect.Outcome.WITHIN
        if any(point["flips"] for point in points):
            outcome = Effect.Outcome.FLIPS
        elif any(point["beyond_U"] for point in points):
            outcome = Effect.Outcome.MOVES
        elif any(point["widens"] for point in points):
            outcome = Effect.Outcome.WIDENS
        return {"outcome": outcome, "problem": "", "verdict": worst(verdicts) if verdicts else "", "points": points}

    def _sections(self, snapshot: Json, *, with_curves: bool = False) -> list[Json]:
        day = date.fromisoformat(snapshot["performed_on"])
        sections = []
        for section in snapshot["sections"]:
            standards = {role: self._swapped(facts, day) for role, facts in section["basis"]["standards"].items()}
            if standards == section["basis"]["standards"]:
                sections.append(section)
                continue
            basis = section["basis"] | {"standards": standards, "guidance": None}
            result = evaluate_section(basis)
            if found := problems(result):
                raise Refusal("standard", found[0]["detail"])
            fit = fit_curve(basis, result) if with_curves and section["fit"] else None
            sections.append(section | {"basis": basis, "result": result, "fit": fit})
        return sections

    def _swapped(self, facts: Json, day: date) -> Json:
        """Only what the certificate states is replaced. Drift then counts from the day of the corrected values."""
        if facts["id"] in self._held:
            return facts | self._of_a_held(facts)
        if facts["id"] not in self._suspect or day < self.incident.since:
            return facts
        # A certificate from the very day of a failed check cannot clear the work that used it afterwards.
        is_own = facts["id"] == self.incident.corrected_id and self.incident.found_on == self._corrected_on
        if is_own or not (self._as_found and self._as_left):
            raise Refusal("standard", self._why_no_values)
        days = (day - date.fromisoformat(self._as_left["calibrated_on"])).days
        is_valid = days >= 0 and day.isoformat() <= self._as_left["valid_until"]
        if self.incident.cause == Incident.Cause.CORRECTED and not is_valid:
            raise Refusal("standard", _("Certificate %(number)s was not valid on the day of the work.") % self._as_left)
        corrected = self._as_found if days < 0 else self._as_left
        # Work may have gone on with the old values even after a further calibration, which was entered late.
        if self.incident.cause not in _OF_THE_PAPER and (newer := in_force_on(self._later, day)):
            corrected = facts_on(newer, day)
            days = corrected["days"]
        if declared := self._declared_by_another(day):
            corrected = facts_on(declared, day)
            days = corrected["days"]
        elif days < 0 and self.incident.corrected and is_after_a_repair(self.incident.corrected, self._released, day):
            raise Refusal("standard", _("Certificate %(number)s has the values after a later repair.") % corrected)
        if corrected["form"] == "verified" and days < 0 and self.incident.cause not in _OF_THE_PAPER:
            raise Refusal("standard", _("A verification gives no values to recompute with."))
        figures = {name: corrected[name] for name in StandardCertificate.FIGURES}
        return facts | figures | {"days": days, "trend": corrected.get("trend", {})}

    def _declared_by_another(self, day: date) -> StandardCertificate | None:
        """The values that an amendment would take, where those of another incident come before this one's."""
        declared, own = declared_for(self._released, day), self._corrected_on
        return declared if declared and own and not day < own <= declared.calibrated_on else None

    @cached_property
    def _why_no_values(self) -> str:
        last = self._released[0] if self._released else None
        if last and Records.read(self.incident.standard).lacks_values_before(last, self.incident.since):
            return _("The certificate with the values before the repair is withdrawn. Enter another for its day.")
        return _("There are no corrected values yet. Have the standard recalibrated.")

    def _of_a_held(self, facts: Json) -> Json:
        if facts["id"] not in self._figures:
            try:
                self._figures[facts["id"]] = self._recertified(facts)
            except Refusal as refusal:
                self._figures[facts["id"]] = refusal
        if isinstance(figures := self._figures[facts["id"]], Refusal):
            raise Refusal(figures.field, figures.detail)
        return figures

    def _recertified(self, facts: Json) -> Json:
        snapshot = Certificate.objects.filter(as_standard=facts["id"]).values_list("snapshot", flat=True).first()
        if snapshot is None:
            detail = _("It rests on certificate %(number)s of %(name)s, whose readings are not in Etalon.")
            raise Refusal("standard", detail % facts)
        sections = self._sections(snapshot, with_curves=True)
        if facts["form"] != "verified":
            figures = certified_figures(sections, interpolated=facts["form"] == "table")
            return {name: figures[name] for name in ("form", "values", "curves")}
        if any(section["result"]["verdict"] != "pass" for section in sections if section["is_final"]):
            raise Refusal("standard", _("It rests on %(name)s, which would not have passed its verification.") % facts)
        return {}


def _compared(section: Json, old: Json, new: Json, *, judges_U: bool) -> Json:
    result = section["result"]
    with localcontext(DECIMAL_ARITHMETIC):
        shift = Decimal(new["exact"]["deviation"]) - Decimal(old["exact"]["deviation"])
    return {
        "range": section["basis"]["range"]["name"],
        "phase": section["phase"],
        **{name: old[name] for name in ("nominal", "label", "direction")},
        "unit": unit(result["unit"]).printed,
        "result_unit": unit(result["result_unit"]).printed,
        "issued": {name: old[name] for name in ("deviation", "U", "verdict")},
        "recomputed": {name: new[name] for name in ("deviation", "U", "verdict")},
        "shift": to_place(shift, old["exponent"]),
        "beyond_U": shift.copy_abs() > Decimal(old["U"]),
        "widens": judges_U and Decimal(new["exact"]["U"]) > _MOST_GROWTH_OF_U * Decimal(old["exact"]["U"]),
        "flips": old["verdict"] != new["verdict"],
    }
