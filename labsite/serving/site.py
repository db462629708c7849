"""Starting a site: take the data folder, migrate, run, and say so once it answers."""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import Error, connection, connections
from django.db.migrations.executor import MigrationExecutor

from accounts.models import Lab
from accounts.services import setup_key
from labsite import environment, loading
from labsite.home import unusable_folder
from labsite.monitoring.storage import means_full
from labsite.serving import roles
from labsite.serving.address import Address
from labsite.serving.readiness import require_working_settings
from labsite.serving.supervisor import Supervisor

START_SECONDS = 120


@contextmanager
def sole_server() -> Iterator[None]:
    """The system drops the lock when this process ends, however it ends, and no fork inherits it."""
    try:
        settings.ETALON_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (settings.ETALON_HOME / "serve.lock").open("w")
    except OSError as error:
        raise CommandError(unusable_folder(error)) from None
    with lock:
        try:
            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise CommandError(
                f"Etalon is already serving {settings.ETALON_HOME}. Stop it, or name another folder in ETALON_HOME."
            ) from None
        try:
            require_working_settings()
            yield
        except Error as error:
            raise unusable_database(error) from error
        except KeyboardInterrupt:
            raise CommandError("Stopped before the site had started.", returncode=130) from None


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0)


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def require_migrated(*, signs: bool = True) -> None:
    """For processes that may run many at once, of which none may migrate."""
    try:
        require_working_settings(signs=signs)
        if not is_migrated():
            raise CommandError("The database is not ready for this version of Etalon. Run `etalon migrate` first.")
    except Error as error:
        raise unusable_database(error) from error
    finally:
        connections.close_all()


def unusable_database(error: Error) -> CommandError:
    if means_full(error):  # for which SQLite's own words may be only "disk I/O error"
        return CommandError("The database's disk is full. Free some space, and run this again.")
    setting = "the data folder, which ETALON_HOME names" if connection.vendor == "sqlite" else "DATABASE_URL"
    return CommandError(f"The database cannot be used: {str(error).strip()}\nCheck {setting}.")


def invitation(address: Address) -> list[str]:
    """The lines that lead to the set-up page, until there is a lab."""
    if Lab.objects.exists():
        return []
    url = (environment.text("ETALON_URL") or address.url).rstrip("/")
    return ["", "Set up your lab with this link, which works once:", f"  {url}/setup/{setup_key()}/"]


def prepare_for_forks(address: Address, hosts: str) -> None:
    """A fork inherits the settings and the loaded pages, and a new interpreter reads the environment."""
    os.environ["ETALON_HOSTS"] = address.allowed_hosts(hosts)
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, *os.environ["ETALON_HOSTS"].replace(",", " ").split()]
    with loading.for_good():
        import_module(settings.ROOT_URLCONF)
    connections.close_all()


def run(address: Address, announcement: str) -> None:
    """Serve until told to stop."""
    os.environ["ETALON_HOME"] = str(settings.ETALON_HOME)
    os.environ["ETALON_URL"] = settings.ETALON_URL = environment.text("ETALON_URL") or address.url
    roles.load_tasks()
    prepare_for_forks(address, os.environ.get("ETALON_HOSTS", ""))
    with Supervisor() as supervisor:
        web = supervisor.start("web", str(address.ip), str(address.port))
        supervisor.start("worker")
        deadline = time.monotonic() + START_SECONDS
        while not supervisor.stopping and not address.answers():
            if not web.alive or time.monotonic() > deadline:
                raise CommandError("The web server did not start. The lines above say why.")
            time.sleep(0.1)
        if not supervisor.stopping:
            supervisor.start("schedule")
            print(f"{announcement}\n\nPress Ctrl-C to stop.", flush=True)
            supervisor.watch()
