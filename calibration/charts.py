"""Charts as inline SVG, the same on pages and in PDFs. Axes and text take the colour of the text around them."""

import io
import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from xml.etree import ElementTree
from zlib import crc32

import matplotlib
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

from calibration.evaluation.setting import Json
from metrology.units import unit

# Mid tones, which read on white and on a dark page alike. INK is replaced by currentColor.
INK, DATA, SECOND, LIMIT = "#010203", "#2f7bc8", "#c77c11", "#d2493d"
_DIGIT_POINTS = 5.5
_PHONE_INCHES = 3.3
_SVG = "http://www.w3.org/2000/svg"
_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"

matplotlib.rcParams.update(
    {
        "svg.fonttype": "none",
        "svg.hashsalt": "etalon",
        "text.parse_math": False,
        "font.size": 8.5,
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-9, 12),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.linewidth": 0.6,
        "legend.frameon": False,
        **dict.fromkeys(("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), INK),
    }
)


def new_axes(x_label: str, y_label: str, *, height: float = 2.3) -> Axes:
    """Axes on a figure as wide as the text of a certificate."""
    axes = Figure(figsize=(6.9, height), layout="constrained").add_subplot(xlabel=x_label, ylabel=y_label)
    axes.grid(color=INK, alpha=0.12, linewidth=0.5)
    axes.set_axisbelow(True)
    return axes


class Chart(SafeString):
    """A chart's SVG. `narrow()` lays the same chart out for a phone, with text of the same size."""

    narrow: Callable[[], SafeString]


def as_svg(axes: Axes, description: str, *, decimal_mark: str = ".") -> SafeString:
    """With a legend if anything has a label."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0.1, handlelength=1.8)
    figure = axes.get_figure(root=True)
    assert figure is not None
    FigureCanvasSVG(figure)
    chart = Chart(_markup(figure, description, decimal_mark))
    chart.narrow = cache(lambda: _markup(_narrowed(figure, axes), description, decimal_mark))
    return chart


def _narrowed(figure: Figure, axes: Axes) -> Figure:
    figure.set_size_inches(_PHONE_INCHES, figure.get_figheight() + 0.4)
    figure.set_layout_engine("constrained")
    if legend := axes.get_legend():
        legend.remove()
        figure.legend(loc="outside upper center", ncols=2, borderaxespad=0.1, handlelength=1.8)
    figure.draw_without_rendering()
    boxes = [label.get_window_extent().padded(2) for label in axes.get_xticklabels()]
    if any(left.overlaps(right) for left, right in pairwise(boxes)):
        axes.tick_params(axis="x", labelrotation=90)
        figure.set_figheight(figure.get_figheight() + max(box.width for box in boxes) / figure.dpi)
    return figure


def _markup(figure: Figure, description: str, decimal_mark: str) -> SafeString:
    """Styles become attributes, which a strict content policy allows."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="svg", transparent=True, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    # Several charts share a page, so each needs names of its own for its markers and clip paths.
    markup = re.sub(rb'(?<=["#])[mp][0-9a-f]{10}(?=[")])', b"\\g<0>%x" % crc32(drawn.getvalue()), drawn.getvalue())
    root = ElementTree.fromstring(markup.replace(INK.encode(), b"currentColor"))
    for element in root.iter():
        element[:] = [child for child in element if child.tag != f"{{{_SVG}}}style"]
        declarations = [part.split(":", 1) for part in element.attrib.pop("style", "").split(";") if ":" in part]
        element.attrib |= {name.strip(): value.strip() for name, value in declarations if name.strip() != "font-family"}
        if _XLINK_HREF in element.attrib:
            element.set("href", element.attrib.pop(_XLINK_HREF))
        if element.tag == f"{{{_SVG}}}g":
            element.attrib.pop("id", None)
        if element.text and re.fullmatch(r"−?\d+\.\d+", element.text):
            element.text = element.text.replace(".", decimal_mark)
    root.attrib = {"viewBox": root.attrib["viewBox"], "class": "chart", "role": "img", "aria-label": description}
    # HTML knows no prefixes, and ElementTree's default namespace is global: WeasyPrint takes it for itself.
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
    root.set("xmlns", _SVG)
    return mark_safe(ElementTree.tostring(root, encoding="unicode"))


def deviation_chart(result: Json, *, decimal_mark: str = ".") -> SafeString:
    """Each point's deviation with U, against the limits. Empty while no point has a result."""
    points = [point for point in result["points"] if "U" in point]
    if not points:
        return SafeString()
    axes = new_axes(_axis(_("Nominal value"), result["unit"]), _axis(_("Deviation"), result["result_unit"]))
    axes.axhline(0, color=INK, linewidth=0.5)
    series: dict[str, list[Json]] = {}
    for point in points:
        series.setdefault(point["direction"], []).append(point)
    looks = {
        "": ("o", DATA, _("Deviation ± U")),
        "rising": ("^", DATA, _("Rising")),
        "falling": ("v", SECOND, _("Falling")),
    }
    for direction, members in series.items():
        marker, colour, label = looks[direction]
        _error_bars(axes, [_figures(point, "nominal", "deviation", "U") for point in members], marker, colour, label)
    # A straight line is not the limit across a step of the MPE, nor across zero where it is a share of the reading.
    ends = [end(float(point["nominal"]) for point in points) for end in (min, max)]
    bends = ";" in result["mpe"] or (ends[0] < 0 < ends[1] and len({point["upper"] for point in points}) > 1)
    look, size = ("_", 14) if bends else ("--_", 7)
    for side in ("upper", "lower"):
        if limits := sorted(_figures(point, "nominal", side) for point in points if point[side] is not None):
            label = _("MPE") if side == "upper" or points[0]["upper"] is None else ""
            axes.plot(*zip(*limits, strict=True), look, color=LIMIT, linewidth=0.9, markersize=size, label=label)
    _set_margins(axes)
    return as_svg(
        axes, _("Deviations with their expanded uncertainties, against the limits"), decimal_mark=decimal_mark
    )


def curve_chart(result: Json, fit: Json, *, decimal_mark: str = ".") -> SafeString:
    axes = new_axes(_axis(_("Indication"), result["unit"]), _axis(_("Correction"), result["result_unit"]))
    axes.axhline(0, color=INK, linewidth=0.5)
    x, y, _U = zip(*fit["band"], strict=True)
    lower, upper = ([value + sign * U for _x, value, U in fit["band"]] for sign in (-1, 1))
    axes.plot(x, y, color=DATA, linewidth=1.3, label=_("Correction curve"))
    axes.fill_between(x, lower, upper, color=DATA, alpha=0.2, linewidth=0, label=_("Its expanded uncertainty"))
    measured = [_figures(point, "indication", "correction", "U") for point in result["points"]]
    _error_bars(axes, measured, "o", INK, _("Measured ± U"))
    return as_svg(axes, _("The correction curve with its band, and the measured points"), decimal_mark=decimal_mark)


def residual_chart(result: Json, fit: Json) -> SafeString:
    axes = new_axes(_axis(_("Indication"), result["unit"]), _axis(_("Residual"), result["result_unit"]), height=1.6)
    axes.axhline(0, color=INK, linewidth=0.5)
    x = [float(point["indication"]) for point in result["points"]]
    axes.plot(x, fit["calculation"]["answer"]["residuals"], "o", color=DATA, markersize=3)
    return as_svg(axes, _("The residuals of the fit"))


def _set_margins(axes: Axes) -> None:
    """Reckoned from the digits of the ticks. This chart follows the grid, and measuring it takes as long as drawing."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.set_layout_engine(None)
    width, height = figure.get_size_inches() * 72
    figure.subplots_adjust(bottom=32 / height, top=1 - 19 / height)
    x, y = (
        _DIGIT_POINTS * max(map(len, axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))))
        for axis in (axes.xaxis, axes.yaxis)
    )
    figure.subplots_adjust(left=(y + 26) / width, right=1 - (x / 2 + 3) / width)


def _axis(name: str, unit_text: str) -> str:
    return f"{name} / {unit(unit_text).printed}"


def _figures(point: Json, *names: str) -> tuple[float, ...]:
    return tuple(float(point[name]) for name in names)


def _error_bars(axes: Axes, rows: Sequence[tuple[float, ...]], marker: str, colour: str, label: str) -> None:
    x, y, U = zip(*rows, strict=True)
    axes.errorbar(
        x, y, U, fmt=marker, color=colour, markersize=3.2, elinewidth=0.7, capsize=2, capthick=0.7, label=label
    )
