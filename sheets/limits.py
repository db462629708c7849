"""How large a file may be. Each limit is checked before the work that it bounds."""

from metrology.language import gettext as _
from sheets.problems import Unreadable

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_SHEETS = 200
MAX_ROWS = 100_000
MAX_COLUMNS = 2_000
MAX_CELLS = 2_000_000
MAX_CELL_LENGTH = 32_767  # Excel's own limit


def gettext_noop(what: str) -> str:
    """Marks text for translation. Looking it up takes longer than reading a row, so `check` does so only to refuse."""
    return what


def check(count: int, most: int, what: str) -> None:
    if count > most:
        detail = _("The file has more than %(most)s %(what)s. Remove what is not needed, or split the file.")
        raise Unreadable(detail % {"most": f"{most:,}".replace(",", " "), "what": _(what)})
