"""The uncertainty of a later measurement at one calibrated point."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calibration.evaluation.setting import Json
from labsite.pages.calculator import typed
from labsite.pages.calculator.figures import figure
from labsite.pages.calculator.worksheet import Result, Table, Worksheet, choice, entry


class UsageSheet(Worksheet):
    kind = "usage"
    lead = _("How sure a later measurement is, with and without correction. Give all figures in one unit.")
    example = {
        "given": "readings",
        "readings": "10.02 10.05 9.99 10.04 10.03 10.01 10.03 10.06 10.02 10.05",
        "reference": "10",
        "u_reference": "0.005",
    }
    when = {
        **dict.fromkeys(("deviation", "repeatability_sd", "n"), "given=summary"),
        **dict.fromkeys(("readings", "reference"), "given=readings"),
    }

    given = choice(_("The calibration is given as"), {"summary": _("Its results"), "readings": _("Its readings")})
    u_reference = entry(_("Reference’s u"), _("A standard uncertainty."))
    deviation = entry(_("Deviation"), _("The mean indication minus the reference value."))
    repeatability_sd = entry(_("Repeatability s"), _("The standard deviation of one reading."))
    n = entry(_("Readings at calibration"))
    readings = entry(_("Readings"), rows=2)
    reference = entry(_("Reference value"))
    m = entry(_("Readings averaged in use"), initial="1")
    u_use = entry(_("Added u in use"), _("The standard uncertainty that the conditions of use add."), initial="0")

    def request(self) -> Json:
        request = {"u_reference": self.read("u_reference")}
        if self.cleaned_data["given"] == "readings":
            request |= {"readings": self.read("readings", typed.numbers), "reference": self.read("reference")}
        else:
            request |= {name: self.read(name) for name in ("deviation", "repeatability_sd")}
            request["n"] = self.read("n", typed.whole)
        return request | {"m": self.read("m", typed.whole), "u_use": self.read("u_use", needed=False)}

    def result(self, request: Json, answer: Json) -> Result:
        ways = {
            "U_corrected": gettext("Corrected"),
            "U_quadrature": gettext("Not corrected: the deviation in quadrature (recommended)"),
            "U_linear": gettext("Not corrected: the deviation added"),
            "U_direct": gettext("Not corrected: from the scatter about the reference value"),
        }
        rows = [[way, figure(answer[name], 2)] for name, way in ways.items() if answer[name] is not None]
        return Result(
            tables=[Table(gettext("Expanded uncertainty, k = 2"), [gettext("The indication is"), "U"], rows, 1)]
        )
