import os
import subprocess
import sys
import time

from accounts import counters
from tests.servers import Redis

COUNT = "from accounts import counters as c; [c.add('k', 1, 600) for _ in range(200)]"


def test_processes_that_count_at_once_lose_nothing(settings):
    environment = {**os.environ, "DJANGO_SETTINGS_MODULE": "labsite.settings", "ETALON_HOME": str(settings.ETALON_HOME)}
    others = [subprocess.Popen([sys.executable, "-c", COUNT], env=environment) for _ in range(2)]
    assert [other.wait(120) for other in others] == [0, 0]
    assert counters.add("k", 1, 600).value == 401


def test_a_count_ends_with_its_window_and_never_falls_below_nothing(monkeypatch):
    now = time.time()
    for later, amount, expected in [
        (0, 3, (3, 60)),
        (45, 1, (4, 15)),
        (50, -9, (0, 10)),
        (55, 2, (2, 5)),
        (60, 1, (1, 60)),
    ]:
        monkeypatch.setattr(time, "time", lambda at=int(now) + later: at)
        assert counters.add("k", amount, 60) == expected


def test_hosts_share_their_counts_through_redis_and_go_on_counting_without_it(settings, program):
    program("redis-server")
    with Redis() as server:
        settings.ETALON_COUNTS_URL = server.url
        assert [counters.add("a:1", amount, 600).value for amount in (1, 2.5, -9, 1)] == [1, 3.5, 0, 1]
        counters.add("b:1", 1, 600)
        counters.clear("b:")
        [(key, count)] = counters.under("").items()
        assert (key, count.value, 0 < count.seconds_left <= 600) == ("a:1", 1, True)
        assert server.client.get("etalon:count:a:1") == b"1"
    assert [counters.add("a:1", 1, 600).value for _ in range(2)] == [1, 2]
