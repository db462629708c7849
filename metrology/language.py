"""Translation for the packages that know no framework. Messages stay English until a host offers its gettext.

The standard library's gettext looks for catalogues on disk at every call, which is too slow for a calculation.
"""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def gettext(message: str) -> str:
    return _translate(message)


def translate_with(function: Callable[[str], str]) -> None:
    global _translate
    _translate = function
