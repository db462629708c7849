"""The forms and grids in which a comparison is entered. Cells are plain text: the service reads the numbers."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.errors import Conflict, Stale
from calibration.evaluation.setting import Json
from calibration.models import ScopeLine
from comparisons.cells import COLUMNS, column_name
from comparisons.entries import MACHINES, MAX_POSITIONS, MAX_STEPS, reading_cells
from comparisons.models import ALL_MACHINE_INPUTS, DESCRIPTION, MACHINE, MACHINE_INPUTS, Comparison
from labsite.pages.forms import CHANGED_MEANWHILE, Form, errors_at, problems_of
from labsite.pages.rows import Rows
from labsite.pages.units import unit_input
from labsite.pages.unshown_errors import WatchedForm

USUAL_POSITIONS = 4
_LEAST_POSITIONS = 2


def _number(name: str, help_text: Any = "") -> forms.CharField:
    widget = forms.TextInput({"class": "numeric", "autocomplete": "off"})
    return forms.CharField(label=capfirst(column_name(name)), required=False, widget=widget, help_text=help_text)


def needed_version(request: HttpRequest) -> int:
    """A request that does not say which version it saw has seen none."""
    with suppress(ValueError):
        return int(request.POST.get("version", ""))
    return 0


class EntryForm(Form):
    """Asks for a reason once the comparison has been submitted, and carries the version that was seen."""

    def __init__(self, request: HttpRequest, comparison: Comparison | None, **options: Any) -> None:
        super().__init__(request.POST if request.method == "POST" else None, **options)
        self.comparison = comparison
        self.seen = needed_version(request) if self.is_bound else comparison.version if comparison else 0
        if comparison and comparison.submitted_by_id:
            help_text = _("This comparison has been submitted before, so changing a figure needs a reason.")
            self.fields["reason"] = forms.CharField(label=_("Reason"), required=False, help_text=help_text)

    @contextmanager
    def errors_shown(self, rows: Rows | None = None, under: str = "") -> Iterator[None]:
        """`under` is the path of the part that this form edits."""
        with errors_at(self, rows=[rows] if rows else []):
            try:
                yield
            except Stale:
                self.seen = self.comparison.version if self.comparison else 0
                raise Conflict(CHANGED_MEANWHILE) from None
            except ValidationError as error:
                faults = {path.removeprefix(under): problems for path, problems in problems_of(error).items()}
                raise ValidationError(faults) from None


class DescriptionForm(EntryForm):
    model = Comparison
    names: ClassVar[tuple[str, ...]] = DESCRIPTION

    def values(self) -> Json:
        return self.cleaned_data


class LinkUpForm(DescriptionForm):
    names = (*DESCRIPTION, *MACHINE)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["machine_type"].required = True
        self.fields["machine_type"].widget = forms.RadioSelect(choices=Comparison.MachineType.choices)

    def budget_fields(self) -> list[tuple[forms.BoundField, str]]:
        """Each with the types of machine that have it."""
        return [
            (self[name], " ".join(kind for kind, names in MACHINE_INPUTS.items() if name in names))
            for name in ALL_MACHINE_INPUTS
        ]

    def values(self) -> Json:
        """The inputs of the other types are hidden on the page, and are cleared."""
        needed = MACHINE_INPUTS[self.cleaned_data["machine_type"]]
        return self.cleaned_data | {name: "" for name in ALL_MACHINE_INPUTS if name not in needed}


class PointForm(WatchedForm):
    label = forms.CharField(label=_("Point"), required=False)
    value = _number("value")
    U = _number("U")
    reference = _number("reference")
    U_reference = _number("U_reference")
    unit = forms.CharField(label=_("Unit"), required=False, widget=unit_input())
    nominal = _number("nominal")


class TransferStandardForm(EntryForm):
    # The name under which it is stored, since its place in the list may change while the form is open.
    stored_as = forms.CharField(required=False, widget=forms.HiddenInput)
    name = forms.CharField(label=COLUMNS["name"], help_text=_("With its capacity and serial number."))
    reading_unit = forms.CharField(label=COLUMNS["reading_unit"], required=False, help_text=_("Such as mV/V."))
    transfer_drift = _number("transfer_drift", _("Between the measurements in the two machines, such as 3e-5."))
    w_realization = _number("w_realization", _("Of the force that it realises, at k = 1, such as 1e-5."))


class StepGrid(Rows):
    """A row a force, and for each machine a column a rotational position and one for the return."""

    def __init__(self, data: QueryDict | None, steps: list[Json]) -> None:
        self.positions = _positions_posted(data) if data is not None else _positions_stored(steps)
        blank = dict.fromkeys(MACHINES, [""] * self.positions)
        fields = {name: _number(name) for name in ("force", *reading_cells(blank))}
        stored = [{"force": step["force"], **reading_cells(step)} for step in steps]
        super().__init__(type("StepForm", (forms.Form,), fields), data, "steps", stored=stored, least=5, most=MAX_STEPS)

    @property
    def position_numbers(self) -> range:
        return range(1, self.positions + 1)

    @property
    def position_choices(self) -> range:
        return range(_LEAST_POSITIONS, MAX_POSITIONS + 1)

    def steps(self) -> list[Json]:
        return [
            {name: row[name] for name in ("force", "standard_return", "machine_return")}
            | {machine: [row[f"{machine}.{index}"] for index in range(self.positions)] for machine in MACHINES}
            for row in self.cleaned_data
        ]


class AdoptionForm(Form):
    model = ScopeLine
    names = ("name", "unit", "low", "high", "capability", "capability_unit", "procedure", "function")


def _positions_stored(steps: list[Json]) -> int:
    most = max((len(step[machine]) for step in steps for machine in MACHINES), default=0)
    return most if most >= _LEAST_POSITIONS else USUAL_POSITIONS


def _positions_posted(data: QueryDict) -> int:
    """As many as were asked for, but a column that holds a reading is never taken away."""
    filled = {name.rpartition(".")[2] for name in data if name.startswith("steps-") and str(data[name]).strip()}
    counts = range(_LEAST_POSITIONS, MAX_POSITIONS + 1)
    needed = (count for count in counts if str(count) == data.get("positions") or str(count - 1) in filled)
    return max(needed, default=USUAL_POSITIONS)
