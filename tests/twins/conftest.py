import pytest

from audit.checking import check
from audit.sealing import seal
from certificates.services import RENDER_TASK
from instruments.services import save_instrument, save_type
from jobs.models import Job
from twins import merging


@pytest.fixture
def bench(bench):
    """Leaves the certificates' files unrendered, which would take most of the time."""
    run_jobs = bench.run_jobs
    bench.run_jobs = lambda: (Job.objects.filter(task=RENDER_TASK).delete(), run_jobs())
    return bench


@pytest.fixture
def calliper(bench):
    return bench.instrument("mm", "0", "150", "0.01", "0.1 mm")


@pytest.fixture
def twin_of(qa):
    """`twin_of(instrument)` has its serial number with a space in it. With `ranges`, it is of a twin type."""

    def make(instrument, ranges=None, **values):
        type = instrument.type
        if ranges is not None:
            type = save_type(actor=qa, maker=type.maker.upper(), model=type.model, description="Item", ranges=ranges)
        usual = {"serial_number": " ".join(instrument.serial_number), "owner": instrument.owner}
        return save_instrument(actor=qa, type=type, **usual | values)

    return make


@pytest.fixture
def merge(qa):
    """Gives what was shown beforehand, and checks the trail afterwards."""

    def merged(twin, into):
        twin, into = (type(each).objects.get(pk=each.pk) for each in (twin, into))
        preview = merging.preview_merge(actor=qa, twin=twin, into=into)
        merging.merge(actor=qa, twin=twin, into=into, reason="Entered twice", version=preview.version)
        seal()
        assert check().faults == []
        return " ".join(preview.consequences)

    return merged
