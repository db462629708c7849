"""A platinum thermometer's resistances as temperatures, by the coefficients that its certificate states."""

from decimal import Decimal
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from instruments.importing.dcc_columns import Column, aligned, as_row, value_in
from instruments.importing.dcc_text import descendants
from instruments.importing.dsi import Entry, children, representations
from instruments.importing.proposal import Offer
from metrology import Refusal
from metrology.rounding import plain, significant, to_place
from metrology.units import convert

Coefficients = dict[str, Decimal]


def platinum_coefficients(root: Element) -> Coefficients:
    """R0, A, B and perhaps C of IEC 60751, if the certificate states one set of them."""
    found: Coefficients = {}
    for quantity in descendants(root, "quantity"):
        labels = [
            (label.text or "").strip() for real in children(quantity, "real") for label in children(real, "label")
        ]
        if (name := next(iter(labels), "")) in ("R0", "A", "B", "C"):
            try:
                entry = representations(quantity)[0][0]
            except (Refusal, IndexError):
                return {}
            if name in found or entry.value is None or (name == "R0" and entry.unit != "Ω"):
                return {}
            found[name] = entry.value
    return found if found.get("R0") and found.get("A") and "B" in found else {}


def as_temperatures(temperatures: Column, resistances: Column, coefficients: Coefficients) -> Offer | None:
    """The thermometer as a readout shows it that has been given the coefficients (IEC 60751, Callendar-Van Dusen)."""
    if not (temperatures.is_in("°C") and resistances.is_in("Ω")):
        return None
    R0, A, B, C = (float(coefficients.get(name, 0)) for name in ("R0", "A", "B", "C"))
    rows = []
    for temperature, resistance in aligned(temperatures, resistances):
        true, R = value_in(temperature, "°C"), float(value_in(resistance, "Ω"))
        t = float(true)
        for _step in range(8):
            cold = C if t < 0 else 0
            slope = R0 * (A + 2 * B * t + cold * (4 * t - 300) * t**2)
            if resistance.U is None or slope <= 0 or abs(t - float(true)) > 10:
                return None
            t += (R - R0 * (1 + A * t + B * t**2 + cold * (t - 100) * t**3)) / slope
        U = Decimal(significant(float(convert(resistance.U or Decimal(0), resistance.unit, "Ω")) / slope, 2, up=True))
        indication = Decimal(to_place(t, int(U.as_tuple().exponent) - 1))
        rows.append(as_row(indication, true, Entry(true, "°C", U, resistance.k), "°C"))
    named = ", ".join(f"{name} = {plain(value)}" for name, value in coefficients.items())
    note = _("This holds only for a readout that computes the temperature with %s. Its own errors are not included.")
    return Offer(_("temperature, by the certificate's coefficients"), "table", rows, notes=[note % named])
