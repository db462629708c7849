"""What all routes share."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header
from rest_framework import mixins
from rest_framework.exceptions import NotAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.views import APIView
from rest_framework.viewsets import GenericViewSet

from accounts.access import STAFF, require
from accounts.models import User
from accounts.twins import by_any_id
from audit.selectors import version_of
from audit.services import Record
from labsite.api import idempotency
from labsite.api.bodies import require_length
from labsite.api.listing import check_query, exported
from labsite.api.problems import problem_for
from labsite.api.versions import etag
from labsite.pages.listing import Listing
from labsite.throttling import admit


def record_or_404(records: QuerySet[Record], id: int) -> Record:
    """The id of a merged record means the one that was kept."""
    if (record := by_any_id(records, id)) is None:
        raise Http404
    return record


class Route(APIView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        require_length(request.headers)
        if request.method == "POST" and idempotency.HEADER in request.headers and hasattr(self, "post"):
            act = partial(self.post, request, *args, **kwargs)
            vars(self)["post"] = lambda *_args, **_kwargs: self.once(act)

    def perform_authentication(self, request: Request) -> None:
        """A request with a bad token is counted too, as a visitor's."""
        try:
            super().perform_authentication(request)
        finally:
            admit(request._request, request.user)

    def once(self, act: Callable[[], Response]) -> HttpResponse:
        return idempotency.once(self.request, act)

    def handle_exception(self, exc: Exception) -> Any:
        return problem_for(exc)

    def finalize_response(self, request: Request, response: HttpResponseBase, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)  # type: ignore[arg-type]

    @property
    def actor(self) -> User:
        if not isinstance(self.request.user, User):
            raise NotAuthenticated
        return self.request.user

    def sent(self, form: type[BaseSerializer[Any]], record: object = None) -> dict[str, Any]:
        """The body, checked for its shape. With a record, it is a change and may leave fields out."""
        serializer = form(record, data=self.request.data, partial=record is not None, context={"request": self.request})
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)


class Collection(Route, mixins.RetrieveModelMixin, GenericViewSet[Any]):
    selector: ClassVar[Callable[[User], QuerySet[Any]]]
    serializer_class: Any
    filterset_class: Any
    # That of its page, whose export it then offers too.
    listing: Listing | None = None
    lookup_value_regex = "[0-9]{1,18}"
    lookup_url_kwarg = "id"

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return QuerySet(self.serializer_class.Meta.model).none()
        return type(self).selector(self.actor)

    def get_object(self) -> Any:
        return record_or_404(self.get_queryset(), int(self.kwargs["id"]))

    def list(self, request: Request) -> HttpResponseBase:
        check_query(request, [*self.filterset_class.base_filters, "search", *(["export"] if self.listing else [])])
        records = self.filter_queryset(self.get_queryset())
        if self.listing and "export" in request.query_params:
            return exported(request, self.listing, records)
        page = self.paginate_queryset(records)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    def present(self, record: Any, status: int = 200) -> Response:
        """Read afresh, so that the answer to a change is what a GET would give."""
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status)

    def created(self, record: Any) -> Response:
        response = self.present(record, 201)
        response["Location"] = self.request.build_absolute_uri(reverse(f"api:{self.basename}-detail", args=[record.pk]))
        return response


class Versioned(Collection):
    """Its records come with an ETag, which a decision can send back as If-Match."""

    def version(self, record: Any) -> int:
        return version_of(record)

    def present(self, record: Any, status: int = 200) -> Response:
        # Read before the record, so that an ETag is never newer than what it came with.
        version = self.version(record)
        response = super().present(record, status)
        response["ETag"] = etag(version)
        return response

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.present(self.get_object())


class EditableCollection(Collection):
    def save(self, record: Any, values: dict[str, Any]) -> Any:
        """Call the service. `record` is None for a new one."""
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        return self.add(self.serializer_class)

    def add(self, form: type[BaseSerializer[Any]]) -> Response:
        # The service decides who may. Asking for staff first keeps a customer from learning what names are taken.
        require(self.actor, STAFF)
        return self.created(self.save(None, self.sent(form)))

    def partial_update(self, request: Request, id: str) -> Response:
        record = self.get_object()
        require(self.actor, STAFF)
        return self.present(self.save(record, self.sent(self.serializer_class, record)))


def download(name: str, media_type: str, content: bytes | memoryview | str) -> HttpResponse:
    """Always an attachment, so that a browser never runs what someone uploaded."""
    printable = "".join(character for character in name if character.isprintable())
    headers = {"Content-Disposition": content_disposition_header(True, printable) or "attachment"}
    return HttpResponse(content, content_type=media_type, headers=headers)
