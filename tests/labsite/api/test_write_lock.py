import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from tests.rest_lab import RestLab, every


def test_a_key_takes_sqlites_write_lock_only_to_write_and_requests_that_race_act_once(live_site, password):
    lab = RestLab(live_site, live_site.set_up(password), password)
    session = lab.open()
    with closing(sqlite3.connect(live_site.home / "etalon.sqlite3", timeout=60)) as other:
        other.execute("BEGIN IMMEDIATE")
        for route in ("customers/", "sessions/", "compute/budget/"):
            assert lab.technician.send("POST", route, {}, {"Idempotency-Key": route}).status == 422

    points = f"sessions/{session['id']}/sections/{session['sections'][0]['id']}/points/"
    for route, body in {"customers/": {"name": "Once"}, points: {"points": [{"nominal": "5"}]}}.items():
        with ThreadPoolExecutor(4) as pool:
            sendings = [pool.submit(lab.technician.post, route, body, {"Idempotency-Key": route}) for _ in range(4)]
        assert all(each.result() == sendings[0].result() for each in sendings)
    assert len(every(lab.technician, "customers/")) == 2
    assert len(lab.technician.get(f"sessions/{session['id']}/")["sections"][0]["points"]) == 4
