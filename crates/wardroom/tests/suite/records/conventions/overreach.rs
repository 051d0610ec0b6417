//! What only looks like a convention is left alone.

use wardroom_testkit::json;

use super::*;

#[test]
fn a_key_that_is_somebody_elses_or_typed_by_hand_is_not_made() {
    let shop = Shop::with(
        "CREATE TABLE profiles (person_id uuid PRIMARY KEY); CREATE TABLE skus (sku_id varchar(32) PRIMARY KEY)",
    );
    shop.owner.insert("profiles", json!({})).expect_field("person_id");
    shop.owner.insert("skus", json!({})).expect_field("sku_id");
}

#[test]
fn an_update_time_in_the_key_does_not_move() {
    let shop = Shop::with(
        "CREATE TABLE prices (sku text NOT NULL, updated_at timestamp NOT NULL, cents integer, PRIMARY KEY (sku, updated_at));
         INSERT INTO prices VALUES ('a', '2020-01-01 00:00:00', 1)",
    );
    let ids = shop.owner.ids("prices");
    shop.owner.set(&format!("prices/{}", ids[0]), json!({ "cents": 2 })).expect(200);
    assert_eq!(shop.owner.ids("prices"), ids);
}

#[test]
fn a_duration_an_archive_and_a_queues_id_are_what_they_are() {
    let shop = Shop::with(
        "CREATE TABLE jobs (id integer PRIMARY KEY, queue text, payload text, attempts integer);
         CREATE TABLE runs (id integer PRIMARY KEY, job_id integer, elapsed_time bigint); INSERT INTO runs VALUES (1, NULL, 250000000);
         CREATE TABLE deleted_clients (id integer PRIMARY KEY, deleted_at timestamp);
         INSERT INTO deleted_clients VALUES (1, '2024-01-01 00:00:00');",
    );
    assert_eq!(shop.owner.fields("runs/1")["elapsed_time"], 250_000_000);
    shop.owner.set("runs/1", json!({ "job_id": 7 })).expect(200);
    assert_eq!(shop.owner.ids("deleted_clients"), ["1"]);
}

#[test]
fn a_tinyint_of_one_digit_is_a_boolean_only_while_it_holds_nothing_else() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE guests (id integer PRIMARY KEY, vip tinyint(1), stars tinyint(1)); INSERT INTO guests VALUES (1, 1, 4)",
    );
    assert_eq!(shop.owner.fields("guests/1"), json!({ "id": 1, "vip": true, "stars": 4 }));
    shop.owner.set("guests/1", json!({ "vip": false })).expect(200);
    assert_eq!(shop.data.value("SELECT quote(vip) FROM guests"), "0");
}
