import json
import os
import subprocess
import sys

import pytest

from labsite.standalone import compute
from tests.live import ETALON

GOOD = b'{"value": 10.0149, "U": 0.0234}'
ROUNDED = {"value": "10.015", "U": "0.023", "exponent": -3, "raised_to_floor": False, "warnings": []}


@pytest.fixture
def answers(tmp_path, capsys):
    def run(content, kind="rounding"):
        (tmp_path / "requests").write_bytes(content)
        status = compute.main([kind, str(tmp_path / "requests")])
        return status, [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.mark.parametrize(
    ("content", "count"),
    [
        (b"", 0),
        (GOOD, 1),
        (b"\xef\xbb\xbf" + GOOD + b"\r\n\r\n  \r\n" + GOOD + b"\r\n", 2),
        (b'\n{\n  "value": 10.0149,\n\n  "U": 0.0234\n}\n', 1),
        (f"{GOOD.decode()}\r\n{GOOD.decode()}\r\n".encode("utf-16"), 2),
    ],
)
def test_requests_are_read_as_people_save_them(answers, content, count):
    assert answers(content) == (0, [ROUNDED] * count)


@pytest.mark.parametrize(
    ("line", "field"),
    [
        (b'{"value": 1,', "request"),
        (b"hello", "request"),
        (b"[1, 2]", "request"),
        (b'{"value": "\xb5"}', "request"),
        pytest.param(b"[" * 100_000, "request", id="open lists"),
        pytest.param(b'{"value":' + b"[" * 200 + b"]" * 200 + b"}", "request", id="deep lists"),
        pytest.param(b'{"value": ' + b"9" * 5000 + b', "U": 1}', "value", id="5000 digits"),
        (b'{"value": NaN, "U": 1}', "value"),
        (b'{"value": 1, "U": -Infinity}', "U"),
        (b'{"value": 1e999, "U": 1}', "value"),
        (b'{"value": 1e99999999999999999999999, "U": 1}', "value"),
        (b'{"value": "\\ud800", "U": 1}', "value"),
        (b'{"value": 1, "U": 1, "U": 2}', "U"),
        (b'{"value": 1, "u": 1}', "u"),
    ],
)
def test_a_bad_line_is_answered_in_its_place_and_the_rest_go_on(answers, line, field):
    status, (first, second, third, fourth) = answers(b"\n".join([line, GOOD, line, GOOD]))
    assert (status, first["error"]["field"], second, third, fourth) == (1, field, ROUNDED, first, ROUNDED)


def test_a_broken_document_gets_one_answer_with_the_place(answers):
    status, (answer,) = answers(b'{\n "value": 1\n "U": 2\n}')
    assert status == 1
    assert "line 3, column 2" in answer["error"]["detail"]


def test_digits_beyond_a_float_are_kept(answers):
    _, (answer,) = answers(b'{"value": 429228004229873.01234, "U": 0.0011}')
    assert answer["value"] == "429228004229873.0123"


def test_a_missing_file_is_named(capsys):
    assert compute.main(["rounding", "no-such.jsonl"]) == 1
    assert "no-such.jsonl" in capsys.readouterr().err


def test_it_answers_line_by_line_without_django_or_a_data_folder(tmp_path):
    command = [sys.executable, "-X", "importtime", *ETALON[1:], "compute", "rounding"]
    environment = {**os.environ, "ETALON_HOME": str(tmp_path / "home")}
    pipe = subprocess.PIPE
    with (
        (tmp_path / "imports").open("w") as imports,
        subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, stderr=imports, bufsize=0) as process,
    ):
        process.stdin.write(GOOD + b"\n")
        assert json.loads(process.stdout.readline()) == ROUNDED
    imported = (tmp_path / "imports").read_text()
    assert (process.returncode, "pydantic" in imported, "django" in imported) == (0, True, False)
    assert not (tmp_path / "home").exists()
