"""Other systems' registers: read rightly, or asked about."""

from datetime import UTC, date, datetime

import pytest

from accounts.errors import Conflict
from accounts.models import Customer, Lab
from audit.selectors import history
from instruments.models import Instrument, InstrumentType, Range, Standard, StandardCertificate
from moving_in import services
from moving_in.models import Import
from tests.labsite.pages.html_forms import as_filled

HEAD = "Serial number,Maker,Model"
CERTIFICATE = "Name,Maker,Model,Serial,Certificate,Issuer,Calibrated,Valid until,Nominal (g),True value"
WEIGHT = "Weight,Acme,W,0417,C-1,NMI,2024-01-15,2026-01-15,100,100.00005"


def said(job):
    return " ".join(each["detail"] for each in job.report["warnings"] + job.report["errors"])


def dates():
    each = Instrument.objects.get()
    return str(each.calibrated_on), str(each.due_on), each.due_is_fixed


@pytest.mark.parametrize(
    ("headings", "cells", "interval", "due"),
    [
        ("Cal interval,Interval unit", "1,Years", "1 year", "2025-06-26"),
        ("Cal interval,Interval unit", "90,Days", "90 days", "2024-09-24"),
        ("Interval in months,Cal. Freq. UOM", "2,W", "2 weeks", "2024-07-10"),
        ("Calibration Frequency,Basis", "90,day(s)", "90 days", "2024-09-24"),
        ("Interval,Frequency", "Months,6", "6 months", "2024-12-26"),
        ("Interval,Unit", "12,mm", "12 months", "2025-06-26"),
        ("CalIntervalDays", "365", "365 days", "2025-06-26"),
        ("Prüfintervall (Jahre)", "1.5", "18 months", "2025-12-26"),
        ("Interval in months", "90", "90 months", "2031-12-26"),
        ("Interval in months", "26 wks", "26 weeks", "2024-12-25"),
        ("Frequency", "Annual", "1 year", "2025-06-26"),
        ("Interval,Next Cal. Due", "2,2024-08-26", "2 months", "2024-08-26"),
    ],
)
def test_an_interval_takes_its_unit_from_its_cell_a_column_or_its_heading(bring_in, headings, cells, interval, due):
    job = bring_in("instruments", f"{HEAD},Last calibrated,{headings}\n1,A,B,2024-06-26,{cells}")
    assert (str(Instrument.objects.get().interval), dates()) == (interval, ("2024-06-26", due, False))
    shown = job.report["additions"][-1]["fields"]
    assert (shown["interval"][1], shown["due_on"][1]) == (interval, due)


@pytest.mark.parametrize("cells", ["365,", "30,", "52,", "1,", "12,2024-09-18"])
def test_a_bare_number_that_need_not_be_months_is_asked_about(check, bring_in, cells):
    file = f"{HEAD},Last calibrated,Cal Interval,Due\n1,A,B,2024-06-26,{cells}"
    question = check("instruments", file).report["question"]
    assert (question["option"], "E2" in question["detail"]) == ("interval_unit", True)
    bring_in("instruments", file, interval_unit="weeks")
    assert Instrument.objects.get().interval.unit == "weeks"


@pytest.mark.parametrize("cells", ["90 days,years", "500,hours", "1.5,days", "51,years", "-1,days", "1e9,days"])
def test_what_is_no_interval_is_refused_at_its_cell(check, cells):
    (error,) = check("instruments", f"{HEAD},Interval,Interval unit\n1,A,B,{cells}").report["errors"]
    assert (error["row"], error["column"] in "DE") == (2, True)


@pytest.mark.parametrize("heading", ["UOM", "Basis", ""])
@pytest.mark.parametrize("units", [("W", "D"), ("w", "T"), ("Wochen", "d")])
def test_a_column_of_units_is_used_whatever_its_heading(bring_in, heading, units):
    bring_in("instruments", f"{HEAD},Active,Interval,{heading}\n1,A,B,Y,12,{units[0]}\n2,A,B,Y,30,{units[1]}")
    assert [str(each.interval) for each in Instrument.objects.order_by("serial_number")] == ["12 weeks", "30 days"]


@pytest.mark.parametrize(
    ("headings", "letter", "answer"),
    [("Interval,UOM", "W", "weeks"), ("Interval,Active", "Y", "months"), ("Interval (months),Per", "D", "days")],
)
def test_one_letter_throughout_a_column_is_asked_about(check, bring_in, headings, letter, answer):
    file = f"{HEAD},{headings}\n1,A,B,12,{letter}"
    assert f"E2: “{letter}”" in check("instruments", file).report["question"]["detail"]
    bring_in("instruments", file, interval_unit=answer)
    assert str(Instrument.objects.get().interval) == f"12 {answer}"


def test_letters_under_another_field_are_no_units_and_an_odd_unit_is_refused(check, bring_in):
    bring_in("instruments", f"{HEAD},Interval,Asset tag\n1,A,B,12,D")
    assert str(Instrument.objects.get().interval) == "12 months"
    assert "“H” is no unit" in said(check("instruments", f"{HEAD},Interval,UOM\n1,A,B,12,W\n2,A,B,30,D\n3,A,B,9,H"))


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Interval in months", "365", "365 months is an unusually long interval"),
        ("Interval in months", "90", "90 months is an unusually long interval"),
        ("Interval (years)", "12", "12 years is an unusually long interval"),
        ("Interval in months,Last calibrated,Due", "30,2024-01-01,2024-01-31", "about 30 days apart"),
        ("Interval", "biannual", "“biannual” can mean two intervals"),
        ("Interval", "as needed", "“as needed” is no interval"),
        ("Interval in months", "60", ""),
        ("Interval in months", "365 days", ""),
    ],
)
def test_a_doubtful_interval_gets_words_about_intervals(check, heading, cells, words):
    told = said(check("instruments", f"{HEAD},{heading}\n1,A,B,{cells}"))
    assert words in told if words else not told


def test_a_file_that_still_shows_the_old_due_date_never_fixes_it(bring_in):
    head = f"{HEAD},Interval in months,Last calibrated,Due\n1,A,B,"
    bring_in("instruments", head + "12,2024-01-31,2025-01-31")
    assert dates() == ("2024-01-31", "2025-01-31", False)
    for _twice in range(2):
        bring_in("instruments", head + "6,2024-01-31,2025-01-31")
        assert dates() == ("2024-01-31", "2024-07-31", False)
    bring_in("instruments", head + "6,2024-01-31,2024-12-24")
    assert "since it is fixed" in said(bring_in("instruments", head + "9,2024-01-31,2024-12-24"))
    assert dates() == ("2024-01-31", "2024-12-24", True)
    for _twice in range(2):
        bring_in("instruments", head + "9,2024-11-01,2024-12-24")
        assert dates() == ("2024-11-01", "2025-08-01", False)
    assert history(Instrument.objects.get()).first().changes["earlier_calibration_on"] == ["2024-01-31", "2024-11-01"]


def test_a_fixed_date_is_cleared_by_a_no(bring_in):
    bring_in("instruments", f"{HEAD},Interval,Last calibrated,Due\n1,A,B,6,2024-01-31,2025-01-31")
    bring_in("instruments", f"{HEAD},Due,Due is fixed\n1,A,B,2025-01-31,no")
    assert dates() == ("2024-01-31", "2024-07-31", False)


def test_beside_a_certificate_only_a_later_calibration_counts(bring_in):
    bring_in("instruments", f"{HEAD},Interval,Last calibrated\n1,A,B,12,2022-01-31")
    day = date(2024, 3, 1)
    Instrument.objects.update(certified_on=day, calibrated_on=day, due_on=date(2025, 3, 1))
    job = bring_in("instruments", f"{HEAD},Last calibrated,Due\n1,A,B,2023-05-05,2026-01-01")
    assert (job.report["changes"], [each["column"] for each in job.report["warnings"]]) == ([], ["D", "E"])
    assert Instrument.objects.get().earlier_calibration_on == date(2022, 1, 31)
    bring_in("instruments", f"{HEAD},Last calibrated,Due\n1,A,B,2024-10-10,2025-03-01")
    assert dates() == ("2024-10-10", "2025-10-10", False)


def test_no_column_is_left_out_without_a_word(check, bring_in):
    bring_in("instruments", f"{HEAD},Description\n1,A,B,Calliper")
    words = said(check("instruments", f"{HEAD},Location,Empty,Description,\n1,A,B,Hall 2,,Gauge,stray"))
    assert "not imported: D “Location”, G “stray”." in words
    assert "the type stays “Calliper”" in words


@pytest.mark.parametrize(
    ("headings", "cells", "address", "warned"),
    [
        ("Country", "Germany", None, False),
        ("Country", "Austria", None, True),
        ("Street", "Allee 2", None, True),
        ("Address,ZIP,City", "Allee 2,,", None, True),
        ("Street,ZIP,City", "Weg 1,01067,Dresden", None, False),
        ("Street,ZIP,City", "Allee 2,04109,Leipzig", "Allee 2\n04109 Leipzig", False),
        ("Address", '"Weg 1\n01067 Dresden"', "Weg 1\n01067 Dresden", False),
    ],
)
def test_only_a_whole_address_replaces_the_stored_one(bring_in, headings, cells, address, warned):
    stored = Customer.objects.create(name="Mill", address="Weg 1\n01067 Dresden\nGermany").address
    job = bring_in("customers", f"Name,{headings}\nMill,{cells}")
    assert (Customer.objects.get().address, "part of an address" in said(job)) == (address or stored, warned)


def test_twin_types_make_no_doubles_and_spacing_and_accents_do_not_count(check, bring_in):
    first, second = (InstrumentType.objects.create(maker=maker, model="87V") for maker in ("Testo", "testo"))
    Instrument.objects.create(type=first, serial_number="A 1", owner=Customer.objects.create(name="Müller"))
    Instrument.objects.create(type=second, serial_number="B2")
    report = bring_in("instruments", f"{HEAD},Owner\na1,testo,87 V,MULLER\nB2,TESTO,87V,").report
    assert (report["added"], report["unchanged"]) == ([], 2)
    assert "twins" in said(check("instruments", f"{HEAD}\nC3,TESTO,87V"))
    bring_in("instruments", f"{HEAD}\nC3,testo,87V")
    assert second.instruments.count() == 2


def test_a_standard_whose_serial_number_may_have_lost_a_zero_is_pointed_out(check, bring_in):
    file = f"{CERTIFICATE},U,k\n{WEIGHT},0.00004,2"
    report = bring_in("standards", file).report
    assert [each["first"] for each in report["added"]] == [["Weight"], [str(StandardCertificate.objects.get())]]
    assert "“0417”" in said(check("standards", file.replace("0417", "417")))
    bring_in("standards", file.replace("Acme,W,0417", "ACME,w,04 17"))
    assert Standard.objects.count() == 1


@pytest.mark.parametrize(
    ("headings", "cells", "answer", "U", "k"),
    [
        ("Standard uncertainty (mg),k", "0.02,2", "", 4e-5, "2"),
        ("Std uncertainty mg,k", "0.02,2", "", 4e-5, "2"),
        ("Uncertainty (k=1) [mg]", "0.02", "", 2e-5, "1"),
        ("Uncertainty (standard),k", "0.00002,2", "", 4e-5, "2"),
        ("U（mg）,k", "0.04,2", "", 4e-5, "2"),
        ("u (mg)", "0.02", "", 2e-5, "1"),
        ("u (mg),U (mg),k", "0.02,0.05,2.5", "", 5e-5, "2.5"),
        ('"U (mg, k=2)",k', "0.04,2", "", 4e-5, "2"),
        ("u (mg),k", "0.02,2", "standard", 4e-5, "2"),
        ("u (mg),k", "0.02,2", "expanded", 2e-5, "2"),
    ],
)
def test_a_standard_uncertainty_is_never_taken_as_the_expanded(check, bring_in, headings, cells, answer, U, k):
    file = f"{CERTIFICATE},{headings}\n{WEIGHT},{cells}"
    if answer:
        assert check("standards", file).report["question"]["option"] == "uncertainty"
    bring_in("standards", file, uncertainty=answer)
    (value,) = StandardCertificate.objects.get().values
    assert (float(value["U"]), value["k"]) == (U, k)


def test_a_range_may_stand_in_one_cell(bring_in):
    spans = {
        "0-150 mm": ("0", "150", "mm"),
        "-50 - -10 °C": ("-50", "-10", "°C"),
        "0,5–10 ml": ("0.5", "10", "mL"),
        "(0...25) bar": ("0", "25", "bar"),
        "500 g to 2 kg": ("0.5", "2", "kg"),
        "±10V": ("-10", "10", "V"),
    }
    bring_in("instrument-types", "Maker;Model;Measuring range\n" + "\n".join(f"A;B;{span}" for span in spans))
    stored = {each.name: (f"{float(each.low):g}", each.high, each.unit) for each in Range.objects.all()}
    assert stored == spans


def test_a_last_row_that_looks_like_a_total_can_be_kept(client, qa, check, run_jobs):
    job = check("customers", "Name\nShell\nTotal")
    client.force_login(qa)
    page = client.get(f"/imports/{job.pk}/")
    assert ("keep closing lines" in page.text, 'name="closing_lines"' in page.text) == (True, True)
    client.post(f"/imports/{job.pk}/check/", {"closing_lines": "keep"})
    run_jobs()
    assert Import.objects.get().report["added"][0]["first"] == ["Shell", "Total"]


def test_what_a_chat_or_a_terminal_puts_around_a_list_is_no_part_of_it(bring_in):
    bring_in("customers", "```csv\nName,City\n\x1b[32mMill\x1b[0m,Leeds\n```\n")
    assert Customer.objects.get().name == "Mill"


def test_the_page_shows_the_dates_that_will_result(client, qa, check, bring_in):
    head = f"{HEAD},Interval,Last calibrated\n"
    bring_in("instruments", head + "1,A,B,12,2024-06-26")
    job = check("instruments", head + "1,A,B,90 days,2024-06-26\n2,A,B,2 weeks,2024-06-26")
    client.force_login(qa)
    page = client.get(f"/imports/{job.pk}/").text
    assert "<del>2025-06-26</del> → <ins>2024-09-24</ins>" in page
    assert ">2024-07-10<" in page


def test_a_discarded_import_leaves_the_lists_and_cannot_run(api, client, qa, check, run_jobs):
    first, second = (check("customers", "Name\nMill", name) for name in ("first.csv", "second.csv"))
    client.force_login(qa)
    client.post(f"/imports/{first.pk}/discard/", {"seen": as_filled(client.get(f"/imports/{first.pk}/"))["seen"]})
    with pytest.raises(Conflict):
        services.start_import(actor=qa, job=first)
    services.start_import(actor=qa, job=second)
    assert api(qa).delete(f"/api/v1/imports/{second.pk}/").status_code == 204
    run_jobs()
    assert not Customer.objects.exists()
    assert "second.csv" not in client.get("/imports/").text
    lists = [api(qa).get("/api/v1/imports/", query).json()["results"] for query in ({}, {"state": "discarded"})]
    assert [len(each) for each in lists] == [0, 2]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ('<?xml version="1.0"?>\n<inventory><device><table>10,0.1</table></device></inventory>', "XML"),
        ("<inventory>\n<device><serial>1</serial></device>\n</inventory>\n", "XML"),
        ("<!DOCTYPE html><html><p>Sign in</p></html>", "HTML"),
        ('[{"serial": "1", "maker": "A"}]', "JSON"),
    ],
)
def test_a_format_that_is_not_read_is_named(check, content, kind):
    assert f"This kind of {kind} is not read. Send a CSV" in said(check("instruments", content))


def test_an_export_has_the_labs_time_at_both_doors(api, client, qa, check):
    Lab.objects.update(time_zone="Pacific/Auckland")
    check("customers", "Name\nMill")
    Import.objects.update(uploaded_at=datetime(2024, 12, 24, 22, 7, 13, tzinfo=UTC))
    client.force_login(qa)
    page, rest = client.get("/imports/?export=csv"), api(qa).get("/api/v1/imports/?export=csv")
    content = b"".join(rest.streaming_content)
    assert (b"2024-12-25 11:07:13" in content, content) == (True, b"".join(page.streaming_content))
