import datetime
from importlib.metadata import distribution

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from lxml import etree

BLOCKS = {"10": ("10.000", "0.002"), "20": ("20.000", "0.002"), "30": ("30.000", "0.002")}
READINGS = {"10": "10.01 10.02 10.03", "20": "20.03 20.04 20.05", "30": "30.05 30.06 30.07"}


@pytest.fixture
def calliper(bench):
    return bench.instrument("mm", "0", "150", "0.01", "0.1 mm")


@pytest.fixture
def blocks(bench):
    return bench.standard("mm", BLOCKS)


@pytest.fixture
def work(bench, calliper, blocks):
    """`work()` is a draft whose deviations are 0.020, 0.040 and 0.060 mm, each from three readings with s = 0.01 mm."""
    return lambda readings=READINGS, **values: bench.session(calliper, blocks, readings, **values)


@pytest.fixture
def certificate(bench, work):
    """Its PDF has not been made."""
    return bench.approve(work())


@pytest.fixture
def rendered(run_jobs):
    def render(certificate):
        run_jobs()
        certificate.refresh_from_db()
        return bytes(certificate.pdf.content)

    return render


@pytest.fixture(scope="session")
def dcc_schema():
    """PTB's own, from a package that carries it. It is read from disk, and nothing is fetched."""
    path = distribution("dcclib").locate_file("dcclib/validation/schema/dcc/v3.3.0.xsd")
    return etree.XMLSchema(etree.parse(str(path), etree.XMLParser(no_network=True)))


@pytest.fixture(scope="session")
def authority():
    """A test trust service. `.pem` is its root, and `.issue()` gives a PKCS#12 file with the password "x"."""

    class Authority:
        key, lab_key = (rsa.generate_private_key(65537, 2048) for _ in range(2))

        def certify(self, name, key, days, is_root):
            now = datetime.datetime.now(datetime.UTC)
            subject, issuer = (x509.Name.from_rfc4514_string(f"CN={each}") for each in (name, "Test Trust Service"))
            dates = now - datetime.timedelta(10), now + datetime.timedelta(days)
            builder = x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number(), *dates)
            return builder.add_extension(x509.BasicConstraints(is_root, None), True).sign(self.key, hashes.SHA256())

        def issue(self, days=100):
            own = self.certify("Test Laboratory Seal", self.lab_key, days, False)
            locked = serialization.BestAvailableEncryption(b"x")
            return pkcs12.serialize_key_and_certificates(b"lab", self.lab_key, own, [self.root], locked)

    service = Authority()
    service.root = service.certify("Test Trust Service", service.key, 1000, True)
    service.pem = service.root.public_bytes(serialization.Encoding.PEM)
    return service
