from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.models import MappingProfile
from calibration.selectors.files import mapping_profiles
from calibration.services.profiles import remove_profile, rename_profile
from labsite.api.fields import Record, Strict
from labsite.api.listing import Filters
from labsite.api.versions import if_match, seen_version
from labsite.api.views import Versioned


class ProfileColumnSerializer(Strict):
    key = serializers.CharField()
    heading = serializers.CharField(allow_blank=True)
    role = serializers.CharField()


class MappingProfileSerializer(Record):
    kind = serializers.CharField(read_only=True, help_text="`readings` or `certificate`.")
    columns = ProfileColumnSerializer(many=True, read_only=True)
    options = serializers.DictField(child=serializers.CharField(), read_only=True)

    class Meta:
        model = MappingProfile
        fields = ["id", "name", "kind", "columns", "options"]


class MappingProfileFilters(Filters):
    class Meta:
        model = MappingProfile
        fields = ["kind"]


class MappingProfiles(Versioned):
    """How tables with certain headings are read. One is made or replaced by `save_profile`, where a file is sent."""

    selector = mapping_profiles
    serializer_class = MappingProfileSerializer
    filterset_class = MappingProfileFilters
    search_fields = ["name"]

    @extend_schema(parameters=[if_match()])
    def partial_update(self, request: Request, id: str) -> Response:
        profile = self.get_object()
        name = self.sent(self.serializer_class, profile).get("name", profile.name)
        return self.present(rename_profile(actor=self.actor, profile=profile, name=name, version=seen_version(request)))

    @extend_schema(parameters=[if_match()])
    def destroy(self, request: Request, id: str) -> Response:
        remove_profile(actor=self.actor, profile=self.get_object(), version=seen_version(request))
        return Response(status=204)
