"""The panel writes rows, and the application takes them for its own."""

import re
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from harness.failure import require

from .orm import Orm, Row
from .report import same
from .scene import Scene
from .seed import Seed, at
from .ways import WAYS

# Between the seeded times. The frameworks write a fraction with six digits, or not at all.
TIMES = {"a form": at("10:30:00"), "JSON": at("12:00:00.25"), "an import": at("08:15:42")}
TIME_COLUMNS = ("happens_at", "created_at", "updated_at")
MOMENT = timedelta(seconds=1)


def samples(seed: Seed, way: str) -> dict[str, Row]:
    """By model. None has a key, a creation time or an update time."""
    common = {"title": f"Bäckerei 🥨 by {way}", "happens_at": TIMES[way]}
    article = {
        "summary": "",
        "author_id": seed.author["id"],
        "due_on": date(2024, 2, 29),
        "price": Decimal("1234.50"),
        "featured": way != "JSON",
        "details": {"sizes": [1, 2.5], "note": 'say "ü"'},
    }
    return {
        "article": common | article,
        "ticket": common | {"article_id": seed.articles[0]["id"]},
        "reply": common | {"ticket_id": seed.ticket["id"]},
    }


def require_recent(row: Row, column: str, since: datetime) -> None:
    time = row[column]
    is_recent = isinstance(time, datetime) and since - MOMENT <= time <= datetime.now(UTC) + MOMENT
    require(is_recent, f"{column} is {time}, after a write at {since}")


def _holds(row: Row, fields: Row) -> None:
    for column, value in fields.items():
        same(row[column], value, column)


def _is_found(orm: Orm, model: str, row: Row) -> None:
    conditions = [
        {column: row[column]} for column in ("id", *TIME_COLUMNS, "due_on", "featured") if column in row
    ]
    conditions += [{column: (row[column] - MOMENT, row[column] + MOMENT)} for column in TIME_COLUMNS]
    for where in conditions:
        require(row in orm.rows(model, **where), f"the ORM does not find it where {where}")


def _is_saved_again(orm: Orm, model: str, row: Row) -> None:
    orm.call("save_again", model, {"title": row["title"]})
    # By title, since a key in the wrong spelling makes Django insert a twin.
    _holds(orm.one(model, title=row["title"]), {name: it for name, it in row.items() if name != "updated_at"})


def check_new_rows(scene: Scene) -> None:
    orm, check = scene.orm, scene.report.check
    written = []
    for way, write in WAYS.items():
        for model, fields in samples(scene.seed, way).items():
            with check(f"the ORM reads and finds the {model} made by {way}"):
                since = datetime.now(UTC)
                write(scene.colleague, scene.resources[model], fields, None)
                row = orm.one(model, title=fields["title"])
                written.append((way, model, row))
                _holds(row, fields)
                require_recent(row, "created_at", since)
                require_recent(row, "updated_at", since)
                if model != "article":
                    _is_uuid(row["id"])
                _is_found(orm, model, row)
    for model, fields in samples(scene.seed, "a form").items():
        with check(f"the ORM sorts each {model} among its own"):
            orm.create(model, **fields | {"title": "The application's next", "happens_at": at("11:00:00")})
            same(sum(it == model for _, it, _ in written), len(WAYS), "rows that the panel wrote")
            for column in TIME_COLUMNS:
                times = [row[column] for row in orm.rows(model, column)]
                require(None not in times and times == sorted(times), f"by {column}: {list(map(str, times))}")
    for way, model, row in written:
        with check(f"the ORM saves the {model} made by {way} again"):
            _is_saved_again(orm, model, row)


def _is_uuid(key: str) -> None:
    require(
        re.fullmatch(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", key) is not None, f"the key is {key!r}"
    )


def check_edits(scene: Scene) -> None:
    for (way, write), before in zip(WAYS.items(), scene.seed.articles, strict=True):
        with scene.report.check(f"an edit by {way} moves the update time, and leaves the rest"):
            since = datetime.now(UTC)
            fields = {"happens_at": TIMES[way] + timedelta(hours=1), "featured": not before["featured"]}
            write(scene.colleague, scene.resources["article"], fields, before["id"])
            row = scene.orm.one("article", id=before["id"])
            _holds(row, before | fields | {"updated_at": row["updated_at"]})
            require_recent(row, "updated_at", since)
            _is_found(scene.orm, "article", row)
            _is_saved_again(scene.orm, "article", row)
