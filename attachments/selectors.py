from django.db.models import F, QuerySet

from accounts.access import STAFF
from accounts.models import User
from attachments.models import Attachment


def attachments(actor: User) -> QuerySet[Attachment]:
    """A customer sees those marked for them, for as long as the instrument is theirs."""
    kept = Attachment.objects.filter(is_removed=False).select_related("added_by")
    return kept if actor.has(*STAFF) else kept.filter(shared_with__users=actor, instrument__owner=F("shared_with"))
