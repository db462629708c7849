"""What commands on an existing lab check first."""

from django.conf import settings
from django.core.management import CommandError
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor

from accounts.models import User
from accounts.selectors import user_signing_in


def require_lab() -> None:
    try:
        if User._meta.db_table not in connection.introspection.table_names() or not User.objects.exists():
            raise CommandError(
                f"There is no lab in {settings.ETALON_HOME}. Set one up with `etalon serve`, "
                "or name the lab's folder in ETALON_HOME; `etalon demo` prints the demo's."
            )
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is of an older version of Etalon. Run `etalon migrate` first.")
    except Error as error:
        raise CommandError(f"The database cannot be used: {error}") from error


def user_named(username: str) -> User:
    require_lab()
    user = user_signing_in(username) if username.isprintable() else None
    if user is None:
        raise CommandError(f"The lab in {settings.ETALON_HOME} has no user {username!r}.")
    if not user.is_active:
        raise CommandError(f"{username} may not sign in. An administrator can allow it again.")
    return user
