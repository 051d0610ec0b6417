//! A new application's tables have no values to go by.

use wardroom_testkit::{json, until};

use super::keys::{CUID, UPPER_ULID, UUID4, has_shape};
use super::{Data, Shop, on_postgres};

#[test]
fn the_first_rows_teach_how_keys_are_made() {
    let shop = Shop::with(
        "CREATE TABLE carts (id text NOT NULL PRIMARY KEY, title text); CREATE TABLE tills (id text NOT NULL PRIMARY KEY, title text)",
    );
    assert_eq!(shop.owner.ids("carts"), super::NONE);
    for (table, key, shape) in
        [("carts", "cm4z8h2kq0001l708x9y3f5ab", CUID), ("tills", "01HZX5K8Q2M7N4P9R3S6T1V0WB", UPPER_ULID)]
    {
        shop.data.execute(&format!("INSERT INTO {table} VALUES ('{key}', 'theirs')"));
        let made = shop.owner.create(table, json!({ "title": "ours" }));
        assert!(has_shape(&made, shape), "{made}");
    }
}

#[test]
fn the_first_rows_teach_how_times_and_booleans_are_spelled() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE gigs (id integer PRIMARY KEY, starts_at datetime, paid boolean);
         CREATE TABLE talks (id integer PRIMARY KEY, starts_at datetime)",
    );
    shop.data.execute("INSERT INTO gigs VALUES (1, 1686376800000, 't')");
    shop.owner.insert("gigs", json!({ "starts_at": "2023-06-10T12:00:00", "paid": false })).expect(201);
    assert_eq!(shop.data.value("SELECT starts_at || paid FROM gigs WHERE id = 2"), "1686398400000f");

    // A reader learns too, with no write to prompt it.
    shop.data.execute("INSERT INTO talks VALUES (1, 1686376800)");
    until("the time to be read as one", || {
        (shop.owner.ids("talks?filter[starts_at]=2023-06-10T06:00:00") == ["1"]).then_some(())
    });
}

#[test]
fn a_columns_first_value_teaches_although_its_table_had_rows() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE parcels (id integer PRIMARY KEY, sent_at datetime); INSERT INTO parcels (id) VALUES (1), (2)",
    );
    shop.data.execute("UPDATE parcels SET sent_at = 1686376800000 WHERE id = 1");
    shop.owner.set("parcels/2", json!({ "sent_at": "2023-06-10T12:00:00" })).expect(200);
    assert_eq!(shop.data.value("SELECT sent_at FROM parcels WHERE id = 2"), "1686398400000");
}

#[test]
fn an_empty_table_goes_by_its_types() {
    let shop = Shop::with(
        "CREATE TABLE a (id uuid NOT NULL PRIMARY KEY, title text); CREATE TABLE b (id char(36) NOT NULL PRIMARY KEY, title text);
         CREATE TABLE c (id char(32) NOT NULL PRIMARY KEY, title text); CREATE TABLE d (id char(26) NOT NULL PRIMARY KEY, title text)",
    );
    for (table, shape) in [("a", UUID4), ("b", UUID4), ("c", &"x".repeat(32)), ("d", &"a".repeat(26))] {
        let made = shop.owner.create(table, json!({ "title": "first" }));
        assert!(has_shape(&made, shape), "{table}: {made}");
    }
}

#[test]
fn an_empty_table_goes_by_its_defaults_and_its_neighbours() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE gigs (id text NOT NULL PRIMARY KEY, startsAt datetime);
         INSERT INTO gigs VALUES ('cm4z8h2kq0001l708x9y3f5ab', 1686376800000);
         CREATE TABLE talks (id text NOT NULL PRIMARY KEY, startsAt datetime, paid boolean DEFAULT 'f',
            createdAt datetime NOT NULL DEFAULT CURRENT_TIMESTAMP)",
    );
    let made = shop.owner.create("talks", json!({ "startsAt": "2023-06-10T12:00:00", "paid": true }));
    assert!(has_shape(&made, CUID), "{made}");
    assert_eq!(
        shop.data.value("SELECT startsAt || paid || typeof(createdAt) FROM talks"),
        "1686398400000tinteger"
    );
}
