"""Tells the reviewer what has changed since the work was submitted, or since its certificate was issued."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from audit.models import Event
from audit.wording import changes_in_words
from calibration.findings.finding import Finding
from calibration.models import Session
from calibration.selectors.changes import READINGS_ENTERED, changes_since_review

_MOST_QUOTED = 8
_LONGEST_QUOTE = 400


def changed_work(session: Session) -> Iterator[Finding]:
    """Changed readings have findings of their own, at their points."""
    events = [event for event in changes_since_review(session) if event.action != READINGS_ENTERED]
    if not events:
        return
    quotes = [_quoted(event) for event in events[:_MOST_QUOTED]]
    if more := len(events) - len(quotes):
        quotes.append(_("The session's history has %d more.") % more)
    lead = _("Changed since the certificate was issued:") if session.amends_id else _("Changed since it was submitted:")
    yield Finding(code="changed_work", text=" ".join([lead, *quotes]))


def _quoted(event: Event) -> str:
    changes = [f"{each['name']} {each['old'] or '–'} → {each['new'] or '–'}" for each in changes_in_words(event)]
    what = ", ".join([*([] if event.action in ("changed", "standard chosen") else [event.action]), *changes])
    names = {
        "part": event.summary,
        "what": what if len(what) <= _LONGEST_QUOTE else what[:_LONGEST_QUOTE] + "…",
        "who": event.actor,
        "why": event.reason.rstrip(".") or _("no reason was given"),
    }
    return _("%(part)s: %(what)s, by %(who)s (%(why)s).") % names
