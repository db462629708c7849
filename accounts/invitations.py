"""Links by e-mail with which a person chooses their password: an invitation, or a reset."""

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import get_random_string, salted_hmac
from django.utils.translation import gettext as _

from accounts import lockout
from accounts.access import ADMINISTRATORS, require
from accounts.errors import Conflict
from accounts.mail import public_url, send_later
from accounts.models import Customer, Message, Role, User
from accounts.selectors import the_lab
from accounts.tokens import revoke_tokens
from audit.keys import same
from audit.services import record_event, save_recorded

_SECONDS_BETWEEN_RESETS = 600


@transaction.atomic
def invite(*, actor: User, customer: Customer, name: str, email: str) -> tuple[User, Message]:
    """A customer's contact, whose username is their address. One who has no password yet gets a new link."""
    require(actor, ADMINISTRATORS)
    username = email.strip().lower()
    namesakes = list(User(username=username).namesakes())
    waiting = [
        each for each in namesakes if each.customer == customer and each.is_active and not each.has_usable_password()
    ]
    user = next((each for each in waiting if each.username == username), None)
    user = user or next((each for each in waiting if each.username.lower() == username), None)
    if namesakes and not user:
        raise ValidationError({"email": _("There is a user with this address already. See the list of users.")})
    values = {"username": username, "name": name, "email": email.strip(), "roles": [Role.CUSTOMER.value]}
    try:
        user = save_recorded(
            actor=actor, record=user or User(customer=customer, password=make_password(None)), values=values
        )
    except ValidationError as error:
        faults = error.message_dict
        raise ValidationError({"email" if field == "username" else field: faults[field] for field in faults}) from None
    text = _(
        "%(lab)s invites you to its portal, where you find your instruments and their calibration certificates.\n\n"
        "Your username is %(username)s. Choose your password here:\n%(link)s\n\n"
        "The link works once, for %(days)d days.\n"
    )
    subject = _("Your access to %s") % the_lab().name
    key = f"invitation {user.pk} {get_random_string(12)}"
    message = send_later(to=[user.email], subject=subject, body=text % _names(user), key=key)
    if message is None:
        raise ValidationError({"email": _("Give the address to send the invitation to.")})
    record_event(actor=actor, action="invited", about=user)
    return user, message


@transaction.atomic
def request_reset(*, name: str) -> None:
    """`name` is a username or an address. The caller learns nothing, and a user gets one message in ten minutes."""
    text = _(
        "Someone asked for a new password for your account at %(lab)s.\n\n"
        "Your username is %(username)s. Choose a new password here:\n%(link)s\n\n"
        "The link works once, for %(days)d days. If you did not ask for it, do nothing: your password stays.\n"
    )
    period = int(timezone.now().timestamp()) // _SECONDS_BETWEEN_RESETS
    named = same(name, "username") | same(name, "email")
    for user in User.objects.filter(named, is_active=True).exclude(email=""):
        state = salted_hmac("etalon.reset", f"{user.password}{user.last_login}").hexdigest()[:12]
        subject, key = _("A new password for %s") % the_lab().name, f"reset {user.pk} {period} {state}"
        if send_later(to=[user.email], subject=subject, body=text % _names(user), key=key):
            record_event(actor=None, action="password reset requested", about=user)


def user_of_link(user_id: int, token: str) -> User | None:
    """None once the link has been used or has expired."""
    user = User.objects.filter(pk=user_id, is_active=True).first()
    return user if user and default_token_generator.check_token(user, token) else None


@transaction.atomic
def choose_password(*, user_id: int, token: str, password: str) -> User:
    """It ends the user's sign-ins and API tokens, in case someone else had the old password."""
    list(User.objects.select_for_update().filter(pk=user_id))
    if not (user := user_of_link(user_id, token)):
        raise Conflict(_("This link has been used, or has expired. Ask for a new one."))
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise ValidationError({"password": error.messages}) from None
    user.set_password(password)
    user.save(update_fields=["password"])
    record_event(actor=user, action="password changed", about=user, reason=_("With a link from an e-mail."))
    revoke_tokens(actor=user)
    lockout.forget_passwords(user.username)
    return user


def _names(user: User) -> dict[str, object]:
    path = reverse("password-choose", args=[user.pk, default_token_generator.make_token(user)])
    days = settings.PASSWORD_RESET_TIMEOUT // 86_400
    return {"lab": the_lab().name, "username": user.username, "link": public_url(path), "days": days}
