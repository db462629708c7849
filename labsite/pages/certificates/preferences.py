"""The administrator's page for numbers, paper, pictures, fonts and the signing key."""

from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from accounts.access import ADMINISTRATORS
from accounts.errors import Conflict
from accounts.mail import public_url
from accounts.selectors import the_lab
from certificates import preferences
from certificates.models import CertificateSettings
from certificates.numbering import coming_number
from certificates.rendering import stored_asset
from certificates.uploads import MOST_FONT_BYTES
from labsite.pages.forms import Form, done, errors_at
from labsite.pages.guards import Request, allowed

_PICTURES = {"logo": _("Logo"), "accreditation_symbol": _("Accreditation symbol"), "second_symbol": _("Second symbol")}


class SettingsForm(Form):
    model = CertificateSettings
    names = ("number_pattern", "country", "decimal_mark", "paper", "embeds_record")


class PicturesForm(Form):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        widget = forms.FileInput({"accept": "image/png,image/jpeg"})
        self.add_fields(
            {name: forms.FileField(label=label, required=False, widget=widget) for name, label in _PICTURES.items()}
        )

    def clean(self) -> dict[str, Any]:
        if not self.errors and not any(self.cleaned_data.values()):
            self.add_error(None, _("Nothing was saved: choose a picture first."))
        return super().clean()


class FontForm(Form):
    prefix = "font"
    file = forms.FileField(label=_("A TrueType or OpenType font"), widget=forms.FileInput({"accept": ".ttf,.otf"}))


class KeyForm(Form):
    prefix = "key"
    file = forms.FileField(label=_("A PKCS#12 file"), widget=forms.FileInput({"accept": ".p12,.pfx"}))
    password = forms.CharField(
        label=_("Its password"), required=False, strip=False, widget=forms.PasswordInput({"autocomplete": "off"})
    )


@sensitive_post_parameters()
@allowed(ADMINISTRATORS)
def edit(request: Request) -> HttpResponse:
    chosen = preferences.the_settings()
    step, _colon, what = request.POST.get("step", "").partition(":")

    def sent(name: str) -> tuple[Any, Any]:
        return (request.POST, request.FILES) if step == name else (None, None)

    shown = {
        "settings": SettingsForm(*sent("settings"), record=chosen),
        "pictures": PicturesForm(*sent("pictures")),
        "font": FontForm(*sent("font")),
        "key": KeyForm(*sent("key")),
    }
    button = Form(request.POST if step in ("remove-picture", "remove-font", "generate") else None)
    form = shown.get(step, button)
    if form.is_valid():
        with errors_at(form):
            outcome = _change(request, step, what, form.cleaned_data)
            message = gettext("%s Certificates that were issued before stay as they are.") % outcome
            return done(request, message, "certificate-settings")
    look = preferences.look()
    context: dict[str, Any] = {
        "title": _("Certificate settings"),
        "forms": shown | {"button": button},
        "chosen": chosen,
        "next_number": coming_number(the_lab(), chosen.number_pattern),
        "site": public_url(),
        "pictures": [(name, shown["pictures"][name], look[name]) for name in _PICTURES],
    }
    try:
        key = preferences.signing_key()
        context |= {"signer": key.facts(), "key_is_current": key.is_current}
    except Conflict as lost:
        context["key_problem"] = str(lost)
    return render(request, "certificates/settings.html", context)


def _change(request: Request, step: str, what: str, values: dict[str, Any]) -> str:
    """Returns what was done, since the page has several forms and each saves only its own."""

    def content(name: str) -> bytes:
        return bytes(values[name].read(MOST_FONT_BYTES + 1))

    actor = request.user
    match step:
        case "settings":
            preferences.save_settings(actor=actor, **values)
            return gettext("Numbers and layout are saved.")
        case "pictures":
            preferences.save_settings(actor=actor, **{name: content(name) for name in _PICTURES if values[name]})
            return gettext("Saved: %s.") % ", ".join(str(_PICTURES[name]) for name in _PICTURES if values[name])
        case "remove-picture" if what in _PICTURES:
            preferences.save_settings(actor=actor, **{what: None})
            return gettext("Removed: %s.") % _PICTURES[what]
        case "font":
            preferences.add_font(actor=actor, content=content("file"))
            return gettext("The font is added.")
        case "remove-font":
            preferences.remove_font(actor=actor, sha256=what)
            return gettext("The font is removed.")
        case "key":
            preferences.import_key(actor=actor, content=content("file"), password=values["password"])
            return gettext("This key signs from now on.")
        case "generate":
            preferences.generate_key(actor=actor)
            return gettext("A new key signs from now on.")
    raise Http404


@allowed(ADMINISTRATORS)
def picture(request: Request, name: str) -> HttpResponse:
    if name not in _PICTURES or not (sha256 := preferences.look()[name]):
        raise Http404
    return HttpResponse(stored_asset(sha256), "image/png")
