import random
import sys
import unicodedata

from django.db import connection

from accounts.models import Message
from audit.keys import JsonText, Key
from sheets.sameness import key_of


def keys_by_the_database(texts):
    Message.objects.bulk_create(Message(key=str(index), to=[], body=text) for index, text in enumerate(texts))
    return list(Message.objects.order_by("id").values_list(Key("body"), flat=True))


def test_the_database_gives_every_character_the_same_key(db):
    # By Unicode 3.2, which any server's tables cover.
    known = (chr(code) for code in range(1, sys.maxunicode // 8))
    characters = [each for each in known if unicodedata.ucd_3_2_0.category(each) not in ("Cn", "Cs", "Co")]
    texts = ["|".join(characters[start : start + 50]) for start in range(0, len(characters), 50)]
    assert keys_by_the_database(texts) == [key_of(text) for text in texts]


def test_the_database_agrees_on_letters_with_marks_and_spaces_between_them(db):
    chance = random.Random(1)
    alphabet = "aEß İıøÉ’`´\t\n\u00a0\u00ad\u0301\u0306\u0308иЙЁеΣςάか\u3099ｶﾞﬁ%_\\'\""
    texts = ["".join(chance.choices(alphabet, k=chance.randint(0, 8))) for _each in range(2000)]
    assert keys_by_the_database(texts) == [key_of(text) for text in texts]


def test_any_json_has_a_key(db):
    Message.objects.create(key="1", to=["Groß 𝐀", "\\u0000", 'a "b"', "c\0", "d\ud800"])
    key = Message.objects.values_list(Key(JsonText("to")), flat=True).get()
    assert key.startswith(r'["grossa","\\u0000","a"b"","c')


def test_keys_sort_alike_in_any_locale(db):
    keys_by_the_database(["Zeta", "Éclair", "a-2", "alpha", "Ärzte", "Яуза", "Ёлка", "a1", "Eden"])
    listed = Message.objects.order_by(Key("body")).values_list("body", flat=True)
    assert list(listed) == ["a-2", "a1", "alpha", "Ärzte", "Éclair", "Eden", "Zeta", "Ёлка", "Яуза"], connection.vendor
