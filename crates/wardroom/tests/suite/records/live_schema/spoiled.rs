//! A table that cannot be read spoils only its own part of a page.

use diesel::connection::SimpleConnection;
use diesel::{Connection as _, PgConnection};

use super::*;

const SCHEMA: &str = "
    CREATE TABLE farms (id integer PRIMARY KEY, name text);
    CREATE TABLE shelves (id integer PRIMARY KEY, name text);
    CREATE TABLE fruits (id integer PRIMARY KEY, name text, farm_id integer REFERENCES farms (id),
        shelf_id integer REFERENCES shelves (id));
    CREATE TABLE tastings (id integer PRIMARY KEY, name text, fruit_id integer REFERENCES fruits (id));
    CREATE TABLE recipes (id integer PRIMARY KEY, name text, fruit_id integer REFERENCES fruits (id));
    INSERT INTO farms VALUES (1, 'Plum Hill'); INSERT INTO shelves VALUES (1, 'Topmost');
    INSERT INTO fruits VALUES (1, 'Plum', 1, 1); INSERT INTO tastings VALUES (1, 'Sharp', 1);
    INSERT INTO recipes VALUES (1, 'Crumble', 1);";
const IMPATIENT: &str = "[database]\nquery_timeout_seconds = 1";

/// PostgreSQL's table is locked while the answer is kept. SQLite locks no single table, so its rows are made
/// to fail when read.
pub(super) fn spoil(shop: &Shop, table: &str) -> Option<PgConnection> {
    if shop.data.is_postgres() {
        let mut conn = PgConnection::establish(shop.data.url()).unwrap();
        conn.batch_execute(&format!("BEGIN; LOCK TABLE {table}")).unwrap();
        return Some(conn);
    }
    shop.data.execute(&format!(
        "ALTER TABLE {table} RENAME COLUMN name TO raw; ALTER TABLE {table} ADD name text AS (json(raw))"
    ));
    None
}

#[test]
fn a_spoiled_parent_leaves_its_childs_list_record_and_forms_usable() {
    let shop = Shop::with_settings(SCHEMA, IMPATIENT);
    let _lock = spoil(&shop, "farms");
    for page in ["", "/1", "/new", "/1/edit"] {
        let page = shop.owner.get(&format!("/data/fruits{page}")).expect(200);
        page.shows("Topmost").shows("Could not look in Farms");
    }
    shop.owner.set("fruits/1", json!({ "name": "Damson" })).expect(200);
    assert_eq!(shop.owner.fields("fruits/1")["farm_id"], 1);
}

#[test]
fn a_spoiled_child_leaves_the_rest_of_a_record_and_of_a_search() {
    let shop = Shop::with_settings(SCHEMA, IMPATIENT);
    let lock = spoil(&shop, "tastings");
    shop.owner.get("/data/fruits/1").expect(200).shows("Crumble").shows("Could not look in Tastings");
    shop.owner.get("/search?q=plum").expect(200).shows("/data/fruits/1").shows("Could not look in Tastings");
    shop.owner.get("/search?q=sharp").shows("Could not look in Tastings").hides("Nothing matches");
    shop.owner.get("/dashboard").expect(200);
    if lock.is_some() {
        drop(lock);
        shop.owner.get("/search?q=sharp").shows("/data/tastings/1").hides("Could not look");
    }
}

#[test]
fn a_spoiled_table_stops_neither_following_the_schema_nor_a_start() {
    let shop = Shop::with_settings(SCHEMA, IMPATIENT);
    let _lock = spoil(&shop, "tastings");
    shop.data.execute("CREATE TABLE crates (id integer PRIMARY KEY)");
    until("the new table", || (shop.owner.get(&api("crates")).status == 200).then_some(()));
    let other =
        shop.panel.node().settings(&format!("[data]\nurl = '{}'\n{IMPATIENT}", shop.data.url())).start();
    assert_eq!(shop.owner.at(other.url()).ids("fruits"), ["1"]);
}

#[test]
fn a_view_that_fails_or_has_lost_its_table_spoils_only_itself() {
    let shop = Shop::with(&format!(
        "{ITEMS} CREATE VIEW ratios AS SELECT id, name FROM items WHERE abs(-9223372036854775807 - id) > 0;
         CREATE TABLE old (name text); CREATE VIEW relics AS SELECT name FROM old;"
    ));
    shop.data.execute(if shop.data.is_postgres() { "DROP TABLE old CASCADE" } else { "DROP TABLE old" });
    shop.owner.set("items/2", json!({ "name": "quince" })).expect(200);
    until("the table to go", || (!offered(&shop.owner).contains(&"old".to_owned())).then_some(()));
    shop.owner.get("/search?q=apple").expect(200).shows("/data/items/1");
    shop.owner.delete(&api("items/2")).expect(204);
}
