"""Makes a small lab in this version's formats, for every later version to restore. See scripts/keep-release."""

import hashlib
import json
import secrets
import sys
import tempfile
from importlib import metadata
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from tests.live import Site, wait_for
from tests.rest_lab import RestLab


def make(folder):
    with tempfile.TemporaryDirectory() as scratch:
        site, password = Site(Path(scratch)), secrets.token_urlsafe()
        try:
            lab = RestLab(site.start(), site.set_up(password), password)
            plain, curved, wrong = (lab.approve(lab.submitted(curve_degree=degree)) for degree in (None, 1, None))
            pdfs = {each["id"]: hashlib.sha256(lab.pdf(each)).hexdigest() for each in (plain, curved, wrong)}
            lab.qa.post(f"certificates/{wrong['id']}/withdraw/", {"reason": "Made for the wrong item."})
            submitted, draft = lab.submitted(), lab.fill(lab.open())
            lab.enter(draft, [(draft["sections"][0]["points"][0]["id"], 1, "5.0030")])
            wait_for(lambda: not sum(lab.admin.get("status/")["queue"][state] for state in ("waiting", "running")))
            facts = {
                "certificates": [
                    {name: lab.qa.get(f"certificates/{id}/")[name] for name in ("id", "number", "status")}
                    | {"sha256": digest}
                    for id, digest in pdfs.items()
                ],
                "submitted": submitted["id"],
                "draft": draft["id"],
                "readings": lab.acknowledged,
            }
            folder.mkdir(parents=True)
            # No private key belongs in a repository. The signer's certificate is enough to verify with.
            site.run("backup", "--without-keys", str(folder / "lab.zip"))
        finally:
            site.stop()
        signer = x509.load_pem_x509_certificates(min((site.home / "signing").glob("*.pem")).read_bytes())[0]
    (folder / "lab.zip").chmod(0o644)
    (folder / "signer.pem").write_bytes(signer.public_bytes(Encoding.PEM))
    (folder / "facts.json").write_text(json.dumps(facts) + "\n")


if __name__ == "__main__":
    kept = Path(__file__).parent / metadata.version("etalon")
    if kept.exists():
        sys.exit(f"{kept} exists. Once a version is released, its lab never changes; before that, delete it first.")
    make(kept)
    print(f"Commit {kept}.")
