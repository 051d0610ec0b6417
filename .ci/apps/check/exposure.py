"""What a member must not be shown."""

import html
from collections.abc import Iterator

from harness.failure import require

from .member import Member
from .report import same

# A list shortens long values, so the start or the end of a secret counts as the secret.
TELLING_LENGTH = 16


def _resources(member: Member) -> list[str]:
    return [resource["name"] for resource in member.call("GET", "/data")["items"]]


def _paths(member: Member, most_records: int) -> Iterator[str]:
    yield from ("/dashboard", "/api/v1/data")
    for resource in _resources(member):
        base, listing = f"/data/{resource}", f"/data/{resource}?limit={most_records}"
        yield from (base, f"{base}/new", f"{base}/export.csv", f"/api/v1{listing}")
        for record in member.call("GET", listing)["items"]:
            if record.get("id"):
                yield f"/api/v1{base}/{record['id']}"
                yield from (f"{base}/{record['id']}{page}" for page in ("", "/edit", "/delete", "/history"))


def no_credential_in_sight(
    member: Member, secrets: dict[str, str], beside: str, most_records: int = 100
) -> None:
    """`beside` is an ordinary value in a row that holds a secret. It proves that the crawl got there."""
    replies = {path: member.send("GET", path) for path in _paths(member, most_records)}
    texts = {path: html.unescape(reply.text) for path, reply in replies.items()}
    leaks = {
        what: paths[:3]
        for what, secret in secrets.items()
        if (paths := [path for path, text in texts.items() if _shows(text, secret)])
    }
    same(leaks, {}, "credentials shown")
    same([path for path, reply in replies.items() if reply.status >= 500], [], "server errors")
    for start in ("/data/", "/api/"):
        reached = any(beside in text for path, text in texts.items() if path.startswith(start))
        require(reached, f"nothing under {start} shows {beside}")


def _shows(text: str, secret: str) -> bool:
    return secret[:TELLING_LENGTH] in text or secret[-TELLING_LENGTH:] in text


def not_offered(member: Member, tables: set[str]) -> None:
    names = tables | {f"data_{table}" for table in tables}
    menu = {link.removeprefix("/data/") for link in member.open("/dashboard").menu}
    same(names & menu, set(), "in the menu")
    same(names & set(_resources(member)), set(), "in /api/v1/data")
    opened = {name for name in names if member.send("GET", f"/api/v1/data/{name}").status not in (403, 404)}
    same(opened, set(), "not refused when asked for by name")
