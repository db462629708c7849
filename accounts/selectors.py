from django.db.models import QuerySet

from accounts.access import ADMINISTRATORS, STAFF, for_staff
from accounts.models import Customer, Lab, User
from audit.models import Event


def the_lab() -> Lab:
    return Lab.objects.get()


def customers(actor: User) -> QuerySet[Customer]:
    return Customer.objects.all() if actor.has(*STAFF) else Customer.objects.filter(users=actor)


def users(actor: User) -> QuerySet[User]:
    everyone = User.objects.select_related("customer")
    return everyone if actor.has(*ADMINISTRATORS) else everyone.filter(pk=actor.pk)


def user_signing_in(username: str) -> User | None:
    """The one with exactly this spelling; else the only one with the same name, leaving aside deactivated twins."""
    namesakes = list(User(username=username).namesakes())
    exact = [user for user in namesakes if user.username == username]
    meant = exact or [user for user in namesakes if user.is_active] or namesakes
    return meant[0] if len(meant) == 1 else None


def events(actor: User) -> QuerySet[Event]:
    return for_staff(actor, Event.objects.all())
