from dataclasses import replace
from datetime import date, datetime
from typing import ClassVar, Self
from zoneinfo import ZoneInfo, available_timezones

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from accounts.rules import AgreedRule
from accounts.smtp import Recipient
from accounts.twins import Mergeable, Named, merged_index
from audit.keys import Key, same


def time_zones() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in _TIME_ZONES]


_ADDRESS = r"^https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:[0-9]{1,5})?/?\Z"
# All that an e-mail address can hold without quotation marks, since an invited user's address is their username.
_USERNAME = RegexValidator(
    r"^[\w.@+'!#$%&*/=?^`{|}~-]+\Z", _("Use letters, digits and the signs of an e-mail address, without spaces.")
)
_TIME_ZONES = sorted(name for name in available_timezones() if "/" in name or name == "UTC")


class Lab(models.Model):
    """The one lab that an installation serves: its profile and its policies."""

    class Totp(models.TextChoices):
        NOBODY = "nobody", _("Nobody: each user decides")
        STAFF = "staff", _("The lab’s staff")
        EVERYONE = "everyone", _("Staff and customers")

    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), max_length=500)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=40, blank=True)
    public_url = models.CharField(
        _("public address"),
        max_length=120,
        blank=True,
        validators=[RegexValidator(_ADDRESS, _("Give an address such as https://lab.example.org, without a path."))],
        help_text=_("Where customers reach this site, for QR codes and e-mail. Empty means the address it serves at."),
    )
    time_zone = models.CharField(_("time zone"), max_length=60, choices=time_zones, default="UTC")
    accreditation_body = models.CharField(_("accreditation body"), max_length=200, blank=True)
    accreditation_number = models.CharField(
        _("accreditation number"),
        max_length=60,
        blank=True,
        help_text=_("Printed only on certificates with a result inside the accredited scope."),
    )
    certificate_prefix = models.CharField(
        _("certificate prefix"),
        max_length=12,
        default="C",
        validators=[RegexValidator(r"^[A-Za-z0-9][A-Za-z0-9-]*\Z", _("Use letters, digits and hyphens."))],
        help_text=_("Numbers are the prefix, the year and a count, such as C-2027-0001."),
    )
    round_up = models.BooleanField(
        _("always round U up"), default=False, help_text=_("Otherwise U is rounded to the nearest two digits.")
    )
    self_approval = models.BooleanField(
        _("one-person lab"), default=False, help_text=_("Whoever entered readings may also approve them.")
    )
    totp_required = models.CharField(
        _("two-step sign-in is required of"),
        max_length=10,
        choices=Totp,
        default=Totp.NOBODY,
        help_text=_("They must set up an authenticator app before they see another page."),
    )
    idle_minutes = models.PositiveSmallIntegerField(
        _("idle time-out in minutes"),
        default=60,
        validators=[MinValueValidator(5), MaxValueValidator(1440)],
        help_text=_("Whoever does nothing for this long is signed out. From 5 to 1440."),
    )
    is_demo = models.BooleanField(default=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_lab")]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.accreditation_number and not self.accreditation_body:
            raise ValidationError({"accreditation_body": _("Name the body that gave this accreditation.")})

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))


class Customer(Mergeable, AgreedRule):
    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), max_length=500, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    prints_due_date = models.BooleanField(
        _("has agreed to due dates on certificates and labels"),
        default=False,
        help_text=_("Without the customer's agreement, ISO/IEC 17025 allows no interval on either."),
    )

    NAME_FIELDS = ("name",)
    TWIN_MESSAGE = _("There is a customer of this name already. Add the town to tell two apart.")

    class Meta:
        ordering = [Key("name")]
        indexes = [merged_index("customers")]
        constraints = [
            models.UniqueConstraint(fields=["name"], condition=models.Q(merged_into=None), name="one_customer_a_name")
        ]

    def __str__(self) -> str:
        return self.name

    def namesakes(self) -> models.QuerySet[Self]:
        return type(self).objects.filter(same(self.name, "name"))


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    TECHNICIAN = "technician", _("Technician")
    QA = "qa", _("QA manager")
    CUSTOMER = "customer", _("Customer")


class User(Named, AbstractBaseUser):
    """A member of staff with any of the lab's roles, or a customer's contact with that role alone."""

    username = models.CharField(_("username"), max_length=150, unique=True, validators=[_USERNAME])
    name = models.CharField(_("full name"), max_length=200, help_text=_("As it is printed on certificates."))
    email = models.EmailField(_("e-mail"), blank=True)
    roles = models.JSONField(_("roles"), default=list)
    customer = models.ForeignKey(
        Customer, models.PROTECT, null=True, blank=True, related_name="users", verbose_name=_("customer")
    )
    is_active = models.BooleanField(_("may sign in"), default=True)
    # Not editable, which also keeps them out of the trail.
    totp_key = models.CharField(max_length=32, blank=True, editable=False)
    totp_step = models.BigIntegerField(default=0, editable=False)
    sign_in_epoch = models.PositiveIntegerField(default=0, editable=False)

    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    USERNAME_FIELD = "username"
    NAME_FIELDS = ("username",)
    TWIN_MESSAGE = _("There is a user with this username already.")

    class Meta:
        ordering = [Key("name")]

    def __str__(self) -> str:
        return self.name

    def namesakes(self) -> models.QuerySet[Self]:
        return type(self).objects.filter(same(self.username, "username"))

    def clean(self) -> None:
        super().clean()
        if not isinstance(self.roles, list) or any(role not in Role.values for role in self.roles):
            raise ValidationError({"roles": _("Choose from: %s.") % ", ".join(Role.values)})
        if self.has(Role.CUSTOMER) and len(set(self.roles)) > 1:
            raise ValidationError({"roles": _("A customer's user cannot also have a role in the lab.")})
        if self.has(Role.CUSTOMER) and not self.customer_id:
            raise ValidationError({"customer": _("Choose the customer whose certificates this user may see.")})
        if self.customer_id and not self.has(Role.CUSTOMER):
            raise ValidationError({"customer": _("Leave this empty for the lab's own staff.")})

    def get_session_auth_hash(self) -> str:
        """Raising `sign_in_epoch` signs the user out everywhere, as a new password does."""
        signed = f"{self.password} {self.sign_in_epoch}"
        return salted_hmac("etalon.session", signed, algorithm="sha256").hexdigest()

    def has(self, *roles: str) -> bool:
        return self.is_active and any(role in self.roles for role in roles)

    @property
    def role_names(self) -> list[str]:
        return [str(role.label) for role in Role if role in self.roles]


class Token(models.Model):
    """An API token. Only its hash is kept, and its first characters so that its owner can tell it from others."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("name"), max_length=100, blank=True)
    begins_with = models.CharField(max_length=8)
    digest = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.name} ({self.begins_with}…)" if self.name else f"{self.begins_with}…"


class Message(models.Model):
    """An e-mail. Without a mail server it stays here, where an administrator can read it."""

    class State(models.TextChoices):
        UNSENT = "unsent", _("Not sent")
        SENT = "sent", _("Sent")
        PARTLY_SENT = "partly_sent", _("Sent to some")
        REFUSED = "refused", _("Refused")
        CANCELLED = "cancelled", _("Cancelled")

    key = models.CharField(max_length=200, unique=True)
    to = models.JSONField()
    subject = models.CharField(max_length=250)
    body = models.TextField()
    written_at = models.DateTimeField(default=timezone.now)
    # When the mail server had accepted every recipient.
    sent_at = models.DateTimeField(null=True)
    # The server's last answer about each address, as [state, time, reply]. `recipients` reads it.
    answers = models.JSONField(default=dict, db_default={})
    # From then on it goes to nobody who does not have it yet.
    cancelled_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["subject", "id"]),
            models.Index(fields=["id"], condition=models.Q(sent_at=None), name="unsent_messages"),
        ]

    def __str__(self) -> str:
        return self.subject

    @property
    def recipients(self) -> list[Recipient]:
        def recipient(address: str) -> Recipient:
            if address in self.answers:
                state, at, reply = self.answers[address]
                return Recipient(address, Recipient.State(state), datetime.fromisoformat(at), reply)
            # Release 0.1.0 kept no answers.
            return Recipient(address, Recipient.State.SENT, self.sent_at) if self.sent_at else Recipient(address)

        listed = [recipient(address) for address in self.to]
        dropped = (Recipient.State.UNSENT, Recipient.State.DEFERRED) if self.cancelled_at else ()
        return [replace(each, state=Recipient.State.CANCELLED) if each.state in dropped else each for each in listed]

    @property
    def state(self) -> State:
        states = {each.state for each in self.recipients}
        if Recipient.State.SENT in states:
            return self.State.SENT if len(states) == 1 else self.State.PARTLY_SENT
        if Recipient.State.CANCELLED in states:
            return self.State.CANCELLED
        return self.State.REFUSED if states == {Recipient.State.REFUSED} else self.State.UNSENT

    @property
    def first_sent_at(self) -> datetime | None:
        return min((each.at for each in self.recipients if each.at and each.state == each.State.SENT), default=None)
