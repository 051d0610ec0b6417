"""The README's main job: start with a URL, invite a colleague, and let them work on a record."""

import email
import email.policy
import re
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

from harness.client import HOST
from harness.failure import Failure, require
from harness.program import Program, free_port

from .member import PATIENCE_SECONDS, Member
from .report import same


def _await_link(kind: str, texts: Callable[[], Iterable[str]]) -> str:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        if link := re.search(rf"(/{kind}/[\w-]+)\s", "".join(texts())):
            return link[1]
        time.sleep(0.05)
    raise Failure(f"waited in vain for a link to /{kind}")


def _letters(folder: Path) -> Iterator[str]:
    for path in folder.glob("*.eml"):
        if body := email.message_from_bytes(path.read_bytes(), policy=email.policy.default).get_body(
            ("plain",)
        ):
            yield body.get_content()


@contextmanager
def panel_with_team(program: str, url: str, folder: Path) -> Iterator[tuple[Member, Member]]:
    """Yields the owner, and the editor whom they invited."""
    port = free_port()
    settings = {"WARDROOM_DATA__URL": url, "WARDROOM_LISTEN": f"{HOST}:{port}"}
    with Program([program], folder, settings).serving(port, "serve"):
        owner, colleague = Member(port, "owner@example.test"), Member(port, "colleague@example.test")
        setup = _await_link("setup", lambda: [(folder / "server.log").read_text()])
        owner.join(setup, team_name="Acme", name="Olga")
        owner.submit("/settings/members/invite", email=colleague.email, role="editor")
        colleague.join(_await_link("invite", lambda: _letters(folder / "mail")), name="Colin")
        yield owner, colleague


def work_on_a_record(
    member: Member, resource: str, column: str, others: dict[str, str], count: Callable[[str], int]
) -> None:
    """`count` asks the database how many rows hold a text in `column`."""
    first, second = "Quillfeather", "Marrowgate"

    def search(words: str) -> set[str]:
        links = member.open(f"/data/{resource}?{urlencode({'q': words})}").links
        records = {link for link in links if re.fullmatch(rf"/data/{resource}/[\w-]+", link)}
        return records - {f"/data/{resource}/{page}" for page in ("new", "import")}

    require(f"/data/{resource}" in member.open("/dashboard").menu, f"{resource} is not in the menu")
    require(f"/data/{resource}/new" in member.open(f"/data/{resource}").links, "no new record is offered")
    record = member.submit(f"/data/{resource}/new", **others, **{column: first})
    same(count(first), 1, "rows after creating")
    member.submit(f"{record}/edit", **{column: second})
    same((count(first), count(second)), (0, 1), "rows with the old and the new text after editing")
    same(search(second.lower()), {record}, "a search for the new text")
    same(search(first), set(), "a search for the old text")
    member.submit(f"{record}/delete")
    same(count(second), 0, "rows after deleting")
    same(search(second), set(), "a search after deleting")
