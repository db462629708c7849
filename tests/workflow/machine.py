"""Who does what next. The odds favour steps that can succeed, since faults hide behind several that did."""

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from tests.workflow import session_steps as sessions
from tests.workflow import standard_steps as standards
from tests.workflow.checks import check_everything, check_session
from tests.workflow.choices import Choices
from tests.workflow.lab import Lab
from tests.workflow.model import CUSTOMERS, INSTRUMENTS, QA_MANAGERS, STAFF, STANDARDS, Model
from tests.workflow.standards_model import Standard

ERRANDS = {
    "browse": 1,
    "calibrate": 6,
    "take_up_a_session": 2,
    "amend_the_results": 2,
    "amend_the_wording": 1,
    "withdraw": 1,
    "hand_over": 1,
    "meddle": 1,
    "cancel": 1,
    "enter_a_standards_certificate": 4,
    "correct_a_standards_certificate": 2,
    "withdraw_a_standards_certificate": 1,
}
WAYS = {
    "draft": {"submit": 9, "change": 10, "leave": 1},
    "submitted": {"approve": 8, "return": 2, "leave": 1, "meddle": 1},
}
LONGEST_ERRAND = 10


class Workflow(RuleBasedStateMachine):
    """An errand is one step or several. The records are compared with the model after each step."""

    def __init__(self, records, run_jobs, tally):
        super().__init__()
        owners = dict(zip(INSTRUMENTS, CUSTOMERS, strict=True))
        self.model = Model(owners, {name: Standard(name) for name in STANDARDS})
        self.lab = Lab(self.model, records, run_jobs, tally)
        self.savepoint = transaction.savepoint()

    def teardown(self):
        transaction.set_rollback(False)
        transaction.savepoint_rollback(self.savepoint)
        transaction.savepoint_commit(self.savepoint)

    @initialize(data=st.data())
    def begin(self, data):
        self.choose = Choices(data, self.model)
        for name in STANDARDS:
            standards.enter(self.lab, QA_MANAGERS[0], self.choose.first_calibration(name), release=True)
        self.calibrate()

    @rule()
    def run_an_errand(self):
        """The only rule. Hypothesis leaves out half of its rules in an average example, and these need one another."""
        getattr(self, self.choose.weighted(ERRANDS))()

    def step(self, step, *arguments):
        self.lab.trail_is_down |= self.choose.usually(False, True, odds=30)
        outcome = step(self.lab, *arguments)
        self.lab.run_jobs()
        check_everything(self.lab)
        return outcome

    def browse(self):
        if self.model.works:
            check_session(self.lab, self.choose.any(self.model.works))

    def calibrate(self):
        choose = self.choose
        self.carry_on(self.step(sessions.open_work, choose.worker(), choose.any(INSTRUMENTS), choose.entries()))

    def take_up_a_session(self):
        if in_hand := self.model.in_hand:
            self.carry_on(self.choose.any(in_hand))

    def amend_the_results(self, wording_only=False):
        choose = self.choose
        if self.model.certificates:
            work = self.step(sessions.amend, choose.worker(), choose.certificate(), choose.reason(), wording_only)
            if work and choose.usually(True, False, odds=6):
                self.move(work, "change")
            self.carry_on(work)

    def amend_the_wording(self):
        self.amend_the_results(wording_only=True)

    def withdraw(self):
        if self.model.certificates:
            self.step(
                sessions.withdraw_certificate, self.choose.reviewer(), self.choose.certificate(), self.choose.reason()
            )

    def hand_over(self):
        instrument = self.choose.any(INSTRUMENTS)
        buyer = self.choose.other(CUSTOMERS, self.model.owners[instrument])
        self.step(sessions.hand_over, self.choose.worker(), instrument, buyer)

    def meddle(self):
        if self.model.works:
            self.move(self.choose.any(self.model.works), "meddle")

    def cancel(self):
        if in_hand := self.model.in_hand:
            self.move(self.choose.any(in_hand), "cancel")

    def enter_a_standards_certificate(self):
        choose = self.choose
        calibration, who = choose.new_calibration(), choose.any(STAFF)
        release = choose.usually(who in QA_MANAGERS, who not in QA_MANAGERS)
        if self.step(standards.enter, who, calibration, release) and not release and choose.usually(True, False):
            self.step(standards.release, choose.reviewer(), calibration, choose.age())
        self.follow_up(calibration)

    def correct_a_standards_certificate(self):
        choose = self.choose
        calibration = choose.calibration()
        name, value = choose.correction_of(calibration)
        self.step(standards.correct, choose.reviewer(), calibration, name, value, choose.reason(), choose.age())
        if calibration.state == "draft":
            self.step(standards.release, choose.reviewer(), calibration, choose.age())
        self.follow_up(calibration)

    def withdraw_a_standards_certificate(self):
        choose = self.choose
        calibration = choose.calibration()
        self.step(standards.withdraw, choose.reviewer(), calibration, choose.reason(), choose.age())
        self.follow_up(calibration)

    def follow_up(self, calibration):
        """Work goes on while the news is fresh. Then a quarantine mostly ends, or the lab would soon stand still."""
        standard = self.model.standards[calibration.standard]
        if not standard.is_quarantined:
            return self.take_up_a_session()
        self.choose.any([self.amend_the_wording] * 3 + [self.amend_the_results, self.take_up_a_session])()
        if self.choose.usually(True, False, odds=2):
            self.step(standards.let_the_work_stand, self.choose.reviewer(), standard)
        return None

    def carry_on(self, work):
        for _ in range(LONGEST_ERRAND):
            if not (work and work.is_open):
                return
            way = self.choose.weighted(WAYS[work.state])
            if way == "leave":
                return
            is_hopeless = way in ("submit", "approve") and not self.model.is_complete(work)
            self.move(work, way)
            if is_hopeless or (way == "approve" and work.authors >= set(QA_MANAGERS)):
                return

    def move(self, work, way):
        choose = self.choose
        match choose.any(["change", "submit", "return", "approve", "cancel"]) if way == "meddle" else way:
            case "change":
                reason = choose.usually(choose.reason(), "", odds=5)
                self.step(sessions.change_work, choose.worker(), work, choose.change_to(work), reason, choose.age())
            case "submit":
                self.step(sessions.submit, choose.worker(), work, choose.age())
            case "return":
                who = choose.usually(choose.any(QA_MANAGERS), choose.worker(), odds=3)
                self.step(sessions.send_back, who, work, choose.reason(), choose.age())
            case "approve":
                self.step(sessions.approve, choose.reviewer(), work, choose.age())
            case "cancel":
                self.step(sessions.cancel, choose.worker(), work, choose.reason(), choose.age())
