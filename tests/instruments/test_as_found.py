import pytest

from instruments.models import StandardCertificate


def row(nominal, value, unit="g", label="", **more):
    return {"nominal": nominal, "value": value, "U": "0.1", "k": "2", "unit": unit, "label": label, **more}


TWINS = [row("20", "20.1"), row("20", "20.2", label="*"), row("1", "1.1", "kg", "A")]
NAMED = [row("20", "20.1", label="a"), row("20", "20.2", label="b")]
RANGES = [row(at, at, "V", range=name) for name in ("2 V", "20 V") for at in ("0", "1")]


@pytest.mark.parametrize(
    ("form", "values", "as_found", "expected"),
    [
        ("set", TWINS, [row("20", "23")], [("23", ""), ("20.2", "*"), ("1.1", "A")]),
        ("set", TWINS, [row("1000", "1003")], [("1003", "A"), ("20.1", ""), ("20.2", "*")]),
        # Either piece may be meant, so neither keeps its value.
        ("set", NAMED, [row("20", "23")], [("23", "")]),
        # An adjustment moves a whole range, so its other points say nothing of the time before.
        ("table", RANGES, [row("1", "1.5", "V", range="20 V")], [("1.5", ""), ("0", ""), ("1", "")]),
        ("table", RANGES, [row("1", "1.5", "V")], [("1.5", "")]),
    ],
)
def test_values_before_adjustment_replace_only_the_parts_that_they_are_of(form, values, as_found, expected):
    figures = StandardCertificate(form=form, values=values, as_found=as_found).figures_as_found()
    assert [(each["value"], each["label"]) for each in figures["values"]] == expected
