"""A verdict under any decision rule, with its risks."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.rules import Rule
from calibration.evaluation.setting import Json
from calibration.wording import rule_text
from labsite.pages.calculator import typed
from labsite.pages.calculator.figures import at_place, figure, percent, place_of
from labsite.pages.calculator.worksheet import Result, Worksheet, choice, entry
from metrology.conformity.request import RULES
from metrology.schema import read_number

_PROCESSES = {
    "unknown": _("Not known"),
    "share": _("Centred, with a known share in tolerance"),
    "normal": _("Normal, with a known mean and deviation"),
}


class ConformitySheet(Worksheet):
    kind = "conformity"
    lead = _("Whether a value conforms, and how likely the decision is wrong. Give all figures in one unit.")
    example = {"value": "0.25", "U": "0.1", "mpe": "0.3", "rule": "four_zone", "population": "share", "share": "95"}
    when = {
        "mpe": "limits=mpe",
        **dict.fromkeys(("lower", "upper"), "limits=own"),
        "r": "rule=guarded four_zone iso_14253",
        "q": "rule=verification",
        "minimum": "rule=probability",
        **dict.fromkeys(("accept_from", "accept_to"), "rule=own"),
        "share": "population=share",
        **dict.fromkeys(("mean", "sd"), "population=normal"),
    }
    homes = {
        "acceptance.lower": "accept_from",
        "acceptance.upper": "accept_to",
        "process.in_tolerance_probability": "share",
        "process.mean": "mean",
        "process.sd": "sd",
    }

    value = entry(_("Measured value or deviation"))
    U = entry(_("Expanded uncertainty U"))
    k = entry(_("Coverage factor k"), initial="2")
    limits = choice(_("Tolerance"), {"mpe": _("± MPE"), "own": _("A lower limit, an upper one, or both")})
    mpe = entry(_("MPE"))
    lower = entry(_("Lower limit"))
    upper = entry(_("Upper limit"))
    rule = choice(_("Decision rule"), {**{name: Rule(name).label for name in RULES}, "own": _("Own acceptance limits")})
    r = entry(_("Guard band over U"), initial="1")
    q = entry(_("Least MPE over U"), initial="3")
    minimum = entry(_("Least probability in %"), initial="95")
    accept_from = entry(_("Accept from"))
    accept_to = entry(_("Accept up to"))
    population = choice(_("The population of such items is"), _PROCESSES)
    share = entry(_("Truly in tolerance, in %"))
    mean = entry(_("Mean of the true values"))
    sd = entry(_("Their standard deviation"))

    def request(self) -> Json:
        request = {name: self.read(name) for name in ("value", "U", "k")}
        if self.cleaned_data["limits"] == "mpe":
            request["mpe"] = self.read("mpe")
        else:
            request["lower"] = self.read("lower", needed=False)
            request["upper"] = self.read("upper", needed=request["lower"] is None)
        return request | self._rule() | {"process": self._process()}

    def result(self, request: Json, answer: Json) -> Result:
        figures = {
            gettext("Values that pass"): _zone(answer["acceptance"], place_of(read_number(request["U"]))),
            gettext("Conformance probability"): percent(answer["conformance_probability"]),
            gettext("Test uncertainty ratio"): figure(answer["tur"]),
        }
        if risks := answer.get("global"):
            figures[gettext("Global false accept")] = percent(risks["false_accept"])
            figures[gettext("Global false reject")] = percent(risks["false_reject"])
        return Result(figures, answer["verdict"], rule_text(request) if "rule" in request else "")

    def _rule(self) -> Json:
        match rule := self.cleaned_data["rule"]:
            case "own":
                sides = {"lower": "accept_from", "upper": "accept_to"}
                return {"acceptance": {side: self.read(name, needed=False) for side, name in sides.items()}}
            case "guarded" | "four_zone" | "iso_14253":
                return {"rule": rule, "r": self.read("r")}
            case "verification":
                return {"rule": rule, "q": self.read("q")}
            case "probability":
                return {"rule": rule, "minimum": self.read("minimum", typed.probability)}
        return {"rule": rule}

    def _process(self) -> Json | None:
        match self.cleaned_data["population"]:
            case "share":
                return {"in_tolerance_probability": self.read("share", typed.probability)}
            case "normal":
                return {"mean": self.read("mean"), "sd": self.read("sd")}
        return None


def _zone(acceptance: Json | None, place: int | None) -> str:
    """One place finer than U."""
    if acceptance is None:
        return gettext("None")
    lower, upper = (at_place(acceptance[side], None if place is None else place - 1) for side in ("lower", "upper"))
    return f"{lower} … {upper}" if lower and upper else f"≥ {lower}" if lower else f"≤ {upper}"
