"""A comparison's chart, the same on a page and in the report."""

from itertools import cycle

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from calibration.charts import DATA, INK, LIMIT, SECOND, as_svg, new_axes
from calibration.evaluation.setting import Json
from metrology.units import unit

_PER_MILLION = 1e6
_WIDEST_LINEAR_RATIO = 20
_LEGEND_LETTERS = 18
_AXIS_LETTERS = 100


def link_up_chart(facts: Json) -> SafeString:
    """The remaining deviation with W at every step, against the claim. Empty while no standard has a result."""
    standards = [standard for standard in facts["result"]["transfer_standards"] if "calculation" in standard]
    if not standards:
        return SafeString()
    name = _("Remaining deviation ± W") if float(facts["compensation"] or 0) else _("Relative deviation ± W")
    axes = new_axes(f"{_('Force')} / {unit(facts['force_unit']).printed}", f"{name} / 10⁻⁶", height=2.8)
    axes.axhline(0, color=INK, linewidth=0.5)
    forces: list[float] = []
    for standard, marker, colour in zip(standards, cycle("osD^v"), cycle((DATA, SECOND, INK))):
        steps = standard["calculation"]["answer"]["steps"]
        x = [step["nominal_force"] for step in steps]
        y, W = ([step[figure] * _PER_MILLION for step in steps] for figure in ("remaining_deviation", "W"))
        label = _shortened(standard["name"])
        axes.errorbar(x, y, W, fmt=marker, color=colour, markersize=3.5, elinewidth=0.7, capsize=2, label=label)
        forces += x
    if facts["capability"]:
        for sign, label in ((1, _("Claimed capability")), (-1, "")):
            claim = sign * float(facts["capability"]) * _PER_MILLION
            axes.axhline(claim, color=LIMIT, linewidth=0.9, linestyle="--", label=label)
    if min(forces) > 0 and max(forces) / min(forces) > _WIDEST_LINEAR_RATIO:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    return as_svg(axes, _("The deviation from the standard machine at each force, with its expanded uncertainty"))


def normalised_error_chart(points: list[Json]) -> SafeString:
    """E_n at every point, against ±1. Points are numbered as in the table where their labels would not fit."""
    found = {number: point for number, point in enumerate(points, 1) if "En" in point}
    if not found:
        return SafeString()
    axes = new_axes(_("Point"), _("Normalised error"))
    axes.axhline(0, color=INK, linewidth=0.5)
    for limit in (-1, 1):
        axes.axhline(limit, color=LIMIT, linewidth=0.9, linestyle="--")
    looks = {"satisfactory": ("o", DATA, _("Satisfactory")), "unsatisfactory": ("X", LIMIT, _("Unsatisfactory"))}
    for verdict, (marker, colour, label) in looks.items():
        if errors := {number: float(point["En"]) for number, point in found.items() if point["verdict"] == verdict}:
            axes.vlines(list(errors), 0, list(errors.values()), color=colour, linewidth=0.9)
            axes.plot(list(errors), list(errors.values()), marker, color=colour, markersize=5, label=label)
    reach = 1.15 * max(1.2, *(abs(float(point["En"])) for point in found.values()))
    axes.set(xlim=(0.5, len(points) + 0.5), ylim=(-reach, reach))
    labels = [point["label"] for point in points]
    if len(labels) * (max(map(len, labels)) + 2) <= _AXIS_LETTERS:
        axes.set_xticks(range(1, len(labels) + 1), labels)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(20, integer=True, min_n_ticks=1))
    return as_svg(axes, _("The normalised error at each point, against the limits of −1 and 1"))


def _shortened(name: str) -> str:
    """Both ends stay, since names tend to differ in their serial number."""
    half = _LEGEND_LETTERS // 2
    return name if len(name) <= _LEGEND_LETTERS else f"{name[:half]}…{name[-half:]}"
