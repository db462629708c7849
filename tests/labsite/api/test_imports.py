from django.core.files.uploadedfile import SimpleUploadedFile

IMPORTS = "/api/v1/imports/"


def upload(client, content):
    return client.post(IMPORTS, {"kind": "instruments", "file": SimpleUploadedFile("list.csv", content)}, "multipart")


def test_an_import_from_its_template_through_a_question_to_the_records(api, technician, run_jobs):
    client = api(technician)
    headings = client.get(f"{IMPORTS}template/", {"kind": "instruments"}).content
    made = upload(client, headings + b"007,Acme,M1,Calliper,Mill,,,12,,03/04/2030\r\n")
    address = made["Location"]
    assert made.json()["work"]["state"] == "queued"
    run_jobs()
    assert client.get(address).json()["report"]["question"]["option"] == "date_order"
    assert client.post(f"{address}run/").status_code == 409
    assert client.patch(address, {"date_order": "sideways"}).json()["field"] == "date_order"
    assert client.patch(address, {"columns": {"owner": "1"}}).json()["field"] == "columns.owner"
    client.patch(address, {"date_order": "dmy", "columns": {"owner": ""}})
    run_jobs()
    assert client.post(f"{address}run/", HTTP_IF_MATCH=str(made.json()["version"])).status_code == 412
    assert client.post(f"{address}run/", HTTP_IF_MATCH=str(client.get(address).json()["version"])).status_code == 202
    run_jobs()
    assert client.get(address).json()["state"] == "done"
    (stored,) = client.get("/api/v1/instruments/").json()["results"]
    assert (stored["serial_number"], stored["owner"], stored["earlier_due_on"]) == ("007", None, "2030-04-03")
    assert client.get(f"{address}file/").content.startswith(headings)
    trail = client.get("/api/v1/audit-events/", {"record_type": "import"}).json()["results"]
    assert [each["action"] for each in trail] == [
        "uploaded",
        "checked again",
        "import started",
        "imported",
        "downloaded",
    ]
    assert trail[1]["changes"] == {"date_order": [None, "dmy"], "column of owner": [None, ""]}


def test_a_customer_neither_imports_nor_sees_an_import(api, technician, customer_user):
    address = upload(api(technician), b"Serial,Maker,Model\n1,A,B")["Location"]
    assert api(customer_user).get(address).status_code == api(customer_user).get(f"{address}file/").status_code == 404
    assert upload(api(customer_user), b"x").status_code == 403
