"""What a site, a worker or a schedule tries before it starts, because the settings' text alone does not show it."""

import os
import ssl
from contextlib import suppress

import redis
from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from redis.backoff import NoBackoff
from redis.retry import Retry


def require_working_settings(*, signs: bool = True) -> None:
    if signs:
        _check_key_folder()
    _check_authorities()
    if settings.ETALON_COUNTS_URL:
        _check_redis()
    if connection.vendor == "postgresql":
        _check_postgresql()


def _check_key_folder() -> None:
    """One that already holds a key may be mounted read-only."""
    folder = settings.ETALON_KEYS.absolute()
    nearest = next(path for path in (folder, *folder.parents) if os.access(path, os.F_OK))
    needed = os.R_OK if nearest == folder and any(folder.glob("*.pem")) else os.W_OK
    if not (nearest.is_dir() and os.access(nearest, needed | os.X_OK)):
        raise CommandError(
            f"The signing keys cannot be kept in {folder}. Let this user write there, or name another folder in"
            " ETALON_KEYS."
        )


def _check_authorities() -> None:
    """OpenSSL skips a file that it cannot read, and mail and webhooks would fail only when they are sent."""
    if file := os.environ.get("SSL_CERT_FILE"):
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(file)
        except OSError as error:
            raise CommandError(
                f"SSL_CERT_FILE must name a PEM file of certificates, and {file} cannot be read as one:"
                f" {error.strerror}. Unset it to trust the system's authorities."
            ) from None


def _check_redis() -> None:
    """A Redis that is away may come back, and work goes on without it. One that refuses us will go on refusing."""
    patience = {"socket_connect_timeout": 1, "socket_timeout": 1, "retry": Retry(NoBackoff(), 0)}
    client = redis.Redis.from_url(settings.ETALON_COUNTS_URL, **patience)
    with client, suppress(redis.ConnectionError, redis.TimeoutError):
        try:
            client.ping()
        except (redis.AuthenticationError, redis.ResponseError) as error:
            raise CommandError(
                f"REDIS_URL must have a password and a database number that Redis accepts. It says: {error}"
            ) from None


def _check_postgresql() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_setting('server_encoding'), current_setting('transaction_read_only')")
        encoding, read_only = cursor.fetchone()
    # SQL_ASCII stores whatever bytes it is given.
    if encoding not in ("UTF8", "SQL_ASCII"):
        raise CommandError(
            f"DATABASE_URL must name a UTF-8 database. This one is {encoding}, which cannot hold every unit and name."
            " Make one with `createdb --encoding=UTF8 --template=template0`, and move a lab by backup and restore."
        )
    if read_only == "on":
        raise CommandError("DATABASE_URL must name a database that can be written. Name the primary, not a standby.")
