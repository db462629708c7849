"""A lab's everyday steps over HTTP, against a running site. It remembers every reading that was acknowledged."""

from copy import copy
from datetime import UTC, datetime, timedelta
from http.client import HTTPException
from itertools import count

from tests.live import Client, wait_for

READINGS = {
    "5": ["5.001", "5.002", "5.0010"],
    "15": ["15.004", "15.003", "15.004"],
    "25": ["25.005", "25.006", "25.005"],
}


class RestLab:
    def __init__(self, site, admin, password):
        self.admin, self.acknowledged, self._serials = admin, [], count(1)
        for username, role in {"bench": "technician", "reviewer": "qa"}.items():
            admin.post(
                "users/", {"username": username, "name": username.title(), "password": password, "roles": [role]}
            )
        self.technician, self.qa = site.client("bench"), site.client("reviewer")
        self.owner = admin.post("customers/", {"name": "Müller & Söhne", "address": "2 Works Lane"})
        span = {"name": "0 to 25 mm", "unit": "mm", "low": 0, "high": 25, "resolution": "0.001", "mpe": "0.02 mm"}
        named = {"maker": "Maker", "model": "Outside 25", "description": "Micrometer"}
        self.type = admin.post("instrument-types/", {**named, "ranges": [span]})
        named = {"name": "Steel gauge blocks", "maker": "Maker", "model": "Steel set", "serial_number": "B2"}
        self.standard = self.qa.post("standards/", named)
        today = datetime.now(UTC).date()
        stated = {
            "standard": self.standard["id"],
            "number": "NMI-1",
            "issuer": "Institute",
            "issuer_kind": "national_institute",
            "release": True,
            "calibrated_on": str(today - timedelta(30)),
            "valid_until": str(today + timedelta(300)),
            "values": [{"nominal": at, "value": f"{at}.0001", "U": "0.0004", "k": 2, "unit": "mm"} for at in READINGS],
        }
        self.qa.post("standard-certificates/", stated)

    def at(self, site, acknowledged):
        """The same lab at another address."""
        moved = copy(self)
        moved.acknowledged = acknowledged
        for name in ("admin", "technician", "qa"):
            setattr(moved, name, Client(site.url, getattr(self, name).token))
        return moved

    def open(self, **section):
        """A draft with its points and no readings."""
        item = {"type": self.type["id"], "serial_number": f"M-{next(self._serials)}", "owner": self.owner["id"]}
        usual = {"range": self.type["ranges"][0]["id"], "procedure": "direct", "standard": self.standard["id"]}
        usual |= {"repeats": 3, "points": [{"nominal": nominal} for nominal in READINGS]}
        instrument = self.technician.post("instruments/", item)
        sent = {"instrument": instrument["id"], "temperature": "20.1", "sections": [usual | section]}
        return self.technician.post("sessions/", sent)

    def enter(self, session, cells):
        """`cells` are (point, repeat, text). Gives the session as it is then."""
        sent = {"readings": [{"point": point, "repeat": repeat, "value": text} for point, repeat, text in cells]}
        session = self.technician.post(f"sessions/{session['id']}/readings/", sent, _as_seen(session))
        self.acknowledged += [(session["id"], *cell) for cell in cells]
        return session

    def fill(self, session):
        points = session["sections"][0]["points"]
        return self.enter(
            session, [(at["id"], *cell) for at in points for cell in enumerate(READINGS[at["nominal"]], 1)]
        )

    def submit(self, session):
        return self.technician.post(f"sessions/{session['id']}/submit/")

    def submitted(self, **section):
        return self.submit(self.fill(self.open(**section)))

    def approval(self, session):
        """Waits for the workers' checks. Gives the arguments of the request that approves what was seen then."""
        route = f"sessions/{session['id']}/"
        wait_for(lambda: not self.qa.get(f"{route}results/")["working"])
        seen = self.qa.send("GET", f"{route}results/")
        acknowledged = {"acknowledge": [finding["id"] for finding in seen.json["findings"]]}
        return f"{route}approve/", acknowledged, {"If-Match": seen.headers["ETag"]}

    def approve(self, session):
        return self.qa.post(*self.approval(session))

    def pdf(self, certificate):
        route = f"certificates/{certificate['id']}/"
        wait_for(lambda: self.qa.get(route)["pdf_ready"])
        return self.qa.send("GET", f"{route}pdf/").content

    def keep_entering(self, session, until):
        """Overwrites one cell with a new value each time, until `until()` or until the site fails."""
        point = session["sections"][0]["points"][0]["id"]
        for number in count(1):
            if until():
                return
            try:
                session = self.enter(session, [(point, 1, f"5.{number:05d}")])
            except (OSError, AssertionError, ValueError, HTTPException):
                return

    def lost_readings(self):
        stored = set()
        for session in {reading[0] for reading in self.acknowledged}:
            rows = every(self.technician, f"sessions/{session}/readings/")
            stored |= {(session, row["point"], row["repeat"], row["value"]) for row in rows}
        return [reading for reading in self.acknowledged if reading not in stored]


def every(client, route):
    records = []
    while route:
        page = client.get(route)
        records, route = records + page["results"], page["next"]
    return records


def _as_seen(session):
    return {"If-Match": f'"{session["version"]}"'}
