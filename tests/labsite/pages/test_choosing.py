"""Long lists in forms, and pages that must not claim more than they did."""

import re

from django.urls import reverse

from accounts.models import Customer
from tests.labsite.pages.html_forms import as_filled


def options(text):
    return re.findall(r'<option value="\d+"( selected)?>(Works \d+)<', text)


def test_a_long_list_holds_its_first_records_and_the_chosen_one_and_is_searched_for_others(client, technician):
    last = Customer.objects.bulk_create(Customer(name=f"Works {number:03}") for number in range(120))[-1]
    client.force_login(technician)
    listed = options(client.get("/instruments/new/", {"owner": last.pk}).text)
    assert (len(listed), listed[0], listed[-1]) == (51, (" selected", "Works 119"), ("", "Works 049"))

    def search(words):
        return options(client.get("/choices/customers/", {"words": words, "field": "owner", "owner": last.pk}).text)

    assert search("works 077") == [(" selected", "Works 077")]
    assert search("nothing") == [(" selected", "Works 119")]
    assert search("10") == [(" selected", "Works 119"), *(("", f"Works {n:03}") for n in (10, *range(100, 111)))]


def test_a_search_that_finds_no_certificate_gives_no_zip_and_no_labels(client, bench, session, qa):
    bench.issue(session)
    client.force_login(qa)
    page = client.get("/certificates/", {"q": "nothing"}).text
    carried = dict(re.findall(r'<input type="hidden" form="chosen" name="(\w+)" value="(\w*)">', page))
    assert carried == {"q": "nothing"}
    answer = client.get(reverse("certificates-zip"), carried, follow=True)
    assert answer.redirect_chain == [("/certificates/?q=nothing", 302)]
    assert "For 0 certificates" in client.get(reverse("certificates-labels"), carried | {"sheet": "ask"}).text


def test_the_certificate_settings_say_what_was_saved_and_no_more(client, admin):
    client.force_login(admin)
    address = reverse("certificate-settings")
    sent = as_filled(client.get(address))
    empty = client.post(address, sent | {"step": "pictures"}, follow=True).text
    assert "choose a picture first" in empty
    assert 'class="notice good"' not in empty
    assert "Numbers and layout are saved" in client.post(address, sent | {"step": "settings"}, follow=True).text
