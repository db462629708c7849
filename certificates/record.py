"""A snapshot's format, and the calculation record: the snapshot as it is attached to the PDF."""

import json

from django.utils.translation import gettext as _

from accounts.errors import Conflict
from calibration.evaluation.setting import Json

# Snapshots are never migrated, so every release reads every format that was ever issued. Raise this for any change
# that an earlier release would misread; a key that it can ignore needs none.
FORMAT = 1
RECORD_NAME = "calculation-record.json"
DCC_NAME = "dcc.xml"
# The report of a comparison holds this in place of the two.
COMPARISON_NAME = "comparison-record.json"


def is_known(snapshot_or_record: object) -> bool:
    return isinstance(snapshot_or_record, dict) and snapshot_or_record.get("format") in range(1, FORMAT + 1)


def readable(snapshot: Json) -> Json:
    """The snapshot, unless a later release wrote it in a format that this one could misread."""
    if not is_known(snapshot):
        message = _("%s was issued by a newer release of Etalon, so this one cannot read its results. Upgrade Etalon.")
        raise Conflict(message % snapshot.get("number"))
    return snapshot


def record_of(snapshot: Json) -> bytes:
    record = {"kind": "etalon-calculation-record", "format": snapshot["format"], "certificate": snapshot}
    return json.dumps(record, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode()
