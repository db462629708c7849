"""docs/python.md is a promise. A name may join it; changing or removing one breaks other people's programs."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

import metrology
import sheets
from certificates.offline import verify_pdf
from sheets.readings import Options, understand

PAGE = Path(__file__).parents[1] / "docs" / "python.md"
FUNCTIONS = {
    "metrology.compute": "(kind, request)",
    "sheets.readings.understand": "(content, name, options=None)",
    "certificates.offline.verify_pdf": "(content, *, trust=())",
}
ERRORS = {
    "metrology.Refusal": (ValueError, "(field, detail)"),
    "sheets.Unreadable": (ValueError, "(detail, cell=None)"),
    "sheets.Question": (sheets.Unreadable, "(detail, cell=None, option='', choices=())"),
}
KINDS = ("budget", "rounding", "curve", "conformity", "usage", "range", "force_machine")
OPTIONS = {
    *("sheet", "encoding", "separator", "layout", "decimal", "nominal_column", "nominal", "reading_columns"),
    *("series", "label_columns", "unit", "repeats", "hidden", "skip_rows"),
}


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


def test_the_page_lists_exactly_the_supported_names():
    listed = set(re.findall(r"^\| `(\w+\..+?)` \|", PAGE.read_text(encoding="utf-8"), re.MULTILINE))
    functions = {name + parameters for name, parameters in FUNCTIONS.items()}
    assert listed == {*functions, *ERRORS, "metrology.KINDS", "sheets.readings.Options"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_its_signature(name):
    assert signature(resolve_name(name)) == FUNCTIONS[name]


@pytest.mark.parametrize("name", ERRORS)
def test_an_error_keeps_its_base_and_its_attributes(name):
    error, (base, parameters) = resolve_name(name), ERRORS[name]
    assert issubclass(error, base)
    assert signature(error) == parameters
    names = inspect.signature(error).parameters
    assert set(vars(error(*["text"] * len(names)))) >= set(names)


def test_kinds_options_and_answers_lose_nothing():
    assert metrology.KINDS[: len(KINDS)] == KINDS
    assert set(inspect.signature(Options).parameters) >= OPTIONS
    assert signature(Options().answered) == "(option, value)"
    assert set(understand(b"Nominal,Reading\n1,1.5\n", "a.csv").as_json()) >= {"unit", "points", "warnings"}
    with pytest.raises(sheets.Question) as question:
        Options(decimal="dot")
    assert set(vars(question.value.choices[0])) >= {"value", "label"}
    assert set(verify_pdf(b"")) >= {"passed", "trusted", "fingerprint", "number", "verify_url", "faults", "notes"}


@pytest.mark.parametrize("content", [b"", b"text", b"-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n"])
def test_trust_in_what_is_no_certificate_is_refused(content):
    with pytest.raises(ValueError, match="not a certificate"):
        verify_pdf(b"", trust=[content])


def test_the_examples_run_in_a_program_that_has_no_lab(bench, tmp_path):
    standard = bench.standard("mm", {"10": ("10", "0.002")})
    certificate = bench.approve(
        bench.session(bench.instrument("mm", "0", "25", "0.01"), standard, {"10": "10.01 10.02"})
    )
    bench.run_jobs()
    certificate.refresh_from_db()
    content, signer = bytes(certificate.pdf.content), certificate.snapshot["signer"]
    found = verify_pdf(content)
    assert (found["number"], found["fingerprint"], found["trusted"]) == (
        certificate.number,
        signer["fingerprint"],
        False,
    )

    (tmp_path / "certificate.pdf").write_bytes(content)
    (tmp_path / "laboratory.pem").write_text(signer["certificate"])
    outside = {name: value for name, value in os.environ.items() if not name.startswith(("DJANGO_", "ETALON_"))}
    run = subprocess.run(
        [sys.executable, "-m", "doctest", "-v", PAGE], cwd=tmp_path, env=outside, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout
    assert f"{PAGE.read_text(encoding='utf-8').count('>>> ')} passed" in run.stdout
