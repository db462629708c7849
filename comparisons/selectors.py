from django.db.models import QuerySet

from accounts.access import for_staff
from accounts.models import User
from audit.models import Event
from audit.selectors import history
from calibration.evaluation.setting import Json
from comparisons.capability import proposals
from comparisons.models import Comparison, Report

ADOPTED = "adopted as a scope line"


def comparisons(actor: User) -> QuerySet[Comparison]:
    return for_staff(actor, Comparison.objects.select_related("report").defer("report__snapshot"))


def report_of(comparison: Comparison) -> Report | None:
    return getattr(comparison, "report", None)


def supported_lines(comparison: Comparison) -> list[Json]:
    """The scope lines that its report proposes, while that is in force."""
    report = report_of(comparison)
    return proposals(report.snapshot) if report and not report.is_withdrawn else []


def has_entered_data(actor: User, comparison: Comparison) -> bool:
    return comparison.entered_by.filter(pk=actor.pk).exists()


def adoptions(comparison: Comparison) -> QuerySet[Event]:
    return history(comparison).filter(action=ADOPTED)
