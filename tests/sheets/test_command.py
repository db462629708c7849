import json
import os
import subprocess
import sys
from pathlib import Path

from labsite.standalone.readings import main

FILES = Path(__file__).parent / "files"


def test_the_command_prints_utf_8_in_any_locale_and_loads_no_django():
    code = "import sys; from labsite.cli import main; sys.modules['django'] = None; main()"
    command = [sys.executable, "-c", code, "readings", FILES / "german-excel.csv"]
    done = subprocess.run(command, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert json.loads(done.stdout)["unit"] == "µm"


def test_a_question_names_the_cell_and_the_flag_that_settles_it(capsys):
    file = str(FILES / "thousands-or-decimals.tsv")
    assert main([file]) == 1
    message = capsys.readouterr().err
    assert all(part in message for part in ("A2", "1,000", "--decimal point", "--decimal comma"))
    assert main([file, "--decimal", "point", "--explain"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["points"][0] == {"nominal": "1000", "readings": ["1002"]}
    assert [column["role"] for column in answer["columns"]] == ["nominal", "reading"]


def test_a_missing_file_or_a_wrong_flag_is_explained(capsys):
    assert main([str(FILES / "absent.csv")]) == 1
    assert main([str(FILES / "wide.csv"), "--reading-columns", "B,Z"]) == 1
    message = capsys.readouterr().err
    assert all(part in message for part in ("cannot read", "no column “Z”", "--reading-columns C"))


def test_roles_answer_a_question_and_a_unit_survives_an_ascii_locale(capsys):
    file, nominal = str(FILES / "logs" / "logger.csv"), "23 °C".encode().decode("ascii", "surrogateescape")
    assert main([file, "--nominal", nominal, "--roles", "B=reading,C=ignore", "--explain"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["points"] == [{"nominal": "23", "readings": ["23.1", "23.2", "23.1"]}]
    assert answer["account"][-1] == {"use": "left out", "reason": "left out by choice", "count": 3, "cells": ["C2:C4"]}
