from django.db.models import QuerySet

from accounts.access import for_staff
from accounts.models import User
from calibration.models import MappingProfile, ReadingsFile


def readings_files(actor: User) -> QuerySet[ReadingsFile]:
    return for_staff(actor, ReadingsFile.objects.select_related("document", "uploaded_by").defer("document__content"))


def mapping_profiles(actor: User) -> QuerySet[MappingProfile]:
    return for_staff(actor, MappingProfile.objects.all())
