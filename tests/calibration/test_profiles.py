"""Roles are saved as a profile, which reads the next file with the same headings, and no other."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from audit.models import Event
from calibration.models import MappingProfile, Reading, ReadingsFile
from instruments.services import save_standard
from tests.labsite.pages.html_forms import as_filled

LOG = "Time,Probe A (°C),Probe B (°C),RH (%RH)\n09:00,23.1,23.6,45.2\n09:01,23.2,23.7,45.3\n"
GAUGE = "Nominal (bar),Measured value,Error,U,k\n10,10.02,0.02,0.01,2\n"
PROFILES = "/api/v1/mapping-profiles/"


@pytest.fixture
def session(bench):
    def session(unit="°C"):
        standard = bench.standard(unit, {"23": ("23", "0.02")})
        return bench.session(bench.instrument(unit, "0", "100", "0.1"), standard, [{"nominal": "23"}])

    return session


@pytest.fixture
def post(api, technician):
    def post(route, text, headers=None, **options):
        body = {"file": SimpleUploadedFile("a.csv", text.encode()), **options}
        return api(technician).post(f"/api/v1/{route}", body, format="multipart", headers=headers)

    return post


@pytest.fixture
def bath(session):
    return session()


@pytest.fixture
def preview(post, bath):
    return lambda text=LOG, to=bath, **options: post(f"sessions/{to.pk}/readings/preview/", text, **options).json()


@pytest.fixture
def saved(preview):
    answer = preview(nominal="23", roles="C=reading", skip_rows="3", save_profile="Bath logger")
    assert (answer["profile"], readings(answer)) == ("Bath logger", ["23.6"])
    return MappingProfile.objects.get()


def readings(answer):
    return answer["points"][0]["readings"]["x"]


def test_a_question_comes_with_the_mapping_and_saves_nothing(preview):
    answer = preview(nominal="23", save_profile="Bath logger")
    assert (answer["status"], answer["field"], answer["question"]["option"]) == (422, *["reading_columns"] * 2)
    assert [column["role"] for column in answer["mapping"]["columns"]][:3] == ["ignore", "", ""]
    assert not MappingProfile.objects.exists()


def test_a_profile_is_used_unasked_without_the_answers_of_the_first_file(saved, preview, post, bath):
    assert (preview()["question"]["option"], preview()["profile"]) == ("nominal", "Bath logger")
    respelt = LOG.replace("Probe", "PROBE ").replace(",", ";")
    assert readings(preview(respelt, nominal="23")) == ["23.6", "23.7"]
    bath.refresh_from_db()
    entered = post(f"sessions/{bath.pk}/readings/", LOG, {"If-Match": f'"{bath.version}"'}, nominal="23").json()
    assert entered["warnings"][0]["code"] == "profile_used"
    assert [reading.text for reading in Reading.objects.order_by("repeat")] == ["23.6", "23.7"]
    assert ReadingsFile.objects.get().options["profile"] == "Bath logger"


@pytest.mark.parametrize(
    "text",
    [
        LOG.replace("Probe A (°C),Probe B (°C)", "Probe B (°C),Probe A (°C)"),
        LOG.replace("Probe B", "Probe C"),
        LOG.replace("45.2", "45.2,23.9").replace("45.3", "45.3,23.8"),
    ],
)
def test_a_profile_is_not_applied_to_other_columns(saved, preview, text):
    assert (preview(text, nominal="23")["profile"], preview(text, nominal="23")["status"]) == (None, 422)
    assert preview(text, nominal="23", profile="Bath logger")["field"] == "profile"


def test_a_request_that_names_columns_or_no_profile_is_read_as_it_says(saved, preview):
    assert readings(preview(nominal="23", reading_columns="B")) == ["23.1", "23.2"]
    assert readings(preview(nominal="23", roles="B=reading")) == ["23.1", "23.2"]
    assert readings(preview(nominal="23", profile="bath  logger", roles="B=reading,C=ignore")) == ["23.1", "23.2"]
    assert preview(nominal="23", profile="none")["field"] == "reading_columns"


def test_of_several_profiles_the_sections_quantity_chooses_or_else_a_person(saved, preview, session):
    humid = session("%RH")
    assert preview(to=humid, nominal="45")["profile"] is None
    preview(to=humid, nominal="45", roles="D=reading", save_profile="Humidity")
    assert [preview(to=humid, nominal="45")["profile"], preview(nominal="23")["profile"]] == ["Humidity", "Bath logger"]
    preview(nominal="23", roles="B=reading", save_profile="Probe A")
    choices = preview(nominal="23")["question"]["choices"]
    assert [choice["value"] for choice in choices] == ["Bath logger", "Probe A", "none"]


def test_a_saved_decimal_mark_answers_only_where_the_file_leaves_it_open(post):
    text = "Nominal (g)\tTrue value\tU\n1000\t1,000\t1\n"
    post("standard-certificates/read/", text, decimal_mark=".", save_profile="Weights")
    proven = text.replace("\t1\n", "\t0,5\n")
    answers = [post("standard-certificates/read/", each).json() for each in (text, proven)]
    assert [answer["offers"][0]["values"][0]["value"] for answer in answers] == ["1000", "1.000"]


def test_a_profile_from_a_table_with_nothing_as_left_does_not_hide_later_values(post):
    text = "Nominal (mm),Correction as found,Correction as left,U,k\n10,0.3,{},0.05,2\n"
    post("standard-certificates/read/", text.format(""), save_profile="Blocks")
    answer = post("standard-certificates/read/", text.format("0.1")).json()
    assert (answer["profile"], answer["offers"][0]["values"][0]["value"]) == (None, "0.1")


def test_profiles_are_listed_renamed_replaced_and_removed_with_events(saved, preview, api, technician, customer_user):
    staff, address, other = api(technician), f"{PROFILES}{saved.pk}/", "Nominal,Reading\n23,23.1\n"
    assert [each["name"] for each in staff.get(PROFILES).json()["results"]] == ["Bath logger"]
    assert api(customer_user).delete(address).status_code == 404
    assert staff.patch(address, {"name": "None"}).status_code == 422
    assert staff.patch(address, {"name": "Bath"}).json()["name"] == "Bath"
    preview(nominal="23", roles="B=reading", save_profile="Bath")
    assert readings(preview(nominal="23")) == ["23.1", "23.2"]
    assert preview(other, save_profile="BATH")["field"] == "save_profile"
    assert preview("23,23.1\n24,24.1\n", save_profile="Headless")["field"] == "save_profile"
    preview(other, save_profile="Bath", replace_profile="true")
    assert [column["heading"] for column in staff.get(address).json()["columns"]] == ["Nominal", "Reading"]
    assert staff.delete(address).status_code == 204
    actions = Event.objects.filter(record_type="mappingprofile").order_by("pk").values_list("action", flat=True)
    assert list(actions) == ["created", "changed", "changed", "changed", "removed"]


def test_a_standards_table_is_asked_about_answered_and_then_read_unasked(post):
    asked = post("standard-certificates/read/", GAUGE).json()
    assert (asked["status"], asked["field"], asked["question"]["option"]) == (422, "file", "roles")
    post("standard-certificates/read/", GAUGE, roles=asked["question"]["choices"][1]["value"], save_profile="Gauge")
    answer = post("standard-certificates/read/", GAUGE.replace("10.02", "10.03")).json()
    row = answer["offers"][0]["values"][0]
    assert (answer["profile"], "question" in answer, row["nominal"], row["value"]) == ("Gauge", False, "10.03", "10")


def test_the_page_of_a_standards_table_offers_no_guess_and_its_profile_can_be_managed(client, qa):
    client.force_login(qa)
    standard = save_standard(actor=qa, name="Gauge", maker="M", model="R", serial_number="S1")
    text = "Nominal (bar)\tMeasured value\tU\tk\n10\t10.02\t0.01\t2"
    table = client.post(reverse("standard-certificate-read", args=[standard.pk]), {"text": text}).url
    asked = client.get(f"{table}&offer=0")
    assert ("Role of B Measured value" in asked.text, "Use these values" in asked.text) == (True, False)
    answered = asked.context["step"].choices[1][1]
    page = client.post(answered, {"step": "profile", "profile-name": "<Gauge>"}, follow=True)
    assert "Read with the profile “&lt;Gauge&gt;”" in page.text
    form = as_filled(client.get(f"{page.context['step'].settled_address}&offer=0"))
    assert (form["values-0-nominal"], form["values-0-value"]) == ("10.02", "10")
    own = reverse("mapping-profile", args=[MappingProfile.objects.get().pk])
    assert "Indication" in client.get(own).text
    assert "Dial" in client.post(own, {"name": "Dial"}, follow=True).text
    assert "No profiles" in client.post(f"{own}remove/", follow=True).text
