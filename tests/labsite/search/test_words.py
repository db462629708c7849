import random

import pytest
from django.db import connection

from accounts.models import Customer
from audit.models import Event
from instruments.models import Instrument, InstrumentType
from labsite.search.everywhere import INSTRUMENT_FIELDS
from labsite.search.indexes import has_word_by_index
from labsite.search.words import containing


@pytest.mark.parametrize("most_ids", [1000, 3, 0])
def test_a_search_finds_what_plain_comparison_does_however_many_match(db, monkeypatch, most_ids):
    monkeypatch.setattr("labsite.search.words._MOST_IDS", most_ids)
    monkeypatch.setattr("labsite.search.words._COMMON", 10)
    chance = random.Random(most_ids)

    def text(length):
        return "".join(chance.choices("aAbB01-%_\\'", k=length))

    owners = Customer.objects.bulk_create(Customer(name=f"{text(4)} {number}") for number in range(5))
    types = InstrumentType.objects.bulk_create(InstrumentType(maker=text(3), model=str(each)) for each in range(5))
    made = Instrument.objects.bulk_create(
        Instrument(
            type=chance.choice(types), owner=chance.choice([*owners, None]), serial_number=text(6), asset_tag=tag
        )
        for tag in (text(3) for _each in range(30))
    )
    for typed in (" ".join(text(chance.randint(1, 3)) for _word in range(1 + each % 2)) for each in range(40)):
        for paths, shown in {
            INSTRUMENT_FIELDS: lambda each: f"{each.serial_number} {each.asset_tag} {each.type} {each.owner or ''}",
            ("serial_number",): lambda each: each.serial_number,
        }.items():
            wanted = {each for each in made if all(word in shown(each).lower() for word in typed.lower().split())}
            assert set(containing(Instrument.objects.all(), typed, paths)) == wanted, typed


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no such index")
@pytest.mark.parametrize(("word", "index"), [("zz", "short_parts"), ("0417", "trigrams")])
@pytest.mark.parametrize("model", [Instrument, Event, Customer])
def test_the_query_for_a_word_fits_its_index(db, model, word, index):
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off")
    table = model._meta.db_table
    assert f"{table}_key_{index}" in model._base_manager.filter(has_word_by_index(model, word)).order_by().explain()
