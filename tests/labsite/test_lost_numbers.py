import io

import pytest
from django.core.management import CommandError, call_command

from audit.selectors import history
from certificates.numbering import next_number
from certificates.preferences import save_settings
from labsite.lost_numbers import coming_numbers

ROUTE = "/api/v1/status/skip-numbers/"


def test_numbers_go_on_after_the_last_that_was_lost_and_the_trail_says_why(lab, admin, api):
    year = lab.today().year
    answer = api(admin).post(ROUTE, {"last_issued": f"C-{year}-0042", "reason": "Restored"}).json()
    assert answer == {"next_certificate": f"C-{year}-0043", "next_report": f"C-CMP-{year}-0001"}
    event = history(lab).first()
    assert (event.actor, event.reason) == ("admin", "Restored")
    assert event.changes == {"next number": [f"C-{year}-0001", f"C-{year}-0043"]}
    assert next_number(lab) == f"C-{year}-0043"


def test_the_page_and_the_command_skip_in_the_labs_own_pattern_and_among_reports(lab, admin, client):
    year, printed = lab.today().year, io.StringIO()
    save_settings(actor=admin, number_pattern="{count}/{year}.K")
    client.force_login(admin)
    client.post("/status/skip-numbers/", {"last_issued": f"17/{year}.K", "reason": "Earlier system"})
    call_command("skipnumbers", f"C-CMP-{year}-0002", reason="Restored", stdout=printed)
    assert printed.getvalue() == f"The next numbers are 18/{year}.K and C-CMP-{year}-0003.\n"


@pytest.mark.parametrize(
    "number", ["C-{year}-0005", "C-{year}-0001", "C-1999-0042", "C-{year}-42", "42", "", "C-{year}-" + "9" * 12]
)
def test_numbers_never_go_back_and_one_of_no_present_series_changes_nothing(lab, number):
    year = lab.today().year
    call_command("skipnumbers", f"C-{year}-0005", reason="Restored", stdout=io.StringIO())
    with pytest.raises(CommandError, match=f"C-{year}-0006"):
        call_command("skipnumbers", number.format(year=year), reason="Restored")
    assert coming_numbers()[0] == f"C-{year}-0006"


def test_only_an_administrator_skips_numbers_and_only_with_a_reason(admin, qa, api):
    number = coming_numbers()[0]
    assert api(qa).post(ROUTE, {"last_issued": number, "reason": "Restored"}).status_code == 403
    assert api(admin).post(ROUTE, {"last_issued": number, "reason": " "}).json()["field"] == "reason"
    assert coming_numbers()[0] == number
