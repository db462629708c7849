from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from accounts.errors import Conflict
from labsite.management.plain import PlainCommand
from labsite.validation_report import printed, run_validation


class Command(PlainCommand):
    help = "Run the published examples on this installation. The exit status is 1 if any fails."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--pdf", metavar="FILE", type=Path, help="also write the report, with a place to sign")

    def handle(self, *args: Any, pdf: Path | None, **options: Any) -> None:
        report = run_validation()
        self.stdout.write(", ".join(f"{name} {version}" for name, version in report.versions.items()) + "\n\n")
        for outcome in report.outcomes:
            self.stdout.write(f"{'pass' if outcome.passed else 'FAIL'}  {outcome.title} ({outcome.source})")
            if outcome.error:
                self.stdout.write(f"      {outcome.error}")
                continue
            for figure in (printed(figure) for figure in outcome.figures if not figure.passed):
                line = "      {path}: expected {expected}, obtained {obtained}, tolerance {tolerance}"
                self.stdout.write(line.format_map(figure))
        if pdf:
            try:
                pdf.write_bytes(report.pdf())
            except Conflict as error:
                raise CommandError(str(error)) from None
            except OSError as error:
                raise CommandError(f"The report cannot be written to {pdf}: {error.strerror}.") from None
            self.stdout.write(f"\nThe report is in {pdf}.")
        if not report.passed:
            raise CommandError(report.summary)
        self.stdout.write(f"\n{report.summary}")
