import pytest

from accounts.models import Customer
from accounts.services import save_customer
from instruments.services import save_instrument, save_type
from labsite.api.urls import router
from labsite.search.everywhere import Match, search


@pytest.fixture
def found(api, client, qa):
    """The ids that both doors find."""
    client.force_login(qa)

    def ids(kind, words, page=None):
        listed = {each.pk for each in client.get(page or f"/{kind}/", {"q": words}).context["page"]}
        assert {each["id"] for each in api(qa).get(f"/api/v1/{kind}/", {"search": words}).json()["results"]} == listed
        return listed

    return ids


def test_names_are_found_in_any_spelling(found, qa):
    one, other = (save_customer(actor=qa, name=name).pk for name in ("O’Neill & Müller", "Мой завод"))
    for words in ("muller", "MÜLLER", "o'neill", "neill&muller"):
        assert found("customers", words) == {one}
    assert [found("customers", words) for words in ("МОЙ", "мои")] == [{other}, set()]


def test_the_trail_is_searched_in_its_old_and_new_values(found, qa, customer):
    for address in ('Große Straße 1, "Süd"', "Elsewhere"):
        save_customer(actor=qa, customer=customer, address=address)
    for words in ("Straße", "GROSSE", '"sud"'):
        assert len(found("audit-events", words, "/audit/")) == 2


def test_an_instrument_is_found_by_its_own_title_and_by_a_respelt_number(found, qa):
    type = save_type(actor=qa, maker="Fluke", model="87 V", description="Multimeter")
    meter = save_instrument(actor=qa, type=type, serial_number="Ä 417")
    assert found("instruments", str(meter)) == found("instruments", "87v a417") == {meter.pk}
    hits = [search(qa, words)[0] for words in ("a417", "A 4", "41", str(meter))]
    assert [(hit.id, hit.match) for hit in hits] == [(meter.pk, match) for match in Match]


def test_a_standard_is_found_once_by_the_numbers_of_its_certificates(found, bench, standard):
    bench.certify(standard, "mm", {"10": ("10", "0.002")}, number="NMI-77", release=False)
    assert found("standards", "nmi-77") == found("standards", "NMI-") == {standard.pk}
    assert [hit.kind for hit in search(bench.qa, "NMI-")] == ["standard"]


def test_lists_and_choices_are_in_the_order_of_a_dictionary(client, qa):
    names = ["alpha", "Éclair", "Eden", "Zeta"]
    for name in sorted(names):
        save_customer(actor=qa, name=name)
    client.force_login(qa)
    assert [each.name for each in Customer.objects.all()] == names
    assert [each.name for each in client.get("/customers/?sort=-name").context["page"]] == names[::-1]


def test_both_doors_search_the_same_fields():
    paired = {prefix: view for prefix, view, _name in router.registry if view.listing}
    assert "sessions" in paired
    assert [prefix for prefix, view in paired.items() if set(view.search_fields) != set(view.listing.searched)] == []
