"""Whose the refTypes of a DCC are. The schema asks for a namespace and a link to where each is defined."""

from certificates.dcc.elements import DCC, Element, content, name

# A DCC is declared to be in English, and programs read these, so they are not translated.
_OWN = {
    "etalon_condition": "a condition of measurement that has a value at each point.",
    "etalon_hysteresis": "the deviation at a falling point minus that at the rising point; NaN at other points.",
    "etalon_curve": "a correction curve, as a formula and as a table.",
    "etalon_curveIndication": "the indications at which the curve is tabulated.",
    "etalon_curveCorrection": "what is to be added to each indication, with the uncertainty of the curve alone.",
}
_PUBLIC = (
    ("basic", "refTypes that all fields share (DKD and PTB)", "https://digilab.ptb.de/dkd/refType/vocab/"),
    ("gp", "refTypes of PTB's good-practice examples", "https://dccwiki.ptb.de/"),
)
_OWN_ID = "etalon-refTypes"


def ref_type_definitions() -> Element:
    """Etalon's own are defined in the DCC itself, so their link points into it."""
    meanings = content("description", *(f"{ref_type}: {meaning}" for ref_type, meaning in _OWN.items()))
    meanings.set("id", _OWN_ID)
    public = (
        DCC.refTypeDefinition(name(title), DCC.namespace(start), DCC.link(link)) for start, title, link in _PUBLIC
    )
    own = name("refTypes of the software Etalon"), meanings, DCC.namespace("etalon"), DCC.link(f"#{_OWN_ID}")
    return DCC.refTypeDefinitions(*public, DCC.refTypeDefinition(*own))
