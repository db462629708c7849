"""What Hypothesis draws: people, days, values and changes. The first choice is the plainest, and it shrinks to that."""

from decimal import Decimal
from itertools import count

from hypothesis import strategies as st

from tests.workflow.model import CUSTOMERS, PROCEDURES, QA_MANAGERS, STANDARDS, TECHNICIANS, Change, Entries
from tests.workflow.standards_model import Calibration

NOMINALS = ("10", "20", "50")
# Few days, so that they often coincide, and -99 for the day after a certificate has run out.
WORK_DAYS = (-150, -250, -200, -100, -99, -50, 0)
CALIBRATION_DAYS = (-100, -200, -20, -120, -60, -10, -400)
FUTURE = 30
# A standard has not moved, has moved within its uncertainty, or has moved too far.
OFFSETS = (Decimal(0), Decimal("0.001"), Decimal("0.02"))
VALUES = {
    "day": (*WORK_DAYS, -350, FUTURE),
    "standard": STANDARDS,
    "check": (True, False, False, None),
    "condition": ("0.007", "0.008", None),
    "temperature": ("20.0", "21.5"),
}
CHANGES = dict.fromkeys(["reading", *VALUES, "remarks", "new point", "nominal", "removed point"], 1) | {"procedure": 4}
# What people try in an amendment of the wording.
LIKE_WORDING = {"remarks": 1, "day": 2, "anything": 1}


class Choices:
    def __init__(self, data, model):
        self.data, self.model, self.count, self.decks = data, model, count(1), {}

    def any(self, choices):
        choices = list(choices)
        # Not `data.draw`, which would list each of these numbers in the report of a failure.
        return choices[self.data.conjecture_data.draw(st.integers(0, len(choices) - 1))]

    def other(self, choices, present):
        return self.any(choice for choice in choices if choice != present)

    def usually(self, usual, rare, odds=15):
        return self.any([usual] * odds + [rare])

    def weighted(self, weights):
        """Dealt like cards, so that even a short run has the rare ones."""
        deck = self.decks.setdefault(tuple(weights), [])
        if not deck:
            deck += [choice for choice, weight in weights.items() for _ in range(weight)]
        return deck.pop(self.any(range(len(deck))))

    def worker(self):
        return self.any(TECHNICIANS * 10 + QA_MANAGERS * 4 + CUSTOMERS[:1])

    def reviewer(self):
        return self.usually(self.any(QA_MANAGERS), self.any(TECHNICIANS + CUSTOMERS))

    def age(self):
        return self.weighted({"fresh": 6, "none": 3, "stale": 1})

    def reason(self):
        return self.usually(f"Reason {next(self.count)}", "")

    def certificate(self):
        """Most often one that an incident has just put in doubt."""
        model = self.model
        free = [each for each in model.in_force if not model.is_being_amended(each)]
        in_doubt = [each for each in free if model.standards[each.rests_on.standard].is_quarantined]
        return self.any(self.usually(in_doubt or free or model.certificates, model.certificates, odds=8))

    def entries(self):
        days = [(day, name) for day in WORK_DAYS for name in STANDARDS]
        usable = [(day, name) for day, name in days if self.model.standards[name].usable_on(day)]
        unusable = [each for each in days if each not in usable] + [(FUTURE, STANDARDS[0])]
        day, standard = self.any(self.usually(usable or days, unusable, odds=8))
        readings = {nominal: f"{nominal}.010" for nominal in self.any([("10",), ("10", "20"), ("10", "50")])}
        return Entries(day, self.any(PROCEDURES), standard, readings)

    def change_to(self, work):
        entries, kind = work.entries, self.weighted(LIKE_WORDING) if work.wording_only else "anything"
        free = [nominal for nominal in NOMINALS if nominal not in entries.readings]
        empty = [nominal for nominal, text in entries.readings.items() if not text]
        if not entries.readings:
            return Change("new point", None, self.any(free))
        nominal = self.any(empty or entries.readings)
        if kind == "anything":
            kind = "reading" if empty and self.usually(True, False, odds=3) else self.weighted(CHANGES)
        match kind:
            case "remarks":
                return Change(kind, work.remarks, f"Remark {next(self.count)}")
            case "procedure":
                standard = self.usually(self.other(STANDARDS, entries.standard), entries.standard, odds=5)
                return Change(kind, entries.procedure, self.other(PROCEDURES, entries.procedure), standard=standard)
            case "new point" if free:
                return Change(kind, None, self.any(free))
            case "nominal" if free:
                return Change(kind, nominal, self.any(free))
            case "removed point":
                return Change(kind, nominal, None)
            case _ if kind in VALUES:
                return Change(kind, getattr(entries, kind), self.other(VALUES[kind], getattr(entries, kind)))
        old = entries.readings[nominal]
        texts = [f"{nominal}.020", f"{nominal}.0100", f"{nominal}.09", *[""] * bool(old)]
        return Change("reading", old, self.other(texts, old), nominal)

    def first_calibration(self, standard):
        return Calibration(f"K-{next(self.count):03}", standard, day=-300, until=100)

    def new_calibration(self):
        calibration = self.first_calibration(self.any(STANDARDS))
        calibration.day = self.usually(self.any(CALIBRATION_DAYS), FUTURE)
        calibration.until = self.usually(100, calibration.day + 100, odds=4)
        calibration.out_of_tolerance = self.any([False, True])
        calibration.offset = self.usually(OFFSETS[0], self.any(OFFSETS[1:]), odds=2)
        calibration.nominals = self.usually(NOMINALS, NOMINALS[:2], odds=4)
        return calibration

    def calibration(self):
        """The more work rests on it, the likelier."""
        every = [each for standard in self.model.standards.values() for each in standard.calibrations]
        return self.any(every + [certificate.rests_on for certificate in self.model.in_force[-5:]])

    def correction_of(self, calibration):
        choices = {
            "offset": OFFSETS,
            "out_of_tolerance": (False, True),
            "day": [day for day in (-300, *CALIBRATION_DAYS) if day <= calibration.until],
            "until": [day for day in (100, -100, 80) if day >= calibration.day],
        }
        name = self.any(choices)
        return name, self.other(choices[name], getattr(calibration, name))
