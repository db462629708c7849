"""Export, edit, import, over seeded labs with awkward names, twins and every kind of interval and due date."""

import csv
import io
import random
from datetime import date, timedelta

import openpyxl
import pytest
from django.db import IntegrityError, transaction

from accounts.models import Customer
from accounts.rules import Rule
from audit.models import Event
from instruments.due import work_out_dates
from instruments.intervals import Interval
from instruments.models import Instrument, InstrumentType, Range, Standard, StandardCertificate
from instruments.services.reminders import save_due_policy

NAMES = [
    *("Testo", "testo", "TES TO", "Tésto", "Te\u0301sto", "two  spaces", "two spaces", "no\u00a0break", "tab\there"),
    *("Total", "Name", "n/a", "-", "=1+1", "+49", "@home", "'quoted", 'say "x"', "a;b", "a,b", "line\nbreak", "TRUE"),
    *("0417", "417", "1e5", "1,000", "2024-01-31", "12345678901234567890", "The lab", "_x0041_", "Сибирь", "計測"),
]
ADDRESSES = ["", "Germany", "Weg 1\n01067 Dresden", "Weg 1\n\n  Dresden ", "1 Road\r\nTown", "-", "=A1"]
INTERVALS = [None, *(Interval(n, unit) for n in (1, 7, 30) for unit in ("days", "weeks", "months", "years"))]
MODELS = (Customer, InstrumentType, Range, Instrument, Standard, StandardCertificate)
SEEDS_AND_FORMATS = [(1, "csv"), (2, "xlsx"), (3, "csv"), (4, "xlsx")]


def some_day(chance, first=date(2021, 1, 1)):
    return first + timedelta(days=chance.randrange(1000))


def create(model, /, **values):
    """Past the services, as release 0.1.0 let twins in. None for an exact double."""
    try:
        with transaction.atomic():
            return model.objects.create(**values)
    except IntegrityError:
        return None


def fill_the_lab(chance, qa):
    pick = chance.choice
    save_due_policy(actor=qa, month_end=pick([True, False]))
    owners = [
        create(
            Customer,
            name=name,
            address=pick(ADDRESSES),
            email=pick(["", "Qa@Example.org"]),
            decision_rule=pick(["", *Rule.values]),
            guard_band=pick(["", "1.000", "0.50", "1e-1"]),
            minimum_probability=pick(["", "0.950"]),
            prints_due_date=pick([True, False]),
        )
        for name in chance.sample(NAMES, len(NAMES))
    ]
    made = [
        create(InstrumentType, maker=pick(NAMES[:5]), model=model, description=pick(NAMES))
        for model in ["735"] * 6 + chance.sample(NAMES, 6)
    ]
    types = list(filter(None, made))
    for type in types:
        for _ in range(chance.randrange(4)):
            span = {"low": pick(["0", "-1.000"]), "high": pick(["1.000", "1e3"]), "unit": pick(["V", "°C", "1", "%"])}
            limits = {"resolution": pick(["", "0.0010"]), "mpe": pick(["", "0.1", "0.5 %  of reading"])}
            create(Range, type=type, name=pick([*NAMES, "0-150 mm"]), procedure=pick(["", "gone"]), **span, **limits)
    for _ in range(70):
        last, is_standard = pick([None, some_day(chance)]), chance.random() < 0.2
        instrument = create(
            Instrument,
            type=pick(types),
            serial_number=pick(NAMES[:5] + NAMES),
            asset_tag=pick(["", *NAMES]),
            owner=None if is_standard else pick([None, *owners]),
            status=pick(Instrument.Status.values),
            interval=pick(INTERVALS),
            earlier_calibration_on=last,
            earlier_due_on=pick([None, some_day(chance, date(2024, 1, 1))]),
            **pick([{}, {}, {"certified_on": some_day(chance)}]),
        )
        if instrument and instrument.certified_on and chance.random() < 0.3:
            Instrument.objects.filter(pk=instrument.pk).update(verified_until=date(2025, 6, 30))
        if instrument and is_standard:
            standard = create(Standard, instrument=instrument, name=pick(NAMES), drift=pick(["", "30  nm"]))
            for _ in range(chance.randrange(3)):
                dates = {"calibrated_on": some_day(chance), "valid_until": some_day(chance, date(2026, 1, 1))}
                values = [{"nominal": "1", "value": "1", "U": "0.1", "k": "2", "unit": "mm", "label": ""}]
                head = {"number": pick(NAMES), "issuer": pick(NAMES), "state": pick(["released", "draft"])}
                create(StandardCertificate, standard=standard, form="set", values=values, **head, **dates)
    work_out_dates(Instrument.objects.all())


def stored():
    return {model: {each["id"]: each for each in model.objects.values()} for model in MODELS}


@pytest.fixture
def exported(api, qa):
    return lambda kind, form: b"".join(api(qa).get(f"/api/v1/{kind}/", {"export": form}).streaming_content)


def edited(content, form, edit):
    """`edit` changes a list of rows, each a dict by heading."""
    if form == "csv":
        headings, *cells = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    else:
        book = openpyxl.load_workbook(io.BytesIO(content))
        headings, *cells = book.active.values
    rows = [dict(zip(headings, each, strict=True)) for each in cells]
    edit(rows)
    if form == "csv":
        csv.writer(text := io.StringIO()).writerows([headings, *(row.values() for row in rows)])
        return text.getvalue()
    for number, row in enumerate(rows, 2):
        for column, value in enumerate(row.values(), 1):
            cell = book.active.cell(number, column)
            cell.value = value
            cell.data_type = "s" if isinstance(value, str) else cell.data_type
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(("seed", "form"), SEEDS_AND_FORMATS)
def test_an_untouched_export_changes_nothing(qa, exported, bring_in, seed, form):
    fill_the_lab(random.Random(seed), qa)
    before = stored()
    for kind in ("customers", "instrument-types", "instruments", "standards"):
        content, last_event = exported(kind, form), Event.objects.latest("pk").pk
        report = bring_in(kind, content, f"{kind}.{form}").report
        assert (report["added"], report["changes"], report["unchanged"]) == ([], [], report["rows"])
        assert [each for each in report["warnings"] if each["row"]] == []
        assert set(Event.objects.filter(pk__gt=last_event).values_list("record_type", flat=True)) == {
            "import",
            "document",
        }
    assert stored() == before


def edit_instruments(chance, rows):
    for number, row in enumerate(list(rows)):
        edits = {
            "Interval in months": chance.choice([6, 24, "90 days", "2 weeks", "1 year"]),
            "Last calibrated": some_day(chance, date(2021, 6, 1)) if chance.random() < 0.7 else None,
            "Due": chance.choice([None, some_day(chance, date(2025, 1, 1))]),
            "Due is fixed": "no",
            "Asset tag": f"T-{number}",
            "Status": "Retired",
        }
        row.update(chance.sample(sorted(edits.items()), chance.randrange(4)))
        if chance.random() < 0.2:
            owner = chance.choice(["New Mill", "new mill", "testo"])
            rows.append(row | {"Serial number": f"new {number}", "Owner": owner, "Due is fixed": "no"})


def edit_customers(chance, rows):
    for number, row in enumerate(list(rows)):
        edits = {"Address": f"Weg {number}\nTown", "E-mail": "new@example.org", "Agreed to due dates": "yes"}
        row.update(chance.sample(sorted((edits | {"Guard band": 2}).items()), chance.randrange(3)))
        if chance.random() < 0.2:
            rows.append(row | {"Name": f"New {number}"})


def edit_types(chance, rows):
    for number, row in enumerate(list(rows)):
        if chance.random() < 0.3:
            row["Description"] = "Edited"
        if chance.random() < 0.4:
            span = {"Range": f"New {number}", "From": 0, "To": 5, "Unit": "mm", "Default procedure": None}
            rows.append(row | span | {"Model": chance.choice([row["Model"], f"New {number}"])})


def edit_standards(chance, rows):
    rows += [
        dict.fromkeys(row)
        | {"Name": "New", "Maker": row["Maker"], "Model": row["Model"], "Serial number": f"N{number}"}
        for number, row in enumerate(chance.sample(rows, 2))
    ]


EDITS = {
    "customers": edit_customers,
    "instrument-types": edit_types,
    "instruments": edit_instruments,
    "standards": edit_standards,
}


def shown_values(record):
    """In the words of a report."""
    names = [field.name for field in record._meta.concrete_fields if not field.primary_key]
    names += ["interval"] if isinstance(record, Instrument) else []
    return {name: "" if (value := getattr(record, name)) is None else str(value) for name in names}


def snapshot():
    return {(model, each.pk): (str(each), shown_values(each)) for model in MODELS for each in model.objects.all()}


@pytest.mark.parametrize(("seed", "form"), SEEDS_AND_FORMATS)
def test_an_import_does_exactly_what_its_dry_run_listed_and_then_no_more(qa, exported, check, bring_in, seed, form):
    fill_the_lab(chance := random.Random(seed), qa)
    for kind, edit in EDITS.items():
        content = edited(exported(kind, form), form, lambda rows, edit=edit: edit(chance, rows))
        before, report = snapshot(), check(kind, content).report
        bring_in(kind, content)
        after = snapshot()

        changes = [
            (name, sorted((field, [old[field], new]) for field, new in after[key][1].items() if new != old[field]))
            for key, (name, old) in before.items()
            if after[key][1] != old
        ]
        listed = [(each["record"], sorted(each["fields"].items())) for each in report["changes"]]
        assert sorted(changes) == sorted(listed)

        new = [
            (key[0]._meta.model_name, *after[key]) for key in sorted(after.keys() - before.keys(), key=lambda k: k[1])
        ]
        if kind == "standards":
            new = [(what, name, {}) for what, name, _values in new if what == "standard"]
        assert sorted(each[:2] for each in new) == sorted(
            (each["what"], each["record"]) for each in report["additions"]
        )
        for what, name, values in new if kind != "standards" else ():
            (addition,) = (each for each in report["additions"] if (each["what"], each["record"]) == (what, name))
            filled = {field: value for field, value in values.items() if value not in ("", "False")}
            assert filled == {field: new for field, (_old, new) in addition["fields"].items() if new != "False"}
        assert new or changes

        again = check(kind, content).report
        assert (again["errors"], again["added"], again["changes"]) == ([], [], [])


@pytest.mark.parametrize(("seed", "form"), SEEDS_AND_FORMATS[:2])
def test_a_new_interval_moves_every_due_date_that_is_not_fixed_and_fixes_none(qa, exported, bring_in, seed, form):
    fill_the_lab(random.Random(seed), qa)
    before = list(Instrument.objects.filter(standard=None, verified_until=None).exclude(calibrated_on=None))

    def ninety_days(rows):
        for row in rows:
            row["Interval in months"] = "90 days"

    bring_in("instruments", edited(exported("instruments", form), form, ninety_days))
    assert {each.due_is_fixed for each in before} == {True, False}
    for old in before:
        new = Instrument.objects.get(pk=old.pk)
        assert new.due_on == (old.due_on if old.due_is_fixed else old.calibrated_on + timedelta(days=90))
        assert (new.earlier_calibration_on, new.earlier_due_on) == (old.earlier_calibration_on, old.earlier_due_on)
