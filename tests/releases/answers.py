"""What a lab answers over REST about its records, without what depends on the address or the version."""

import hashlib
import json
import re

from tests.rest_lab import every

# Each collection, and what is asked about each of its records besides.
COLLECTIONS = {
    "customers": [],
    "instrument-types": [],
    "instruments": [],
    "standards": [],
    "standard-certificates": [],
    "check-plans": [],
    "checks": [],
    "incidents": [],
    "effects": [],
    "scope-lines": [],
    "attachments": ["file/"],
    "imports": ["file/"],
    "certificates": ["results/", "pdf/", "dcc/"],
}
# Made anew for each request, and no part of the record.
PASSING = {"findings", "jobs"}


def routes(clients):
    qa = clients["qa"]
    for collection, parts in COLLECTIONS.items():
        user = "admin" if collection == "imports" else "qa"
        records = every(clients[user], f"{collection}/")
        assert records, collection
        yield from ((user, f"{collection}/{record['id']}/{part}") for record in records for part in ["", *parts])
    # Open work is recomputed by each new version, so only what was entered must stay.
    for session in every(qa, "sessions/"):
        parts = ["readings/", "files/", *(["", "results/"] if session["state"] == "approved" else [])]
        yield from (("qa", f"sessions/{session['id']}/{part}") for part in parts)
    for comparison in every(qa, "comparisons/"):
        parts = ["", "results/", "pdf/"] if comparison["report"] else []
        yield from (("qa", f"comparisons/{comparison['id']}/{part}") for part in parts)


def answer(client, route):
    reply = client.send("GET", route)
    assert reply.status == 200, (route, reply.content)
    if reply.headers.get_content_type() != "application/json":
        return {"sha256": hashlib.sha256(reply.content).hexdigest()}
    text = re.sub(r"http://127\.0\.0\.1:\d+", "", reply.content.decode())
    return json.loads(text, object_hook=lambda fields: {name: fields[name] for name in fields.keys() - PASSING})


def changes(kept, now, path=""):
    """A later version may add fields, and nothing else."""
    if isinstance(kept, dict) and isinstance(now, dict):
        for name in kept:
            yield from changes(kept[name], now.get(name, "(missing)"), f"{path}.{name}")
    elif isinstance(kept, list) and isinstance(now, list) and len(kept) == len(now):
        for index, pair in enumerate(zip(kept, now, strict=True)):
            yield from changes(*pair, f"{path}.{index}")
    elif kept != now:
        yield f"{path}: {kept!r:.80} became {now!r:.80}"
