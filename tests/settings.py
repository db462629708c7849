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
