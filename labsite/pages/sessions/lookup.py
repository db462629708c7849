"""The record that an address names, with its results up to date."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from accounts.access import BENCH
from accounts.models import User
from calibration.models import Section, Session
from calibration.selectors import sessions as selectors
from calibration.services.results import bring_up_to_date
from labsite.pages.guards import Request


def session_or_404(request: Request, pk: int) -> Session:
    return bring_up_to_date(get_object_or_404(selectors.sessions(request.user), pk=pk))


def section_or_404(request: Request, pk: int) -> Section:
    session_or_404(
        request, get_object_or_404(selectors.sections(request.user).defer(*Section.COMPUTED), pk=pk).session_id
    )
    return section_as_stored(request, pk)


def section_as_stored(request: Request, pk: int) -> Section:
    """For the panels of a page that has brought it up to date."""
    return get_object_or_404(selectors.sections(request.user), pk=pk)


def may_submit(user: User, session: Session) -> bool:
    return session.state == Session.State.DRAFT and user.has(*BENCH)


def may_change_work(user: User, session: Session) -> bool:
    """An amendment that keeps the results has only its wording to change."""
    return may_submit(user, session) and not session.keeps_results


def address_of(section: Section) -> str:
    return f"{reverse('session', args=[section.session_id])}#section-{section.pk}"


def back_to(section: Section) -> HttpResponse:
    return redirect(address_of(section))
