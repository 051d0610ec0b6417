"""The rows that the application has before the panel starts. It has no reply yet."""

from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal

from .orm import Orm, Row

USER = "ada@example.test"
LONG_AGO = datetime(2020, 1, 2, 3, 4, 5, 678901, UTC)


def at(clock: str) -> datetime:
    """All on one day, where text sorts by the spelling before it sorts by the hour."""
    return datetime.fromisoformat(f"2024-03-01T{clock}Z")


@dataclass(frozen=True)
class Seed:
    tables: set[str]
    secrets: dict[str, str]
    author: Row
    deleted_author: Row
    articles: list[Row]
    ticket: Row
    tag: Row


def plant(orm: Orm) -> Seed:
    tables = set(orm.call("migrate"))
    secrets = orm.call("sign_up", USER, "meadow copper violin 3058")
    author = orm.create("author", name="Ursula")
    deleted_author = orm.create("author", name="Gideon", deleted_at=LONG_AGO)
    for number, clock in enumerate(("15:00:00", "09:00:00", "12:00:00.5")):
        article = orm.create(
            "article",
            title=f"Seeded article {number}",
            summary="Two\nlines" * number,
            author_id=author["id"],
            happens_at=at(clock),
            due_on=date(2024, 4, 1),
            price=Decimal("9.90"),
            featured=number == 1,
            details={"pages": number},
        )
        ticket = orm.create(
            "ticket", title=f"Seeded ticket {number}", article_id=article["id"], happens_at=at(clock)
        )
    for model in ("article", "ticket"):
        orm.call("overwrite", model, {}, {"created_at": LONG_AGO, "updated_at": LONG_AGO})
    tag = orm.create("tag", name="Seeded tag")
    return Seed(tables, secrets, author, deleted_author, orm.rows("article"), ticket, tag)
