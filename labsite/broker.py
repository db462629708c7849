"""A broker in a folder, one file a message, that is safe for a reader that polls while a writer writes.

Kombu's own `filesystem://` names a file before it fills it, so a worker can take an empty one and stop.
"""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils.json import dumps, loads


class Channel(virtual.Channel):
    def _put(self, queue: str, message: Any, **_options: Any) -> None:
        draft = self._folder(queue) / f"{time.time_ns()}-{uuid.uuid4().hex}.draft"
        draft.write_text(dumps(message), encoding="utf-8")
        draft.rename(draft.with_suffix(".msg"))

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in sorted(self._folder(queue).glob("*.msg")):
            try:
                content = path.read_bytes()
                path.unlink()
                return loads(content)
            except (FileNotFoundError, ValueError):
                continue  # Another worker took it, or a power cut emptied it and the sweep will send it again.
        raise Empty

    def _size(self, queue: str) -> int:
        return len(list(self._folder(queue).glob("*.msg")))

    def _purge(self, queue: str) -> int:
        paths = list(self._folder(queue).glob("*.msg"))
        for path in paths:
            path.unlink(missing_ok=True)
        return len(paths)

    def _folder(self, queue: str) -> Path:
        client: Any = self.connection.client
        folder = Path(client.transport_options["folder"]) / queue
        folder.mkdir(parents=True, exist_ok=True)
        return folder


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "filesystem"
