import pytest
from django.urls import reverse

from instruments.models import Standard


@pytest.mark.parametrize(
    ("typed", "added"),
    [
        ("49,98", []),
        ("10, 49,98", []),
        ("0.5 49,98", []),
        ("49.98", ["49.98"]),
        ("49; 98", ["49", "98"]),
        ("0,5 49,98", ["0.5", "49.98"]),
        ("49,05", ["49.05"]),
    ],
)
def test_a_comma_that_may_part_two_points_is_asked_about(bench, client, technician, typed, added):
    standard, instrument = bench.standard("mm", {"10": ("10", "0.002")}), bench.instrument("mm", "0", "100", "0.01")
    section = bench.session(instrument, standard, [{"nominal": "1"}]).sections.get()
    client.force_login(technician)
    page = client.post(reverse("points-new", args=[section.pk]), {"nominals": typed})
    assert [point.nominal for point in section.points.all()][1:] == added
    assert ("can be one point or two" in page.text) == (not added)


@pytest.mark.parametrize("field", ["drift", "drift_rate"])
@pytest.mark.parametrize(
    ("text", "status"), [("banana", 422), ("2 bananas", 422), ("0.02 mg", 201), ("5 ppm", 201), ("0.1 mV/V", 201)]
)
def test_a_new_standards_drift_must_make_sense_in_some_unit(api, qa, field, text, status):
    sent = {"name": "Set", "maker": "M", "model": "R", "serial_number": "S1", field: text}
    reply = api(qa).post("/api/v1/standards/", sent)
    assert (reply.status_code, Standard.objects.exists()) == (status, status == 201)
    assert reply.json().get("field", field) == field
