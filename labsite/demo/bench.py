"""The demo's lab and people, and their everyday steps in few words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, Self

from django.utils.crypto import get_random_string

from accounts import services as accounts
from accounts.models import Customer, Role, User
from accounts.selectors import the_lab
from calibration.findings import findings
from calibration.models import Procedure, Session
from calibration.services import background
from calibration.services.scope import save_scope_line
from calibration.services.sessions import open_session
from calibration.services.workflow import submit_session
from certificates.models import Certificate
from certificates.services import approve_session
from instruments import services as instruments
from instruments.models import Instrument, Standard

INVENTED = "The readings and the standards' values are invented."
MAKER = "Demo Instruments"
_RANGE = ("name", "unit", "low", "high", "resolution", "mpe", "procedure")


@dataclass(frozen=True)
class Bench:
    admin: User
    technician: User
    qa: User
    customer: Customer
    customer2: Customer

    @classmethod
    def set_up(cls) -> Self:
        lab = {
            "name": "Demonstration Calibration Laboratory",
            "address": "1 Example Street\nSampletown",
            "email": "lab@example.org",
            "certificate_prefix": "DEMO",
            "is_demo": True,
        }
        password = get_random_string(24)
        admin = accounts.set_up_lab(lab=lab, username="admin", name="Demo Administrator", password=password, roles=[])

        def user(username: str, name: str, role: Role, **values: Any) -> User:
            return accounts.save_user(
                actor=admin, username=username, name=name, password=password, roles=[role.value], **values
            )

        first = accounts.save_customer(actor=admin, name="Example Coatings Ltd", address="2 Works Lane\nSampletown")
        second = accounts.save_customer(
            actor=admin, name="Sample Precision Works", address="3 Mill Road\nSampletown", decision_rule="guarded"
        )
        user("customer", "Demo Customer", Role.CUSTOMER, customer=first)
        user("customer2", "Second Demo Customer", Role.CUSTOMER, customer=second)
        technician, qa = user("technician", "Demo Technician", Role.TECHNICIAN), user("qa", "Demo QA Manager", Role.QA)
        return cls(admin, technician, qa, first, second)

    def day(self, days_ago: int) -> date:
        return the_lab().today() - timedelta(days=days_ago)

    def instrument(
        self,
        description: str,
        model: str,
        serial_number: str,
        ranges: Sequence[Sequence[str]],
        *,
        owner: Customer | None = None,
        maker: str = MAKER,
    ) -> Instrument:
        """A range is its name, unit, low, high, resolution, MPE and default procedure, as far as it has them."""
        spans = [dict(zip(_RANGE, range, strict=False)) for range in ranges]
        type = instruments.save_type(actor=self.qa, maker=maker, model=model, description=description, ranges=spans)
        return instruments.save_instrument(
            actor=self.qa, type=type, serial_number=serial_number, owner=owner, interval_months=12
        )

    def another(self, like: Instrument, serial_number: str, owner: Customer | None) -> Instrument:
        return instruments.save_instrument(
            actor=self.qa, type=like.type, serial_number=serial_number, owner=owner, interval_months=12
        )

    def standard(
        self, instrument: Instrument, rows: Sequence[Sequence[str]], *, form: str = "set", k: str = "2", drift: str = ""
    ) -> Standard:
        """A row is a nominal value, the true value, U, the unit, and optionally a label."""
        name = instrument.type.description
        standard = instruments.save_standard(actor=self.qa, instrument=instrument, name=name, drift=drift)
        instruments.save_standard_certificate(
            actor=self.qa,
            standard=standard,
            number=f"INVENTED-{instrument.serial_number}",
            issuer="Example National Metrology Institute",
            issuer_kind="national_institute",
            release=True,
            calibrated_on=self.day(420),
            valid_until=self.day(-310),
            form=form,
            values=[
                {"k": k, **dict(zip(("nominal", "value", "U", "unit", "label"), row, strict=False))} for row in rows
            ],
        )
        return standard

    def scope(self, name: str, unit: str, low: str, high: str, capability: str, **values: Any) -> None:
        save_scope_line(actor=self.qa, name=name, unit=unit, low=low, high=high, capability=capability, **values)

    def session(self, instrument: Instrument, days_ago: int, *sections: Mapping[str, Any], **values: Any) -> Session:
        """A section's `range` is its place among the type's, and its `procedure` a code."""
        ranges = list(instrument.type.ranges.all())
        approved = {each.code: each for each in Procedure.objects.filter(state=Procedure.State.APPROVED)}
        usual = {"temperature": "20.2", "humidity": "48", "item_condition": "Good", "remarks": INVENTED}
        return open_session(
            actor=self.technician,
            instrument=instrument,
            performed_on=self.day(days_ago),
            received_on=self.day(days_ago + 2),
            sections=[
                {**each, "range": ranges[each.get("range", 0)], "procedure": approved.get(each.get("procedure", ""))}
                for each in sections
            ],
            **(usual | values),
        )

    def submit(self, session: Session) -> Session:
        return submit_session(actor=self.technician, session=session)

    def issue(self, session: Session) -> Certificate:
        """Does the worker's part of the review here and now."""
        session = self.submit(session)
        for section in session.sections.all():
            background.fit_section(section.pk, lambda _percent: None)
        background.simulate_session(session.pk, lambda _percent: None)
        seen = [finding.id for finding in findings(session)]
        return approve_session(actor=self.qa, session=session, version=session.version, acknowledge=seen)


def points(readings: Mapping[str, str], **same: str) -> list[dict[str, Any]]:
    """From nominal values and their readings, which are separated by spaces."""
    return [{"nominal": nominal, "readings": texts.split(), **same} for nominal, texts in readings.items()]
