"""Saved answers to how a table is read. Readings and values that came in by one do not depend on it afterwards."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import STAFF, require
from accounts.errors import Conflict
from accounts.models import User
from accounts.versions import require_version
from audit.keys import same
from audit.services import record_event, save_recorded
from calibration.models import MappingProfile
from calibration.profiles import KEPT, NO_PROFILE, columns_of
from sheets.mapping import UNDECIDED, TableMapping
from sheets.sameness import key_of


@transaction.atomic
def save_profile(
    *,
    actor: User,
    name: str,
    kind: MappingProfile.Kind,
    mapping: TableMapping | None,
    answers: Mapping[str, str],
    replace: bool = False,
) -> MappingProfile:
    """A profile of this name is replaced if it is for the same headings, or else only with `replace`."""
    require(actor, STAFF)
    if not mapping or not mapping.signature:
        raise ValidationError({"name": _("A profile is known by a table's headings, and this file has none.")})
    if undecided := [column.key for column in mapping.columns if column.role == UNDECIDED]:
        raise ValidationError({"name": _("First give each column its role: %s.") % ", ".join(undecided)})
    known = MappingProfile.objects.select_for_update().filter(same(_checked(name), "name")).first()
    if known and (known.kind, known.signature) != (kind, mapping.signature) and not replace:
        detail = _("“%s” is a profile for other headings. Choose another name, or have it replaced.") % known
        raise ValidationError({"name": detail})
    options = {option: answers[option] for option in KEPT if answers.get(option)} | {"roles": mapping.answer}
    if kind == MappingProfile.Kind.READINGS:
        options["layout"] = "across" if mapping.across else "down"
    values = {"name": name, "kind": kind, "signature": mapping.signature, "columns": columns_of(mapping)}
    return save_recorded(actor=actor, record=known or MappingProfile(), values=values | {"options": options})


@transaction.atomic
def rename_profile(*, actor: User, profile: MappingProfile, name: str, version: int | None = None) -> MappingProfile:
    require(actor, STAFF)
    profile = _as_seen(profile, version)
    if other := MappingProfile.objects.filter(same(_checked(name), "name")).exclude(pk=profile.pk).first():
        raise ValidationError({"name": _("There is a profile “%s” already. Choose another name.") % other})
    return save_recorded(actor=actor, record=profile, values={"name": name})


@transaction.atomic
def remove_profile(*, actor: User, profile: MappingProfile, version: int | None = None) -> None:
    require(actor, STAFF)
    profile = _as_seen(profile, version)
    changes = {name: [getattr(profile, name), None] for name in ("columns", "options")}
    record_event(actor=actor, action="removed", about=profile, changes=changes)
    profile.delete()


def _checked(name: str) -> str:
    if key_of(name) in ("", NO_PROFILE) or not name.isprintable():
        raise ValidationError({"name": _("Give the profile a name of one line, other than “%s”.") % NO_PROFILE})
    return name


def _as_seen(profile: MappingProfile, version: int | None) -> MappingProfile:
    if not (stored := MappingProfile.objects.select_for_update().filter(pk=profile.pk).first()):
        raise Conflict(_("This profile has been removed."))
    require_version(stored, version)
    return stored
