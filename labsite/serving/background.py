"""A worker or the schedule, known to the status page for as long as it runs."""

import socket

from django.core.management import CommandError
from django.db import Error

from jobs.models import Process
from jobs.presence import present
from jobs.selectors import live_processes
from labsite.serving import roles


def run(role: Process.Role) -> None:
    with present(role):
        (roles.worker if role == Process.Role.WORKER else roles.schedule)()


def check(role: Process.Role) -> None:
    try:
        alive = live_processes().filter(role=role, host=socket.gethostname()).exists()
    except Error as error:
        raise CommandError(f"The database cannot be used: {error}") from error
    if not alive:
        raise CommandError(f"No {role} on this host has been heard from lately.")
