"""The index of a certificate's values finds what a plain walk through them finds, and spares each point that walk."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from instruments.lookup import Reader
from instruments.place import Place
from instruments.stacks import piece_meant, pieces_at, stacked
from metrology import Refusal

IN_GRAMS = {"g": Fraction(1), "mg": Fraction(1, 1000), "V": None}
LABELS = ("", "A", "a", "B")


def facts(form, rows):
    return {"form": form, "values": rows, "curves": [], "name": "Set", "number": "1", "drift": "", "correlated": True}


def row(grams, error, U, unit, label):
    scale = 1000 if unit == "mg" else 1
    figures = {"nominal": Decimal(grams), "value": grams + Decimal(error) / 1000, "U": Decimal(U) / 1000}
    return {name: str(figure * scale) for name, figure in figures.items()} | {"k": "2", "unit": unit, "label": label}


def walked(form, rows, at, label):
    """The correction and U in grams by the manual's rules, or None where the certificate does not serve."""
    masses = [
        (each["label"].casefold(), *(Fraction(each[name]) * size for name in ("nominal", "value", "U")))
        for each in rows
        if (size := IN_GRAMS[each["unit"]])
    ]
    label, markings = label.casefold(), {each[0] for each in masses}
    same_size = [each[0] for each in masses if each[1] == at]
    if form == "set" and len(same_size) == 1 and not (label and label in markings):
        label = same_size[0]
    known = sorted((x, true - x, U) for own, x, true, U in masses if own == label or not any(markings))
    below, above = [each for each in known if each[0] <= at], [each for each in known if each[0] >= at]
    if not below or not above or (form == "set" and above[0][0] != at):
        return None
    (x0, c0, U0), (x1, c1, U1) = below[-1], above[0]
    return c0 + (c1 - c0) * ((at - x0) / (x1 - x0) if x1 != x0 else 0), max(U0, U1)


tables = st.lists(
    st.tuples(
        st.integers(1, 12),
        st.integers(-9, 9),
        st.integers(1, 9),
        st.sampled_from(list(IN_GRAMS)),
        st.sampled_from(LABELS),
    ),
    min_size=1,
    max_size=20,
    unique_by=lambda each: (each[0], each[4].casefold()),
)


@seed(13)
@settings(max_examples=150, deadline=None, database=None)
@given(st.sampled_from(["set", "table"]), tables, st.booleans())
def test_the_index_finds_what_a_walk_finds(form, table, labelled):
    table = table if labelled else {each[0]: (*each[:4], "") for each in table}.values()
    rows = [row(*each) for each in table]
    reader = Reader(facts(form, rows))
    for halves in range(1, 26):
        for label in (*LABELS, "C"):
            expected = walked(form, rows, Fraction(halves, 2), label)
            try:
                found = reader.certified(Place(Decimal(halves) / 2, "g", label), "g")
            except Refusal:
                assert expected is None
            else:
                assert expected is not None
                assert abs(Fraction(found.correction) - expected[0]) < Fraction(1, 10**30)
                assert Fraction(found.spread["U"]) == expected[1]


class CountedRow(dict):
    reads = 0

    def __getitem__(self, name):
        CountedRow.reads += 1
        return super().__getitem__(name)


@pytest.mark.parametrize("form", ["set", "table"])
@pytest.mark.parametrize("labelled", [False, True])
def test_a_further_point_reads_only_its_own_rows(form, labelled):
    rows = [CountedRow(row(n, 1, 1, "mg", f"No. {n}" if labelled else "")) for n in range(1000, 3000)]
    reader = Reader(facts(form, rows))

    def correction(n):
        place = piece_meant(reader, Place(Decimal(n), "g", f"No. {n}"))
        return stacked(reader, pieces_at(reader, place, ""), "g").correction

    correction(1000)
    CountedRow.reads = 0
    assert {correction(n) for n in range(1001, 1601)} == {Decimal("0.001")}
    assert CountedRow.reads < 600 * 20
