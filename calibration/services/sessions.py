from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import BENCH, require
from accounts.errors import errors_under
from accounts.models import User
from accounts.selectors import the_lab
from audit.services import save_recorded
from calibration.basis import session_header
from calibration.models import Session
from calibration.services.gate import editing
from calibration.services.results import Change, results_afterwards
from calibration.services.sections import check_standard, create_section
from instruments.models import Instrument

MAX_AT_ONCE = 50

# Is given what opens one session, and calls it unless an earlier sending of the same request has.
Step = Callable[[Callable[[], Session]], Session]


def open_session(
    *, actor: User, instrument: Instrument, sections: Sequence[Mapping[str, Any]] = (), **values: Any
) -> Session:
    """Each of `sections` holds the arguments of `add_section`. The day of the work is today unless given."""
    require(actor, BENCH)
    lab = the_lab()
    session = Session(instrument=instrument, opened_by=actor, awaits_results=Session.Awaited.ALL)
    session.header = session_header(session, lab)
    values["performed_on"] = values.get("performed_on") or lab.today()
    with results_afterwards() as changes, transaction.atomic():
        session = _save(actor, session, values)
        for index, section in enumerate(sections):
            with errors_under(f"sections.{index}"):
                create_section(actor, session, **section)
        changes.append(Change(session))
    return session


def open_sessions(
    *, actor: User, instruments: Sequence[Instrument], step: Step = lambda open: open(), **values: Any
) -> list[Session]:
    """One session for each of several instruments of a type, all alike. Takes what `open_session` takes.

    Each is a transaction of its own, so that others can work in between. A refusal still opens none: the first
    session meets all that they share, and what depends on the instrument is checked for each beforehand.
    """
    require(actor, BENCH)
    if not 0 < len(instruments) <= MAX_AT_ONCE or len({instrument.type_id for instrument in instruments}) > 1:
        raise ValidationError({"instruments": _("Choose from 1 to %d instruments of one type.") % MAX_AT_ONCE})
    values["performed_on"] = values.get("performed_on") or the_lab().today()
    for instrument in instruments[1:]:
        _check_standards(instrument, values["performed_on"], values.get("sections", ()))
    opened: list[Session] = []
    for instrument in instruments:
        try:
            opened.append(step(partial(open_session, actor=actor, instrument=instrument, **values)))
        except ValidationError as refusal:
            if not opened:
                raise
            message = _("Sessions were opened for the first %(count)d instruments, but not from %(next)s on: %(why)s")
            names = {"count": len(opened), "next": instrument, "why": " ".join(refusal.messages)}
            raise ValidationError({"instruments": message % names}) from None
    return opened


def change_session(
    *, actor: User, session: Session, reason: str = "", version: int | None = None, **values: Any
) -> Session:
    with editing(actor, session, version, reason) as session:
        if values.pop("instrument", session.instrument) != session.instrument:
            raise ValidationError({"instrument": _("A session stays with its instrument. Cancel it and open another.")})
        _save(actor, session, values)
    return session


def _check_standards(instrument: Instrument, day: date, sections: Sequence[Mapping[str, Any]]) -> None:
    for index, section in enumerate(sections):
        named = {f"standards.{role}": standard for role, standard in (section.get("standards") or {}).items()}
        for path, standard in (named | {"standard": section.get("standard")}).items():
            if standard:
                with errors_under(f"sections.{index}.{path}"):
                    check_standard(standard, day, instrument.pk)


def _save(actor: User, session: Session, values: dict[str, Any]) -> Session:
    saved = save_recorded(actor=actor, record=session, values=values)
    if saved.performed_on > the_lab().today():
        raise ValidationError({"performed_on": _("This day is in the future.")})
    return saved
