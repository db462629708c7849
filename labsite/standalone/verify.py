"""`etalon verify`: is this PDF as the laboratory signed it, and do its figures recompute?"""

import argparse
import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from certificates.offline import start_without_a_lab

if TYPE_CHECKING:
    from certificates.verification import Report


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="etalon verify",
        description="Check a certificate's signature and recompute its results, without a database or a network.",
        epilog="The exit status is 1 if a check fails. Only its QR code can say whether it was withdrawn later.",
    )
    parser.add_argument("file", metavar="FILE.pdf", type=Path)
    parser.add_argument(
        "--trust",
        metavar="CERT",
        type=Path,
        action="append",
        default=[],
        help="the laboratory's certificate or its issuer's, as PEM or DER; any other signer then fails",
    )
    options = parser.parse_args(arguments)
    start_without_a_lab()
    trusted = []
    try:
        content = options.file.read_bytes()
        for path in options.trust:
            try:
                trusted += import_module("certificates.verification.signature").certificates_in(path.read_bytes())
            except (ValueError, TypeError):
                print(f"etalon verify: {path} is not a certificate in PEM or DER.", file=sys.stderr)
                return 1
    except OSError as error:
        print(f"etalon verify: cannot read {error.filename}: {error.strerror}", file=sys.stderr)
        return 1
    report = import_module("certificates.verification").verify(content, trusted)
    for line in _lines(report):
        # The file's text must not be able to drive the terminal, or to add a line of its own.
        shown = "".join(character if character.isprintable() else " " for character in line)
        print(shown.encode(sys.stdout.encoding or "utf-8", "replace").decode(sys.stdout.encoding or "utf-8"))
    return 1 if report.faults else 0


def _lines(report: "Report") -> list[str]:
    lines = []
    if certificate := report.certificate:
        item = "{description}, {maker} {model}, {serial_number}".format_map(certificate["item"])
        lines += [
            f"Certificate  {certificate['number']} of {certificate['issued_on']}, by {certificate['lab']['name']}",
            f"Item         {item}",
            f"Its status   {certificate['verify_url']}",
        ]
    if signature := report.signature:
        when = f", on {signature.signed_at:%Y-%m-%d %H:%M %z} by the signer's clock" if signature.signed_at else ""
        lines += [
            f"Signed by    {signature.signer}{when}",
            f"Key          {'self-signed' if signature.is_self_signed else f'issued by {signature.issuer}'}",
            f"SHA-256      {signature.fingerprint}",
            "",
        ]
    for tag, findings in (("ok", report.passed), ("note", report.notes), ("FAIL", report.faults)):
        lines += [f"{tag:<6}{finding}" for finding in findings]
    return [*lines, "", "Verification FAILED." if report.faults else "Verification passed."]
