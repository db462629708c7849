"""What the customer is told by e-mail. A message names the certificate and the item, and holds no results."""

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.mail import addresses_of, public_url, send_later
from certificates.models import PASSED_ON, Certificate


def tell_of_issue(certificate: Certificate) -> None:
    """Once its PDF can be downloaded."""
    names = _names(certificate)
    paragraphs = [_("%(lab)s has issued %(number)s for your %(item)s.") % names]
    subject = _("%(kind)s %(number)s is ready") % names
    if (replaced := certificate.replaces) and replaced.holder == certificate.holder:
        names |= {"old": replaced.number, "reason": certificate.snapshot["amendment"]["reason"]}
        subject = _("%(kind)s %(number)s replaces %(old)s") % names
        paragraphs += [_("It replaces %(old)s, which must no longer be used. Reason: %(reason)s") % names]
    paragraphs += [
        _("Sign in to download it:\n%(page)s") % names,
        _("Anyone can check its status here:\n%(check)s") % names,
    ]
    _send(certificate, "issued", subject, paragraphs)


def tell_former_customer(superseded: Certificate) -> None:
    """If its amendment goes to someone else, in the words of their portal."""
    if superseded.replaced_by.holder != superseded.holder:
        tell_of_retraction(superseded, str(PASSED_ON))


def tell_of_retraction(certificate: Certificate, reason: str) -> None:
    names = _names(certificate) | {"reason": reason}
    paragraphs = [
        _("%(lab)s has withdrawn %(number)s for your %(item)s. It must no longer be used.") % names,
        _("Reason: %(reason)s") % names,
        _("Please consider whether measurements that relied on it are affected.\n%(page)s") % names,
    ]
    _send(certificate, "retracted", _("%(kind)s %(number)s is withdrawn") % names, paragraphs)


def _names(certificate: Certificate) -> dict[str, str]:
    snapshot = certificate.snapshot
    return {
        "lab": snapshot["lab"]["name"],
        "kind": certificate.get_kind_display(),
        "number": certificate.number,
        "item": _("%(description)s (%(maker)s %(model)s, serial number %(serial_number)s)") % snapshot["item"],
        "page": public_url(reverse("certificate", args=[certificate.pk])),
        "check": snapshot["verify_url"],
    }


def _send(certificate: Certificate, event: str, subject: str, paragraphs: list[str]) -> None:
    if holder := certificate.holder:
        to, key = addresses_of(holder), f"certificate {certificate.pk} {event}"
        send_later(to=to, subject=subject, body="\n\n".join(paragraphs) + "\n", key=key)
