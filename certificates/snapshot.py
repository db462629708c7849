"""All that a certificate says and rests on, as plain JSON. Documents are made from this alone."""

from functools import partial

from dateutil.relativedelta import relativedelta
from django.urls import reverse

from accounts.mail import public_url
from accounts.models import Lab
from calibration.basis import SOFTWARE_VERSION
from calibration.evaluation.setting import Json
from calibration.models import ScopeLine, Session
from calibration.selectors.changes import observers, with_originals
from calibration.selectors.sessions import final_sections, live_sections
from certificates import preferences
from certificates.chain import chain_of
from certificates.changes import changes_between
from certificates.former_customers import without_former_customers
from certificates.models import Certificate
from certificates.record import FORMAT, readable
from instruments.due import due_on

_WRITTEN = ("place", "item_condition", "departures", "remarks")
_AS_ENTERED = (*_WRITTEN, "temperature", "humidity", "pressure", "annex")


def take_snapshot(session: Session, lab: Lab) -> Json:
    """Of a session that is up to date. Until it is `numbered` it is a draft."""
    sections = list(live_sections(session))
    final = final_sections(sections)
    validity = [months for section in sections if (months := section.procedure.parsed.validity_months)]
    kind = Certificate.Kind.CALIBRATION
    if validity:
        kind = Certificate.Kind.VERIFICATION if session.verdict == "pass" else Certificate.Kind.REJECTION
    verified = kind == Certificate.Kind.VERIFICATION
    in_scope = any(point.get("in_scope") for section in sections for point in section.result["points"])
    accredited = bool(session.header["lab"]["accreditation_number"]) and not lab.is_demo
    people = observers(session).order_by("name").values_list("name", flat=True).distinct()
    instrument = session.instrument
    is_sound = kind == Certificate.Kind.CALIBRATION and session.verdict not in ("fail", "conditional_fail")
    interval = instrument.interval if is_sound else None
    due = due_on(session.performed_on, interval).isoformat() if interval else None
    snapshot: Json = {
        "format": FORMAT,
        "software": SOFTWARE_VERSION,
        "number": "",
        "verify_url": "",
        "look": preferences.look(),
        "country": preferences.country(lab),
        "embeds_record": preferences.the_settings().embeds_record,
        "signer": preferences.signing_key().facts(),
        "kind": kind.value,
        **session.header,
        **{name: getattr(session, name) for name in _AS_ENTERED},
        "session": session.number,
        "received_on": session.received_on and session.received_on.isoformat(),
        "performed_on": session.performed_on.isoformat(),
        "issued_on": lab.today().isoformat(),
        "performed_by": list(people),
        "approved_by": session.approved_by.name if session.approved_by else "",
        "verdict": session.verdict,
        "mark_number": session.mark_number if verified else "",
        # The last day on which it holds.
        "valid_until": (session.performed_on + relativedelta(months=min(validity), days=-1)).isoformat()
        if verified
        else None,
        # ISO/IEC 17025 7.8.4.3 allows no interval without the customer's agreement; 6.4.8 asks for one on own labels.
        "due_on": due if instrument.owner and instrument.owner.prints_due_date else None,
        "own_due_on": None if instrument.owner else due,
        "chain": chain_of(sections),
        "amendment": None,
        "accreditation_mark": accredited and in_scope,
        "marks_scope": accredited or ScopeLine.objects.exists(),
        "sections": [
            {
                "phase": section.phase,
                "is_final": section in final,
                "basis": section.basis,
                "result": section.result,
                "fit": section.fit if section.has_current_fit and "refusal" not in section.fit else None,
                "skipped": list(section.points.exclude(skip_reason="").values("nominal", "label", "skip_reason")),
            }
            for section in sections
        ],
    }
    if session.amends:
        old = readable(session.amends.certificate.snapshot)
        *_later, first_approved = with_originals(session)
        first = old if first_approved == session.amends else readable(first_approved.certificate.snapshot)
        # Work does not become accredited by being amended.
        snapshot["marks_scope"] = first["marks_scope"]
        snapshot["accreditation_mark"] &= first["accreditation_mark"]
        if session.keeps_results:
            snapshot |= {name: old[name] for name in ("chain", "marks_scope", "performed_by")}
        for_its_customer = partial(without_former_customers, replaced=session.amends.certificate, header=session.header)
        snapshot |= {name: for_its_customer(snapshot[name]) for name in _WRITTEN}
        reason = for_its_customer(session.amendment_reason)
        about = {"replaces": old["number"], "issued_on": old["issued_on"], "reason": reason}
        snapshot["amendment"] = about | changes_between(old, snapshot)
    return snapshot


def numbered(snapshot: Json, number: str, token: str) -> Json:
    return snapshot | {"number": number, "verify_url": public_url(reverse("verify", args=[token]))}
