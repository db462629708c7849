"""Counting wrong passwords and codes, in such a way that a stranger cannot lock a user out.

Each way in has a count of its own. A stranger can fill only those of browsers that the user has never signed in from.
"""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts import counters

TRIES = 5
TRIES_FROM_ALL_ADDRESSES = 20
TRIES_AT_ALL_USERNAMES = 50
SECONDS = 15 * 60


class LockedOut(ValidationError):
    def __init__(self, field: str, seconds: float) -> None:
        advice = _("Too many wrong attempts. Try again in %d min, or ask an administrator to unlock the account.")
        super().__init__({field: advice % math.ceil(seconds / 60)})


@dataclass(frozen=True)
class Limit:
    key: str
    tries: int = TRIES
    # A count that others add to is not wiped by one person's success.
    shared: bool = False


def at_sign_in(username: str, address: str, known_browser: str = "") -> list[Limit]:
    user = _prefix(username)
    if known_browser:
        return [Limit(f"{user}browser:{known_browser}:")]
    return [
        Limit(f"{user}address:{_hashed(address)}:"),
        Limit(f"{user}anywhere:", TRIES_FROM_ALL_ADDRESSES, shared=True),
        Limit(f"wrong-from:{_hashed(address)}:", TRIES_AT_ALL_USERNAMES, shared=True),
    ]


def when_signed_in(username: str) -> Limit:
    return Limit(f"{_prefix(username)}inside:")


def for_codes(username: str) -> Limit:
    return Limit(f"{_prefix(username)}code:")


def attempt(limits: list[Limit], is_right: Callable[[], bool], *, field: str) -> bool:
    """Counted before it is judged, so that guesses sent all at once are not all tried."""
    counts = [counters.add(limit.key, 1, SECONDS) for limit in limits]
    if waits := [count.seconds_left for limit, count in zip(limits, counts, strict=True) if count.value > limit.tries]:
        for limit in limits:
            counters.add(limit.key, -1, SECONDS)
        raise LockedOut(field, max(waits))
    if not is_right():
        return False
    for limit in limits:
        if limit.shared:
            counters.add(limit.key, -1, SECONDS)
        else:
            counters.clear(limit.key)
    return True


def refuse_if_full(limit: Limit, *, field: str) -> None:
    count = counters.under(limit.key).get(limit.key)
    if count and count.value >= limit.tries:
        raise LockedOut(field, count.seconds_left)


class Locked:
    """`username in Locked()`: at least one way in is closed to them. One look at the counts serves a whole list."""

    def __init__(self) -> None:
        self.full = [
            key
            for key, count in counters.under("wrong:").items()
            if count.value >= (TRIES_FROM_ALL_ADDRESSES if key.endswith(":anywhere:") else TRIES)
        ]

    def __contains__(self, username: str) -> bool:
        return any(key.startswith(_prefix(username)) for key in self.full)


def unlock(username: str) -> None:
    counters.clear(_prefix(username))
    counters.clear("wrong-from:")


def forget_passwords(username: str) -> None:
    """After a reset by e-mail. Whoever has the mailbox must not get more tries at the second step that way."""
    for way in ("address", "anywhere", "browser", "inside"):
        counters.clear(f"{_prefix(username)}{way}:")


def forget_codes(username: str) -> None:
    """After a reset of the second step: the wrong codes were tries at a key that is gone."""
    counters.clear(for_codes(username).key)


def _prefix(username: str) -> str:
    return f"wrong:{_hashed(username)}:"


def _hashed(text: str) -> str:
    """What is typed as a username may be of any length, and is sometimes a password."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]
