from jobs.models import Process
from labsite.management.commands import worker


class Command(worker.Command):
    help = "Queue the work that falls due by the clock. A lab needs one."
    role = Process.Role.SCHEDULE
