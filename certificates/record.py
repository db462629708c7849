"""The calculation record inside a PDF: the snapshot, with a version that says how to read it."""

import json

from calibration.evaluation.setting import Json

# `etalon verify` reads every format that was ever issued. Raise this for any change that it would have to know of.
FORMAT = 1
RECORD_NAME = "calculation-record.json"
DCC_NAME = "dcc.xml"


def record_of(snapshot: Json) -> bytes:
    record = {"kind": "etalon-calculation-record", "format": FORMAT, "certificate": snapshot}
    return json.dumps(record, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode()
