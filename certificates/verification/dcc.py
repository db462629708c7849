"""Whether the DCC inside a PDF says what its record says."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from lxml import etree

from calibration.evaluation.setting import Json
from certificates.dcc.elements import NAMESPACES, VERDICTS
from certificates.verification.recomputation import place_of

_TABLE = "dcc:results/dcc:result/dcc:data/dcc:list[@refType='gp_table1']"
_DEVIATION = "dcc:quantity[@refType='basic_measurementError']"
_LISTS = "descendant::si:realListXMLList[not(ancestor::dcc:metaData)]"


def faults(snapshot: Json, xml: bytes) -> list[str]:
    root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
    message = _("%(place)s: the DCC has “%(found).80s” as %(name)s, and the record “%(due).80s”.")
    return [
        message % {"place": place, "name": name, "found": found, "due": due}
        for place, name, found, due in _pairs(snapshot, root)
        if found != due
    ]


def _pairs(snapshot: Json, root: Any) -> Iterator[tuple[str, str, str, str]]:
    number, measured = snapshot["number"], root.findall(".//dcc:measurementResult", NAMESPACES)
    yield number, _("the number"), _last(root, ".//dcc:uniqueIdentifier"), number
    serial = _last(root, ".//dcc:item//dcc:identification[@refType='basic_serialNumber']/dcc:value")
    yield number, _("the serial number"), serial, " ".join(snapshot["item"]["serial_number"].split())
    yield number, _("the number of sections"), str(len(measured)), str(len(snapshot["sections"]))
    for section, element in zip(snapshot["sections"], measured, strict=False):
        points = section["result"]["points"]
        for name, path in _columns(section["result"]).items() if points else ():
            due = [VERDICTS[point[name]] if name == "verdict" else point[name] or "NaN" for point in points]
            found = _last(element, f"{_TABLE}/{path}").split()
            if len(found) != len(due):
                yield place_of(section), name, " ".join(found), " ".join(due)
            else:
                yield from ((place_of(section, at), name, a, b) for at, a, b in zip(points, found, due, strict=True))


def _columns(result: Json) -> dict[str, str]:
    def values(ref_type: str) -> str:
        return f"dcc:quantity[@refType='{ref_type}']/{_LISTS}/si:valueXMLList"

    is_measure = result["points"][0]["value"] is not None
    sides = [side for side in ("lower", "upper") if result["rule"] and any(at[side] for at in result["points"])]
    return {
        "nominal": values("basic_nominalValue"),
        "value" if is_measure else "indication": values("basic_measuredValue"),
        **({} if is_measure else {"reference": values("basic_referenceValue")}),
        "deviation": values("basic_measurementError"),
        "U": f"{_DEVIATION}//si:valueExpandedMUXMLList",
        "k": f"{_DEVIATION}//si:coverageFactorXMLList",
        **({"verdict": f"{_DEVIATION}//dcc:conformityXMLList"} if result["rule"] else {}),
        **{side: f"{_DEVIATION}//*[@refType='basic_toleranceLimit{side.title()}']//si:valueXMLList" for side in sides},
    }


def _last(element: Any, path: str) -> str:
    """Where a figure is given in two units, the last is the printed one."""
    found = element.xpath(path, namespaces=NAMESPACES)
    return " ".join((found[-1].text or "").split()) if found else ""
