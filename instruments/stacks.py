"""Several pieces of one set at one point, such as wrung gauge blocks or weights on a pan."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal, localcontext
from itertools import accumulate

from django.utils.translation import gettext as _

from instruments.lookup import Certified, Reader, expanded, shortened
from instruments.place import Place
from metrology import Refusal
from metrology.bounded import DECIMAL_ARITHMETIC
from metrology.decimal_text import decimal_text
from metrology.rounding import plain, to_place
from metrology.units import convert, unit

MAX_PIECES = 30
_PIECE = re.compile(r"(?P<number>[0-9.,]+)\s*(?P<unit>[^()]*?)\s*(\((?P<label>.+)\))?")
_MOST_STEPS = 20_000
_LARGEST_SET = 300
_DIGITS_TO_NAME_A_PIECE = 4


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


def pieces_at(reader: Reader, place: Place, stack: str) -> list[Place]:
    """The pieces that the technician named; else the one at the place; else the only stack that the set allows."""
    facts = reader.facts
    if stack and facts["form"] in ("set", "verified"):
        return [_of(place, piece, place.function) for piece in read_stack(stack, place.at, place.unit)]
    table = reader.table(place.unit)
    if not table.is_stackable or len(table.nominals) > _LARGEST_SET or table.labels_at(place.at):
        return [place]
    stacks, complete = _stacks([piece for piece in table.pieces if 0 < piece.at < place.at], place.at)
    if len(stacks) == 1 and complete:
        return [_of(place, piece, "") for piece in stacks[0]]
    if stacks:
        # Each piece has its own correction, so a guess could put a wrong digit on the certificate.
        detail = _("%(name)s makes %(place)s in several ways, such as %(stack)s. Name the pieces on the point's page.")
        raise Refusal("stack", detail % {"name": facts["name"], "place": place, "stack": stack_text(stacks[0])})
    return [place]


def piece_meant(reader: Reader, place: Place) -> Place:
    """A 10 mm block has no finite name in inches, so 0.3937 in means it. Any other place stays as it is."""
    typed = place.at.as_tuple()
    if reader.facts["form"] != "set" or len(typed.digits) < _DIGITS_TO_NAME_A_PIECE:
        return place
    last = int(typed.exponent)
    with localcontext(DECIMAL_ARITHMETIC):
        near = reader.table(place.unit).endless_between(place.at - Decimal(10) ** last, place.at + Decimal(10) ** last)
    meant = [size for size in near if Decimal(to_place(size, last)) == place.at]
    return replace(place, at=meant[0]) if len(meant) == 1 else place


def stacked(reader: Reader, pieces: Sequence[Place], unit: str) -> Certified:
    """Corrections add. So do the uncertainties, unless the certificate says that its values are independent."""
    parts = [reader.certified(piece, unit) for piece in pieces]
    if len(parts) == 1:
        return parts[0]
    with localcontext(DECIMAL_ARITHMETIC):
        correction = sum((part.correction for part in parts), Decimal(0))
        if "mpe" in parts[0].spread:
            mpe = sum((Decimal(part.spread["mpe"]) for part in parts), Decimal(0))
            return Certified(correction, parts[0].spread | {"mpe": plain(mpe)}, parts[0].rows)
        if twice := next((piece for piece, part in zip(pieces, parts, strict=True) if parts.count(part) > 1), None):
            detail = _("The stack names the piece %(piece)s of %(name)s twice. Tell two apart by label: 20 + 20 (*).")
            raise Refusal("stack", detail % {"piece": twice, "name": reader.facts["name"]})
        root = sum((part.u**2 for part in parts), Decimal(0)).sqrt()
        u = sum((part.u for part in parts), Decimal(0)) if reader.facts["correlated"] else root
        weights = {index: float(part.u / root) if root else 0.0 for part in parts for index in part.rows}
        dof = _effective_dof(parts, u, correlated=reader.facts["correlated"])
        return Certified(correction, expanded(shortened(2 * u), "2", dof), weights)


def _of(place: Place, piece: Place, function: str) -> Place:
    return replace(piece, function=function, chooser=place.chooser and place.chooser.for_a_piece(piece.label))


def _effective_dof(parts: list[Certified], u: Decimal, *, correlated: bool) -> float:
    """Welch-Satterthwaite as in a budget, where correlated inputs with the same degrees of freedom are one sample."""
    shares = [(float(part.u / u), part.dof) for part in parts if u]
    if correlated:
        samples = {dof for _share, dof in shares}
        inverse = math.fsum(sum(share for share, own in shares if own == dof) ** 2 / dof for dof in samples)
    else:
        inverse = math.fsum(share**4 / dof for share, dof in shares)
    return 1 / inverse if inverse else math.inf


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
