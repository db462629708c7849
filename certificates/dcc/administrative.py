"""A DCC's first half: who, what, when, and the statements."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calibration.evaluation.setting import Json
from certificates.dcc.elements import DCC, VERDICTS, Element, content, given, identification, name, text
from certificates.dcc.ref_types import ref_type_definitions
from certificates.models import Certificate
from certificates.statements import on_conformity, on_uncertainty


def administrative_data(snapshot: Json) -> Element:
    lab, customer = snapshot["lab"], snapshot["customer"] or snapshot["lab"]
    code = lab["accreditation_number"] if snapshot["accreditation_mark"] else ""
    measured = (
        DCC.respPerson(DCC.person(name(person)), DCC.role(_("Measured by"))) for person in snapshot["performed_by"]
    )
    return DCC.administrativeData(
        DCC.dccSoftware(DCC.software(name("Etalon"), DCC.release(snapshot["software"]))),
        ref_type_definitions(),
        _core_data(snapshot),
        DCC("items", _item(snapshot)),
        DCC.calibrationLaboratory(*given("calibrationLaboratoryCode", code), _contact("contact", lab)),
        DCC.respPersons(
            DCC.respPerson(
                DCC.person(name(snapshot["approved_by"])), DCC.role(_("Authorised by")), DCC.mainSigner("true")
            ),
            *measured,
        ),
        _contact("customer", customer),
        DCC.statements(*_statements(snapshot)),
    )


def _core_data(snapshot: Json) -> Element:
    core = DCC.coreData(
        DCC.countryCodeISO3166_1(snapshot["country"]),
        DCC.usedLangCodeISO639_1("en"),
        DCC.mandatoryLangCodeISO639_1("en"),
        DCC.uniqueIdentifier(snapshot["number"]),
        *given("receiptDate", snapshot["received_on"]),
        DCC.beginPerformanceDate(snapshot["performed_on"]),
        DCC.endPerformanceDate(snapshot["performed_on"]),
        DCC.performanceLocation("other" if snapshot["place"] else "laboratory"),
        DCC.issueDate(snapshot["issued_on"]),
    )
    if amendment := snapshot["amendment"]:
        replaced = DCC.typeOfChange("substituted"), DCC.replacedUniqueIdentifier(amendment["replaces"])
        core.append(DCC.reportAmendedSubstituted(*replaced))
    return core


def _item(snapshot: Json) -> Element:
    item, condition = snapshot["item"], snapshot["item_condition"]
    return DCC.item(
        name(item["description"]),
        *([content("description", _("Condition on receipt: %s") % condition)] if condition else []),
        DCC.manufacturer(name(item["maker"])),
        *given("model", item["model"]),
        DCC.identifications(
            *identification("manufacturer", _("Serial number"), item["serial_number"], "basic_serialNumber"),
            *identification("owner", _("Asset tag"), item["asset_tag"]),
        ),
    )


def _contact(tag: str, party: Json) -> Element:
    """An address is kept as it was written, so it is not split into street and city."""
    reach = *given("eMail", party.get("email")), *given("phone", party.get("phone"))
    return DCC(tag, name(party["name"]), *reach, DCC.location(content("further", party["address"])))


def _statement(title: object, *paragraphs: object, before: list[Element] | None = None, ref_type: str = "") -> Element:
    parts = name(title), *(before or []), content("declaration", *paragraphs)
    return DCC.statement(*parts, {"refType": ref_type} if ref_type else {})


def _statements(snapshot: Json) -> Iterator[Element]:
    lab, sections = snapshot["lab"], snapshot["sections"]
    yield _statement(
        Certificate.Kind(snapshot["kind"]).label,
        _("The results relate only to the item named, at the time of the work."),
        _("This is the machine-readable form of a signed PDF. The link says whether it is still valid."),
        before=[DCC.link(snapshot["verify_url"])],
    )
    if lab["is_demo"]:
        yield _statement(_("Demonstration"), _("This is a demonstration. It is not valid for any purpose."))
    if snapshot["accreditation_mark"]:
        accredited = _("Accredited by %(accreditation_body)s, %(accreditation_number)s.") % lab
        yield _statement(_("Accreditation"), accredited, before=[DCC.norm("ISO/IEC 17025")])
    traceable = _("The results are traceable to the SI through the measuring equipment and its certificates.")
    yield _statement(_("Traceability"), traceable, before=[DCC.traceable("true")])
    if paragraphs := on_uncertainty(sections):
        norms = [DCC.norm("JCGM 100"), DCC.norm("EA-4/02")]
        yield _statement(_("Uncertainty"), *paragraphs, before=norms, ref_type="basic_uncertainty")
    if snapshot["verdict"]:
        which = _("For the item as it left the laboratory. Each result names its specification and decision rule.")
        conformity = _statement(_("Conformity"), which, on_conformity(sections), ref_type="basic_conformity")
        conformity.append(DCC.conformity(VERDICTS[snapshot["verdict"]]))
        yield conformity
    if snapshot["due_on"]:
        due = _statement(_("Next calibration"), _("As agreed with the customer."), ref_type="basic_recalibration")
        due.append(DCC.date(snapshot["due_on"]))
        yield due
    if snapshot["valid_until"]:
        mark = [_("Verification mark %s") % snapshot["mark_number"]] if snapshot["mark_number"] else []
        valid = _statement(_("Valid until"), _("The instrument meets the requirements and is verified."), *mark)
        valid.append(DCC.date(snapshot["valid_until"]))
        yield valid
    if amendment := snapshot["amendment"]:
        changes = [f"{each['what']}: {each['old'] or '—'} → {each['new'] or '—'}" for each in amendment["listed"]]
        if amendment["more"]:
            changes.append(_("Further results that have changed: %d.") % amendment["more"])
        yield _statement(_("Amendment"), _("It replaces %(replaces)s. Reason: %(reason)s") % amendment, *changes)
    written = {"place": _("Place of the work"), "departures": _("Departures from the method"), "remarks": _("Remarks")}
    yield from (_statement(title, snapshot[field]) for field, title in written.items() if text(snapshot[field]))
