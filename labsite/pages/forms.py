"""From a form to a service and back.

    form = CustomerForm(posted(request), record=customer)
    if form.is_valid():
        with errors_at(form):
            customer = save_customer(actor=request.user, customer=customer, **form.cleaned_data)
            return done(request, _("Customer saved."), "customer", customer.pk)
    return render(request, "form.html", {"form": form, "title": …})

A form only parses. The rules are the service's, and its refusals appear at the fields with everything typed kept.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, ClassVar
from urllib.parse import parse_qsl, urlencode, urlsplit

from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.html import format_html
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.errors import Conflict, Stale
from accounts.fields import DecimalTextField
from accounts.twins import TwinRefused
from audit import visits
from audit.selectors import history, version_of
from audit.services import Record
from instruments.fields import UnitField
from labsite.pages.named import link_to
from labsite.pages.rows import Rows
from labsite.pages.units import unit_input
from labsite.pages.unshown_errors import WatchedForm

CHANGED_MEANWHILE = _(
    "Nothing was saved: this record was changed after you opened it. Look at it in another tab, or save again to"
    " replace that change with what you see here."
)


class Form(WatchedForm):
    """Takes the fields `names` from `model`, in that order, unless it declares them itself."""

    model: ClassVar[type[models.Model] | None] = None
    names: ClassVar[tuple[str, ...]] = ()

    def __init__(self, data: Any = None, files: Any = None, *, record: models.Model | None = None, **options: Any):
        super().__init__(data, files if data is not None else None, label_suffix="", **options)
        self.record = record
        if self.model:
            inherited = [name for name in self.names if name not in self.fields]
            self.fields.update(forms.fields_for_model(self.model, inherited, formfield_callback=_field_for))
            self.order_fields(self.names)
        if record:
            self.initial = {**forms.model_to_dict(record, self.names), **self.initial}
        for field in self.fields.values():
            _dress(field)

    @property
    def version(self) -> str:
        """The record's last edit. `form.html` sends it back as `seen`, so that nobody undoes another's unawares."""
        return last_edit(self.record) if self.record else ""

    def add_fields(self, fields: Mapping[str, forms.Field]) -> None:
        """For fields that cannot be declared, because their names hold dots or depend on the data."""
        for name, field in fields.items():
            _dress(field)
            self.fields[name] = field

    def clean(self) -> dict[str, Any]:
        if self.record and "seen" in self.data:
            if self.data["seen"] != self.version:
                self.add_error(None, CHANGED_MEANWHILE)
            # Once more as the first change is stored, since another may be committed in between.
            visits.with_each_change(cache(self._require_unedited))
        # Browsers send line ends as CR LF, which would make an untouched address look changed.
        return {
            name: value.replace("\r\n", "\n") if isinstance(value, str) else value
            for name, value in self.cleaned_data.items()
        }

    def _require_unedited(self) -> None:
        if self.data["seen"] != self.version:
            raise Stale(CHANGED_MEANWHILE)


def last_edit(record: models.Model) -> str:
    edit = history(record).filter(action__in=("changed", "added", "removed")).first()
    return str(edit.pk if edit else 0)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def with_version(records: models.QuerySet[Record], pk: int) -> tuple[Record, int]:
    """A record to decide on, and its version. That is read first, so that it is never newer than what is shown."""
    version = version_of(records.model(pk=pk))
    return get_object_or_404(records, pk=pk), version


def seen_version(request: HttpRequest, name: str = "seen") -> int | None:
    """What `{% guard version=… %}` sent, for the service to check. Text that is no version matches none."""
    if (text := request.POST.get(name)) is None:
        return None
    return int(text) if re.fullmatch(r"[0-9]{1,18}", text) else -1


@contextmanager
def errors_at(
    form: forms.BaseForm, renamed: Mapping[str, str] | None = None, rows: Sequence[Rows] = ()
) -> Iterator[None]:
    """Put a service's refusal on the form. `renamed` maps the service's names to the form's where they differ."""
    try:
        yield
    except (ValidationError, Conflict) as refusal:
        for name, problems in problems_of(refusal).items():
            field = (renamed or {}).get(name, name)
            whole, _dot, part = field.partition(".")
            if isinstance(refusal, TwinRefused):
                problems = [format_html("{} {}", problems[0], link_to(refusal.twin))]
            if owner := next((listed for listed in rows if listed.name == whole), None):
                owner.add_error(part, problems)
            else:
                form.add_error(field if field in form.fields else None, ValidationError(problems))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a button without a form around it: the refusal appears at the top of the next page."""
    try:
        yield
    except (ValidationError, Conflict) as refusal:
        for problems in problems_of(refusal).values():
            messages.error(request, " ".join(problems))


def problems_of(refusal: ValidationError | Conflict) -> dict[str, list[str]]:
    if isinstance(refusal, Conflict):
        return {NON_FIELD_ERRORS: [str(refusal)]}
    return refusal.message_dict if hasattr(refusal, "error_dict") else {NON_FIELD_ERRORS: refusal.messages}


def done(request: HttpRequest, message: str, url_name: str, *arguments: object) -> HttpResponse:
    messages.success(request, message)
    return redirect(url_name, *arguments)


def resumed(request: HttpRequest, **chosen: object) -> str:
    """The address of the page that `?next=` names, which was left to add a record, with that record chosen there."""
    address = request.GET.get("next", "")
    if not (address.startswith("/") and address.isprintable() and url_has_allowed_host_and_scheme(address, None)):
        return ""
    parts = urlsplit(address)
    return f"{parts.path}?{urlencode(dict(parse_qsl(parts.query)) | chosen)}"


def _field_for(column: "models.Field[Any, Any]", **options: Any) -> forms.Field | None:
    field = column.formfield(**options)
    if field and isinstance(column, DecimalTextField):
        field.widget.attrs.update({"class": "numeric", "autocomplete": "off"})
    if field and isinstance(column, UnitField):
        field.widget = unit_input()
    return field


def _dress(field: forms.Field) -> None:
    # A browser would cut pasted text to this length without a word; the server says what is too long.
    field.widget.attrs.pop("maxlength", None)
    field.label = capfirst(field.label) if field.label else field.label
    choosing = isinstance(field, forms.ChoiceField)
    field.error_messages = {**field.error_messages, "required": _("Choose one.") if choosing else _("Fill this in.")}
    if isinstance(field, forms.DateField):
        field.widget = forms.DateInput({"type": "date", **field.widget.attrs}, format="%Y-%m-%d")
        field.input_formats = ["%Y-%m-%d"]
        field.error_messages["invalid"] = _("Write the date as year-month-day, such as 2027-03-31.")
    if isinstance(field.widget, forms.Textarea) and field.widget.attrs.get("rows") == "10":
        field.widget.attrs["rows"] = 3
    if isinstance(field, forms.ModelChoiceField) and field.empty_label == "---------":
        field.empty_label = _("Choose…") if field.required else "—"
    elif isinstance(field, forms.TypedChoiceField):
        blank = _("Choose…") if field.required else "—"
        offered: Any = field.choices
        field.choices = [(value, blank if label == "---------" else label) for value, label in offered]
