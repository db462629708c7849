import difflib

from django.db.models import QuerySet

from accounts.access import for_staff
from accounts.models import User
from calibration.models import Procedure, ScopeLine
from calibration.procedures.files import write_file


def procedures(actor: User) -> QuerySet[Procedure]:
    return for_staff(actor, Procedure.objects.select_related("approved_by"))


def approved_procedures(actor: User) -> QuerySet[Procedure]:
    return procedures(actor).filter(state=Procedure.State.APPROVED)


def scope_lines(actor: User) -> QuerySet[ScopeLine]:
    return for_staff(actor, ScopeLine.objects.all())


def differences(old: Procedure, new: Procedure) -> list[str]:
    """The two versions' files as the lines of a unified diff."""
    texts = [write_file(procedure.parsed).splitlines() for procedure in (old, new)]
    return list(difflib.unified_diff(texts[0], texts[1], str(old), str(new), lineterm="", n=4))
