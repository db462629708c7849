from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from accounts.access import ADMINISTRATORS
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import Listing, show_list
from webhooks import selectors, services
from webhooks.models import Delivery, Topic, Webhook

DELIVERIES = Listing(
    "webhook-deliveries",
    sorts={"when": (), "message": ("subject", "topic"), "state": ("state",)},
    order="-when",
    exported={
        _("When"): "made_at",
        _("Type"): "topic",
        _("Certificate"): "subject",
        _("Id"): "message_id",
        _("State"): "get_state_display",
    },
)


class WebhookForm(Form):
    model = Webhook
    names = ("name", "url", "topics", "is_active")

    url = forms.CharField(label=_("Address"), help_text=_("It gets a signed POST. Use https beyond your own network."))
    topics = forms.MultipleChoiceField(label=_("Sent when"), choices=Topic.choices, widget=forms.CheckboxSelectMultiple)


@allowed(ADMINISTRATORS)
def index(request: Request) -> HttpResponse:
    hooks = selectors.with_counts(selectors.webhooks(request.user))
    return render(request, "webhooks/webhooks.html", {"hooks": hooks, "title": _("Webhooks")})


@never_cache
@allowed(ADMINISTRATORS)
def edit(request: Request, pk: int | None = None) -> HttpResponseBase:
    hook = None if pk is None else get_object_or_404(selectors.webhooks(request.user), pk=pk)
    form = WebhookForm(posted(request), record=hook, initial={"url": hook.url} if hook else {"topics": Topic.values})
    if form.is_valid():
        with errors_at(form):
            saved = services.save_webhook(actor=request.user, webhook=hook, **form.cleaned_data)
            if hook:
                return done(request, gettext("%s is saved.") % saved, "webhook", saved.pk)
            return _show(request, saved, saved.secret)
    back = reverse("webhook", args=[pk]) if hook else reverse("webhooks")
    return render(request, "form.html", {"form": form, "title": hook or _("New webhook"), "back": back})


@never_cache
@allowed(ADMINISTRATORS)
def detail(request: Request, pk: int) -> HttpResponseBase:
    actor = request.user
    hook = get_object_or_404(selectors.webhooks(actor), pk=pk)
    action, again = request.POST.get("action"), request.POST.get("again", "")
    with errors_as_messages(request):
        if action == "secret":
            return _show(request, hook, services.renew_secret(actor=actor, webhook=hook).secret)
        if action == "remove":
            services.remove_webhook(actor=actor, webhook=hook)
            return done(request, gettext("%s is removed.") % hook, "webhooks")
        if action == "test":
            services.send_test(actor=actor, webhook=hook)
            return done(request, gettext("A test message is on its way."), "webhook", pk)
        if again.isascii() and again.isalnum() and len(again) < 40:
            delivery = get_object_or_404(selectors.deliveries(actor), webhook=hook, message_id=f"msg_{again}")
            services.send_again(actor=actor, delivery=delivery)
            return done(request, gettext("It is on its way again."), "webhook", pk)
    return _show(request, hook)


def _show(request: Request, hook: Webhook, secret: str = "") -> HttpResponseBase:
    """The secret goes into this one response, and not into a message, which would be stored."""
    deliveries = selectors.deliveries(request.user).filter(webhook=hook)
    context = {
        "title": hook,
        "hook": hook,
        "secret": secret,
        "topics": [topic.label for topic in Topic if topic in hook.topics],
        "awaited": hook.is_active and deliveries.filter(state=Delivery.State.QUEUED, failures=0).exists(),
    }
    return show_list(request, DELIVERIES, deliveries, "webhooks/webhook.html", context)
