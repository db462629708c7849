"""The data folder, and the secret that is made there at first start."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path


def data_folder(default_name: str = "etalon") -> Path:
    named = os.environ.get("ETALON_HOME")
    try:
        return Path(named).expanduser().resolve() if named else user_data_path(default_name, appauthor=False)
    except RuntimeError as error:  # The ~ of an unknown user, or a loop of links.
        raise SystemExit(f"ETALON_HOME must name a folder, such as /var/lib/etalon. {error}") from None


def make_data_folder() -> Path:
    (folder := data_folder()).mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def unusable_folder(error: OSError) -> str:
    return f"The data folder {data_folder()} cannot be used: {error.strerror}. Name another in ETALON_HOME."


def secret_key(home: Path) -> str:
    """Linked into place whole, so that two processes starting at once end up with the same key."""
    path = home / "secret.key"
    if not path.exists():
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=home) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
