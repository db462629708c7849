"""The file: a ZIP of `tables/NAME.jsonl`, `keys/…` and a manifest with the SHA-256 of each. See docs/backup.md."""

import hashlib
import io
import json
import lzma
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

import pydantic
from django.core.management import CommandError

from labsite.backups.progress import Progress

FORMAT = 1
MANIFEST = "etalon-backup.json"
_BLOCK = 1 << 20
# All that zipfile raises when a flipped bit falls in a header or in compressed data.
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, KeyError, OSError, RuntimeError, ValueError)


class Table(pydantic.BaseModel):
    columns: list[str]
    rows: int
    last_id: int | None


class Manifest(pydantic.BaseModel):
    format: int = pydantic.Field(FORMAT, strict=True, ge=1, le=FORMAT)
    version: str
    made_at: datetime
    lab: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table] = {}
    sha256: dict[str, str] = {}


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


class Writer:
    def __init__(self, archive: zipfile.ZipFile, manifest: Manifest) -> None:
        self._archive, self.manifest = archive, manifest

    def add(self, name: str, pieces: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with io.BufferedWriter(self._archive.open(name, "w", force_zip64=True), _BLOCK) as member:
            for piece in pieces:
                digest.update(piece)
                member.write(piece)
        self.manifest.sha256[name] = digest.hexdigest()


@contextmanager
def writing(path: Path, manifest: Manifest) -> Iterator[Writer]:
    """The file gets its name only once it is whole and on the disk. Only its owner can read it."""
    try:
        if path.exists() and not _may_replace(path):
            raise CommandError(f"{path} exists and is not a backup, so it is left alone. Name another file.")
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".etalon-backup-") as folder:
            draft = Path(folder) / "unfinished"
            draft.touch(0o600)
            with draft.open("wb") as file:
                with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                    yield Writer(archive, manifest)
                    archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        _sync_folder(path.parent)
    except OSError as error:
        raise CommandError(f"The backup cannot be written to {path}: {error.strerror}.") from error


def _sync_folder(folder: Path) -> None:
    """A new name is on the disk only once its folder is. Some network file systems cannot be asked for that."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _may_replace(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except _DAMAGE:
        return path.stat().st_size == 0


class Reader:
    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self._path, self._archive = path, archive
        with _refusing_damage(path):
            stated = json.loads(archive.read(MANIFEST))
            if isinstance(stated, dict) and isinstance(stated.get("format"), int) and stated["format"] > FORMAT:
                raise CommandError(f"{path} was made by a later Etalon, {stated.get('version')}. Upgrade first.")
            self.manifest = Manifest.model_validate(stated)

    def verify(self, progress: Progress) -> None:
        with _refusing_damage(self._path):
            names = self.manifest.sha256.keys() | map(table_member, self.manifest.tables)
            progress.begin("Checking the file", sum(self._archive.getinfo(name).file_size for name in names))
            for name in sorted(names):
                digest = hashlib.sha256()
                with self._archive.open(name) as member:
                    while block := member.read(_BLOCK):
                        digest.update(block)
                        progress.advance(len(block))
                if digest.hexdigest() != self.manifest.sha256[name]:
                    raise ValueError(f"the checksum of {name} is wrong")

    def lines(self, name: str) -> Iterator[bytes]:
        with io.BufferedReader(self._archive.open(name), _BLOCK) as member:  # type: ignore[type-var]
            yield from member

    def files_under(self, folder: str) -> dict[str, bytes]:
        names = [name for name in self.manifest.sha256 if name.startswith(folder)]
        return {name.removeprefix(folder): self._archive.read(name) for name in names}


@contextmanager
def reading(path: Path) -> Iterator[Reader]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from None
    with file:
        with _refusing_damage(path):
            archive = zipfile.ZipFile(file)
        yield Reader(path, archive)


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        cause = str(error).partition("\n")[0].strip('"')
        raise CommandError(
            f"{path} is damaged, or is not a backup of Etalon ({cause}). Nothing was changed. Use another copy."
        ) from None
