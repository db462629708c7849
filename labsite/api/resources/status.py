from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import ADMINISTRATORS, require
from jobs.models import Job
from labsite.api.fields import Strict, reason_field
from labsite.api.views import Route
from labsite.lost_numbers import skip_numbers
from labsite.status import retry_failed_jobs, retry_job, status


class StatusProblemSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    detail = serializers.CharField()


class StatusProcessSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="Its host and process id.")
    role = serializers.CharField(help_text="`worker` or `schedule`.")
    alive = serializers.BooleanField()
    version = serializers.CharField()
    started_at = serializers.DateTimeField()
    seen_at = serializers.DateTimeField()


class StatusQueueSerializer(serializers.Serializer[Any]):
    broker = serializers.CharField(help_text="`folder` or `Redis`.")
    broker_answers = serializers.BooleanField()
    waiting = serializers.IntegerField()
    waiting_since = serializers.DateTimeField(allow_null=True)
    running = serializers.IntegerField()
    failed = serializers.IntegerField()


class StatusJobSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    task = serializers.CharField()
    record_id = serializers.IntegerField()
    state = serializers.CharField(help_text="`failed` once it is given up; before that it is tried again by itself.")
    attempts = serializers.IntegerField()
    error = serializers.CharField()
    touched_at = serializers.DateTimeField()
    request_id = serializers.CharField(allow_blank=True, help_text="Search the logs for it.")


class StatusMailSerializer(serializers.Serializer[Any]):
    server = serializers.CharField(allow_blank=True, help_text="Empty if none is set.")
    last_sent_at = serializers.DateTimeField(allow_null=True)
    unsent = serializers.IntegerField()


class StatusBackupSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()
    file = serializers.CharField(allow_blank=True, help_text="Empty after a restore by release 0.1.0.")
    size = serializers.CharField(allow_blank=True)
    keys = serializers.BooleanField()


class StatusDiskSerializer(serializers.Serializer[Any]):
    folder = serializers.CharField()
    free = serializers.IntegerField(help_text="In bytes.")
    size = serializers.IntegerField(help_text="In bytes.")


class StatusSerializer(serializers.Serializer[Any]):
    problems = StatusProblemSerializer(many=True, help_text="Empty when all is well.")
    version = serializers.CharField()
    database = serializers.CharField()
    processes = StatusProcessSerializer(many=True)
    queue = StatusQueueSerializer()
    troubled_jobs = StatusJobSerializer(many=True, help_text="The newest of those whose last attempt failed.")
    mail = StatusMailSerializer()
    last_backup = StatusBackupSerializer(allow_null=True)
    disks = StatusDiskSerializer(many=True, help_text="The data folder's, and PostgreSQL's if it can be seen.")


class SkipNumbersSerializer(Strict):
    last_issued = serializers.CharField(max_length=100, help_text="Of a certificate or of a comparison report.")
    reason = reason_field()


class NextNumbersSerializer(serializers.Serializer[Any]):
    next_certificate = serializers.CharField()
    next_report = serializers.CharField()


class StatusView(Route):
    @extend_schema(operation_id="status_retrieve", responses=StatusSerializer)
    def get(self, request: Request) -> Response:
        """Workers, queue, failed jobs, mail and the last backup. For an administrator."""
        return Response(StatusSerializer(status(self.actor)).data)


class _Step(Route):
    def begin(self) -> None:
        require(self.actor, ADMINISTRATORS)
        self.sent(Strict)

    def accepted(self) -> Response:
        return Response(StatusSerializer(status(self.actor)).data, 202)


class RetryAllView(_Step):
    @extend_schema(operation_id="status_retry_jobs", request=None, responses={202: StatusSerializer})
    def post(self, request: Request) -> Response:
        """Queue every failed job again."""
        self.begin()
        retry_failed_jobs(actor=self.actor)
        return self.accepted()


class RetryView(_Step):
    @extend_schema(operation_id="status_retry_job", request=None, responses={202: StatusSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Queue a failed job again."""
        self.begin()
        retry_job(actor=self.actor, job=get_object_or_404(Job, pk=id))
        return self.accepted()


class SkipNumbersView(Route):
    @extend_schema(operation_id="status_skip_numbers", request=SkipNumbersSerializer, responses=NextNumbersSerializer)
    def post(self, request: Request) -> Response:
        """Number on from one that this lab has no record of, as after a restore. It cannot be undone."""
        require(self.actor, ADMINISTRATORS)
        certificate, report = skip_numbers(actor=self.actor, **self.sent(SkipNumbersSerializer))
        return Response({"next_certificate": certificate, "next_report": report})


urlpatterns = [
    path("status/skip-numbers/", SkipNumbersView.as_view(), name="skip-numbers"),
    path("status/", StatusView.as_view(), name="status"),
    path("status/jobs/retry/", RetryAllView.as_view(), name="jobs-retry"),
    path("status/jobs/<int:id>/retry/", RetryView.as_view(), name="job-retry"),
]
