from collections.abc import Mapping, Sequence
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
from calibration.services.results import editing
from calibration.services.sections import create_section
from instruments.models import Instrument

MAX_AT_ONCE = 50


@transaction.atomic
def open_session(
    *, actor: User, instrument: Instrument, sections: Sequence[Mapping[str, Any]] = (), **values: Any
) -> Session:
    """Each of `sections` holds the arguments of `add_section`. The day of the work is today unless given."""
    require(actor, BENCH)
    lab = the_lab()
    session = Session(instrument=instrument, opened_by=actor)
    session.header = session_header(session, lab)
    values["performed_on"] = values.get("performed_on") or lab.today()
    with editing(actor, _save(actor, session, values)) as session:
        for index, section in enumerate(sections):
            with errors_under(f"sections.{index}"):
                create_section(actor, session, **section)
    return session


@transaction.atomic
def open_sessions(*, actor: User, instruments: Sequence[Instrument], **values: Any) -> list[Session]:
    """One session for each of several instruments of a type, all alike. Takes what `open_session` takes."""
    if not 0 < len(instruments) <= MAX_AT_ONCE or len({instrument.type_id for instrument in instruments}) > 1:
        raise ValidationError({"instruments": _("Choose from 1 to %d instruments of one type.") % MAX_AT_ONCE})
    return [open_session(actor=actor, instrument=instrument, **values) for instrument in instruments]


def change_session(*, actor: User, session: Session, version: int | None = None, **values: Any) -> Session:
    with editing(actor, session, version) as session:
        if values.pop("instrument", session.instrument) != session.instrument:
            raise ValidationError({"instrument": _("A session stays with its instrument. Cancel it and open another.")})
        _save(actor, session, values)
    return session


def _save(actor: User, session: Session, values: dict[str, Any]) -> Session:
    saved = save_recorded(actor=actor, record=session, values=values)
    if saved.performed_on > the_lab().today():
        raise ValidationError({"performed_on": _("This day is in the future.")})
    return saved
