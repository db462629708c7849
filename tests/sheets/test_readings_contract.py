"""Whatever a log holds, the answer is its right readings or a question, and no number is lost."""

import re
from decimal import Decimal

import pytest

from metrology.units import convert
from sheets import Question, read_tables
from sheets.readings import Options, understand
from sheets.readings.printouts import as_printout
from tests.sheets.logs import KINDS, written

FILES_OF_A_KIND = 150
NUMBER = re.compile(r"(?:[A-Z, ]*[-+ ] *)?[0-9]+(?:[.,][0-9]+)?(?: *[a-zA-Z? ]+)?")


def answer_to(question, log):
    """What the file's author would choose. They are offered it, unless the answer is free text."""
    offered = [choice.value for choice in question.choices]
    if question.option == "reading_columns":
        assert log.column in offered
        return log.column
    if question.option == "roles":
        return next(value for value in offered if value.endswith("=label"))
    assert question.option == "skip_rows", question.detail
    return offered[0]


def read(log):
    """The result, and how many questions it took."""
    options = Options(nominal=log.nominal)
    for asked in range(3):
        try:
            return understand(log.text.encode(), "log.txt", options), asked
        except Question as question:
            options = options.answered(question.option, answer_to(question, log))
    raise AssertionError("The questions do not end.")


def check(log):
    understood, asked = read(log)

    def in_unit(text):
        return convert(Decimal(text), understood.unit or log.unit, log.unit)

    assert [(in_unit(p.nominal), [*map(in_unit, p.readings)]) for p in understood.points] == log.points

    uses = [(cell.address, item.use) for item in understood.account for cell in item.cells]
    table = as_printout(read_tables(log.text.encode(), "log.txt")[0], log.text.encode())
    numbers = {cell.address for row in table.rows for cell in row if NUMBER.fullmatch(cell.text)}
    assert len(dict(uses)) == len(uses)
    assert {address for address in numbers if address not in dict(uses)} <= headings_of(understood, table)
    assert sorted(cell for cell, use in uses if use == "reading") == sorted(
        c for p in understood.points for c in p.cells
    )
    assert all(bool(item.reason) == (item.use == "left out") for item in understood.account)

    if understood.mapping.signature:  # as a saved profile reads it
        again = Options(nominal=log.nominal, layout=understood.layout).answered("roles", understood.mapping.answer)
        assert understand(log.text.encode(), "log.txt", again).points == understood.points
    return asked


def headings_of(understood, table):
    """Such as "R 1", which only looks like a number with a code."""
    headings = {column.heading for column in understood.columns}
    return {cell.address for row in table.rows for cell in row if cell.text in headings}


@pytest.mark.parametrize("kind", KINDS)
def test_a_log_is_read_rightly_at_once_or_after_its_questions_and_a_plain_one_is_seldom_asked_about(kind):
    plain = []
    for seed in range(FILES_OF_A_KIND):
        log = written(kind, seed)
        try:
            asked = check(log)
        except Exception as error:
            error.add_note(f"Seed {seed}, nominal {log.nominal}:\n{log.text}")
            raise
        plain += [bool(asked)] * log.plain
    assert len(plain) > FILES_OF_A_KIND / 4
    assert sum(plain) <= len(plain) / 50
