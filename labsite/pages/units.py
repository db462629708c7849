"""The list of units, as forms offer it."""

from functools import cache

from django import forms

from metrology.units import UNITS, quantity_name


def unit_input() -> forms.TextInput:
    """Any unit may be typed. `{% unit_list %}`, once on the page, suggests the listed ones."""
    return forms.TextInput({"list": "units", "autocomplete": "off", "autocapitalize": "off", "class": "unit"})


@cache
def units_by_quantity() -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for unit in UNITS:
        grouped.setdefault(quantity_name(unit.quantity), []).append(unit.symbol)
    return grouped
