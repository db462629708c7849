"""One record of each kind that the record pages show."""

from datetime import date
from types import SimpleNamespace

from calibration.models import Procedure
from calibration.services.procedures import new_version
from calibration.services.scope import save_scope_line
from instruments import services

RANGE = {"name": "Length", "low": "0", "high": "150", "unit": "mm", "resolution": "0.01", "mpe": "0.02"}
VALUE = {"nominal": "10", "value": "10.00010", "U": "0.00005", "k": "2", "unit": "mm"}


def make_records(qa, customer, name="Example"):
    type = services.save_type(actor=qa, maker=name, model=name, description=name, ranges=[{**RANGE, "name": name}])
    standard = services.save_standard(actor=qa, name=name, maker=name, model="Blocks", serial_number=name)
    certificate = services.save_standard_certificate(
        actor=qa,
        standard=standard,
        number=name,
        issuer=name,
        issuer_kind="national_institute",
        release=True,
        calibrated_on=date(2020, 1, 1),
        valid_until=date(2021, 1, 1),
        values=[{**VALUE, "label": name}],
        file=("scan.pdf", b"%PDF-1.7"),
    )
    procedure = Procedure.objects.get(code="direct")
    return SimpleNamespace(
        type=type,
        instrument=services.save_instrument(actor=qa, type=type, serial_number=name, owner=customer),
        standard=standard,
        certificate=certificate,
        procedure=procedure,
        draft=new_version(actor=qa, procedure=procedure),
        line=save_scope_line(actor=qa, name=name, unit="mm", low="0", high="100", capability="0.001"),
    )
