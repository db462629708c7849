"""The way from an empty lab to its first certificate."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, BENCH, MANAGERS, REVIEWERS, STAFF, Roles
from accounts.models import Role, User
from accounts.selectors import customers, the_lab
from calibration.selectors.sessions import review_queue
from instruments.models import StandardCertificate
from instruments.selectors import instruments, ranges, standard_certificates, standards


@dataclass
class Step:
    """`url` is the very page on which the step is taken, and `imported` the kind of file that can take its place."""

    text: str
    advice: str
    is_done: bool
    roles: Roles
    url: str
    imported: str = ""
    is_next: bool = False
    is_allowed: bool = False


def first_steps(user: User) -> list[Step]:
    steps = [_people(), *_standard(user), *_instrument(user), *_calibration(user)]
    next(step for step in steps if not step.is_done).is_next = True
    for step in steps:
        step.is_allowed = user.has(*step.roles)
    return steps


def _people() -> Step:
    bench = [person for person in User.objects.filter(customer=None) if person.has(*BENCH)]
    return Step(
        _("Add a technician and a QA manager"),
        _(
            "One enters readings, and the other approves them. If you work alone, give yourself the QA manager’s role"
            " and tick “One-person lab” under Profile and policies."
        ),
        any(person.has(Role.QA) for person in bench) and (len(bench) > 1 or the_lab().self_approval),
        ADMINISTRATORS,
        reverse("user-new"),
    )


def _standard(user: User) -> list[Step]:
    standard, certified = standards(user).first(), standard_certificates(user)
    draft = certified.filter(state=StandardCertificate.State.DRAFT).first()
    return [
        Step(
            _("Enter a standard with its certificate"),
            _("What you measure against, such as a set of gauge blocks, with the values that its certificate states."),
            certified.exists(),
            MANAGERS,
            reverse("standard-certificate-new", args=[standard.pk]) if standard else reverse("standard-new"),
            "standards",
        ),
        Step(
            _("Check that certificate and release it"),
            _("Compare what was entered with the issuer’s document. Until then no session can use the standard."),
            certified.filter(state=StandardCertificate.State.RELEASED).exists(),
            REVIEWERS,
            reverse("standard-certificate", args=[draft.pk]) if draft else reverse("standards"),
        ),
    ]


def _instrument(user: User) -> list[Step]:
    return [
        Step(
            _("Add a customer"),
            _("The certificate names them as the instrument’s owner."),
            customers(user).exists(),
            STAFF,
            reverse("customer-new"),
            "customers",
        ),
        Step(
            _("Describe an instrument type"),
            _("The maker’s model, with the ranges and the maximum permissible error (MPE) of its data sheet."),
            ranges(user).exists(),
            STAFF,
            reverse("instrument-type-new"),
            "instrument-types",
        ),
        Step(
            _("Register an instrument"),
            _("Its type, serial number and owner. A technician can also do this while opening a session."),
            instruments(user).filter(standard=None).exists(),
            STAFF,
            reverse("instrument-new"),
            "instruments",
        ),
    ]


def _calibration(user: User) -> list[Step]:
    submitted = review_queue(user).first()
    return [
        Step(
            _("Open a session, enter readings and submit it"),
            _("Begin with the serial number. The two general procedures, direct and simultaneous, suit most kinds."),
            submitted is not None,
            BENCH,
            reverse("session-new"),
        ),
        Step(
            _("Review and approve it"),
            _("Look at the draft of the certificate first: once it is issued, it never changes."),
            False,
            REVIEWERS,
            reverse("review", args=[submitted.pk]) if submitted else reverse("review-queue"),
        ),
    ]
