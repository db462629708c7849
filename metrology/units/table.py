"""The closed list of units. Every size is exact by definition (SI Brochure; NIST SP 811, appendix B)."""

from collections.abc import Iterator
from fractions import Fraction

from metrology.units.measure import SCALES, Size, Unit
from metrology.units.quantities import DIMENSIONS

INCH = Fraction("0.0254")
POUND = Fraction("0.45359237")
GRAVITY = Fraction("9.80665")
ATMOSPHERE = Fraction(101325)
# The conventional liquid columns, under standard gravity: pascal per metre.
MERCURY = Fraction("13595.1") * GRAVITY
WATER = 1000 * GRAVITY

SUBMULTIPLES = {"p": -12, "n": -9, "µ": -6, "m": -3, "c": -2, "d": -1}
PREFIXES = {**SUBMULTIPLES, "_": 0, "da": 1, "h": 2, "k": 3, "M": 6, "G": 9, "T": 12}

Entry = tuple[Unit, tuple[str, ...]]


def _one(
    quantity: str, symbol: str, size: Fraction | int | str, *spellings: str, pi: int = 0, offset: str = "0"
) -> Entry:
    # "ppm" and "ppb" depend on the language, so a certificate prints powers of ten (SI Brochure 5.4.7).
    printed = {"ppm": "10⁻⁶", "ppb": "10⁻⁹"}.get(symbol, symbol)
    return Unit(symbol, printed, quantity, DIMENSIONS[quantity], Size(Fraction(size), pi), Fraction(offset)), spellings


def _prefixed(
    quantity: str, prefixes: str, symbol: str, size: Fraction | int | str, *spellings: str
) -> Iterator[Entry]:
    """A unit with each of the prefixes; "_" stands for none."""
    for prefix in prefixes.split():
        start = prefix.strip("_")
        multiple = Fraction(size) * Fraction(10) ** PREFIXES[prefix]
        yield _one(quantity, start + symbol, multiple, *(start + spelling for spelling in spellings))


# Each unit with its other spellings. "u" for "µ" and the Unicode twins of µ, Ω and °C need no entry.
SIMPLE: tuple[Entry, ...] = (
    *_prefixed("length", "n µ m c d _ k", "m", 1),
    _one("length", "µin", INCH / 10**6, "µinch"),
    _one("length", "thou", INCH / 1000),
    _one("length", "in", INCH, "inch", "inches"),
    _one("length", "ft", 12 * INCH, "foot", "feet"),
    _one("length", "yd", 36 * INCH),
    _one("length", "mi", 63360 * INCH),
    *_prefixed("volume", "n µ m c d _ h", "L", "1e-3", "l"),
    _one("volume", "US gal", 231 * INCH**3, "gal (US)", "USgal"),
    _one("volume", "UK gal", "4.54609e-3", "gal (UK)", "UKgal", "imp gal"),
    *_prefixed("angle", "µ m _", "rad", 1),
    _one("angle", "″", Fraction(1, 648000), "arcsec", pi=1),
    _one("angle", "′", Fraction(1, 10800), "arcmin", pi=1),
    _one("angle", "°", Fraction(1, 180), "deg", "degree", "degrees", pi=1),
    _one("angle", "gon", Fraction(1, 200), pi=1),
    _one("angle", "rev", 2, "revolution", "turn", pi=1),
    *_prefixed("mass", "n µ m _ k", "g", "1e-3"),
    _one("mass", "t", 1000, "tonne"),
    _one("mass", "ct", "2e-4", "carat"),
    _one("mass", "oz", POUND / 16),
    _one("mass", "lb", POUND, "lbm"),
    *_prefixed("force", "µ m c d _ da k M", "N", 1),
    _one("force", "gf", GRAVITY / 1000),
    _one("force", "kgf", GRAVITY, "kp"),
    _one("force", "tf", GRAVITY * 1000),
    _one("force", "ozf", POUND * GRAVITY / 16),
    _one("force", "lbf", POUND * GRAVITY),
    _one("force", "kip", POUND * GRAVITY * 1000, "klbf"),
    *_prefixed("pressure", "m _ h k M G", "Pa", 1),
    *_prefixed("pressure", "µ m _", "bar", 10**5, "Bar"),
    _one("pressure", "atm", ATMOSPHERE),
    *_prefixed("pressure", "m _", "Torr", ATMOSPHERE / 760, "torr"),
    _one("pressure", "psi", POUND * GRAVITY / INCH**2),
    _one("pressure", "ksi", 1000 * POUND * GRAVITY / INCH**2),
    _one("pressure", "mmHg", MERCURY / 1000, "mm Hg", "mmhg"),
    _one("pressure", "inHg", MERCURY * INCH, "in Hg", "in. Hg", "in.Hg"),
    _one("pressure", "mmH₂O", WATER / 1000, "mm H2O", "mmh2o", "mmWC", "mm WC", "mmWG", "mmWS", "mm WS", "mmAq"),
    _one("pressure", "cmH₂O", WATER / 100, "cm H2O"),
    _one("pressure", "inH₂O", WATER * INCH, "in H2O", "inWC", "in WC", "in. w.c.", "inWG", "in. H2O"),
    _one("temperature", "°C", 1, "degC", "deg C", "° C", "oC", "celsius", offset="273.15"),
    _one("temperature", "°F", Fraction(5, 9), "degF", "deg F", "° F", "oF", "fahrenheit", offset="459.67"),
    _one("temperature", "K", 1, "kelvin"),
    *_prefixed("temperature", "m µ", "K", 1),
    _one("humidity", "%RH", 1, "% RH", "%r.h.", "% r.h.", "%rF", "% rF", "RH%"),
    _one("rotational_speed", "rpm", Fraction(1, 30), "r/min", pi=1),
    *_prefixed("time", "p n µ m _", "s", 1, "sec"),
    _one("time", "min", 60),
    _one("time", "h", 3600, "hr", "hour"),
    _one("time", "d", 86400, "day"),
    *_prefixed("frequency", "µ m _ k M G", "Hz", 1),
    *_prefixed("voltage", "n µ m _ k", "V", 1),
    *_prefixed("current", "p n µ m _ k", "A", 1),
    *_prefixed("resistance", "n µ m _ k M G T", "Ω", 1, "Ohm", "ohm", "Ohms", "ohms"),
    *_prefixed("conductance", "n µ m _", "S", 1),
    *_prefixed("capacitance", "p n µ m _", "F", 1),
    *_prefixed("inductance", "n µ m _", "H", 1),
    *_prefixed("power", "n µ m _ k M", "W", 1),
    *_prefixed("energy", "µ m _ k M", "J", 1),
    *_prefixed("energy", "_ k M", "Wh", 3600),
    *_prefixed("amount", "n µ m _", "mol", 1),
    _one("illuminance", "lx", 1, "lux"),
    _one("ratio", "1", 1),
    _one("ratio", "%", "1e-2", "percent"),
    _one("ratio", "‰", "1e-3"),
    _one("ratio", "ppm", "1e-6", "10^-6", "1e-6", "1e-06"),
    _one("ratio", "ppb", "1e-9", "10^-9", "1e-9", "1e-09"),
    _one("level", "dB", 1, "db"),
    _one("power_level", "dBm", 1, "dBmW", "dB(mW)"),
    *(_one(scale, scale, 1) for scale in SCALES),
)

# Products and quotients that lists offer, with spellings that cannot be taken apart. Any other may be typed.
COMPOUND: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("mm²", "cm²", "m²", "in²", "mm³"), ()),
    "cm³": ("cc", "ccm"),
    **dict.fromkeys(("dm³", "m³", "in³", "ft³", "kg/m³", "g/cm³", "g/mL", "mg/µL", "g/L", "kg/L"), ()),
    "mN·m": ("mNm",),
    "cN·m": ("cNm",),
    "dN·m": ("dNm",),
    "N·m": ("Nm", "N-m"),
    "kN·m": ("kNm", "kN-m"),
    "N·mm": ("Nmm", "N-mm"),
    "N·cm": ("Ncm", "N-cm"),
    "gf·cm": (),
    "kgf·cm": ("kgfcm", "kgf-cm"),
    "kgf·m": ("kgfm", "kgf-m"),
    "ozf·in": ("ozf-in", "in-ozf", "in-oz", "oz-in"),
    "lbf·in": ("lbf-in", "in-lbf", "in-lb", "lb-in"),
    "lbf·ft": ("lbf-ft", "ft-lbf", "ft-lb", "lb-ft"),
    "N/mm²": (),
    "kgf/cm²": ("ksc",),
    "lbf/ft²": ("psf",),
    **dict.fromkeys(("1/K", "ppm/K", "µm/(m·K)", "%/K"), ()),
    **dict.fromkeys(("µL/min", "mL/h", "mL/min", "L/h", "L/min", "L/s", "m³/h", "m³/s", "US gal/min", "ft³/min"), ()),
    **dict.fromkeys(("g/s", "g/min", "kg/h", "kg/min", "kg/s", "t/h", "mm/s", "mm/min", "m/s", "m/min", "ft/min"), ()),
    "km/h": ("kph",),
    "mi/h": ("mph",),
    **dict.fromkeys(("m/s²", "mm/s²", "rad/s", "°/s", "rev/s", "µS/cm", "mS/cm", "S/m"), ()),
    **dict.fromkeys(("mV/V", "µV/V", "µΩ/Ω", "mm/m", "µm/m", "s/d"), ()),
}

# The marked pressures that lists offer. Any other unit of pressure may be marked too.
MARKED = ("kPa(g)", "kPa(a)", "mbar(g)", "mbar(a)", "bar(g)", "bar(a)", "psig", "psia")

# Spellings that mean different units to different people, with what to offer instead.
AMBIGUOUS = {
    "C": ("°C",),
    "mil": ("thou", "mm", "mrad"),
    "gal": ("US gal", "UK gal"),
    "gpm": ("US gal/min", "UK gal/min"),
    "lbs": ("lb", "lbf"),
    "ton": ("t", "tf"),
    "kn": ("kN",),
    '"': ("in", "″"),
    "'": ("ft", "′"),
    "grad": ("gon", "°"),
    "RH": ("%RH",),
    "HRB": ("HRBW",),
    "HB": ("HBW",),
    "Shore": ("Shore A", "Shore D"),
    "micron": ("µm", "mTorr"),
}
