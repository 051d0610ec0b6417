//! Tables, columns and types come, change and go.

use super::*;

#[test]
fn tables_and_views_come_are_renamed_and_go() {
    let shop = Shop::with(&format!(
        "{ITEMS} CREATE TABLE notes (id integer PRIMARY KEY, item_id integer REFERENCES items (id));
         CREATE TABLE bins (id integer PRIMARY KEY); INSERT INTO bins VALUES (4); INSERT INTO notes VALUES (1, 1);"
    ));
    let editor = shop.owner.add("ed@example.test", "editor");
    shop.data.execute(
        "BEGIN; DROP TABLE notes; ALTER TABLE bins RENAME TO crates; CREATE VIEW labels AS SELECT name FROM items;
         CREATE TABLE tags (id integer PRIMARY KEY, name text, item_id integer REFERENCES items (id)); COMMIT",
    );
    for page in ["/data/items/1", "/data/items/1/delete", "/search?q=apple", "/dashboard"] {
        editor.get(page).expect(200);
    }
    editor.get(&api("notes")).expect(404);
    until_offered(&editor, &["crates", "items", "labels", "tags"]);
    editor
        .get("/dashboard")
        .shows("/data/tags")
        .shows("/data/crates")
        .hides("/data/notes")
        .hides("/data/bins");
    assert_eq!(editor.ids("crates"), ["4"]);
    editor.create("tags", json!({ "id": 1, "name": "Crisp", "item_id": 1 }));
    editor.get("/data/items/1").shows("Crisp").hides("Could not look");
    editor.get("/search?q=crisp").shows("/data/tags/1");
    assert_eq!(shop.log("tags")[0]["action"], "tags.created");
}

#[test]
fn a_change_is_noticed_though_no_request_stumbles_on_it_and_on_every_node() {
    let shop = Shop::with(ITEMS);
    let other = shop.panel.node().settings(&format!("[data]\nurl = '{}'", shop.data.url())).start();
    shop.data.execute(
        "ALTER TABLE items ADD colour text DEFAULT 'red'; CREATE TABLE roles (id integer PRIMARY KEY)",
    );
    for owner in [shop.owner.clone(), shop.owner.at(other.url())] {
        until_offered(&owner, &["data_roles", "items"]);
        assert_eq!(owner.fields("items/1"), json!({ "id": 1, "name": "apple", "colour": "red" }));
        owner.get("/data/items/new").shows("name=\"colour\"");
    }
}

#[test]
fn the_next_read_after_a_column_is_renamed_or_dropped_is_right() {
    let shop = Shop::with(ITEMS);
    let mut name = "name".to_owned();
    for (turn, path) in
        [api("items"), api("items/export.csv"), "/data/items/1/edit".into(), "/data/items?q=apple".into()]
            .iter()
            .enumerate()
    {
        shop.owner.get(path).expect(200);
        shop.data.execute(&format!("ALTER TABLE items RENAME COLUMN {name} TO title{turn}"));
        name = format!("title{turn}");
        shop.owner.get(path).expect(200).shows("apple").shows(&name);
    }
    shop.data.execute(&format!("ALTER TABLE items DROP COLUMN {name}"));
    assert_eq!(shop.owner.fields("items/1"), json!({ "id": 1 }));
}

#[test]
fn a_column_is_read_and_written_as_its_new_type() {
    let shop = Shop::with(
        "CREATE TABLE parts (id integer PRIMARY KEY, size integer); INSERT INTO parts VALUES (1, 12)",
    );
    assert_eq!(shop.owner.fields("parts/1")["size"], 12);
    alter(&shop, "parts", "ALTER size TYPE text", "id integer PRIMARY KEY, size text");
    until("text", || (shop.owner.fields("parts/1")["size"] == "12").then_some(()));

    alter(&shop, "parts", "ALTER size TYPE bigint USING size::bigint", "id integer PRIMARY KEY, size bigint");
    shop.owner.set("parts/1", json!({ "size": "large" })).expect_field("size");
    assert_eq!(shop.owner.fields("parts/1")["size"], 12);

    alter(&shop, "parts", "ALTER size TYPE text", "id integer PRIMARY KEY, size text");
    shop.owner.set("parts/1", json!({ "size": "large" })).expect(200);
}

#[test]
fn an_enums_new_and_renamed_values_are_taken() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TYPE stage AS ENUM ('draft', 'sent'); CREATE TABLE quotes (id integer PRIMARY KEY, stage stage);
         INSERT INTO quotes VALUES (1, 'draft')",
    );
    shop.data.execute("ALTER TYPE stage ADD VALUE 'won'");
    shop.owner.set("quotes/1", json!({ "stage": "won" })).expect(200);
    shop.data.execute("ALTER TYPE stage RENAME VALUE 'sent' TO 'posted'");
    shop.owner.set("quotes/1", json!({ "stage": "sent" })).expect_field("stage");
    let form = || shop.owner.get("/data/quotes/new");
    until("the new choice", || form().text.contains("value=\"posted\"").then_some(()));
    form().hides("value=\"sent\"");
}
