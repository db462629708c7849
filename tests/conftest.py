"""Fixtures for all tests. None is transactional: the triggers that guard the trail forbid Django's flush."""

import io
import os
import shutil
import time

import pytest
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader
from rest_framework.test import APIClient

from accounts import counters
from accounts import services as accounts
from accounts.selectors import the_lab
from jobs.models import Job
from labsite import loading
from labsite.celery import app
from tests.bench import GOOD, Bench
from tests.live import Site

PASSWORD = "gauge-block-wringing"
# It only keeps a broken test from hanging, so it is long enough for a machine that is busy with other things.
PATIENCE_MS = 90_000
# These take most of a minute or more. Started late, one would leave the other cores idle at the end.
LONGEST = ("test_demo_pages.py", "test_server_lab.py", "test_junk.py", "test_schemathesis.py", "test_journey.py")


@pytest.fixture(autouse=True)
def _fresh_counts():
    """Rate limits and lock-outs live outside the database, so no rollback clears them."""
    counters.clear()


@pytest.fixture(autouse=True)
def _clear_of_midnight(request):
    """Many tests reckon from today, and so does the lab that they try."""
    seconds_left = -time.time() % 86_400
    if seconds_left < (120 if _starts_processes(request.node) else 20):
        time.sleep(seconds_left + 1)


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help="only the tests that use the tests' own database")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    with loading.for_good():
        return (yield)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("--database-only"):
        # A live site has a database of its own, and a browser shows nothing of the database that a request does not.
        items[:] = [item for item in items if _uses_the_database(item) and not _starts_processes(item)]
    live = {item.path for item in items if _starts_processes(item)}
    stored = {item.path for item in items if _uses_the_database(item)}
    items.sort(
        key=lambda item: (item.path.name not in LONGEST, item.path not in live, item.path not in stored, item.path)
    )


def _uses_the_database(item):
    return "db" in item.fixturenames or item.get_closest_marker("django_db")


def _starts_processes(item):
    return {"browser", "unstarted_site"}.intersection(item.fixturenames)


@pytest.fixture
def password():
    """The password of every user that these fixtures make."""
    return PASSWORD


@pytest.fixture
def admin(db):
    profile = {"name": "Test Laboratory", "address": "1 Bench Road\nTestville"}
    return accounts.set_up_lab(lab=profile, username="admin", name="Administrator", password=PASSWORD, roles=[])


@pytest.fixture
def lab(admin):
    return the_lab()


@pytest.fixture
def make_user(admin):
    def make(username, *roles, name=None, **values):
        name = name or username.capitalize()
        return accounts.save_user(
            actor=admin, username=username, name=name, password=PASSWORD, roles=list(roles), **values
        )

    return make


@pytest.fixture
def technician(make_user):
    return make_user("technician", "technician")


@pytest.fixture
def qa(make_user):
    return make_user("qa", "qa", name="QA Manager")


@pytest.fixture
def customer(admin):
    return accounts.save_customer(actor=admin, name="First Customer", address="2 Works Lane\nTestville")


@pytest.fixture
def customer2(admin):
    return accounts.save_customer(actor=admin, name="Second Customer", address="3 Mill Street\nTestville")


@pytest.fixture
def customer_user(make_user, customer):
    return make_user("customer", "customer", name="First Customer's Contact", customer=customer)


@pytest.fixture
def customer2_user(make_user, customer2):
    return make_user("customer2", "customer", name="Second Customer's Contact", customer=customer2)


@pytest.fixture(scope="session")
def _tasks():
    app.loader.import_default_modules()


@pytest.fixture
def run_jobs(db, _tasks):
    """Does a worker's work here and now, until none is left. A job that fails for good fails the test."""

    def run(*, may_fail=False):
        while job := Job.objects.filter(state=Job.State.QUEUED).order_by("id").first():
            app.tasks[job.task](job.pk)
            attempts = job.attempts
            job.refresh_from_db()
            assert job.attempts > attempts, f"the task {job.task} did not claim its job"
            assert may_fail or job.state != Job.State.FAILED, f"{job}: {job.error}"

    return run


@pytest.fixture
def api(db):
    """`api(user)` is a REST client with that user's token; `api()` has none."""

    def client_of(user=None):
        client = APIClient()
        if user:
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {accounts.issue_token(actor=user, user=user)}")
        return client

    return client_of


@pytest.fixture
def unstarted_site(tmp_path):
    site = Site(tmp_path)
    yield site
    site.stop()


@pytest.fixture
def live_site(unstarted_site):
    """An empty lab under a real `etalon serve`: `.url`, `.setup_url`, `.run("token", name)`, `.output`."""
    return unstarted_site.start()


@pytest.fixture(scope="session")
def program():
    """`program(name)` is its path. Without it the test is skipped, or fails in CI."""

    def find(name, search_path=None):
        path = shutil.which(name, path=search_path)
        if path is None:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")
        return path

    return find


@pytest.fixture(scope="module")
def browser(program):
    """One a module, because Playwright's event loop makes Django take this thread for an asynchronous one."""
    # The same engine without a window's furniture, which costs more than the pages do.
    chromium = shutil.which("chromium-headless-shell") or program("chromium")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        expect.set_options(timeout=PATIENCE_MS)
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic", "--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1360, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        yield context.new_page()


@pytest.fixture(scope="session")
def pdf_text():
    """`pdf_text(content)` is the text of all pages, laid out so that a table's row stays on one line."""

    def read(content):
        pages = PdfReader(io.BytesIO(content)).pages
        return "\n".join(page.extract_text(extraction_mode="layout") for page in pages)

    return read


@pytest.fixture
def bench(technician, qa, customer, run_jobs, pdf_text):
    return Bench(technician, qa, customer, run_jobs, pdf_text)


@pytest.fixture
def standard(bench):
    return bench.standard("mm", {"10": ("10", "0.002"), "20": ("20", "0.002")})


@pytest.fixture
def gauge(bench):
    return bench.instrument("mm", "0", "25", "0.001", "0.05")


@pytest.fixture
def session(bench, gauge, standard):
    """A draft with one point, which passes."""
    return bench.session(gauge, standard, GOOD)
