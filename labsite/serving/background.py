"""A worker or the schedule, known to the status page for as long as it runs."""

import socket

from django.core.management import CommandError

from jobs.models import Process
from jobs.presence import present
from labsite.monitoring.conditions import conditions_of
from labsite.serving import roles


def run(role: Process.Role) -> None:
    with present(role):
        (roles.worker if role == Process.Role.WORKER else roles.schedule)()


def check(role: Process.Role) -> None:
    if found := conditions_of(Process.Role(role), socket.gethostname()):
        raise CommandError("\n".join(f"{condition.detail} ({condition.code})" for condition in found))
