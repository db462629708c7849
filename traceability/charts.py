from collections.abc import Sequence
from datetime import date

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from matplotlib import dates
from matplotlib.axes import Axes

from calibration.charts import DATA, INK, LIMIT, SECOND, as_svg, new_axes
from instruments.history import day_of
from instruments.models import Check, CheckPlan
from metrology.drift import K
from metrology.units import unit
from traceability.history import Series

_STEPS = 40


def history_chart(series: Series) -> SafeString:
    """The line starts at the last adjustment, and runs on for as long again as the last interval, or to the limit."""
    axes = new_axes("", f"{_('Deviation')} / {series.unit}")
    axes.axhline(0, color=INK, linewidth=0.5)
    entries = series.entries
    x = [_x(entry.day) for entry in entries]
    found, U = [entry.observation.found for entry in entries], [float(entry.U) for entry in entries]
    axes.errorbar(x, found, U, fmt="o", color=DATA, markersize=3.5, elinewidth=0.7, capsize=2, label=_("Deviation ± U"))
    if adjusted := [entry for entry in entries if entry.as_left]:
        left = [entry.observation.left for entry in adjusted]
        axes.plot([_x(entry.day) for entry in adjusted], left, "D", color=SECOND, markersize=3.5, label=_("As left"))
    if drift := series.drift:
        first, now = entries[0].observation.time, series.last.observation.time
        start = (adjusted[-1] if adjusted else entries[0]).observation.time
        ahead = (series.leaves_on - series.last.day).days / 365.25 if series.leaves_on else 0
        end = now + max(now - entries[-2].observation.time, min(1.1 * ahead, now - first))
        times = [start + (end - start) * step / _STEPS for step in range(_STEPS + 1)]
        along = [_x(day_of(time)) for time in times]
        lower, upper = ([drift.at(time) + side * K * drift.u_at(time) for time in times] for side in (-1, 1))
        axes.plot(along, [drift.at(time) for time in times], color=DATA, linewidth=1.1, label=_("Fitted drift"))
        axes.fill_between(along, lower, upper, color=DATA, alpha=0.15, linewidth=0)
    for index, limit in enumerate(limit for limit in (series.upper, series.lower) if limit is not None):
        axes.axhline(limit, color=LIMIT, linestyle="--", linewidth=0.9, label="" if index else _("MPE"))
    _date_axis(axes)
    return as_svg(axes, _("The deviation at %s through time, against the limits") % series.name)


def control_chart(plan: CheckPlan, checks: Sequence[Check]) -> SafeString:
    """Each result is drawn against the target and the limit that it was judged by."""
    axes = new_axes("", f"{_('Result minus expected')} / {unit(plan.unit).printed}")
    axes.axhline(0, color=INK, linewidth=0.5)
    x = [_x(check.performed_on) for check in checks]
    margin = max((x[-1] - x[0]) / 30, 1)
    across, limits = (
        [x[0] - margin, *x, x[-1] + margin],
        [float(each.limit) for each in [checks[0], *checks, checks[-1]]],
    )
    lines = ((1, LIMIT, "--", _("Action limit")), (2 / 3, SECOND, ":", _("Warning limit")))
    for share, colour, style, label in lines:
        for side in (1, -1):
            heights = [side * share * limit for limit in limits]
            axes.step(
                across, heights, style, where="post", color=colour, linewidth=0.9, label=label if side > 0 else ""
            )
    axes.plot(x, [float(check.departure) for check in checks], "o-", color=DATA, markersize=3.5, linewidth=0.7)
    if failed := [(_x(check.performed_on), float(check.departure)) for check in checks if not check.passed]:
        axes.plot(*zip(*failed, strict=True), "X", color=LIMIT, markersize=7, label=_("Failed"))
    _date_axis(axes)
    return as_svg(axes, _("The control chart of “%s”") % plan.name)


def _x(day: date) -> float:
    """Matplotlib's days since 1970. Kept away from the calendar's ends, which it cannot label."""
    return float(min(max(day, date(1000, 1, 1)), date(8000, 1, 1)).toordinal() - date(1970, 1, 1).toordinal())


def _date_axis(axes: Axes) -> None:
    low, high = axes.get_xlim()
    if high - low < 10:
        axes.set_xlim(low - 5, high + 5)
    axes.xaxis.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=7))  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(dates.DateFormatter("%Y-%m" if high - low > 240 else "%Y-%m-%d"))  # type: ignore[no-untyped-call]
