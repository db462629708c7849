import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from instruments.models import Instrument, InstrumentType, Standard, StandardCertificate
from instruments.services import save_instrument
from tests.labsite.pages.html_forms import as_filled, error_at, rows, send
from tests.labsite.pages.records import RANGE, VALUE, make_records

TYPE = {"maker": "Works", "model": "C-150", "description": "Calliper"}
CERTIFICATE = {"number": "N-2", "issuer": "Institute", "calibrated_on": "2020-06-01", "valid_until": "2999-01-01"}
CERTIFICATE |= {"issuer_kind": "national_institute"}


@pytest.fixture
def records(client, qa, customer):
    client.force_login(qa)
    return make_records(qa, customer)


@pytest.fixture
def new_certificate(records):
    return f"/standards/{records.standard.pk}/certificates/new/"


def test_a_type_is_saved_with_its_ranges_and_without_empty_rows(client, records):
    ranges = rows("ranges", RANGE, {}, {**RANGE, "name": "Depth", "unit": "um", "procedure": "calliper"})
    send(client, "/instrument-types/new/", TYPE | ranges)
    stored = InstrumentType.objects.get(model="C-150").ranges.values_list("name", "unit", "procedure")
    assert list(stored) == [("Length", "mm", ""), ("Depth", "µm", "calliper")]


@pytest.mark.parametrize(
    ("field", "text"), [("unit", "furlong"), ("low", "x"), ("high", "-1"), ("mpe", "2 kg"), ("procedure", "caliper")]
)
def test_a_fault_in_a_range_is_shown_at_its_cell_and_nothing_is_saved_or_lost(client, records, field, text):
    typed = TYPE | rows("ranges", RANGE, {}, {**RANGE, field: text})
    response = send(client, "/instrument-types/new/", typed)
    assert error_at(response, f"ranges-2-{field}")
    assert {name: as_filled(response)[name] for name in typed} == typed | {"ranges": ["0", "2"]}
    assert not InstrumentType.objects.filter(model="C-150").exists()


def test_an_edited_range_stays_the_same_range(client, records):
    before = records.type.ranges.get()
    send(client, f"/instrument-types/{records.type.pk}/edit/", {"ranges-0-mpe": "0.03"})
    assert list(records.type.ranges.values_list("pk", "mpe")) == [(before.pk, "0.03")]


def test_a_range_in_use_cannot_be_removed(client, records, qa):
    save_instrument(actor=qa, instrument=records.instrument, mpe_overrides={records.type.ranges.get().pk: "0.05"})
    assert "is in use" in send(client, f"/instrument-types/{records.type.pk}/edit/", {"ranges": None}).text


def test_an_instrument_keeps_its_leading_zeros_and_may_have_its_own_mpe(client, records):
    url, own = f"/instruments/new/?type={records.type.pk}", f"mpe_overrides.{records.type.ranges.get().pk}"
    assert error_at(send(client, url, {"serial_number": "007", own: "3 kg"}), own)
    page = client.get(send(client, url, {"serial_number": "007", own: "50 µm"}).url).text
    assert Instrument.objects.get(serial_number="007").mpe_overrides.get().mpe == "50 µm"
    assert "50 µm" in page


def test_a_serial_number_that_is_taken_is_refused_in_words(client, records):
    response = send(client, "/instruments/new/", {"type": records.type.pk, "serial_number": "Example"})
    assert "already has this serial number" in response.text


def test_a_customer_reads_their_instrument_without_buttons_or_history(client, records, customer_user):
    client.force_login(customer_user)
    page = client.get(f"/instruments/{records.instrument.pk}/").text
    assert "0.02" in page
    assert "/edit/" not in page
    assert "<summary>History" not in page


def test_a_standard_is_a_new_instrument_or_one_of_the_labs_own(client, records, qa):
    assert "choose a registered" in error_at(send(client, "/standards/new/", {"name": "Master"}), "maker")
    own = save_instrument(actor=qa, type=records.type, serial_number="M-1")
    send(client, "/standards/new/", {"name": "Master", "instrument": own.pk})
    assert Standard.objects.get(name="Master").instrument == own


def test_certified_values_keep_their_digits_and_take_k_and_unit_from_above(client, new_certificate):
    values = rows("values", VALUE, {"nominal": "20", "value": "19,99990", "U": "0,00006"})
    send(client, new_certificate, CERTIFICATE | values)
    second = {"label": "", "nominal": "20", "value": "19.99990", "U": "0.00006", "k": "2", "unit": "mm"}
    assert StandardCertificate.objects.get(number="N-2").values == [{"label": "", **VALUE}, second]


def test_a_bad_value_is_marked_at_its_cell_and_the_file_is_asked_for_again(client, new_certificate):
    values = rows("values", VALUE, {}, {**VALUE, "nominal": "20", "U": "-1"})
    response = send(client, new_certificate, CERTIFICATE | values | {"file": SimpleUploadedFile("a.pdf", b"%PDF-")})
    assert "cannot be negative" in error_at(response, "values-2-U")
    assert "Choose the file again" in error_at(response, "file")


def test_a_certificate_without_values_is_refused(client, new_certificate):
    assert "Enter at least one value" in send(client, new_certificate, CERTIFICATE).text


def test_a_verification_ignores_rows_that_are_no_longer_shown(client, new_certificate):
    verification = {"form": "verified", "mpe": "0.5", "low": "0", "high": "100", "unit": "degC"}
    send(client, new_certificate, CERTIFICATE | verification | rows("values", {"nominal": "left over"}))
    certificate = StandardCertificate.objects.get(number="N-2")
    assert (certificate.values, certificate.unit) == ([], "°C")


def test_the_longest_certificate_can_be_sent(client, new_certificate):
    values = rows("values", *({**VALUE, "nominal": str(number), "value": str(number)} for number in range(2000)))
    send(client, new_certificate, CERTIFICATE | values)
    assert len(StandardCertificate.objects.get(number="N-2").values) == 2000


def test_an_uploaded_document_is_only_ever_a_download(client, records):
    upload = SimpleUploadedFile("scan.html", b"<p>scan</p>", "text/html")
    send(
        client, f"/standards/certificates/{records.certificate.pk}/edit/", {"file": upload, "reason": "A clearer scan"}
    )
    response = client.get(f"/standards/certificates/{records.certificate.pk}/file/")
    assert response.getvalue() == b"<p>scan</p>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="scan.html"'


def test_the_list_shows_whether_a_standard_can_be_used_today(client, new_certificate):
    assert "Expired" in client.get("/standards/").text
    send(client, new_certificate, CERTIFICATE | rows("values", VALUE))
    assert "Expired" not in client.get("/standards/").text
