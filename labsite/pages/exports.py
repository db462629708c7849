"""A list as a CSV file or a workbook, written while it is sent."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date, datetime, tzinfo
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from accounts.selectors import the_lab
from sheets import write_csv, write_xlsx
from sheets.export import CSV_TYPE, XLSX_TYPE, Value

FORMATS = {"csv": CSV_TYPE, "xlsx": XLSX_TYPE}
# By heading: a dotted path of attributes or methods, or a function of the record.
Columns = Mapping[Any, str | Callable[[Any], object]]


def export(name: str, form: str, columns: Columns, records: Iterable[object]) -> StreamingHttpResponse:
    """Times are the lab's, also over REST, which otherwise speaks UTC."""
    lab = the_lab()
    rows = _rows(columns, records, ZoneInfo(lab.time_zone))
    content = write_csv(rows) if form == "csv" else write_xlsx(rows, sheet=name.capitalize())
    return streamed(f"{name}-{lab.today()}", form, content)


def streamed(name: str, form: str, content: Iterable[bytes]) -> StreamingHttpResponse:
    disposition = content_disposition_header(True, f"{name}.{form}") or "attachment"
    headers = {"Content-Disposition": disposition, "Cache-Control": "no-store"}
    return StreamingHttpResponse(content, content_type=FORMATS[form], headers=headers)


def figure(path: str) -> Callable[[Any], Decimal | None]:
    """Decimal text as a number with the same digits."""
    return lambda record: Decimal(text) if (text := _follow(record, path)) else None


def _rows(columns: Columns, records: Iterable[object], zone: tzinfo) -> Iterator[list[Value]]:
    yield [str(heading) for heading in columns]
    for record in records:
        values = (_follow(record, how) if isinstance(how, str) else how(record) for how in columns.values())
        yield [_cell(value, zone) for value in values]


def _follow(record: Any, path: str) -> Any:
    for name in path.split("."):
        record = getattr(record, name, None)
        record = record() if callable(record) and not hasattr(record, "get_queryset") else record
    return record


def _cell(value: object, zone: tzinfo) -> Value:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, datetime):
        return value.astimezone(zone)
    if isinstance(value, list | QuerySet):
        return "; ".join(map(str, value))
    return value if value is None or isinstance(value, int | Decimal | date) else str(value)
