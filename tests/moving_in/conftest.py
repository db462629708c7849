import pytest

from moving_in import services


@pytest.fixture
def check(qa, run_jobs):
    """`check(kind, content)` uploads a file and makes its dry run."""

    def dry_run(kind, content, name="list.csv", **options):
        content = content.encode() if isinstance(content, str) else content
        job = services.upload(actor=qa, kind=kind, name=name, content=content, options=options)
        run_jobs()
        job.refresh_from_db()
        return job

    return dry_run


@pytest.fixture
def bring_in(qa, check, run_jobs):
    def run(*file, **options):
        job = check(*file, **options)
        assert job.state == "ready", job.report["errors"] or job.report["question"]
        services.start_import(actor=qa, job=job)
        run_jobs()
        job.refresh_from_db()
        assert job.state == "done", job.report
        return job

    return run
