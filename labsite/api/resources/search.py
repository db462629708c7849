from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from labsite.api.fields import Strict
from labsite.api.views import Route
from labsite.search.everywhere import KINDS, Hit, Match, search
from labsite.search.words import MOST_CHARACTERS


class SearchQuerySerializer(Strict):
    q = serializers.CharField(max_length=MOST_CHARACTERS, help_text="A number or a name, or a part of one.")


class HitSerializer(serializers.Serializer[Hit]):
    kind = serializers.CharField(help_text=", ".join(kind.name for kind in KINDS))
    id = serializers.IntegerField()
    title = serializers.CharField()
    detail = serializers.CharField()
    match = serializers.SerializerMethodField(help_text=", ".join(match.name.lower() for match in Match))
    url = serializers.SerializerMethodField()

    def get_match(self, hit: Hit) -> str:
        return hit.match.name.lower()

    def get_url(self, hit: Hit) -> str:
        return str(self.context["request"].build_absolute_uri(reverse(f"api:{hit.kind}s-detail", args=[hit.id])))


class HitsSerializer(serializers.Serializer[Any]):
    results = HitSerializer(many=True)


class SearchView(Route):
    @extend_schema(parameters=[SearchQuerySerializer], responses=HitsSerializer)
    def get(self, request: Request) -> Response:
        """The five best of each kind among all that the caller may see. Numbers outrank names."""
        query = SearchQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        hits = search(self.actor, query.validated_data["q"])
        return Response(HitsSerializer({"results": hits}, context={"request": request}).data)
