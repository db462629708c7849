"""Moving a section to another procedure, or to the version that has replaced its own."""

from calibration.models import Procedure, Section, Session
from calibration.procedures.definition import Definition, Input


def successor(session: Session, section: Section) -> Procedure | None:
    """An amendment stays with the version under which the work was done."""
    if session.state != Session.State.DRAFT or section.procedure.state != Procedure.State.RETIRED or session.amends_id:
        return None
    current = Procedure.objects.filter(code=section.procedure.code, state=Procedure.State.APPROVED).first()
    return current if current and can_move(section, current) else None


def can_move(section: Section, procedure: Procedure) -> bool:
    """Whether all that has been entered means the same under another procedure."""
    old, new, unit = section.procedure.parsed, procedure.parsed, section.range.unit

    def meaning(definition: Definition, input: Input) -> tuple[object, ...]:
        way = (input.source, input.entered_as, input.per, input.ambient, input.difference)
        return input.name, definition.unit_of(input, unit), *way

    kept, names = {meaning(new, input) for input in new.inputs}, {input.name for input in new.inputs}
    entered = {*section.conditions, *section.pooled}
    for column, conditions in section.points.values_list("readings__column", "conditions").distinct():
        entered |= {column, *conditions} - {None}
    at_stake = [each for each in old.inputs if each.name in entered and (each in old.columns or each.name in names)]
    return (old.kind == new.kind or not entered) and all(meaning(old, input) in kept for input in at_stake)
