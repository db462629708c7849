"""The demo that is served is tested with its pages."""

import signal
import subprocess
import sys


def test_a_fill_that_is_interrupted_half_way_leaves_an_empty_lab(unstarted_site):
    interrupted = """if True:
        import os, signal, sys, django
        django.setup()
        import labsite.cli, labsite.demo.temperature
        labsite.demo.temperature.fill = lambda bench: os.kill(os.getpid(), signal.SIGKILL)
        sys.argv[1:] = ["demo", "--port", "0"]
        labsite.cli.main()
    """
    environment = {**unstarted_site.environment, "DJANGO_SETTINGS_MODULE": "labsite.settings"}
    assert (
        subprocess.run([sys.executable, "-c", interrupted], env=environment, timeout=180).returncode == -signal.SIGKILL
    )
    assert unstarted_site.sql("SELECT id FROM accounts_lab UNION SELECT id FROM calibration_session") == []
