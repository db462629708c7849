"""What `server_pages` asks for. A list's sorts and choices are read from its page, so a new one cannot be forgotten."""

import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta

from benchmarks.copied_lab import FIRST_ID, LARGE_CUSTOMER

# One record, ten, a hundredth, a twenty-fifth, a tenth, all, and none; then the same with one or two characters.
WORDS = ["SN000417", "00041", "M17", "altec", "dairy", "sn0", "nothing", "7", "42", "zz", "%25", "altec+dairy"]
TRAIL_WORDS = ["SN000417", "misread", "admin", "approved", "nothing", "7", "zz", "approved+SN000417"]
SMALL_WORDS = ["e", "office@17.", "altec+m75", "zz"]
NUMBER_WORDS = ["000417", "c-0", "nothing", "zz"]
SOME_ID = FIRST_ID + 17
_TODAY = datetime.now(UTC).date()
# The last week, the last month and a month a year ago: each end of a list's order has to skip the other.
SPANS = [(_TODAY - timedelta(first), _TODAY - timedelta(last)) for first, last in ((7, -1), (30, -1), (390, 360))]

Group = tuple[str, str, list[str]]


def groups(read: Callable[[str, str], str]) -> Iterator[Group]:
    """Each is a user, a name and paths. `read` gives the text of a path for a user."""

    def listed(user: str, path: str, words: list[str], *more: str) -> Group:
        page = read(user, path)
        sorts = [f"sort={sign}{name}" for name in sorted(set(re.findall(r"sort=-?(\w+)", page))) for sign in ("", "-")]
        choices = [
            f"{name}={value}"
            for name, options in re.findall(r'<select[^>]* name="(\w+)"(.*?)</select>', page, re.DOTALL)
            for value in re.findall(r'value="([^"]+)"', options)
        ]
        days = [f"from={first}&to={last}" for first, last in SPANS] if 'name="from"' in page else []
        return user, path, _with(path, [*sorts, *choices, *days, *(f"q={word}" for word in words), *more])

    def collection(user: str, name: str, words: list[str], *more: str) -> Group:
        path = f"/api/v1/{name}/"
        return user, path, _with(path, ["order=newest", *(f"search={word}" for word in words), *more])

    for user in ("reviewer", "bench", "admin"):
        yield user, "/", ["/"]
    for user in ("reviewer", "contact", "large"):
        for path in ("/search/", "/api/v1/search/"):
            words = [*WORDS, "C-0-000417"] if user == "reviewer" else ["00041", "altec", "zz"]
            yield user, path, [f"{path}?q={word}" for word in words]

    by_customer = [f"customer={SOME_ID}", f"customer={LARGE_CUSTOMER}", f"instrument={SOME_ID}"]
    by_owner = [f"owner={SOME_ID}", f"owner={LARGE_CUSTOMER}", f"type={SOME_ID}"]
    yield listed("reviewer", "/instruments/", WORDS, *by_owner, "page=100", "q=altec&sort=owner", "status=retired&q=7")
    yield listed("reviewer", "/due/", ["SN000417", "altec", "zz"], "within=all&sort=owner")
    yield listed("reviewer", "/sessions/", WORDS, *by_customer, "page=100", "verdict=fail&sort=instrument")
    yield listed("reviewer", "/review/", ["SN000417", "altec", "zz"])
    yield listed("reviewer", "/certificates/", [*WORDS, "c-0"], *by_customer, "page=100", "q=altec&sort=customer")
    yield listed("reviewer", "/audit/", TRAIL_WORDS, "page=100", f"kind=session&record={SOME_ID}")
    for path in ("/customers/", "/instrument-types/", "/standards/"):
        yield listed("reviewer", path, SMALL_WORDS)
    for path in ("/procedures/", "/scope/", "/comparisons/", "/incidents/", "/imports/"):
        yield "reviewer", "Lists that do not grow", [path]
    yield listed("admin", "/users/", SMALL_WORDS)
    yield listed("admin", "/mail/", NUMBER_WORDS)
    yield "admin", "Status and webhooks", ["/status/", "/api/v1/status/", "/webhooks/", "/webhooks/1/"]

    for user in ("contact", "large"):
        yield listed(user, "/", ["00041", "altec", "zz"], "page=2")
        for path in ("/instruments/", "/certificates/", "/due/"):
            yield listed(user, path, ["00041", "altec", "zz"])
        for name in ("instruments", "certificates"):
            yield collection(user, name, ["altec"])
        yield collection(user, "due", [])

    days = [f"since={first}&before={last}&order={order}" for first, last in SPANS for order in ("oldest", "newest")]
    states = ["state=approved", "state=submitted", "state=cancelled", "verdict=fail"]
    ends = ["status=issued", "status=withdrawn", "kind=verification", "number=C-0-000417", f"session={SOME_ID}"]
    named = ["serial_number=SN000417", "asset_tag=T-c4ca4238", "status=retired", "status=out_of_service"]
    acts = ["actor=admin", "actor=nobody", "action=sign-in+failed", "record_type=user", f"record_id={SOME_ID}"]
    yield collection("reviewer", "instruments", WORDS, *by_owner, *named, f"after={FIRST_ID + 500}")
    yield collection("reviewer", "due", [], "within_days=0", "within_days=30&order=newest")
    yield collection("reviewer", "sessions", WORDS, *by_customer, *states, *days)
    yield collection("reviewer", "certificates", [*WORDS, "c-0"], *by_customer, *ends, *days)
    yield collection("reviewer", "audit-events", TRAIL_WORDS, *acts, *days)
    for name in ("customers", "instrument-types", "standards", "users"):
        yield collection("admin", name, SMALL_WORDS)
    yield collection("admin", "messages", NUMBER_WORDS, "subject=Certificate+C-0-000417")
    yield collection(
        "admin", "webhook-deliveries", NUMBER_WORDS, "webhook=1", "state=failed", "topic=certificate.withdrawn"
    )


def _with(path: str, queries: list[str]) -> list[str]:
    return [path, *(f"{path}?{query}" for query in queries)]
