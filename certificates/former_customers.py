"""An amendment that goes to a new owner does not name those to whom the work was issued before."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from certificates.models import Certificate


def without_former_customers(text: str, replaced: Certificate, header: Json) -> str:
    """With "[another customer]" for the name, street or e-mail address of any. `header` is that of the amendment."""
    present, lab = header["customer"] or {}, header["lab"]
    kept = {_plain(words) for party in (present, lab) for words in _names(party)}
    hidden = {_plain(words) for party in _former(replaced, present.get("id")) for words in _names(party)} - kept
    if not hidden:
        return text
    # The longest first, so that a former customer "Acme" leaves the present "Acme North" alone.
    choices = (r"\s+".join(map(re.escape, words.split())) for words in sorted(hidden | kept, key=len, reverse=True))
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(choices)})(?!\w)", re.IGNORECASE)
    return pattern.sub(lambda found: found[0] if _plain(found[0]) in kept else _("[another customer]"), text)


def _former(replaced: Certificate | None, present_id: int | None) -> Iterator[Json]:
    """Each as it was printed, and as it is on record today."""
    while replaced:
        if (customer := replaced.holder) and customer.pk != present_id:
            yield replaced.snapshot["customer"]
            yield {"name": customer.name, "address": customer.address, "email": customer.email}
        replaced = replaced.replaces


def _names(party: Json) -> list[str]:
    """A line of an address without a number, such as a town or a country, points to nobody."""
    lines = [line for line in party.get("address", "").splitlines() if re.search(r"\d", line) and " " in line.strip()]
    return [words for words in (party.get("name"), party.get("email"), *lines) if words]


def _plain(words: str) -> str:
    return " ".join(words.lower().split())
