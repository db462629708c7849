from functools import partial

import pytest

from accounts.services import save_customer
from calibration.services import background
from calibration.services.procedures import approve_procedure, save_draft
from certificates.preferences import save_settings
from instruments.services import save_instrument, save_standard, save_type
from tests.workflow.model import CUSTOMERS, INSTRUMENTS, PROCEDURES, QA_MANAGERS, STANDARDS, TECHNICIANS
from tests.workflow.session_steps import CHECK, CONDITION


@pytest.fixture
def records(admin, make_user):
    """The lab that every example starts from, by the model's names. Its standards have no certificates yet."""
    records = {name: make_user(name, "technician") for name in TECHNICIANS}
    records |= {name: make_user(name, "qa") for name in QA_MANAGERS}
    qa = records[QA_MANAGERS[0]]
    # Without the year, so that the count goes on over New Year.
    save_settings(actor=admin, number_pattern="C-{count:3}")
    span = {"name": "Main", "unit": "mm", "low": "0", "high": "100", "resolution": "0.001", "mpe": "0.05"}
    type = save_type(actor=qa, maker="Maker", model="Gauge", description="Gauge", ranges=[span])
    records["range"] = type.ranges.get()
    for name, instrument in zip(CUSTOMERS, INSTRUMENTS, strict=True):
        customer = save_customer(actor=admin, name=name, address="Testville")
        records[name] = make_user(name, "customer", customer=customer, email=f"{name}@example.org")
        records[instrument] = save_instrument(actor=qa, type=type, serial_number=instrument, owner=customer)
    for name in STANDARDS:
        records[name] = save_standard(actor=qa, name=name, maker="Maker", model="Set", serial_number=name)
    for code, role in PROCEDURES.items():
        records[code] = approve_procedure(actor=qa, procedure=save_draft(actor=qa, definition=_procedure(code, role)))
    return records


@pytest.fixture(autouse=True)
def _short_monte_carlo(monkeypatch):
    """Approval waits for the check, but no rule here depends on how exact it is."""
    monkeypatch.setattr(background, "review_check", partial(background.review_check, trials=10_000))


def _procedure(code, role):
    return {
        "code": code,
        "title": code,
        "unit": "mm",
        "model": f"x + {CONDITION} - ref",
        "indication": "x",
        "inputs": [
            {"name": "x", "source": "readings", "type_a": "if_repeated"},
            {"name": CONDITION, "source": "condition", "entered_as": "half_width", "default": "0.005"},
            {"name": "ref", "source": "standard", "role": role},
        ],
        "repeats": 1,
        "checks": [CHECK],
        "decision": {"rule": "simple"},
    }
