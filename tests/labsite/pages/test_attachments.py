import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from attachments import services
from attachments.models import Attachment
from audit.selectors import history
from instruments.services import save_instrument

PAGE = b"<script>alert(1)</script>"


def file(name="note.html", content=PAGE):
    return SimpleUploadedFile(name, content, "text/html")


@pytest.fixture
def gauge(bench):
    return bench.instrument("mm", "0", "100", "0.01")


def test_a_file_is_only_ever_a_download_and_is_for_staff_until_it_is_shared(
    client, gauge, technician, customer_user, customer2_user, customer2
):
    def status_for(user):
        client.force_login(user)
        assert (address in client.get(f"/instruments/{gauge.pk}/").text) == (client.get(address).status_code == 200)
        return client.get(address).status_code

    client.force_login(technician)
    client.post(f"/instruments/{gauge.pk}/attach/", {"file": file()})
    address = f"/attachments/{Attachment.objects.get().pk}/"
    served = client.get(address)
    assert (served.content, served["Content-Type"]) == (PAGE, "application/octet-stream")
    assert served["Content-Disposition"].startswith("attachment")
    assert status_for(customer_user) == client.post(f"{address}share/", {"for_customer": "yes"}).status_code == 404
    client.force_login(technician)
    client.post(f"{address}share/", {"for_customer": "yes"})
    assert (status_for(customer_user), status_for(customer2_user)) == (200, 404)
    save_instrument(actor=technician, instrument=gauge, owner=customer2)
    assert (status_for(customer_user), status_for(customer2_user)) == (404, 404)


def test_of_several_files_all_are_attached_or_none(client, gauge, technician, monkeypatch):
    monkeypatch.setattr(services, "MAX_BYTES", 30)
    monkeypatch.setattr(services, "MAX_A_RECORD", 2)
    client.force_login(technician)
    address = f"/instruments/{gauge.pk}/attach/"
    assert "“big.png” must not" in client.post(address, {"file": [file(), file("big.png", b"x" * 31)]}).text
    assert "at most 2 attachments" in client.post(address, {"file": [file(), file(), file()]}).text
    assert client.post(address, {"caption": "No file"}).context["form"].errors.keys() == {"file"}
    assert not Attachment.objects.exists()


def test_a_sessions_attachment_over_rest(api, client, bench, gauge, technician, customer_user):
    session = bench.session(gauge, bench.standard("mm", {"10": ("10", "0.001")}), {"10": "10.01 10.02"})
    staff, customer = api(technician), api(customer_user)
    made = staff.post(
        "/api/v1/attachments/", {"session": session.pk, "file": file("scan.pdf", b"%PDF-1.7")}, "multipart"
    )
    address = made["Location"]
    assert staff.get(made.json()["file_url"])["Content-Type"] == "application/pdf"
    assert customer.get("/api/v1/attachments/").json()["results"] == []
    assert staff.patch(address, {"for_customer": True}).json()["for_customer"]
    assert customer.get(made.json()["file_url"]).content == b"%PDF-1.7"
    assert customer.delete(address).status_code == customer.patch(address, {"caption": "x"}).status_code == 403
    client.force_login(technician)
    assert all(
        "scan.pdf</a>" in client.get(page).text for page in (f"/sessions/{session.pk}/", f"/instruments/{gauge.pk}/")
    )
    assert staff.post("/api/v1/attachments/", {"file": file()}, "multipart").json()["field"] == "instrument"
    assert (staff.delete(address).status_code, staff.get(address).status_code) == (204, 404)
    assert [event.action for event in history(session)[:5]] == [
        "attachment removed",
        "downloaded",
        "changed",
        "downloaded",
        "attached",
    ]
