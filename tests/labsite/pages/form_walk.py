"""Finds forms by following links, fills them in, and tries each button as a hasty or a slow user would."""

import re
from collections import Counter
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser
from unittest.mock import patch
from urllib.parse import urljoin, urlsplit

from django import forms
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.urls import resolve
from django.utils import timezone

from audit.models import Event
from tests.conftest import PASSWORD

VERSIONS = {"seen", "seen_version", "version"}
# The trail's actions that decide nothing on the strength of what a page showed. Any other action needs a version.
NOT_DECISIONS = {
    *("created", "added", "changed", "removed", "attached", "uploaded", "file uploaded", "invited", "reminders set"),
    *("points added", "standard chosen", "password changed", "token issued", "tokens revoked", "secret renewed"),
    *("attachment removed", "tried again", "tested"),
    # Reporting a doubtful standard must never be put off.
    *("opened", "quarantined"),
}
NO_CHANGES = ("downloaded", "signed in", "signed out", "sign-in failed", "wrong password")
# The pages of one route differ with the states of their records.
MOST_PAGES_OF_A_ROUTE = 8
FILES = re.compile(r"^/(api|static)/|/(pdf|dcc|csv|zip|labels?|file|download|export|draft|attachments/\d+)/$")
NO_RECORDS = {"audit_event", "audit_head", "django_session", "jobs_job", "labsite_sentform"}
READINGS = b"Nominal,Reading 1,Reading 2\n10,10.1,10.2\n"


def route_of(address):
    return re.sub("<[^>]+>", "*", resolve(urlsplit(address).path).route)


def rows_stored():
    tables = {model._meta.db_table for model in apps.get_models()} - NO_RECORDS
    with connection.cursor() as cursor:
        cursor.execute("SELECT " + " + ".join(f"(SELECT count(*) FROM {table})" for table in tables))
        return cursor.fetchone()[0]


@dataclass
class Control:
    kind: str
    values: list = field(default_factory=list)
    offered: list = field(default_factory=list)
    invalid: bool = False

    def tries(self):
        """What a user might enter, in turn, while the page marks this control."""
        if self.kind == "checkbox":
            return [self.offered]
        by_kind = {"password": [PASSWORD], "file": [READINGS], "date": [str(timezone.localdate())]}
        texts = ["Walked", "10", "mm", "walked", "walked@example.org", "http://127.0.0.1/never-called", "20"]
        return [[value] for value in by_kind.get(self.kind) or [*filter(None, self.offered)] or texts]


@dataclass
class FoundForm:
    action: str = ""
    posts: bool = False
    controls: dict = field(default_factory=dict)
    buttons: list = field(default_factory=list)


class Page(HTMLParser):
    def __init__(self, address, text):
        super().__init__()
        self.address, self.links, self._forms = address, [], {}
        self._form = self._open = self._option = None
        self._in_template = False
        self.feed(text)
        self.forms = [form for form in self._forms.values() if form.posts]

    def handle_starttag(self, tag, attributes):
        attrs = dict(attributes)
        self._in_template |= tag == "template"
        if tag == "a" and "download" not in attrs and attrs.get("href", "").startswith("/"):
            self.links.append(attrs["href"].partition("#")[0])
        elif tag == "form":
            self._form = self._forms.setdefault(attrs.get("id", len(self._forms)), FoundForm())
            self._form.action = urljoin(self.address, attrs.get("action", "")).partition("#")[0]
            self._form.posts = attrs.get("method") == "post"
        form = self._forms.setdefault(attrs["form"], FoundForm()) if "form" in attrs else self._form
        if self._in_template or not form or "disabled" in attrs:
            return
        if tag == "button" and attrs.get("type", "submit") == "submit":
            pressed = {attrs["name"]: [attrs.get("value", "")]} if "name" in attrs else {}
            form.buttons.append((attrs.get("formaction"), pressed))
        elif tag in ("input", "select", "textarea") and "name" in attrs:
            kind = attrs.get("type", "text") if tag == "input" else tag
            self._control(form.controls.setdefault(attrs["name"], Control(kind)), tag, attrs)
        elif tag == "option":
            self._option = attrs

    def _control(self, control, tag, attrs):
        control.invalid |= attrs.get("aria-invalid") == "true"
        if tag != "input":
            self._open = control
        elif control.kind in ("checkbox", "radio"):
            control.offered.append(attrs.get("value", "on"))
            control.values += control.offered[-1:] if "checked" in attrs else []
        elif control.kind != "file":
            control.values.append(attrs.get("value", ""))

    def handle_data(self, text):
        if self._open and self._open.kind == "textarea":
            self._open.values = [text.removeprefix("\n")]
        elif self._open and self._option is not None:
            self._open.offered.append(self._option.get("value", text))
            if "selected" in self._option or len(self._open.offered) == 1:
                self._open.values = self._open.offered[-1:]
        self._option = None

    def handle_endtag(self, tag):
        self._in_template &= tag != "template"
        self._open = None if tag in ("select", "textarea") else self._open
        self._form = None if tag == "form" else self._form


class Walk:
    def __init__(self):
        self.faults = set()
        # The routes that a form was sent to, and for each button the actions that it led to.
        self.sent_to, self.actions = set(), {}
        self._attempts = Counter()

    def through(self, client, *addresses):
        self.client, waiting = client, list(addresses)
        known, pages = set(waiting), Counter()
        while waiting:
            response = client.get(address := waiting.pop(0))
            if response.status_code == 302:
                links = [response.url.partition("#")[0]]
            elif response.status_code == 200 and response["Content-Type"].startswith("text/html"):
                page = Page(address, response.text)
                links = page.links
                for form in page.forms:
                    for elsewhere, button in form.buttons:
                        self._try(replace(form, action=elsewhere or form.action), button)
            else:
                continue
            for link in links:
                path = urlsplit(link).path
                # A query mostly sorts or filters, so each of its shapes is followed once.
                shape = (route_of(link), re.sub("=[^&]*", "", urlsplit(link).query))
                room = pages[shape] < (1 if shape[1] else MOST_PAGES_OF_A_ROUTE)
                if link not in known and room and not FILES.search(path):
                    known.add(link)
                    pages[shape] += 1
                    waiting.append(link)

    def _try(self, form, button):
        """Each button until it has acted once, since on one record it may be refused and on the next not."""
        label = " ".join(f"{name}={re.sub(r'[0-9]+', '*', values[0])}" for name, values in button.items())
        name = f"{route_of(form.action)} {label}".strip()
        place = (name, *sorted({"form_key", *VERSIONS} & form.controls.keys()))
        self._attempts[place] += 1
        if self.actions.get(place) or self._attempts[place] > 3:
            return
        self.sent_to.add(route_of(form.action))
        data = {key: control.values for key, control in form.controls.items()} | button
        if self._attempts[place] == 1:
            self._errors_show(name, form.action, data)
        data, actions = self._filled(form, data)
        if not actions and (texts := [key for key, control in form.controls.items() if control.kind == "text"]):
            # An edit acts only if something differs.
            data, actions = self._filled(form, data | {texts[0]: [f"{data[texts[0]][0]}1"]})
        self.actions[place] = actions
        if not actions:
            return
        with self._undone():
            self._send(form.action, data)
            if "form_key" not in data or self._send(form.action, data)[1]:
                self.faults.add(f"{name}: has no key, or acts again when it is sent twice")
        if carried := VERSIONS & data.keys():
            with self._undone():
                response, acted = self._send(form.action, data | {each: ["999999999"] for each in carried})
                response = self._followed(response)
                if acted or 'class="notice bad"' not in response.text:
                    self.faults.add(f"{name}: does not refuse a stale version with a message")
        elif decisions := sorted(actions - NOT_DECISIONS):
            self.faults.add(f"{name}: decides ({', '.join(decisions)}) without a version")

    def _filled(self, form, data):
        """Mends what the answer marks until the form acts, or nothing is left to try."""
        tried = Counter()
        while True:
            with self._undone():
                response, actions = self._send(form.action, data)
            shown = [] if actions or response.streaming else Page(form.action, response.text).forms
            marked = {name: each for again in shown for name, each in again.controls.items() if each.invalid}
            mended = {name: each.tries()[tried[name]] for name, each in marked.items() if each.tries()[tried[name] :]}
            if not mended:
                return data, actions
            tried.update(mended.keys())
            data = data | mended

    def _errors_show(self, name, action, data):
        """Gives every field of every Django form that the view checks an error of its own, and looks for it."""
        planted, full_clean = [], forms.BaseForm.full_clean

        def refuse_all(form):
            full_clean(form)
            for field_name in [None, *form.fields] if form.is_bound else []:
                if field_name not in getattr(form, "reworded", ()):
                    planted.append((form, field_name, f"Planted error {len(planted)}."))
                    form.add_error(field_name, planted[-1][2])

        with self._undone():
            with patch.object(forms.BaseForm, "full_clean", refuse_all):
                response = self._post(action, data)
            response = self._followed(response)
        for form, field_name, text in planted:
            if text in form.errors.get(field_name or "__all__", ()) and text not in response.text:
                self.faults.add(f"{name}: an error of {field_name or 'the whole form'} has nowhere to show")

    def _send(self, action, data):
        last = Event.objects.values_list("pk", flat=True).first()
        rows = rows_stored()
        response = self._post(action, data)
        # A record that is made without an event must not be made twice either.
        created = {"created"} if rows_stored() > rows else set()
        events = Event.objects.filter(pk__gt=last).exclude(actor="").exclude(action__in=NO_CHANGES)
        return response, created | set(events.values_list("action", flat=True))

    def _followed(self, response):
        return self.client.get(response.url, follow=True) if response.status_code == 302 else response

    def _post(self, action, data):
        def sent(value):
            return SimpleUploadedFile("walked.csv", value) if isinstance(value, bytes) else value

        return self.client.post(action, {name: [*map(sent, values)] for name, values in data.items()})

    @contextmanager
    def _undone(self):
        cookies = deepcopy(self.client.cookies)
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
        self.client.cookies = cookies
