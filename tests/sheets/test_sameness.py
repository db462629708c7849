import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sheets.sameness import key_of, key_without_zeros, meant


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("87 V", "87V"),
        ("Testo 735", " testo\u00a0 735\t"),
        ("Müller", "MULLER"),
        ("Mu\u0308ller", "müller"),
        ("Weißmann", "WEISSMANN"),
        ("GROẞ", "gross"),
        ("O’Neill", "o'neill"),
        ("O´Neill", "O`Neill"),
        ("„Nord“", '"Nord"'),
        ("DM–35", "DM-35"),
        ("Ｆｌｕｋｅ　８７", "Fluke 87"),
        ("Brüel & Kjær", "Bruel&Kjaer"),
        ("Łódź Ørsted", "Lodz Orsted"),
        ("İZMİR ışık", "izmir ISIK"),
        ("Nguyễn", "NGUYEN"),
        ("ΟΔΟΣ", "οδός"),
        ("10 µm", "10 μm"),
        ("Ёлка", "елка"),
        ("ЙОД", "и\u0306од"),
        ("Mess\u00adtechnik\u200b", "Messtechnik"),
    ],
)
def test_case_spacing_and_accents_do_not_count(one, other):
    assert key_of(one) == key_of(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("0417", "417"),
        ("DM-35", "DM35"),
        ("1.5", "15"),
        ("Müller", "Mueller"),
        ("мой", "мои"),
        ("Київ", "Киів"),
        ("がす", "かす"),
        ("कि", "क"),
        ("ไม้", "ไม"),
        ("A≠B", "A=B"),
        ("PC", "РС"),
    ],
)
def test_other_letters_digits_and_punctuation_count(one, other):
    assert key_of(one) != key_of(other)


@given(st.text())
def test_a_key_is_its_own_key_in_any_normal_form(text):
    assert key_of(key_of(text)) == key_of(text) == key_of(unicodedata.normalize("NFD", text))


@given(st.text(st.characters(max_codepoint=127)))
def test_the_quick_way_for_ascii_agrees_with_the_general_one(text):
    assert key_of(text) + "e" == key_of(text + "é")


def test_keys_sort_as_a_dictionary_does():
    assert sorted(["Zeta", "Éclair", "alpha", "Eden"], key=key_of) == ["alpha", "Éclair", "Eden", "Zeta"]


def test_leading_zeros_can_be_set_aside():
    assert key_without_zeros("SN-0417") == key_without_zeros("sn-417")
    assert len({key_without_zeros(each) for each in ("4017", "417", "4170", "1.05", "1.5")}) == 5


def test_the_exact_spelling_is_meant_before_its_twins():
    known = ["Testo", "testo", "Fluke"]
    assert [meant(typed, known) for typed in ("testo", "TESTO", "FLUKE", "Wika")] == [
        ["testo"],
        ["Testo", "testo"],
        ["Fluke"],
        [],
    ]
