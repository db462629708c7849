from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from labsite.api.fields import Strict
from labsite.api.listing import check_query
from labsite.api.views import Route
from labsite.pages.named import KINDS, name_of
from twins.finding import MOST_OF_A_KIND, all_twins


class TwinSerializer(Strict):
    id = serializers.IntegerField()
    name = serializers.CharField()


class TwinSetSerializer(Strict):
    collection = serializers.CharField(help_text="Such as `customers`: where these records are.")
    records = TwinSerializer(many=True, help_text="Oldest first.")


class TwinsSerializer(Strict):
    results = TwinSetSerializer(many=True, help_text=f"The first {MOST_OF_A_KIND} sets of each collection.")
    count = serializers.IntegerField(help_text="Of all sets.")


class TwinsView(Route):
    @extend_schema(operation_id="twins_list", responses=TwinsSerializer)
    def get(self, request: Request) -> Response:
        """Records whose names differ only in case, spacing and accents. For staff; users only for administrators."""
        found = list(all_twins(self.actor))
        check_query(request, [], paged=False)
        results = [
            {
                "collection": KINDS[kind.model].plural,
                "records": [{"id": each.pk, "name": name_of(each)} for each in twins],
            }
            for kind in found
            for twins in kind.sets
        ]
        return Response({"results": results, "count": sum(kind.count for kind in found)})
