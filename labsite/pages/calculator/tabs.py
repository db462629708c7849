from django.utils.translation import gettext_lazy as _

TABS = {
    "calculator": _("Uncertainty budget"),
    "calculator-curve": _("Curve"),
    "calculator-conformity": _("Conformity and risk"),
    "calculator-usage": _("Uncertainty in use"),
    "calculator-range": _("One U for a range"),
}
