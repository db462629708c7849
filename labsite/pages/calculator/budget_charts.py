"""The calculator's two charts. Both are drawn in multiples of a power of ten, so any magnitude can be shown."""

import math
from typing import Any

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from scipy import special

from calibration.charts import DATA, LIMIT, SECOND, as_svg, new_axes
from metrology.units.measure import SUPERSCRIPTS

MOST_BARS = 15
LONGEST_LABEL = 24


def contributions(rows: list[dict[str, Any]], u: float, unit: str) -> SafeString | None:
    """The largest contributions beside the combined standard uncertainty."""
    largest = sorted((row for row in rows if row["size"]), key=lambda row: -row["size"])[:MOST_BARS]
    if not largest:
        return None
    scale, scaled_unit = _scale(max(u, largest[0]["size"]), unit)
    axes = _axes(_("Contribution") + scaled_unit, 0.7 + 0.28 * (len(largest) + 1))
    sizes = [u / scale, *(row["size"] / scale for row in largest)]
    bars = axes.barh(range(len(sizes)), sizes, height=0.62, color=[SECOND] + [DATA] * len(largest))
    labels = [_("Combined"), *(row.get("title") or row["name"][:LONGEST_LABEL] for row in largest)]
    axes.set_yticks(range(len(sizes)), labels)
    shares = ["" if row["share"] is None else f"{row['share']} %".replace("-", "−") for row in largest]
    axes.bar_label(bars, ["", *shares], padding=4)
    axes.invert_yaxis()
    axes.margins(x=0.12)
    axes.tick_params(axis="y", length=0)
    return as_svg(axes, _("The inputs’ contributions to the standard uncertainty, largest first"))


def histogram(answer: dict[str, Any], unit: str) -> SafeString | None:
    """The trials under the distribution that the GUM takes: Student's t at the effective degrees of freedom."""
    simulated, value = answer["monte_carlo"], answer["value"]
    if not simulated.get("histogram"):
        return None
    edges = np.array(simulated["histogram"]["edges"]) - value
    steps = np.diff(edges)
    # The edges come as floats near the value; beyond about 13 digits they no longer tell the bins apart.
    if not steps.min() > 0.9 * steps.max():
        return None
    reach = max(abs(edges[0]), abs(edges[-1]), answer["U"])
    scale, scaled_unit = _scale(reach, unit)
    axes = _axes(_("Departure from the budget’s value") + scaled_unit, 2.5)
    density = np.array(simulated["histogram"]["density"]) * scale
    axes.stairs(density, edges / scale, fill=True, color=DATA, alpha=0.35, label=_("Trials"))
    ends = [(simulated[end] - value) / scale for end in ("low", "high")]
    upright = axes.get_xaxis_transform()
    axes.vlines(ends, 0, 1, DATA, transform=upright, linewidth=1.2, label=_("Their interval"))
    if u := answer["u"] / scale:
        x = np.linspace(min(edges[0] / scale, -3.5 * u), max(edges[-1] / scale, 3.5 * u), 401)
        axes.plot(x, _density(x / u, answer["dof"]) / u, color=LIMIT, linewidth=1.4, label=_("GUM curve"))
        limits = [-answer["U"] / scale, answer["U"] / scale]
        axes.vlines(limits, 0, 1, LIMIT, "dashed", transform=upright, linewidth=1.2, label="± U")
    axes.set_ylim(bottom=0)
    axes.set_yticks([])
    axes.grid(visible=False)
    axes.spines["left"].set_visible(False)
    return as_svg(axes, _("Histogram of the Monte Carlo trials under the GUM curve, with both intervals"))


def _density(x: np.ndarray[Any, Any], dof: float | None) -> Any:
    if dof is None or dof > 1e6:
        return np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)
    return np.exp(-(dof + 1) / 2 * np.log1p(x**2 / dof) - special.betaln(dof / 2, 0.5)) / math.sqrt(dof)


def _scale(largest: float, unit: str) -> tuple[float, str]:
    power = 0 if 1e-2 <= largest < 1e4 else max(3 * math.floor(math.log10(largest) / 3), -306)
    multiple = f"10{str(power).translate(SUPERSCRIPTS)} " if power else ""
    words = (multiple + "".join(filter(str.isprintable, unit[:LONGEST_LABEL]))).strip()
    return 10.0**power, _(" in %s") % words if words else ""


def _axes(label: str, height: float) -> Axes:
    """Half as wide as a page, with no grid across the bars."""
    axes = new_axes(label, "", height=height)
    if figure := axes.get_figure(root=True):
        figure.set_figwidth(5)
    axes.grid(visible=False, axis="y")
    return axes
