"""What the application means by its tables, beyond what the database declares."""

from datetime import UTC, datetime

from harness.failure import require

from .report import same
from .round_trip import require_recent
from .scene import Scene
from .ways import by_form, by_import


def _listed(scene: Scene, model: str, column: str, query: str = "") -> set[str]:
    records = scene.colleague.call("GET", f"/data/{scene.resources[model]}?{query}")["items"]
    return {record["fields"][column] for record in records}


def an_author_id_is_a_reference(scene: Scene) -> None:
    page = scene.colleague.open(f"/data/{scene.resources['article']}/{scene.seed.articles[0]['id']}")
    author = f"/data/{scene.resources['author']}/{scene.seed.author['id']}"
    require(author in page.links, f"an article's page has no link to {author}")


def a_link_joins_an_article_and_a_tag(scene: Scene) -> None:
    article, tag = scene.seed.articles[0]["id"], scene.seed.tag
    by_form(scene.colleague, scene.resources["link"], {"article_id": article, "tag_id": tag["id"]})
    same(scene.orm.call("tags", article), [tag["name"]], "the article's tags")


def a_uuid_is_found_in_any_spelling(scene: Scene) -> None:
    key, title = scene.seed.ticket["id"], scene.seed.ticket["title"]
    for spelling in (key, key.upper(), key.replace("-", "")):
        same(_listed(scene, "ticket", "title", f"q={spelling}"), {title}, f"a search for {spelling}")
        record = scene.colleague.call("GET", f"/data/{scene.resources['ticket']}/{spelling}")
        same(record["fields"]["title"], title, f"the record {spelling}")


def a_deleted_author_is_left_out(scene: Scene) -> None:
    living, deleted = scene.seed.author["name"], scene.seed.deleted_author["name"]
    same(_listed(scene, "author", "name") & {living, deleted}, {living}, "listed")
    require(deleted in _listed(scene, "author", "name", "deleted=true"), "deleted=true does not list them")
    picker = scene.colleague.form(f"/data/{scene.resources['article']}/new").controls["author_id"]
    same(set(picker.options.values()) & {living, deleted}, {living}, "in the picker")


def an_author_is_deleted_softly_and_restored(scene: Scene) -> None:
    key, since = scene.orm.create("author", name="Hester")["id"], datetime.now(UTC)
    record = f"/data/{scene.resources['author']}/{key}"
    scene.colleague.submit(f"{record}/delete")
    deleted = scene.orm.one("author", id=key)
    require_recent(deleted, "deleted_at", since)
    same(scene.orm.one("author", deleted_at=deleted["deleted_at"]), deleted, "found by the time of deletion")
    scene.owner.call("POST", f"{record}/actions/restore", {"input": {}})
    same(scene.orm.one("author", id=key)["deleted_at"], None, "deleted_at after restoring")


def the_application_inserts_after_an_import_with_keys(scene: Scene) -> None:
    # A sequence that stayed behind would reach this key with the second insert.
    key = scene.seed.tag["id"] + 2
    by_import(scene.colleague, scene.resources["tag"], {"name": "Imported"}, key)
    same(scene.orm.one("tag", name="Imported")["id"], key, "the imported key")
    for name in ("Next", "After next"):
        scene.orm.create("tag", name=name)


def check_conventions(scene: Scene) -> None:
    for check in (
        an_author_id_is_a_reference,
        a_link_joins_an_article_and_a_tag,
        a_uuid_is_found_in_any_spelling,
        a_deleted_author_is_left_out,
        an_author_is_deleted_softly_and_restored,
        the_application_inserts_after_an_import_with_keys,
    ):
        with scene.report.check(check.__name__.replace("_", " ")):
            check(scene)
