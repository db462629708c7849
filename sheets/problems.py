"""The two ways in which reading a file can stop."""

from collections.abc import Iterable
from dataclasses import dataclass


class Unreadable(ValueError):
    """The file must be mended. `detail` says how, and `cell` is the address of the cause, where there is one."""

    def __init__(self, detail: str, cell: str | None = None) -> None:
        super().__init__(detail)
        self.detail = detail
        self.cell = cell


@dataclass(frozen=True)
class Choice:
    value: str
    label: str


class Question(Unreadable):
    """The file can be read more than one way. Setting `option` to a choice's value settles it.

    Without choices, the answer is free text.
    """

    def __init__(self, detail: str, cell: str | None = None, option: str = "", choices: Iterable[Choice] = ()) -> None:
        super().__init__(detail, cell)
        self.option = option
        self.choices = tuple(choices)
