from rest_framework import serializers

from labsite.api.fields import Strict


class WarningSerializer(Strict):
    """About a request that is doubtful but may be meant, and has succeeded."""

    code = serializers.CharField()
    field = serializers.CharField()
    detail = serializers.CharField()
