import pytest

from comparisons.services.editing import save_comparison
from comparisons.services.workflow import approve_comparison, submit_comparison


@pytest.fixture
def approved(technician, qa):
    def approve(values):
        draft = save_comparison(actor=technician, **values)
        seen = submit_comparison(actor=technician, comparison=draft)
        return approve_comparison(actor=qa, comparison=seen, version=seen.version).comparison

    return approve
