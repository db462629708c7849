from typing import Any

from django.contrib.auth.management.commands import changepassword

from accounts.services import unlock_user
from audit.services import record_event
from labsite.management.lab_users import user_named


class Command(changepassword.Command):
    help = "Ask for a user's new password. Unlike Django's own command, it is in the trail and ends a lock-out."

    def handle(self, *args: Any, **options: Any) -> str:
        user = user_named(options["username"] or "")
        said = super().handle(*args, **options)
        record_event(actor=None, action="password changed", about=user, reason="On the server's command line.")
        unlock_user(actor=None, user=user)
        return str(said)
