"""Keeps the demo lab in this version's formats, for every later version to restore. See scripts/keep-release."""

import gzip
import json
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from urllib3 import encode_multipart_formdata

from tests.live import Site, wait_for
from tests.releases.answers import answer, routes
from tests.rest_lab import every


def make(folder):
    with tempfile.TemporaryDirectory() as scratch:
        site = Site(Path(scratch))
        try:
            admin = site.start("demo").client("admin")
            clients = {name: site.client(name) for name in ("technician", "qa")} | {"admin": admin}
            add_what_the_demo_lacks(**clients)
            wait_for(lambda: not sum(admin.get("status/")["queue"][state] for state in ("waiting", "running")), 600)
            answers = [[user, route, answer(clients[user], route)] for user, route in routes(clients)]
            procedure = clients["qa"].send("GET", "procedures/?code=gauge-block").json["results"][0]
            folder.mkdir(parents=True)
            (folder / "procedure.yaml").write_bytes(admin.send("GET", f"procedures/{procedure['id']}/export/").content)
            for client in clients.values():
                assert client.send("DELETE", "tokens/").status == 204
            # No private key belongs in a repository. The signer's certificate is enough to verify with.
            site.run("backup", "--without-keys", str(folder / "lab.zip"))
        finally:
            site.stop()
        signer = x509.load_pem_x509_certificates(min((site.home / "signing").glob("*.pem")).read_bytes())[0]
    (folder / "lab.zip").chmod(0o644)
    (folder / "signer.pem").write_bytes(signer.public_bytes(Encoding.PEM))
    (folder / "answers.json.gz").write_bytes(gzip.compress(json.dumps(answers).encode()))


def add_what_the_demo_lacks(admin, technician, qa):
    """An import, a readings file and an attachment."""
    customers = upload(
        admin, "imports/", "customers.csv", "Name,Address\nMüller & Söhne,2 Works Lane\n", kind="customers"
    )
    route = f"imports/{customers['id']}/"
    wait_for(lambda: not admin.get(route)["work"], 600)
    assert admin.send("POST", f"{route}run/").status == 202

    earlier = next(each for each in every(qa, "sessions/?state=approved&search=A0093"))
    session = technician.post("sessions/start/", {"instruments": [earlier["instrument"]]})["sessions"][0]
    route = f"sessions/{session['id']}/"
    readings = "Nominal (bar);Reading 1;Reading 2;Reading 3\n5;5,010;5,012;5,011\n"
    upload(
        technician, f"{route}readings/", "readings.csv", readings, {"If-Match": str(technician.get(route)["version"])}
    )
    upload(technician, "attachments/", "note.txt", "The dial's glass is scratched.", session=session["id"])


def upload(client, route, name, text, headers=None, **fields):
    body, media_type = encode_multipart_formdata(fields | {"file": (name, text)})
    return client.post(route, body, {"Content-Type": media_type, **(headers or {})})


if __name__ == "__main__":
    kept = Path(__file__).parent / metadata.version("etalon")
    if kept.exists():
        sys.exit(f"{kept} exists. Once a version is released, its lab never changes; before that, delete it first.")
    make(kept)
    print(f"Commit {kept}.")
