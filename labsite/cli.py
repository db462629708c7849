"""The `etalon` command. It loads only what the chosen command needs."""

import os
import sys
from difflib import get_close_matches
from importlib import import_module, metadata

from labsite import loading
from labsite.home import data_folder, unusable_folder

COMMANDS = {
    "demo": "Serve a demonstration lab, and print its address and sign-ins",
    "serve": "Serve your lab; the first start prints a link to set it up",
    "web": "Serve only the site, for a lab on PostgreSQL and Redis",
    "worker": "Run one worker, for a lab on PostgreSQL and Redis",
    "schedule": "Run the schedule, for a lab on PostgreSQL and Redis",
    "backup": "Write the whole lab to one file, while it works",
    "restore": "Fill an empty lab from a backup",
    "skipnumbers": "Number on from a certificate that the lab has no record of",
    "token": "Print a new API token for a user",
    "recover": "Let a locked-out user in again, with a new password",
    "changepassword": "Ask for a user's new password",
    "audit": "Check that the trail and the documents are untouched",
    "compute": "Answer calculation requests given as JSON; needs no database",
    "readings": "Show how a readings file is understood; needs no database",
    "verify": "Check a certificate's signature and recompute it; needs no database",
    "validate": "Run the published examples on this installation",
}
# Modules of labsite.standalone. Every other command is a Django management command.
STANDALONE = {"compute", "readings", "verify"}


def main() -> None:
    command, *arguments = sys.argv[1:] or ["--help"]
    if command == "help" and arguments and arguments[0] in COMMANDS:
        command, arguments = arguments[0], ["--help"]
    if command in ("-h", "--help", "help") and not arguments:
        print(_usage())
    elif command in ("--version", "version"):
        print(f"etalon {metadata.version('etalon')}")
    elif command in STANDALONE:
        with loading.for_good():
            standalone = import_module(f"labsite.standalone.{command}")
        sys.exit(standalone.main(arguments))
    else:
        _manage(command, arguments)


def _manage(command: str, arguments: list[str]) -> None:
    if command == "demo" and not os.environ.get("ETALON_HOME"):
        # Unless it is sent somewhere, the demo keeps away from all that is set up for a real lab.
        os.environ["ETALON_HOME"] = str(data_folder("etalon-demo"))
        os.environ.pop("DATABASE_URL", None)
        os.environ.pop("REDIS_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings"
    try:
        import_module("labsite.settings")
    except OSError as error:
        sys.exit(unusable_folder(error))
    except import_module("django.core.exceptions").ImproperlyConfigured as error:
        sys.exit(str(error))
    with loading.for_good():
        import_module("django").setup()
        management = import_module("django.core.management")
        if command in COMMANDS:
            management.load_command_class(management.get_commands()[command], command)
    if command not in (*management.get_commands(), "help"):
        guesses = "".join(f" Did you mean {guess}?" for guess in get_close_matches(command, COMMANDS, n=1))
        print(f"etalon has no command {command!r}.{guesses}\n\n{_usage()}", file=sys.stderr)
        sys.exit(2)
    try:
        management.execute_from_command_line(["etalon", command, *arguments])
    except import_module("django.db").Error as error:
        if "--traceback" in arguments:
            raise
        sys.exit(str(import_module("labsite.serving.site").unusable_database(error)))


def _usage() -> str:
    commands = "\n".join(f"  {name:<16}{purpose}" for name, purpose in COMMANDS.items())
    return (
        "usage: etalon COMMAND [OPTIONS]\n\n"
        "Etalon runs an ISO/IEC 17025 calibration lab.\n\n"
        f"{commands}\n\n"
        "`etalon COMMAND --help` explains a command, and `etalon --version` prints the version.\n"
        "Django's own commands, such as migrate and changepassword, work too.\n"
        f"The lab's data is in {data_folder()}. Set ETALON_HOME to use another folder."
    )
