import io
from datetime import date

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Conflict, Stale
from accounts.models import Customer
from accounts.services import save_customer
from audit.hashing import event_digest
from audit.models import Event
from audit.selectors import history
from instruments.due import due_instruments
from instruments.models import Instrument, InstrumentType, Range, Standard, StandardCertificate
from instruments.services import save_instrument
from moving_in import services
from moving_in.columns import guess_columns
from moving_in.kinds import IMPORTERS
from moving_in.plan import Plan

FILES = {
    "customers": "Company,Street,ZIP,City,Mail,Rule\nMühle AG,Weg 1,01067,Dresden,qa@example.org,Guarded acceptance\n",
    "instrument-types": "Manufacturer;Model;Description;Function;Min;Max;Unit;Resolution;Tolerance;Procedure code\n"
    "Acme;M1;Multimeter;DC voltage;-10;10;V;0,001;0,05 % of reading + 2 digits;Multimeter\n"
    ";;;DC voltage;-100;100;V;0,01;0,1;\n",
    "instruments": "S/N,Mfr,Model No.,Customer,Cal. Interval (years),Last Cal Date,Status\n"
    "007,Acme,M1,Mill Works,2,31/01/2020,Active\n7A,ACME,m1,mill  works,,01/02/2020,Scrapped\n",
    "standards": "Standard,Maker,Model,Serial,Drift,Certificate,Issuer,Calibrated,Valid until,"
    "Nominal (mm),Actual,U (nm),k\n"
    "Blocks,Acme,GB,01,30 nm,N-1,Institute,2020-01-31,2023-01-31,10,10.00010,50,2\n,,,,,,,,,20,19.99990,60,\n",
}
HEAD = "Serial number,Maker,Model"
RECORDS = (Customer, InstrumentType, Range, Instrument, Standard, StandardCertificate)


def counts():
    return [model.objects.count() for model in RECORDS]


def errors(job):
    return [(error["row"], error["field"]) for error in job.report["errors"]]


def workbook(*rows, formats=(), merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, code in dict(formats).items():
        book.active[address].number_format = code
    for span in merged:
        book.active.merge_cells(span)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("kind", FILES)
def test_a_dry_run_stores_nothing_and_a_second_import_makes_no_doubles(check, bring_in, kind):
    before = counts()
    assert check(kind, FILES[kind]).report["added"]
    assert counts() == before
    bring_in(kind, FILES[kind])
    after = counts()
    assert after != before
    again = bring_in(kind, FILES[kind]).report
    assert (again["added"], again["changed"], counts()) == ([], 0, after)
    assert again["unchanged"]


def test_a_customers_address_is_joined_from_its_parts(bring_in):
    bring_in("customers", FILES["customers"])
    stored = Customer.objects.values_list("name", "address", "email", "decision_rule").get()
    assert stored == ("Mühle AG", "Weg 1\n01067 Dresden", "qa@example.org", "guarded")


def test_a_row_without_a_type_is_another_range_of_the_one_above(bring_in):
    bring_in("instrument-types", FILES["instrument-types"])
    ranges = InstrumentType.objects.get().ranges.values_list("low", "high", "resolution", "procedure")
    assert list(ranges) == [("-10", "10", "0.001", "multimeter"), ("-100", "100", "0.01", "")]


def test_instruments_bring_their_type_their_owner_and_their_due_date(bring_in, qa):
    bring_in("instruments", FILES["instruments"])
    first, second = Instrument.objects.order_by("id")
    assert (first.serial_number, first.interval_months, str(first.owner)) == ("007", 24, "Mill Works")
    assert (second.type, second.owner, second.status) == (first.type, first.owner, "retired")
    assert second.earlier_calibration_on == date(2020, 2, 1)
    assert [(each, each.due_on) for each in due_instruments(qa)] == [(first, date(2022, 1, 31))]
    event = history(first).get()
    assert (event.actor, event.action, event.reason) == ("qa", "created", "Imported from list.csv")
    assert event.digest == event_digest(event)


def test_a_standards_figures_take_the_unit_of_their_heading_and_wait_for_release(bring_in):
    bring_in("standards", FILES["standards"])
    certificate = StandardCertificate.objects.get()
    values = [(row["nominal"], row["value"], float(row["U"]), row["k"], row["unit"]) for row in certificate.values]
    assert values == [("10", "10.00010", 5e-5, "2", "mm"), ("20", "19.99990", 6e-5, "2", "mm")]
    assert (certificate.state, certificate.standard.drift) == ("draft", "30 nm")


def test_a_verified_standard_is_one_row(bring_in):
    head = "Name,Maker,Model,Serial,Certificate,Issuer,Calibrated,Valid until,What it states,MPE (mg),From,To,Unit\n"
    bring_in("standards", head + "Balance,Acme,B,1,V-1,Office,2020-01-31,2023-01-31,verification,2,0,200,g\n")
    assert StandardCertificate.objects.values_list("form", "mpe", "high", "unit").get() == (
        "verified",
        "2 mg",
        "200",
        "g",
    )


@pytest.mark.parametrize(
    ("kind", "old", "new", "expected"),
    [
        ("standards", "19.99990", "19.99991", (2, "value")),
        ("standards", "30 nm", "40 nm", (2, "drift")),
        ("instrument-types", "0,01;0,1", "0,01;0,2", (3, "mpe")),
        ("instrument-types", "-100;100", "-200;200", (3, "range")),
    ],
)
def test_an_import_never_changes_a_figure_that_results_rest_on(check, bring_in, kind, old, new, expected):
    bring_in(kind, FILES[kind])
    assert errors(check(kind, FILES[kind].replace(old, new))) == [expected]


@pytest.mark.parametrize(
    ("kind", "old", "new", "expected"),
    [
        ("standards", "19.99990", "l9.9999", (3, "value")),
        ("standards", ",20,", ",10.0,", (3, "nominal")),
        ("standards", "2023-01-31", "2019-01-31", (2, "valid_until")),
        ("standards", "2023-01-31", "soon", (2, "valid_until")),
        ("standards", "30 nm", "30 kg", (2, "drift")),
        ("standards", ",60,", ",60 mg,", (3, "U")),
        ("instrument-types", ";V;0,01", ";volts?;0,01", (3, "unit")),
        ("instrument-types", "digits;Multimeter", "digits;none", (2, "procedure")),
        ("customers", "qa@example.org", "qa", (2, "email")),
    ],
)
def test_an_error_names_its_row_and_field(check, kind, old, new, expected):
    assert errors(check(kind, FILES[kind].replace(old, new))) == [expected]


def test_all_errors_are_listed_and_one_is_enough_to_stop_everything(check, qa):
    rows = ["1,A,B,,", ",A,B,,", "2,A,B,sideways,", "3,A,B,,never", "1,A,B,retired,", "1.23457E+11,A,B,,", "4,A,B,,"]
    job = check("instruments", "Export of 2020\n\n" + f"{HEAD},Status,Due\n" + "\n".join(rows))
    assert errors(job) == [
        (5, "serial_number"),
        (6, "status"),
        (7, "earlier_due_on"),
        (8, "serial_number"),
        (9, "serial_number"),
    ]
    with pytest.raises(Conflict):
        services.start_import(actor=qa, job=job)
    assert not Instrument.objects.exists()


def test_a_failure_while_storing_leaves_nothing_behind(check, qa, run_jobs, monkeypatch):
    job, carry_out = check("instruments", FILES["instruments"]), Plan.carry_out

    def fail_at_the_end(plan):
        carry_out(plan)
        raise OSError("disk full")

    monkeypatch.setattr(Plan, "carry_out", fail_at_the_end)
    services.start_import(actor=qa, job=job)
    run_jobs(may_fail=True)
    assert not any(counts())
    assert not Event.objects.filter(record_type="instrument").exists()


def test_what_was_registered_while_the_file_was_being_planned_is_not_doubled(check, bring_in, qa):
    bring_in("instruments", f"{HEAD}\n1,A,B")
    job = services.start_import(actor=qa, job=check("instruments", f"{HEAD}\nx2,A,B"))

    def meanwhile(percent):
        if percent == 90 and Instrument.objects.count() == 1:
            save_instrument(actor=qa, type=InstrumentType.objects.get(), serial_number="X2")

    services.work(job.pk, meanwhile)
    services.work(job.pk, meanwhile)
    assert sorted(Instrument.objects.values_list("serial_number", flat=True)) == ["1", "X2"]


def test_a_known_instrument_takes_the_filled_cells_and_keeps_the_rest(bring_in):
    bring_in("instruments", f"{HEAD},Asset tag,Interval,Owner\n1,A,B,T-1,12,Mill")
    job = bring_in("instruments", f"{HEAD},Asset tag,Interval,Owner\n1,a,b,,180 days,Forge")
    fields = job.report["changes"][0]["fields"]
    assert [fields[name] for name in ("interval", "interval_months", "owner")] == [
        ["12 months", "180 days"],
        ["12", "6"],
        ["Mill", "Forge"],
    ]
    assert Instrument.objects.values_list("asset_tag", "interval_months", "owner__name").get() == ("T-1", 6, "Forge")


def test_records_that_differ_only_by_case_are_never_mixed_up(check, bring_in):
    bring_in("instruments", f"{HEAD},Owner\nab1,A,B,Mill")
    Customer.objects.create(name="MILL")
    Instrument.objects.create(type=InstrumentType.objects.get(), serial_number="AB1")
    bring_in("instruments", f"{HEAD},Owner\nAB1,A,B,MILL")
    bring_in("instruments", f"{HEAD},Asset tag,Owner\nab1,A,B,T-1,Mill")
    stored = set(Instrument.objects.values_list("serial_number", "asset_tag", "owner__name"))
    assert stored == {("ab1", "T-1", "Mill"), ("AB1", "", "MILL")}
    assert errors(check("instruments", f"{HEAD},Owner\nAb1,A,B,\n2,A,B,mill")) == [(2, "serial_number"), (3, "owner")]
    assert errors(check("customers", "Name,City\nmill,Town")) == [(2, "name")]


def test_a_register_that_keeps_changing_only_delays_an_import_and_ids_go_on_after_it(check, qa):
    job = services.start_import(actor=qa, job=check("customers", "Name\nFirst\nSecond"))

    def meanwhile(percent):
        if percent == 90:
            save_customer(actor=qa, name=f"Other {Customer.objects.count()}")

    services.work(job.pk, meanwhile)
    last = save_customer(actor=qa, name="Last")
    names = list(Customer.objects.order_by("id").values_list("name", flat=True))
    assert names == ["Other 0", "Other 1", "Other 2", "First", "Second", last.name]
    assert [event.summary for event in history(Customer.objects.get(name="Second"))] == ["Second"]


def test_an_accent_that_is_a_character_of_its_own_is_joined_to_its_letter(bring_in):
    bring_in("customers", "Name\nFo\u0308rge")
    assert Customer.objects.get().name == "F\u00f6rge"


def test_a_standard_cannot_be_given_away(check, bring_in):
    bring_in("standards", FILES["standards"])
    assert errors(check("instruments", f"{HEAD},Owner\n01,Acme,GB,Mill")) == [(2, "owner")]


def test_a_date_that_reads_two_ways_is_asked_about(check, bring_in):
    file = f"{HEAD},Due\n1,A,B,03/04/2030"
    question = check("instruments", file).report["question"]
    assert (question["option"], "D2" in question["detail"]) == ("date_order", True)
    bring_in("instruments", file, date_order="mdy")
    assert Instrument.objects.get().earlier_due_on == date(2030, 3, 4)


@pytest.mark.parametrize(
    ("high", "resolution", "answer", "expected"),
    [
        ("1,000", "1", "", None),
        ("1.000", "1", "", None),
        ("1.000", "0,1", "", None),
        ("1,000", "0.1", "", None),
        ("1,000", "0,1", "", "1.000"),
        ("1.000", "0,1", "comma", "1000"),
        ("1,000", "1", "point", "1000"),
        ("1.000,50", "1", "", "1000.50"),
        ("1,000,000", "1", "", "1000000"),
        ("1 000", "1", "", "1000"),
        ("1'000.5", "1", "", "1000.5"),
    ],
)
def test_a_number_that_reads_two_ways_is_settled_by_the_file_or_asked_about(
    check, bring_in, high, resolution, answer, expected
):
    file = f"Maker;Model;From;To;Unit;Resolution\nA;B;0;{high};g;{resolution}"
    if expected is None:
        assert check("instrument-types", file).report["question"]["option"] == "decimal_mark"
    else:
        bring_in("instrument-types", file, decimal_mark=answer)
        assert Range.objects.get().high == expected


def test_a_workbook_keeps_the_zeros_that_it_shows_and_fills_merged_cells(bring_in):
    rows = [[*HEAD.split(","), "Owner"], [42, "A", "B", "Mill"], ["0043", "A", "B"], ["Total", 2]]
    job = bring_in("instruments", workbook(*rows, formats={"A2": "00000"}, merged=["D2:D3"]), "list.xlsx")
    assert list(Instrument.objects.values_list("serial_number", "owner__name")) == [("00042", "Mill"), ("0043", "Mill")]
    assert [warning["row"] for warning in job.report["warnings"]] == [4]


def test_a_serial_number_that_may_have_lost_its_zeros_is_pointed_out(check, bring_in):
    bring_in("instruments", f"{HEAD}\n007,A,B")
    assert "“007”" in check("instruments", f"{HEAD}\n7,A,B").report["warnings"][0]["detail"]


def test_the_user_can_overrule_the_guess_and_must_see_the_new_dry_run(check, qa, run_jobs):
    job = check("instruments", "Stamp,Maker,Model,ID\n007,A,B,9")
    assert errors(job) == [(None, "serial_number")]
    services.check_again(actor=qa, job=job, columns={"serial_number": "a", "asset_tag": ""})
    run_jobs()
    with pytest.raises(Stale):
        services.start_import(actor=qa, job=job, version=job.version)
    services.start_import(actor=qa, job=job)
    run_jobs()
    assert Instrument.objects.values_list("serial_number", "asset_tag").get() == ("007", "")


@pytest.mark.parametrize(
    "headings",
    [
        {"Gage ID": "asset_tag", "Serial #": "serial_number", "Type": "description", "Model": "model", "Notes": None},
        {"Seriennr.": "serial_number", "Hersteller": "maker", "Typ": "model", "Fällig am": "earlier_due_on"},
        {"Manufacterer": "maker", "SERIAL_NO *": "serial_number", "Customer ID": None, "Customer name": "owner"},
    ],
)
def test_other_systems_headings_are_recognised(headings):
    guessed = {column: name for name, column in guess_columns(IMPORTERS["instruments"].fields, list(headings)).items()}
    assert [guessed.get(column) for column in range(len(headings))] == list(headings.values())


@pytest.mark.parametrize("kind", IMPORTERS)
def test_every_column_of_a_template_is_matched_and_typed_zeros_stay(check, kind):
    content = b"".join(services.template(kind, "xlsx"))
    assert list(check(kind, content).report["columns"].values())
    fields = IMPORTERS[kind].fields
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert guess_columns(fields, [cell.value for cell in sheet[1]]) == {each.name: at for at, each in enumerate(fields)}
    assert sheet.column_dimensions["A"].number_format == "@"


@pytest.mark.parametrize(
    "content", [b"%PDF-1.7", b"PK\x03\x04junk", b"1,2\n3,4", HEAD, HEAD + "\n1,A,B" * 20_001], ids=range(5)
)
def test_a_file_that_is_no_list_or_too_long_is_refused_with_a_reason(check, content):
    job = check("instruments", content)
    assert (job.state, job.report["errors"][0]["row"]) == ("refused", None)


def test_standards_are_for_managers_and_nothing_is_for_customers(technician, customer_user):
    for actor, kind in [(technician, "standards"), (customer_user, "customers")]:
        with pytest.raises(PermissionDenied):
            services.upload(actor=actor, kind=kind, name="list.csv", content=b"Name\nA")
