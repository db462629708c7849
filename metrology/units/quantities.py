"""The kinds of quantity. Two units convert into each other only if they are of one kind (VIM 1.2)."""

from gettext import gettext as _

from metrology.units.measure import Dimension

DIMENSIONS = {
    "length": Dimension.of(m=1),
    "area": Dimension.of(m=2),
    "volume": Dimension.of(m=3),
    "angle": Dimension.of(rad=1),
    "mass": Dimension.of(kg=1),
    "density": Dimension.of(kg=1, m=-3),
    "force": Dimension.of(kg=1, m=1, s=-2),
    "torque": Dimension.of(kg=1, m=2, s=-2),
    "pressure": Dimension.of(kg=1, m=-1, s=-2),
    "temperature": Dimension.of(K=1),
    "temperature_coefficient": Dimension.of(K=-1),
    "humidity": Dimension.of(RH=1),
    "flow": Dimension.of(m=3, s=-1),
    "mass_flow": Dimension.of(kg=1, s=-1),
    "speed": Dimension.of(m=1, s=-1),
    "acceleration": Dimension.of(m=1, s=-2),
    "rotational_speed": Dimension.of(rad=1, s=-1),
    "time": Dimension.of(s=1),
    "frequency": Dimension.of(s=-1),
    "voltage": Dimension.of(kg=1, m=2, s=-3, A=-1),
    "current": Dimension.of(A=1),
    "resistance": Dimension.of(kg=1, m=2, s=-3, A=-2),
    "conductance": Dimension.of(kg=-1, m=-2, s=3, A=2),
    "conductivity": Dimension.of(kg=-1, m=-3, s=3, A=2),
    "capacitance": Dimension.of(kg=-1, m=-2, s=4, A=2),
    "inductance": Dimension.of(kg=1, m=2, s=-2, A=-2),
    "power": Dimension.of(kg=1, m=2, s=-3),
    "energy": Dimension.of(kg=1, m=2, s=-2),
    "amount": Dimension.of(mol=1),
    "illuminance": Dimension.of(cd=1, m=-2),
    "ratio": Dimension(),
    "level": Dimension.of(dB=1),
}


def quantity_name(key: str) -> str:
    """The name to show. A compound unit of no listed kind has its SI base units as its key."""
    names = {
        "length": _("Length"),
        "area": _("Area"),
        "volume": _("Volume"),
        "angle": _("Angle"),
        "mass": _("Mass"),
        "density": _("Density"),
        "force": _("Force"),
        "torque": _("Torque"),
        "pressure": _("Pressure"),
        "temperature": _("Temperature"),
        "temperature_coefficient": _("Temperature coefficient"),
        "humidity": _("Relative humidity"),
        "flow": _("Volume flow"),
        "mass_flow": _("Mass flow"),
        "speed": _("Speed"),
        "acceleration": _("Acceleration"),
        "rotational_speed": _("Rotational speed"),
        "time": _("Time"),
        "frequency": _("Frequency"),
        "voltage": _("Voltage"),
        "current": _("Current"),
        "resistance": _("Resistance"),
        "conductance": _("Conductance"),
        "conductivity": _("Conductivity"),
        "capacitance": _("Capacitance"),
        "inductance": _("Inductance"),
        "power": _("Power"),
        "energy": _("Energy"),
        "amount": _("Amount of substance"),
        "illuminance": _("Illuminance"),
        "ratio": _("Ratio"),
        "level": _("Level"),
    }
    return names.get(key) or _("Quantity in %(unit)s") % {"unit": key}
