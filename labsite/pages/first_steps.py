"""The way from an empty lab to its first certificate."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import ADMINISTRATORS, BENCH, MANAGERS, REVIEWERS, STAFF, Roles
from accounts.models import Role, User
from accounts.selectors import customers, the_lab
from calibration.selectors.sessions import review_queue
from instruments.models import StandardCertificate
from instruments.selectors import instruments, ranges, standard_certificates


@dataclass(frozen=True)
class Step:
    """A user who may not take the step gets no `url`, and is told `who` may."""

    text: str
    is_done: bool
    is_next: bool
    url: str
    import_url: str
    who: str


def first_steps(user: User) -> list[Step]:
    certified = standard_certificates(user)
    released = certified.filter(state=StandardCertificate.State.RELEASED)
    way: list[tuple[str, bool, Roles, str, str]] = [
        (_("Add a technician and a QA manager"), _can_approve(), ADMINISTRATORS, "users", ""),
        (_("Enter a standard with its certificate"), certified.exists(), MANAGERS, "standards", "standards"),
        (_("Check that certificate and release it"), released.exists(), REVIEWERS, "standards", ""),
        (_("Add a customer"), customers(user).exists(), STAFF, "customer-new", "customers"),
        (
            _("Describe an instrument type, with its ranges and MPE"),
            ranges(user).exists(),
            STAFF,
            "instrument-type-new",
            "instrument-types",
        ),
        (
            _("Register an instrument"),
            instruments(user).filter(standard=None).exists(),
            STAFF,
            "instrument-new",
            "instruments",
        ),
        (_("Open a session, enter readings and submit it"), review_queue(user).exists(), BENCH, "session-new", ""),
        (_("Review and approve it"), False, REVIEWERS, "review-queue", ""),
    ]
    first_open = next(text for text, is_done, *_rest in way if not is_done)
    return [
        Step(
            text=text,
            is_done=is_done,
            is_next=text == first_open,
            url=reverse(page) if user.has(*roles) else "",
            import_url=reverse("import-new", args=[kind]) if kind and user.has(*roles) else "",
            who=" / ".join(str(role.label) for role in roles),
        )
        for text, is_done, roles, page, kind in way
    ]


def _can_approve() -> bool:
    """Someone must enter readings and someone else approve them, unless it is a one-person lab."""
    bench = [person for person in User.objects.filter(customer=None) if person.has(*BENCH)]
    return any(person.has(Role.QA) for person in bench) and (len(bench) > 1 or the_lab().self_approval)
