"""The keys are files, not rows, so that whoever gets at the database does not get them too."""

from pathlib import Path

from django.conf import settings
from django.core.management import CommandError

from labsite.backups.archive import Reader, Writer
from labsite.home import secret_key

_SECRET, _SIGNING = "secret.key", "signing/"
_LOSS = (
    "Certificates that were issued stay valid, but a lab restored without its keys signs with a new one, and links"
    " that were sent by e-mail stop working."
)


def save(writer: Writer, *, wanted: bool) -> str:
    if not wanted:
        places = f"{settings.ETALON_HOME / _SECRET} and {settings.ETALON_KEYS}"
        return f"Keys: left out. Keep {places} some other way. {_LOSS}"
    writer.add(f"keys/{_SECRET}", [str(settings.SECRET_KEY).encode()])
    files = sorted(path for path in settings.ETALON_KEYS.rglob("*") if path.is_file())
    for path in files:
        writer.add(f"keys/{_SIGNING}{path.relative_to(settings.ETALON_KEYS).as_posix()}", [path.read_bytes()])
    signing = "the signing keys" if files else f"no signing key, since {settings.ETALON_KEYS} has none"
    return (
        f"Keys: the file holds the secret key and {signing}. It is not encrypted, and whoever has it can act as the"
        " lab, so keep it locked away."
    )


def restore(reader: Reader) -> str:
    keys = reader.files_under("keys/")
    if _SECRET not in keys:
        return f"Keys: the backup has none. If you kept them, copy them to {settings.ETALON_HOME} now. {_LOSS}"
    # Otherwise it came from the environment, which would win over any file.
    from_file = (settings.ETALON_HOME / _SECRET).exists() and secret_key(settings.ETALON_HOME) == settings.SECRET_KEY
    secret = keys.pop(_SECRET)
    for name, content in keys.items():
        path = (settings.ETALON_KEYS / name.removeprefix(_SIGNING)).resolve()
        if not path.is_relative_to(settings.ETALON_KEYS.resolve()):
            raise CommandError(f"The backup names a key outside the keys' folder, {name!r}. Use another copy.")
        _put(path, content)
    _put(settings.ETALON_HOME / _SECRET, secret)
    report = f"Keys: the secret key is in {settings.ETALON_HOME}"
    report += f", and the signing keys are in {settings.ETALON_KEYS}." if keys else "; the backup has no signing key."
    if from_file:
        settings.SECRET_KEY = secret.decode()
    elif secret.decode() != settings.SECRET_KEY:
        report += " ETALON_SECRET_KEY names another secret. Unset it, or set it to what secret.key holds."
    return report


def _put(path: Path, content: bytes) -> None:
    """A different key of the same name is kept beside it, since it may be the only copy."""
    try:
        if path.exists() and path.read_bytes() == content:
            return
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if path.exists():
            path.replace(path.with_name(f"{path.name}.before-restore-{path.stat().st_mtime_ns}"))
        path.touch(0o600)
        path.write_bytes(content)
    except OSError as error:
        raise CommandError(f"The key {path} cannot be written: {error.strerror}.") from None
