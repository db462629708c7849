"""The short lists on the staff's home page. One that is empty is not shown."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import Exists, Max, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, BENCH, MANAGERS, REVIEWERS, for_staff
from accounts.models import User
from calibration.models import Procedure, Session
from calibration.selectors.procedures import procedures
from calibration.selectors.sessions import review_queue, sessions
from certificates.key_warnings import WARNED, key_warning
from comparisons.models import Comparison
from comparisons.selectors import comparisons
from instruments.due import due_instruments
from instruments.models import DuePolicy, Incident, Instrument, Standard, StandardCertificate
from instruments.selectors import standard_certificates, standards
from jobs.selectors import failed_jobs
from moving_in.models import Import
from moving_in.selectors import imports
from traceability.look_back import OPEN, look_backs

SHOWN = 6
_IMPORT_FORGOTTEN_AFTER = timedelta(days=7)


@dataclass(frozen=True)
class Item:
    url: str
    title: object
    detail: object = ""
    state: str = ""
    label: object = ""
    verdict: str = ""


@dataclass(frozen=True)
class Panel:
    title: str
    items: list[Item]
    has_more: bool
    url: str


def panels(user: User) -> list[Panel]:
    """The most pressing first."""
    every = [*_signing_key(user), *_to_decide(user), *_on_the_bench(user), *_upkeep(user), _falling_due(user)]
    return [panel for panel in every if panel.items]


def _falling_due(user: User) -> Panel:
    # Not by a join, for which PostgreSQL expects no rows, and reads all that are due.
    as_standard = Standard.objects.filter(instrument=OuterRef("pk"))
    due = due_instruments(user, DuePolicy.current().notice_days).filter(~Exists(as_standard))
    return _panel(
        _("Instruments that fall due"),
        due,
        lambda each: Item(_to("instrument", each), each, each.owner or _("The lab"), *_due(each.due_on)),
        reverse("due"),
    )


def _step(incident: Incident) -> str:
    return str(_("Decided, not closed") if incident.decision else _("Needs a decision"))


def _to_decide(user: User) -> Iterator[Panel]:
    yield _panel(
        _("Standards in doubt"),
        for_staff(user, Incident.objects.filter(closed_at=None).select_related("standard")),
        lambda each: Item(
            _to("incident", each),
            each.standard,
            each.get_cause_display(),
            *(("failed", _("In quarantine")) if each.quarantines else ("due", _step(each))),
        ),
        reverse("incidents") + "?state=open",
    )
    if not user.has(*REVIEWERS):
        return
    to_look_at = reverse("look-back") + "?state=open"
    yield _panel(
        _("Certificates to look back at"),
        look_backs(user).filter(OPEN),
        lambda each: Item(to_look_at, each, each.certificate.instrument, "due", _("May be wrong")),
        to_look_at,
    )
    yield _panel(_("Waiting for your review"), review_queue(user), _session("review"), reverse("review-queue"))
    yield _panel(
        _("Certificates of standards to release"),
        standard_certificates(user).filter(state=StandardCertificate.State.DRAFT),
        lambda each: Item(_to("standard-certificate", each), each.standard, f"{each.number} · {each.issuer}"),
        reverse("standards"),
    )
    yield _panel(
        _("Comparisons to approve"),
        comparisons(user).filter(state=Comparison.State.SUBMITTED),
        lambda each: Item(_to("comparison", each), each.title, each.item),
        reverse("comparisons") + "?state=submitted",
    )
    yield _panel(
        _("Draft procedures"),
        procedures(user).filter(state=Procedure.State.DRAFT),
        lambda each: Item(_to("procedure", each), each.title, each),
        reverse("procedures"),
    )


def _on_the_bench(user: User) -> Iterator[Panel]:
    drafts, listed = sessions(user).filter(state=Session.State.DRAFT), reverse("sessions")
    fresh = drafts.filter(submitted_at=None)
    if user.has(*BENCH):
        yield _panel(_("Returned"), drafts.exclude(submitted_at=None), _session("session"), f"{listed}?state=returned")
        yield _panel(
            _("Your open sessions"), fresh.filter(opened_by=user), _session("session"), f"{listed}?state=draft"
        )
    yield _panel(_("On the bench"), fresh.exclude(opened_by=user), _session("session"), f"{listed}?state=draft")
    if not user.has(*REVIEWERS):
        yield _panel(_("Waiting for review"), review_queue(user), _session("session"), f"{listed}?state=submitted")


def _signing_key(user: User) -> Iterator[Panel]:
    if user.has(*WARNED) and (warning := key_warning()):
        url = reverse("certificate-settings")
        state = ("due", _("Expires soon")) if warning.code == "key_expiring" else ("failed", _("Cannot sign"))
        yield Panel(
            _("Signing key"), [Item(url, warning.title, _("An administrator must give another"), *state)], False, url
        )


def _upkeep(user: User) -> Iterator[Panel]:
    if user.has(*ADMINISTRATORS):
        yield _panel(
            _("Background work that failed"),
            failed_jobs(),
            lambda each: Item(reverse("status"), each, each.error, "failed", _("Failed")),
            reverse("status"),
        )
    soon = timezone.localdate() + timedelta(days=DuePolicy.current().notice_days)
    last_day = Max("certificates__valid_until", filter=Q(certificates__state=StandardCertificate.State.RELEASED))
    in_service: Any = standards(user).prefetch_related(None).filter(instrument__status=Instrument.Status.IN_SERVICE)
    yield _panel(
        _("Standards to recalibrate"),
        in_service.annotate(last_day=last_day).filter(last_day__lte=soon).order_by("last_day"),
        lambda each: Item(_to("standard", each), each, each.instrument, *_due(each.last_day)),
        reverse("standards"),
    )
    unfinished = imports(user).filter(
        state__in=(Import.State.QUESTION, Import.State.READY), uploaded_at__gte=timezone.now() - _IMPORT_FORGOTTEN_AFTER
    )
    yield _panel(
        _("Imports to finish"),
        (unfinished if user.has(*MANAGERS) else unfinished.filter(actor=user)).defer("report"),
        lambda each: Item(_to("import", each), each, each.get_kind_display(), "due", each.get_state_display()),
        reverse("imports"),
    )


def _panel(title: str, records: QuerySet[Any], item: Callable[[Any], Item], url: str) -> Panel:
    first = list(records[: SHOWN + 1])
    return Panel(title, [item(record) for record in first[:SHOWN]], len(first) > SHOWN, url)


def _session(page: str) -> Callable[[Session], Item]:
    def item(session: Session) -> Item:
        instrument = session.instrument
        detail = (
            session.comment
            if session.is_returned
            else f"{instrument.type.description} · {instrument.owner or _('The lab')}"
        )
        return Item(_to(page, session), session, detail, verdict=session.verdict)

    return item


def _due(day: date) -> tuple[str, str]:
    return ("overdue", _("Overdue since %s") % day) if day < timezone.localdate() else ("due", _("Due %s") % day)


def _to(page: str, record: Any) -> str:
    return reverse(page, args=[record.pk])
