"""Draft, approve, retire. Errors in a definition are keyed by the path of the field, such as `inputs.2.unit`."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import REVIEWERS, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.versions import require_version
from audit.services import record_event, save_recorded
from calibration.evaluation.sign import sign_fault
from calibration.models import Procedure
from calibration.procedures.definition import Definition
from calibration.procedures.files import read_definition, read_file, shipped


@transaction.atomic
def save_draft(
    *, actor: User, definition: object, procedure: Procedure | None = None, version: int | None = None
) -> Procedure:
    """Change a draft, or without one start the next version of the definition's code.

    Here and below, `version` is that of the record as the caller saw it (`version_of`), not the procedure's number.
    """
    require(actor, REVIEWERS)
    return _save_draft(actor, read_definition(definition), procedure, version)


@transaction.atomic
def import_procedure(*, actor: User, content: bytes) -> Procedure:
    require(actor, REVIEWERS)
    return _save_draft(actor, read_file(content), None)


@transaction.atomic
def new_version(*, actor: User, procedure: Procedure) -> Procedure:
    require(actor, REVIEWERS)
    return _save_draft(actor, procedure.parsed, None)


@transaction.atomic
def approve_procedure(*, actor: User, procedure: Procedure, version: int | None = None) -> Procedure:
    """The version that was approved until now is retired, and draft sessions move on to this one."""
    require(actor, REVIEWERS)
    procedure = _in_state(procedure, Procedure.State.DRAFT, version)
    if fault := sign_fault(procedure.definition):
        raise ValidationError({"model": fault})
    for earlier in Procedure.objects.filter(code=procedure.code, state=Procedure.State.APPROVED):
        retire_procedure(actor=actor, procedure=earlier, reason=_("Replaced by %s.") % procedure)
    procedure.state, procedure.approved_by, procedure.approved_at = Procedure.State.APPROVED, actor, timezone.now()
    procedure.save(update_fields=["state", "approved_by", "approved_at"])
    record_event(actor=actor, action="approved", about=procedure)
    return procedure


@transaction.atomic
def retire_procedure(*, actor: User, procedure: Procedure, reason: str = "", version: int | None = None) -> Procedure:
    require(actor, REVIEWERS)
    procedure = _in_state(procedure, Procedure.State.APPROVED, version)
    procedure.state = Procedure.State.RETIRED
    procedure.save(update_fields=["state"])
    record_event(actor=actor, action="retired", about=procedure, reason=reason)
    return procedure


@transaction.atomic
def discard_draft(*, actor: User, procedure: Procedure, version: int | None = None) -> None:
    require(actor, REVIEWERS)
    procedure = _in_state(procedure, Procedure.State.DRAFT, version)
    record_event(actor=actor, action="discarded", about=procedure, changes={"definition": [procedure.definition, None]})
    procedure.delete()


@transaction.atomic
def install_shipped_procedures() -> None:
    """Add those whose code the lab does not have. One that it has is the lab's own, and is left alone."""
    known = set(Procedure.objects.values_list("code", flat=True))
    for definition in shipped():
        if definition.code not in known:
            procedure = Procedure.objects.create(
                code=definition.code,
                version=1,
                title=definition.title,
                definition=definition.as_json(),
                state=Procedure.State.APPROVED,
                approved_at=timezone.now(),
            )
            record_event(actor=None, action="installed", about=procedure)


def _save_draft(
    actor: User, definition: Definition, procedure: Procedure | None, version: int | None = None
) -> Procedure:
    draft = _in_state(procedure, Procedure.State.DRAFT, version) if procedure else Procedure()
    values: dict[str, object] = {"title": definition.title, "definition": definition.as_json()}
    if draft.code != definition.code:
        versions = Procedure.objects.select_for_update().filter(code=definition.code)
        if other := versions.filter(state=Procedure.State.DRAFT).first():
            raise ValidationError({"code": _("There is a draft already, %s. Edit or discard that one.") % other})
        newest = versions.first()
        values |= {"code": definition.code, "version": newest.version + 1 if newest else 1}
    return save_recorded(actor=actor, record=draft, values=values)


def _in_state(procedure: Procedure, state: Procedure.State, version: int | None) -> Procedure:
    stored = Procedure.objects.select_for_update().filter(pk=procedure.pk).first()
    if stored is None:
        raise Conflict(_("This draft has been discarded."))
    if stored.state != state:
        names = {"procedure": stored, "state": stored.get_state_display().lower()}
        raise Conflict(
            _("%(procedure)s is %(state)s, so this cannot be done. To change it, start a new version.") % names
        )
    changed = _("Nothing was done: %s was changed after you opened it. Read it again, then decide.") % stored
    require_version(stored, version, changed)
    return stored
