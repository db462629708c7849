"""A certificate's statements on uncertainty and conformity, for its PDF, its page, its DCC and REST alike."""

from decimal import Decimal

from django.utils.translation import gettext as _

from calibration import wording
from calibration.evaluation.setting import Json
from calibration.models import Section
from calibration.questions import printed_choices
from certificates.sections import titles
from metrology.rounding import significant

# Above this, Student's factor is within a few per cent of the normal distribution's and needs no explaining.
_FEW_DEGREES_OF_FREEDOM = 50


def on_uncertainty(sections: list[Json], mark: str = ".") -> list[str]:
    """Paragraphs. There are none where nothing was measured."""
    if not (points := [point for section in sections for point in section["result"]["points"]]):
        return []
    product = _(
        "The expanded uncertainty U is the product of the coverage factor k and the combined standard uncertainty."
    )
    method = [
        _(
            "The uncertainty was evaluated according to the GUM (JCGM 100) and EA-4/02, and does not include the item's"
            " long-term stability."
        )
    ]
    if any(point["raised_to_floor"] for point in points):
        method.append(
            _(
                "Where the evaluation gave less than the laboratory's calibration and measurement capability, the"
                " capability is stated."
            )
        )
    if any(section["basis"]["round_up"] for section in sections):
        method.append(_("U is always rounded up."))
    method.append(
        _("Each figure is rounded on its own, so the columns of a row can disagree by one in the last place.")
    )
    chosen = [
        f"{title}. {names}" if len(sections) > 1 else names
        for title, section in zip(titles(sections), sections, strict=True)
        if (names := " ".join(printed_choices(section["result"], mark)))
    ]
    return [
        " ".join([product, *wording.coverage_text(points, mark), *_degrees(points, mark)]),
        " ".join(method),
        *chosen,
    ]


def on_conformity(sections: list[Json]) -> str:
    """How the verdicts follow from the points."""
    if not (judged := [section for section in sections if section["result"]["rule"]]):
        return _("No statement of conformity is made.")
    notes = [
        _(
            "A table's verdict is that of its worst point, and holds for the points measured. It is decided on"
            " unrounded values."
        )
    ]
    if not all(met for section in judged for met in section["basis"]["checks"].values()):
        notes.append(_("Where a qualitative requirement is not met, the verdict is a fail whatever the points show."))
    still_counting = [
        title
        for title, section in zip(titles(sections), sections, strict=True)
        if section["phase"] == Section.Phase.AS_FOUND and section["is_final"] and section["result"]["rule"]
    ]
    if still_counting and any(section["phase"] == Section.Phase.AS_LEFT for section in sections):
        text = _("These results count in the conformity as left, because they were not all repeated: %s.")
        notes.append(text % "; ".join(still_counting))
    if len(judged) < len(sections):
        notes.append(_("No conformity is stated for the other results."))
    return " ".join(notes)


def _degrees(points: list[Json], mark: str) -> list[str]:
    """With Student's factor, EA-4/02 asks for the degrees of freedom too."""
    found: dict[str, set[int]] = {}
    others = set()
    for point in (point for point in points if point["coverage"]["method"] == "student"):
        dof = point["calculations"][0]["answer"]["dof"]
        if dof is not None and dof <= _FEW_DEGREES_OF_FREEDOM:
            found.setdefault(point["k"], set()).add(max(int(Decimal(significant(dof, 12))), 1))
        else:
            others.add(point["k"])
    pairs = [
        _("%(dof)s for k = %(k)s")
        % {"dof": "–".join(map(str, sorted({min(found[k]), max(found[k])}))), "k": wording.figure(k, mark)}
        for k in sorted(found, key=Decimal, reverse=True)
    ]
    if pairs and others - found.keys():
        pairs.append(_("above %d for any smaller k from that distribution") % _FEW_DEGREES_OF_FREEDOM)
    return [_("The effective degrees of freedom are %s.") % "; ".join(pairs)] if pairs else []
