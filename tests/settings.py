"""The product's settings, kept away from the user's own data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["ETALON_HOME"] = tempfile.mkdtemp(prefix="etalon-tests-")
atexit.register(shutil.rmtree, os.environ["ETALON_HOME"], ignore_errors=True)

from labsite.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Or each test's client would list every static file before its first request.
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"] == "labsite.sqlite":  # noqa: F405
    # pytest-django knows only Django's own backend for SQLite, and would give each process a file.
    DATABASES["default"]["TEST"] = {"NAME": ":memory:"}  # noqa: F405
