"""The real lab behind the model's names, and the one way in which a step is tried on it."""

from collections import Counter
from contextlib import contextmanager, nullcontext
from datetime import timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from hypothesis import note

from accounts.errors import Conflict, Stale
from accounts.selectors import the_lab
from audit.models import Event
from calibration.models import Session
from calibration.services.results import bring_up_to_date
from certificates.services import RENDER_TASK
from jobs.models import Job
from tests.workflow.model import Ground

# Each ground, and the errors that may tell of it. Stale is a kind of Conflict.
ERRORS = {
    Ground.ROLE: PermissionDenied,
    Ground.OWN_WORK: PermissionDenied,
    Ground.STATE: Conflict,
    Ground.STALE: Stale,
    Ground.NO_REASON: ValidationError,
    Ground.WORDING_ONLY: Conflict,
    Ground.FUTURE: ValidationError,
    Ground.UNUSABLE: ValidationError,
    Ground.INCOMPLETE: (ValidationError, Conflict),
}
# The columns that recomputing a session writes.
COMPUTED = {"version", "header", "recomputed", "verdict", "basis", "digest", "result", "certificate_id"}


class TrailIsDown(Exception):
    pass


class Lab:
    """`records` has the row for each of the model's names and objects."""

    def __init__(self, model, records, run_jobs, tally):
        self.model, self.records, self._run_jobs, self.tally = model, dict(records), run_jobs, tally
        self.today = the_lab().today()
        # For each session, the versions that people have seen, each with its picture.
        self.seen, self.just_seen = {}, None
        # Each certificate's snapshot as it was first seen, by its number.
        self.snapshots = {}
        # What the service returned in the last step that was done, and the events that it wrote.
        self.answer, self.events = None, []
        self.trail_is_down = False

    def __getitem__(self, name):
        """Read afresh, as each request does."""
        record = self.records[name]
        return type(record).objects.get(pk=record.pk)

    def date(self, day):
        return self.today + timedelta(days=day)

    def look_at(self, work):
        """As opening its page does."""
        session = bring_up_to_date(Session(pk=self.records[work].pk))
        self.seen.setdefault(work, []).append((session.version, self.model.picture(work)))
        self.just_seen = work
        return session

    def version(self, work, age):
        """The version to send, and the grounds that it gives for a refusal. A new session has no stale one yet."""
        if age == "none":
            return None, set()
        now = self.model.picture(work)
        older = [version for version, picture in self.seen[work] if picture != now]
        if age == "stale" and older:
            return older[-1], {Ground.STALE}
        if self.just_seen is not work:
            self.look_at(work)
        return self.seen[work][-1][0], set()

    def run_jobs(self):
        """All but making PDFs, which is slow, and which no check here reads."""
        Job.objects.filter(task=RENDER_TASK).delete()
        self._run_jobs()

    def attempt(self, kind, who, story, against, service, **arguments):
        """Calls the service, which must refuse exactly if there are grounds `against` it. Says whether it was done.

        A step that is done is in the trail under its maker's name, and one that is not changes nothing.
        """
        story += ", naming no version" if arguments.get("version", 0) is None else ""
        note(f"{who} {story}" + "".join(f" [refuse: {ground.name}]" for ground in sorted(against, key=str)))
        fails, self.trail_is_down = self.trail_is_down and not against, self.trail_is_down and bool(against)
        before = everything() if against or fails else None
        last_event = Event.objects.values_list("pk", flat=True).first()
        refusal = None
        try:
            with failing_trail() if fails else nullcontext():
                self.answer = service(actor=self.records[who], **arguments)
        except (PermissionDenied, Conflict, ValidationError, TrailIsDown) as error:
            refusal = error
        if refusal is not None:
            expected = tuple(ERRORS[ground] for ground in against) or (TrailIsDown,)
            assert isinstance(refusal, expected), f"{kind}: refused on no such ground: {refusal!r}"
            changed = _changed_tables(before, last_event)
            assert not changed, f"{kind}: refused, but changed {changed}"
            self.tally.refused(kind, against)
            return False
        assert not against, f"{kind}: done although {' and '.join(sorted(ground.value for ground in against))}"
        self.events = list(Event.objects.filter(pk__gt=last_event, actor=who))
        assert self.events, f"{kind}: done, but not in the trail"
        self.tally.done[kind] += 1
        self.just_seen = None
        return True

    def decide(self, kind, who, story, against, service, **arguments):
        """A decision that is sent twice happens once."""
        if not self.attempt(kind, who, story, against, service, **arguments):
            return False
        self.attempt("sent twice", who, "sends that again", {Ground.STATE}, service, **arguments)
        return True


class Tally:
    """How often each kind of step was done and refused, over all examples."""

    def __init__(self):
        self.done, self.not_done, self.sole_grounds = Counter(), Counter(), Counter()

    def refused(self, kind, against):
        self.not_done[kind] += 1
        if len(against) <= 1:
            self.sole_grounds.update(against or [TrailIsDown])

    def __str__(self):
        kinds = sorted(self.done | self.not_done)
        lines = [f"{kind}: {self.done[kind]} done, {self.not_done[kind]} refused" for kind in kinds]
        return "\n".join(lines + [f"refused only for {ground}: {count}" for ground, count in self.sole_grounds.items()])


def with_a(reason):
    return "with a reason" if reason else "with no reason"


def everything():
    """Every row of every table."""
    rows = {}
    with connection.cursor() as cursor:
        for table in connection.introspection.django_table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)} ORDER BY 1")
            rows[table] = [column[0] for column in cursor.description], cursor.fetchall()
    return rows


def _changed_tables(before, last_event):
    """A step may first recompute a session whose standard has changed, as opening its page would. That may stay."""
    after = everything()
    if list(Event.objects.filter(pk__gt=last_event).values_list("actor", "action")) == [("", "recomputed")]:
        before, after = _as_entered(before), _as_entered(after)
    return [table for table in after if after[table] != before[table]]


def _as_entered(tables):
    return {
        table: [[cell for name, cell in zip(names, row, strict=True) if name not in COMPUTED] for row in rows]
        for table, (names, rows) in tables.items()
        if table not in (Event._meta.db_table, Job._meta.db_table)
    }


@contextmanager
def failing_trail():
    def execute(real, sql, *arguments):
        if sql.startswith(f'INSERT INTO "{Event._meta.db_table}"'):
            raise TrailIsDown
        return real(sql, *arguments)

    note("  but the trail cannot be written")
    with connection.execute_wrapper(execute):
        yield
