"""JSON for a section's basis and result. They are read and written with every reading, and pydantic's codec takes a
third of the standard library's time."""

import json
from typing import Any

from pydantic_core import from_json, to_json


class Encoder(json.JSONEncoder):
    def encode(self, o: object) -> str:
        return to_json(o).decode()


class Decoder(json.JSONDecoder):
    def decode(self, s: str, *_args: Any, **_kwargs: Any) -> Any:
        return from_json(s, allow_inf_nan=False)
