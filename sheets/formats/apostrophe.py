"""The apostrophe that keeps a spreadsheet from running, or changing, the text in a CSV file."""

import re

_PLAIN_NEGATIVE = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")
# The starts of a formula (OWASP, "CSV injection"), and the digits that Excel would drop or rewrite.
_AT_RISK = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]|(0[0-9]+|[0-9]{12,}|[0-9]+[eE][0-9]+)\Z")


def guarded(text: str) -> str:
    return "'" + text if _needs_guard(text) else text


def unguarded(text: str) -> str:
    """The reverse of `guarded`. It also opens ="00123", with which other programs keep leading zeros."""
    if text.startswith("'") and _needs_guard(text[1:]):
        return text[1:]
    if text.startswith('="') and (quoted := re.fullmatch(r'="([^"]*)"', text)):
        return quoted[1]
    return text


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return bool(_AT_RISK.match(bare)) and not _PLAIN_NEGATIVE.fullmatch(bare)
