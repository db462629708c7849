"""A digital calibration certificate of PTB's schema, versions 3.x: the file, and who calibrated what and when."""

import re
from datetime import date
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from django.utils.translation import gettext as _

from instruments.importing.dcc_results import offers_in
from instruments.importing.dcc_text import descendants, name_of, text_at
from instruments.importing.dsi import children, tag
from instruments.importing.proposal import Proposal
from metrology import Refusal
from sheets.formats.decoding import decode

MAX_BYTES = 20 * 2**20
_MOST_ELEMENTS, _MOST_DEPTH = 200_000, 60
_ROOT = "digitalCalibrationCertificate"
_ACCREDITATION_NUMBER = re.compile(r"\bD-K-[0-9]{5}(-[0-9]{2}){1,2}\b")

# The schema has these four beside pass and fail, and defines none. A conditional fail lies beyond the limit (ILAC G8).
_UNCLEAR_VERDICTS = ("conditionalPass", "conditionalFail", "noPass", "noFail")
_NOT_PASSED = {"fail", "conditionalfail", "nopass"}


def is_dcc(content: bytes, name: str) -> bool:
    start = content[:20_000].replace(b"\0", b"")
    is_other_xml = name.lower().endswith(".xml") and not re.search(rb"Workbook|opendocument", start)
    return not content.startswith((b"%PDF", b"PK")) and (_ROOT.encode() in start or is_other_xml)


def read_dcc(content: bytes) -> Proposal:
    root = _parse(content)
    if tag(root) != _ROOT:
        raise Refusal("file", _("This XML file is not a digital calibration certificate."))
    data = next(iter(children(root, "administrativeData")), Element(""))
    items = [item for listed in children(data, "items") for item in descendants(listed, "item")]
    names = {item.get("id") or f"#{index}": _item_name(item) for index, item in enumerate(items)}
    offers, notes = offers_in(root, names)
    if not offers:
        raise Refusal("file", " ".join([_("The certificate states no values with an uncertainty."), *notes[:3]]))
    if not root.get("schemaVersion", "").startswith("3."):
        notes.append(_("Its schema is not of version 3. Check every figure against the issuer's document."))
    if descendants(root, "Signature"):
        notes.append(_("It is signed. Etalon does not check that signature."))
    statements = descendants(data, "statement")
    accreditation = _accreditation(statements)
    is_institute = any(
        "CIPM" in text_at(each, "convention") and text_at(each, "valid") != "false" for each in statements
    )
    recalibration = [each for each in statements if "recalibration" in each.get("refType", "").lower()]
    stated = " ".join(each.text or "" for each in descendants(root, "conformity", "conformityXMLList"))
    verdicts = set(stated.casefold().split())
    if unclear := [name for name in _UNCLEAR_VERDICTS if name.casefold() in verdicts]:
        note = _("The file states conformity as %s. Look up the issuer’s decision rule, and check “out of tolerance”.")
        notes.append(note % ", ".join(unclear))
    contact = next(iter(descendants(next(iter(children(data, "calibrationLaboratory")), Element("")), "contact")), None)
    return Proposal(
        offers,
        is_dcc=True,
        number=text_at(data, "coreData", "uniqueIdentifier"),
        issuer="" if contact is None else name_of(contact),
        issuer_kind="national_institute" if is_institute else "accredited_lab" if accreditation else "",
        accreditation=accreditation,
        calibrated_on=_day(text_at(data, "coreData", "endPerformanceDate")),
        valid_until=_day(text_at(recalibration[0], "date")) if recalibration else None,
        out_of_tolerance=bool(verdicts & _NOT_PASSED),
        items=list(names.values()),
        identifications=[
            text_at(each, "value")
            for listed in children(data, "items")
            for each in descendants(listed, "identification")
        ],
        notes=notes,
    )


def _parse(content: bytes) -> Element:
    """Without a document type there are no entities, and nothing is ever fetched."""
    if len(content) > MAX_BYTES:
        raise Refusal("file", _("The file is larger than 20 MB."))
    builder, parser = TreeBuilder(), expat.ParserCreate(encoding="utf-8", namespace_separator="}")
    elements = depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal elements, depth
        elements, depth = elements + 1, depth + 1
        if elements > _MOST_ELEMENTS or depth > _MOST_DEPTH:
            raise Refusal("file", _("This XML file has too many elements, or nests them too deeply."))
        builder.start(name, attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name)

    def refuse_doctype(*_declaration: object) -> None:
        raise Refusal("file", _("The file has a DOCTYPE, which a digital calibration certificate never needs."))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse_doctype
    try:
        parser.Parse(_text(content).lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise Refusal(
            "file", _("The XML is damaged at line %d. Ask the issuer for the file again.") % error.lineno
        ) from None
    return builder.close()


def _text(content: bytes) -> str:
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([A-Za-z0-9._-]{1,30})", content)
    encoding = declared[1].decode() if declared else ""
    return decode(content, None if encoding.lower().startswith("utf") else encoding or None)[0]


def _item_name(item: Element) -> str:
    numbers = descendants(item, "identification")
    serial = next((each for each in numbers if text_at(each, "issuer") == "manufacturer"), next(iter(numbers), None))
    return ", ".join(filter(None, [name_of(item), "" if serial is None else text_at(serial, "value")]))


def _accreditation(statements: list[Element]) -> str:
    for statement in statements:
        if number := _ACCREDITATION_NUMBER.search(" ".join(statement.itertext())):
            return number[0]
    named = (text_at(each, "reference") for each in statements if "accredit" in each.get("refType", "").lower())
    return next(filter(None, named), "")


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        return None
