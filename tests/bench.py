"""A lab's everyday steps in few words, for tests. All go through the services."""

import re
from datetime import timedelta

from accounts.selectors import the_lab
from calibration.findings import findings
from calibration.models import Procedure
from calibration.services.procedures import approve_procedure, save_draft
from calibration.services.sessions import open_session
from calibration.services.workflow import submit_session
from certificates.services import approve_session
from instruments import services

GOOD = {"10": "10.010 10.012 10.011"}


class Bench:
    def __init__(self, technician, qa, customer, run_jobs, pdf_text):
        self.technician, self.qa, self.customer = technician, qa, customer
        self.run_jobs, self.pdf_text = run_jobs, pdf_text
        self.count = 0

    def day(self, offset=0):
        return the_lab().today() + timedelta(days=offset)

    def instrument(self, unit, low, high, resolution="", mpe="", *, own=False, more=()):
        self.count += 1
        span = {"name": "Main", "unit": unit, "low": low, "high": high, "resolution": resolution, "mpe": mpe}
        type = services.save_type(
            actor=self.qa, maker="Maker", model=f"M{self.count}", description="Item", ranges=[span, *more]
        )
        owner = None if own else self.customer
        return services.save_instrument(actor=self.qa, type=type, serial_number=f"00{self.count}", owner=owner)

    def standard(self, unit, rows, *, resolution="", mpe="", drift="", **certificate):
        """`rows` maps a nominal value to the true value and its U at k = 2."""
        instrument = self.instrument(unit, "-1e9", "1e9", resolution, mpe, own=True)
        standard = services.save_standard(
            actor=self.qa, instrument=instrument, name=f"Standard {self.count}", drift=drift
        )
        self.certify(standard, unit, rows, **certificate)
        return standard

    def certify(self, standard, unit, rows, **certificate):
        self.count += 1
        values = [{"nominal": at, "value": value, "U": U, "k": "2", "unit": unit} for at, (value, U) in rows.items()]
        usual = {"number": f"NMI-{self.count}", "issuer": "Institute", "values": values}
        usual |= {"issuer_kind": "national_institute", "release": True}
        dates = {"calibrated_on": self.day(-500), "valid_until": self.day(100)}
        return services.save_standard_certificate(actor=self.qa, standard=standard, **(usual | dates | certificate))

    def procedure(self, code, /, **changes):
        """The approved version; with changes, a new one."""
        current = Procedure.objects.get(code=code, state="approved")
        if not changes:
            return current
        draft = save_draft(actor=self.qa, definition=current.definition | changes)
        return approve_procedure(actor=self.qa, procedure=draft)

    def session(self, instrument, standard, readings, *, procedure="direct", section=None, **values):
        """`readings` maps a nominal value to its readings, separated by spaces; or it is a list of points."""
        points = readings
        if isinstance(readings, dict):
            points = [{"nominal": nominal, "readings": texts.split()} for nominal, texts in readings.items()]
        first = points[0].get("readings") or [""]
        sent = {
            "range": instrument.type.ranges.first(),
            "procedure": self.procedure(procedure) if isinstance(procedure, str) else procedure,
            "standard": standard,
            "repeats": len(next(iter(first.values())) if isinstance(first, dict) else first),
            "points": points,
        }
        values = {"temperature": "20.0", "humidity": "50"} | values
        return open_session(actor=self.technician, instrument=instrument, sections=[sent | (section or {})], **values)

    def results(self, session):
        return session.sections.first().result["points"]

    def submit(self, session):
        submitted = submit_session(actor=self.technician, session=session)
        self.run_jobs()
        return submitted

    def approve(self, session):
        """Submits and approves. The PDF is left unrendered."""
        session = self.submit(session)
        seen = [finding.id for finding in findings(session)]
        return approve_session(actor=self.qa, session=session, version=session.version, acknowledge=seen)

    def issue(self, session):
        """The text of the certificate's PDF, with single spaces and ordinary minus signs."""
        certificate = self.approve(session)
        self.run_jobs()
        certificate.refresh_from_db()
        return plain_text(self.pdf_text(bytes(certificate.pdf.content)))


def plain_text(text):
    return re.sub(r"\s+", " ", text.replace("−", "-"))
