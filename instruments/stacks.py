"""Several pieces of one set at one point, such as wrung gauge blocks or weights on a pan."""

import re
from collections import Counter
from decimal import Decimal, localcontext
from itertools import accumulate

from django.utils.translation import gettext as _

from instruments.lookup import Facts, Place
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import decimal_text
from metrology.rounding import plain
from metrology.units import convert, convertible, unit

MAX_PIECES = 30
_PIECE = re.compile(r"(?P<number>[0-9.,]+)\s*(?P<unit>[^()]*?)\s*(\((?P<label>.+)\))?")
_MOST_STEPS = 20_000
_LARGEST_SET = 300


def read_stack(text: str, nominal: Decimal, in_unit: str) -> list[Place]:
    """From "200 + 200 (*) + 500 mg": a piece's unit may follow it, and its label in brackets."""
    pieces = []
    for typed in re.split(r"\+(?![^()]*\))", text):
        if not (parts := _PIECE.fullmatch(typed.strip())):
            raise Refusal("stack", _("Write the pieces with + between them, such as 100 + 20 + 20 (*) + 500 mg."))
        size = Decimal(decimal_text(parts["number"], "stack"))
        size = convert(size, unit(parts["unit"], "stack").symbol, in_unit) if parts["unit"] else size
        pieces.append(Place(size, in_unit, (parts["label"] or "").strip()))
    if len(pieces) > MAX_PIECES:
        raise Refusal("stack", _("A stack can have at most %d pieces.") % MAX_PIECES)
    with localcontext(DECIMAL_ARITHMETIC):
        total = sum((piece.at for piece in pieces), Decimal(0))
    if total != nominal:
        detail = _("The pieces add up to %(total)s, but the point is at %(nominal)s.")
        raise Refusal("stack", detail % {"total": Place(total, in_unit), "nominal": Place(nominal, in_unit)})
    return pieces


def stack_text(pieces: list[Place]) -> str:
    return " + ".join(plain(piece.at) + (f" ({piece.label})" if piece.label else "") for piece in pieces)


def pieces_at(facts: Facts, place: Place, stack: str) -> list[Place]:
    """The pieces that the technician named; else the one at the place; else the only stack that the set allows."""
    if stack and facts["form"] in ("set", "verified"):
        pieces = read_stack(stack, place.at, place.unit)
        piece, count = Counter((each.at, each.label.casefold()) for each in pieces).most_common(1)[0]
        if count > 1 and facts["form"] == "set":
            detail = _("The stack names the piece %(piece)s of %(name)s twice. Tell two apart by label: 20 + 20 (*).")
            raise Refusal("stack", detail % {"piece": Place(piece[0], place.unit), "name": facts["name"]})
        return pieces
    if facts["form"] != "set" or not any(convertible(place.unit, additive) for additive in ("kg", "m")):
        return [place]
    owned = [
        Place(convert(Decimal(row["nominal"]), row["unit"], place.unit), place.unit, row["label"])
        for row in facts["values"]
        if convertible(row["unit"], place.unit)
    ]
    if len(owned) > _LARGEST_SET or any(piece.at == place.at for piece in owned):
        return [place]
    stacks, complete = _stacks([piece for piece in owned if 0 < piece.at < place.at], place.at)
    if len(stacks) == 1 and complete:
        return stacks[0]
    if stacks:
        # Each piece has its own correction, so a guess could put a wrong digit on the certificate.
        detail = _("%(name)s makes %(place)s in several ways, such as %(stack)s. Name the pieces on the point's page.")
        raise Refusal("stack", detail % {"name": facts["name"], "place": place, "stack": stack_text(stacks[0])})
    return [place]


def _stacks(pieces: list[Place], total: Decimal) -> tuple[list[list[Place]], bool]:
    """Up to two ways to make the total, large pieces first, and whether the search was finished."""
    pieces = sorted(pieces, key=lambda piece: (-piece.at, piece.label))
    found: list[list[Place]] = []
    hopeless: set[tuple[int, Decimal]] = set()
    steps = 0

    def search(start: int, left: Decimal, chosen: list[Place]) -> None:
        nonlocal steps
        if not left:
            found.append(chosen)
            return
        if (start, left) in hopeless or left < pieces[-1].at:
            return
        before = len(found)
        for index in range(start, len(pieces)):
            steps += 1
            if len(found) > 1 or steps > _MOST_STEPS or remaining[index] < left:
                break
            if pieces[index].at <= left:
                search(index + 1, left - pieces[index].at, [*chosen, pieces[index]])
        if len(found) == before:
            hopeless.add((start, left))

    with localcontext(DECIMAL_ARITHMETIC):
        remaining = list(accumulate(piece.at for piece in reversed(pieces)))[::-1]
        if pieces:
            search(0, total, [])
    return found, steps <= _MOST_STEPS
