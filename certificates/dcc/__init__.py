"""PTB's digital calibration certificate, version 3.3.0, with the figures that the PDF prints."""

from lxml import etree

from calibration.evaluation.setting import Json
from certificates.dcc.administrative import administrative_data
from certificates.dcc.elements import DCC
from certificates.dcc.results import measurement_results

_SCHEMA = {
    "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation": "https://ptb.de/dcc https://ptb.de/dcc/v3.3.0/dcc.xsd"
}


def dcc_of(snapshot: Json) -> bytes:
    parts = administrative_data(snapshot), measurement_results(snapshot)
    root = DCC.digitalCalibrationCertificate(_SCHEMA, *parts, schemaVersion="3.3.0")
    return etree.tostring(root, encoding="utf-8", xml_declaration=True, pretty_print=True)
