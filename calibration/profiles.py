"""Reading a table with the saved profile that fits it. Nothing is changed here."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from calibration.file_plan import read_file, reader_options
from calibration.models import MappingProfile, Section
from instruments.importing import Proposal, examine_certificate
from metrology import Refusal
from metrology.units import convertible
from sheets import Choice, Question, Unreadable
from sheets.mapping import IGNORE, TableMapping
from sheets.readings import Role, Understood, mapping_of
from sheets.readings.figures import typed_figure
from sheets.readings.headings import heading_of
from sheets.sameness import meant

Answers = Mapping[str, str]
Result = TypeVar("Result")
Kind = MappingProfile.Kind

NO_PROFILE = "none"
# What a profile keeps beside the roles. Any other answer, such as a nominal value or a unit, is one file's alone.
SHAPE = ("layout", "separator", "encoding")
IF_ASKED = ("decimal", "decimal_mark")
KEPT = (*SHAPE, *IF_ASKED, "series", "repeats")
_NAMING_COLUMNS = ("roles", "nominal_column", "reading_columns", "label_columns", "series")


@dataclass(frozen=True)
class Attempt(Generic[Result]):
    """One reading of a file. `answers` are all that it was read with, a profile's included."""

    result: Result | None
    mapping: TableMapping | None
    fault: Unreadable | None
    answers: dict[str, str]
    profile: MappingProfile | None = None


def attempt_readings(section: Section, content: bytes, name: str, answers: Answers) -> Attempt[Understood]:
    def attempt(given: dict[str, str]) -> Attempt[Understood]:
        try:
            understood = read_file(content, name, given)
        except Unreadable as fault:
            with suppress(Unreadable):
                return Attempt(None, mapping_of(content, name, reader_options(given)), fault, given)
            return Attempt(None, None, fault, given)
        return Attempt(understood, understood.mapping, None, given)

    return _with_profile(Kind.READINGS, answers, attempt, lambda profile: _reads_the_quantity(profile, section))


def attempt_certificate(content: bytes, name: str, answers: Answers) -> Attempt[Proposal]:
    def attempt(given: dict[str, str]) -> Attempt[Proposal]:
        options = {option: given.get(option, "") for option in ("decimal_mark", "roles", "sheet")}
        proposal = examine_certificate(content, name, **options)
        return Attempt(proposal, proposal.mapping, proposal.fault, given)

    return _with_profile(Kind.CERTIFICATE, answers, attempt, lambda _profile: True)


def columns_of(mapping: TableMapping) -> list[dict[str, str | bool]]:
    """As a profile stores them."""
    return [
        {
            "key": column.key,
            "heading": column.heading,
            "role": column.role,
            "had_figures": any(typed_figure(row.cells[index]) for row in mapping.rows),
        }
        for index, column in enumerate(mapping.columns)
    ]


def _with_profile(
    kind: Kind,
    answers: Answers,
    attempt: Callable[[dict[str, str]], Attempt[Result]],
    suits: Callable[[MappingProfile], bool],
) -> Attempt[Result]:
    """The profile that `answers` names or, unless they name columns themselves, the only one that fits."""
    own = {option: text for option, text in answers.items() if text and option != "profile"}
    named, plain = answers.get("profile", ""), attempt(own)
    if named == NO_PROFILE or (not named and own.keys() & set(_NAMING_COLUMNS)):
        return plain

    @cache
    def mapping_with(*shape: tuple[str, str]) -> TableMapping | None:
        as_found = {"layout": "across" if plain.mapping and plain.mapping.across else "down"}
        is_same = plain.mapping and dict(shape).items() <= (as_found | own).items()
        return plain.mapping if is_same else attempt(dict(shape) | own).mapping

    def fits(profile: MappingProfile) -> bool:
        return _fits(
            profile, mapping_with(*((name, profile.options[name]) for name in SHAPE if name in profile.options))
        )

    saved = MappingProfile.objects.filter(kind=kind)
    fitting = list(filter(fits, meant(named, saved) if named else filter(suits, saved)))
    if len(fitting) == 1:
        return _applied(fitting[0], own, attempt)
    if not fitting and not (named and (plain.mapping or not plain.fault)):
        return plain
    detail = _("Several profiles fit these headings. Choose one.")
    if named:
        detail = _("There is no profile “%s” for a table with these columns.") % named[:100]
    choices = [*(Choice(each.name, each.name) for each in fitting), Choice(NO_PROFILE, _("Use no profile"))]
    return replace(plain, result=None, fault=Question(detail, None, "profile", choices))


def _applied(
    profile: MappingProfile, own: dict[str, str], attempt: Callable[[dict[str, str]], Attempt[Result]]
) -> Attempt[Result]:
    """A file's own figures come first: the profile's decimal mark only answers the question for one."""
    given = {option: text for option, text in profile.options.items() if option not in IF_ASKED} | own
    given["roles"] = ",".join(filter(None, [profile.options["roles"], own.get("roles")]))
    tried = attempt(given)
    if isinstance(tried.fault, Question) and (option := tried.fault.option) in profile.options.keys() - given.keys():
        tried = attempt(given | {option: profile.options[option]})
    return replace(tried, answers=tried.answers | {"profile": profile.name}, profile=profile)


def _fits(profile: MappingProfile, mapping: TableMapping | None) -> bool:
    """Nobody has decided about a column that was left out while it had no figures, so it must still have none."""
    if not mapping or mapping.signature != profile.signature or len(mapping.columns) != len(profile.columns):
        return False
    return all(
        then["key"] == now["key"] and (then["role"] != IGNORE or then["had_figures"] or not now["had_figures"])
        for then, now in zip(profile.columns, columns_of(mapping), strict=True)
    )


def _reads_the_quantity(profile: MappingProfile, section: Section) -> bool:
    """A logger may have one profile for its temperature and another for its humidity."""
    definition = section.procedure.parsed
    wanted = [definition.unit_of(column, section.range.unit) for column in definition.columns]
    units = {heading_of(column["heading"]).unit for column in profile.columns if column["role"] == Role.READING} - {""}
    with suppress(Refusal):
        return not units or any(convertible(own, each) for own in units for each in wanted)
    return True
