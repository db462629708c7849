import io
import json
import zipfile
from datetime import UTC, datetime

import pytest
from django.core.management import CommandError
from django.core.management.base import OutputWrapper

from labsite.backups import archive
from labsite.backups.progress import Progress

LINES = [b'[1,"10.0200"]\n', b'[2,"10.0210"]\n']


@pytest.fixture
def manifest():
    table = archive.Table(columns=["id", "text"], rows=2, last_id=2)
    made_at = datetime(2027, 1, 1, tzinfo=UTC)
    return archive.Manifest(version="1", made_at=made_at, lab="Lab", migrations=[], tables={"readings": table})


@pytest.fixture
def path(tmp_path, manifest):
    with archive.writing(tmp_path / "lab.zip", manifest) as writer:
        writer.add(archive.table_member("readings"), LINES)
    return tmp_path / "lab.zip"


def read(path):
    with archive.reading(path) as reader:
        reader.verify(Progress(OutputWrapper(io.StringIO())))
        return reader.manifest, list(reader.lines(archive.table_member("readings")))


def rewrite(path, name, change):
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))


def test_only_its_owner_can_read_a_backup(path, manifest):
    assert (path.stat().st_mode & 0o777, read(path)) == (0o600, (manifest, LINES))


def test_a_flipped_bit_anywhere_is_refused_or_changes_nothing(path, manifest):
    whole, refused = path.read_bytes(), 0
    for place in range(len(whole)):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1 :])
        try:
            assert read(path) == (manifest, LINES)
        except CommandError:
            refused += 1
    assert refused > len(whole) / 2


@pytest.mark.parametrize("kept", [0, 0.5, 0.99])
def test_a_file_that_was_cut_short_is_refused(path, kept):
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(CommandError, match="is damaged"):
        read(path)


def test_a_digit_that_was_edited_and_zipped_again_is_refused(path):
    rewrite(path, "tables/readings.jsonl", lambda content: content.replace(b"0200", b"0300"))
    with pytest.raises(CommandError, match=r"checksum of tables/readings\.jsonl"):
        read(path)


def test_a_later_format_asks_for_an_upgrade(path):
    rewrite(path, archive.MANIFEST, lambda _content: json.dumps({"format": archive.FORMAT + 1, "version": "9.0"}))
    with pytest.raises(CommandError, match=r"later Etalon, 9\.0"):
        read(path)


@pytest.mark.parametrize("stated", [0, "2", None])
def test_a_format_that_never_existed_is_refused(path, stated):
    rewrite(path, archive.MANIFEST, lambda content: json.dumps(json.loads(content) | {"format": stated}))
    with pytest.raises(CommandError, match="is damaged"):
        read(path)


def test_a_backup_that_fails_leaves_the_earlier_one(path, manifest):
    before = path.read_bytes()
    with pytest.raises(CommandError, match="No space left"), archive.writing(path, manifest):
        raise OSError(28, "No space left on device")
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], before)


def test_a_file_that_is_no_backup_is_never_replaced(tmp_path, manifest):
    (tmp_path / "etalon.sqlite3").write_text("the lab")
    with pytest.raises(CommandError, match="is not a backup"), archive.writing(tmp_path / "etalon.sqlite3", manifest):
        pass
    assert (tmp_path / "etalon.sqlite3").read_text() == "the lab"
