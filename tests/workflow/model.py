"""What the lab's records should hold, and which steps should be refused, according to the manual.

It imports nothing of Etalon. Days are counted from today, and people and things go by their names.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from enum import Enum

from tests.workflow.standards_model import Calibration, Standard

TECHNICIANS = ("technician1", "technician2")
QA_MANAGERS = ("qa1", "qa2")
STAFF = TECHNICIANS + QA_MANAGERS
CUSTOMERS = ("customer1", "customer2")
INSTRUMENTS = ("gauge1", "gauge2")
STANDARDS = ("set A", "set B")
# Each with the name of its one role.
PROCEDURES = {"on-blocks": "blocks", "on-rods": "rods"}


class Ground(Enum):
    """Why a step must be refused."""

    ROLE = "the person's role does not allow it"
    OWN_WORK = "the person changed what the result rests on"
    STATE = "the record's state does not allow it"
    STALE = "the record has changed since the person saw it"
    NO_REASON = "it needs a reason"
    WORDING_ONLY = "the amendment is of the wording only"
    FUTURE = "the day is in the future"
    UNUSABLE = "the standard cannot be used on that day"
    INCOMPLETE = "a result or an answer is missing"


def grounds(**applies):
    return {Ground[name.upper()] for name, holds in applies.items() if holds}


@dataclass
class Entries:
    """All that a session's result rests on. `readings` is by nominal value: None is not taken yet, "" is cleared."""

    day: int
    procedure: str
    standard: str
    readings: dict[str, str | None]
    temperature: str = "20.0"
    check: bool | None = True
    condition: str | None = None


@dataclass(eq=False)
class Work:
    """A session."""

    name: str
    instrument: str
    entries: Entries
    # Whoever changed the entries, here or in a session that this one amends.
    authors: set[str]
    # Every reading ever entered, as its text, its author and the reason.
    log: list[tuple[str, str, str]]
    remarks: str = ""
    state: str = "draft"
    submitted_by: str | None = None
    amends: "Certificate | None" = None
    wording_only: bool = False

    @property
    def is_open(self):
        return self.state in ("draft", "submitted")

    @property
    def needs_reasons(self):
        return bool(self.submitted_by or self.amends)


@dataclass(eq=False)
class Certificate:
    number: str
    work: Work
    customer: str
    rests_on: Calibration
    # What the standard's certificate stated when the results were computed. It may have been corrected since.
    stated: Calibration
    status: str = "issued"


@dataclass
class Model:
    owners: dict[str, str]
    standards: dict[str, Standard]
    works: list[Work] = field(default_factory=list)
    certificates: list[Certificate] = field(default_factory=list)

    @property
    def in_hand(self):
        return [work for work in self.works if work.is_open]

    @property
    def in_force(self):
        return [certificate for certificate in self.certificates if certificate.status == "issued"]

    def is_being_amended(self, certificate):
        return any(work.amends is certificate for work in self.in_hand)

    def calibration_for(self, work):
        """The standard's certificate that the work's results rest on, if there is one that may be used."""
        if work.wording_only:
            return work.amends.stated
        return self.standards[work.entries.standard].usable_on(work.entries.day)

    def has_result(self, work, nominal):
        calibration = self.calibration_for(work)
        return bool(work.entries.readings[nominal] and calibration and nominal in calibration.nominals)

    def is_complete(self, work):
        readings = work.entries.readings
        return bool(readings) and work.entries.check is not None and all(self.has_result(work, at) for at in readings)

    def picture(self, work):
        """What a person sees of a session. Whoever saw another picture has a stale version."""
        calibration = self.calibration_for(work)
        figures = calibration and calibration.figures
        return deepcopy((work.state, work.entries, work.remarks, figures, self.owners[work.instrument]))

    def against_opening(self, who, entries):
        unusable = not self.standards[entries.standard].usable_on(entries.day)
        return grounds(role=who not in STAFF, future=entries.day > 0, unusable=unusable)

    def against_changing(self, who, work, change, reason):
        new = change.applied_to(work.entries)
        chooses_standard = (new.standard, new.procedure) != (work.entries.standard, work.entries.procedure)
        skips_readings = change.kind == "removed point" and work.entries.readings[change.old] is not None
        return grounds(
            role=who not in STAFF,
            state=work.state != "draft",
            no_reason=(skips_readings or (work.needs_reasons and change.alters)) and not reason,
            wording_only=work.wording_only and new != work.entries,
            future=new.day > 0,
            unusable=chooses_standard and not self.standards[new.standard].usable_on(new.day),
        )

    def against_submitting(self, who, work):
        return grounds(role=who not in STAFF, state=work.state != "draft", incomplete=not self.is_complete(work))

    def against_returning(self, who, work, reason):
        may = who in QA_MANAGERS or who == work.submitted_by
        return grounds(role=not may, state=work.state != "submitted", no_reason=not reason)

    def against_cancelling(self, who, work, reason):
        return grounds(role=who not in STAFF, state=not work.is_open, no_reason=not reason)

    def against_approving(self, who, work):
        return grounds(
            role=who not in QA_MANAGERS,
            own_work=who in work.authors,
            state=work.state != "submitted",
            incomplete=not self.is_complete(work),
        )

    def against_amending(self, who, certificate, reason):
        begun = self.is_being_amended(certificate)
        return grounds(role=who not in STAFF, state=certificate.status != "issued" or begun, no_reason=not reason)

    def against_withdrawing(self, who, certificate, reason):
        return grounds(role=who not in QA_MANAGERS, state=certificate.status != "issued", no_reason=not reason)

    def against_registering(self, who):
        return grounds(role=who not in STAFF)

    def open(self, who, instrument, entries):
        log = [(text, who, "") for text in entries.readings.values()]
        self.works.append(Work(f"session {len(self.works) + 1}", instrument, entries, {who}, log))
        return self.works[-1]

    def change(self, who, work, change, reason):
        new = change.applied_to(work.entries)
        if new != work.entries:
            work.entries = new
            work.authors.add(who)
        if change.kind == "reading":
            work.log.append((change.new, who, reason))
        if change.kind == "remarks":
            work.remarks = change.new

    def approve(self, work):
        old = work.amends
        rests_on = old.rests_on if work.wording_only else self.calibration_for(work)
        number, stated = f"C-{len(self.certificates) + 1:03}", deepcopy(self.calibration_for(work))
        work.state = "approved"
        if old and old.status == "issued":
            old.status = "superseded"
        self.certificates.append(Certificate(number, work, self.owners[work.instrument], rests_on, stated))
        return self.certificates[-1]

    def amend(self, certificate, wording_only):
        old = certificate.work
        copied = deepcopy((old.entries, old.authors, old.log, old.remarks))
        name = f"session {len(self.works) + 1}"
        self.works.append(Work(name, old.instrument, *copied, amends=certificate, wording_only=wording_only))
        return self.works[-1]


@dataclass(frozen=True)
class Change:
    """One change to a draft. `kind` is a field of `Entries`, or one of the others that `applied_to` names."""

    kind: str
    old: object
    new: object
    nominal: str = ""
    # Another procedure has another role, so a standard is chosen with it.
    standard: str = ""

    def __str__(self):
        where = f" at {self.nominal} mm" if self.nominal else ""
        return f"{self.kind}{where} from {self.old!r} to {self.new!r}" + (
            f" with {self.standard}" * bool(self.standard)
        )

    @property
    def alters(self):
        """Whether the result rests on what it changes."""
        return self.kind != "remarks"

    def applied_to(self, entries):
        new = deepcopy(entries)
        match self.kind:
            case "remarks":
                pass
            case "reading":
                new.readings[self.nominal] = self.new
            case "new point":
                new.readings[self.new] = None
            case "removed point":
                del new.readings[self.old]
            case "nominal":
                new.readings[self.new] = new.readings.pop(self.old)
            case "procedure":
                new.procedure, new.standard = self.new, self.standard
            case name:
                setattr(new, name, self.new)
        return new
