"""The saved profiles. One is made, and replaced, where a table is previewed."""

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import STAFF
from calibration.models import MappingProfile
from calibration.selectors.files import mapping_profiles
from calibration.services.profiles import remove_profile, rename_profile
from instruments.importing import table_roles
from labsite.pages.forms import Form, done, errors_as_messages, errors_at, posted, seen_version, with_version
from labsite.pages.guards import Request, allowed
from labsite.pages.listing import Listing, show_list
from sheets.readings import roles

PROFILES = Listing("mapping profiles", searched=("name",), sorts={"name": ("name",)}, order="name")


class NameForm(Form):
    model = MappingProfile
    names = ("name",)


@allowed(STAFF)
def index(request: Request) -> HttpResponseBase:
    context = {"title": _("Mapping profiles")}
    return show_list(request, PROFILES, mapping_profiles(request.user), "mapping/profiles.html", context)


@allowed(STAFF)
def edit(request: Request, pk: int) -> HttpResponse:
    profile, version = with_version(mapping_profiles(request.user), pk)
    form = NameForm(posted(request), record=profile)
    if form.is_valid():
        with errors_at(form):
            saved = rename_profile(actor=request.user, profile=profile, name=form.cleaned_data["name"])
            return done(request, _("The profile “%s” is saved.") % saved, "mapping-profiles")
    labels = (roles if profile.kind == MappingProfile.Kind.READINGS else table_roles).role_labels()
    context = {"form": form, "title": profile.name, "back": reverse("mapping-profiles"), "profile_version": version}
    columns = [column | {"label": labels.get(column["role"])} for column in profile.columns]
    return render(request, "mapping/profile.html", context | {"columns": columns})


@require_POST
@allowed(STAFF)
def remove(request: Request, pk: int) -> HttpResponse:
    profile = get_object_or_404(mapping_profiles(request.user), pk=pk)
    with errors_as_messages(request):
        remove_profile(actor=request.user, profile=profile, version=seen_version(request))
        return done(request, _("The profile “%s” is removed.") % profile, "mapping-profiles")
    return redirect("mapping-profile", pk)
