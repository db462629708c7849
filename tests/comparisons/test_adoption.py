import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.errors import Conflict
from audit.selectors import history
from calibration.models import ScopeLine
from comparisons.capability import proposals
from comparisons.services.adoption import adopt_capability
from comparisons.services.editing import save_comparison
from tests.comparisons.examples import TABLE_1, link_up, round_of, transfer_standard

FORCE = {"name": "Force", "unit": "kN", "low": "600", "high": "1000", "capability": "1e-4*abs(x)"}
LENGTH = {"name": "Length", "unit": "mm", "low": "10", "high": "100"}
BOTH_WAYS = [transfer_standard(), transfer_standard("Tension", [[f"-{row[0]}", *row[1:]] for row in TABLE_1])]


@pytest.mark.parametrize(
    ("values", "line", "field", "words"),
    [
        # Sawla's table 4: the largest W, 7.1e-5, will not do, since the deviation at 1000 kN is 7.761e-5.
        (link_up(), FORCE | {"capability": "7.1e-5*x"}, "capability", r"1000 kN \(Transducer A\).* = 1\.09"),
        (link_up(), FORCE | {"capability": "7.76e-5*x"}, "capability", "1000 kN"),
        (link_up(), FORCE | {"capability": "7.1e-5*x", "high": "999"}, "capability", "1000 kN"),
        (link_up(), FORCE | {"capability": "77", "capability_unit": "N"}, "capability", "1000 kN"),
        (link_up(), FORCE | {"capability": "1e-4"}, "capability", "600 kN"),
        (link_up("reference_transducer"), FORCE | {"capability": "2.5e-4*x"}, "capability", "600 kN.*exceed W"),
        (link_up(), FORCE | {"high": "2000"}, "high", "600 … 1000 kN"),
        (link_up(), FORCE | {"unit": "mm"}, "unit", "600 … 1000 kN"),
        (link_up(transfer_standards=BOTH_WAYS), FORCE | {"low": "-1000"}, "high", "-1000 … -600 kN"),
        # At 100 mm E_n is 1 for a capability of √(0.06² − 0.03²) = 0.05196 mm.
        (round_of(), LENGTH | {"capability": "0.0519"}, "capability", "“100 mm”.* = 1.00"),
        (round_of(), LENGTH | {"capability": "0.019", "high": "50"}, "capability", "“50 mm”.*less than the U"),
    ],
)
def test_a_line_that_the_comparison_does_not_support_is_refused_with_the_step(approved, qa, values, line, field, words):
    comparison = approved(values)
    with pytest.raises(ValidationError, match=words) as refusal:
        adopt_capability(actor=qa, comparison=comparison, **line)
    assert list(refusal.value.message_dict) == [field]
    assert not ScopeLine.objects.exists()


@pytest.mark.parametrize(
    ("values", "line"),
    [
        (link_up(), FORCE | {"capability": "7.77e-5*x"}),
        (link_up(), FORCE | {"capability": "7e-5*x", "high": "800"}),
        (link_up(), FORCE | {"capability": "78", "capability_unit": "N", "unit": "MN", "low": "0.6", "high": "1"}),
        (round_of(), LENGTH | {"capability": "0.020", "high": "50"}),
    ],
)
def test_a_supported_line_enters_the_scope_once_and_names_its_report(approved, qa, values, line):
    comparison = approved(values)
    adopt_capability(actor=qa, comparison=comparison, **line)
    with pytest.raises(Conflict):
        adopt_capability(actor=qa, comparison=comparison, **line)
    assert ScopeLine.objects.get().capability == line["capability"]
    assert comparison.report.number in history(ScopeLine.objects.get()).get().reason


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (link_up(), [("600", "1000", "1.0e-4*abs(x)")]),
        (link_up(capability="7e-5"), [("600", "1000", "7.8e-5*abs(x)")]),
        (
            link_up(capability="", transfer_standards=BOTH_WAYS),
            [("600", "1000", "7.8e-5*abs(x)"), ("-1000", "-600", "7.8e-5*abs(x)")],
        ),
        (round_of(), [("10", "100", "0.052")]),
        (round_of([("a", "0.05", "0.01", "0", "0", "mm", "25")]), [("25", "25", "0.051")]),
        (
            round_of(
                [("a", "1", "0.002", "1", "0", "V"), ("b", "5", "1", "5", "0", "A"), ("c", "10", "3", "10", "0", "mV")]
            ),
            [("0.01", "1", "0.0030"), ("5", "5", "1.0")],
        ),
    ],
)
def test_the_lines_proposed_can_be_adopted(approved, qa, values, expected):
    comparison = approved(values)
    lines = [
        adopt_capability(actor=qa, comparison=comparison, **line) for line in proposals(comparison.report.snapshot)
    ]
    assert [(line.low, line.high, line.capability) for line in lines] == expected


def test_only_a_qa_manager_adopts_and_only_after_approval(approved, technician, qa):
    with pytest.raises(PermissionDenied):
        adopt_capability(actor=technician, comparison=approved(link_up()), **FORCE)
    with pytest.raises(Conflict):
        adopt_capability(actor=qa, comparison=save_comparison(actor=technician, **link_up()), **FORCE)
