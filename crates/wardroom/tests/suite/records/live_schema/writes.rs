//! A write that comes straight after a migration goes by the new schema.

use super::*;

const FAMILY: &str = "
    CREATE TABLE orders (id integer PRIMARY KEY); INSERT INTO orders VALUES (1), (2), (3);
    CREATE TABLE parcels (id integer PRIMARY KEY, sent_for integer REFERENCES orders (id) ON DELETE CASCADE);
    CREATE TABLE scans (id integer PRIMARY KEY, seen integer);
    INSERT INTO parcels VALUES (1, 1); INSERT INTO scans VALUES (1, 1), (2, 1);";

fn link_scans(shop: &Shop, parent: &str, effect: &str) {
    let key = format!("FOREIGN KEY (seen) REFERENCES {parent} (id) ON DELETE {effect}");
    alter(shop, "scans", &format!("ADD {key}"), &format!("id integer PRIMARY KEY, seen integer, {key}"));
}

#[test]
fn a_new_cascade_takes_nothing_from_one_with_no_right_to_it() {
    for (parent, effect, is_bulk) in
        [("orders", "CASCADE", false), ("parcels", "CASCADE", true), ("parcels", "SET NULL", false)]
    {
        let shop = Shop::with(FAMILY);
        let clerk = shop.holder("clerk", &["orders:view", "orders:delete", "parcels:delete"]);
        link_scans(&shop, parent, effect);
        let reply = match is_bulk {
            true => clerk.post(&api("orders/bulk/delete"), json!({ "ids": ["2", "1"] })),
            false => clerk.delete(&api("orders/1")),
        };
        reply.expect_error(409, "takes_others");
        assert_eq!(shop.data.column("SELECT seen FROM scans"), ["1", "1"]);
        assert_eq!(shop.owner.ids("orders"), ["1", "2", "3"]);
        assert!(shop.log("orders").is_empty());
    }
}

#[test]
fn what_a_new_cascade_takes_is_audited_once_even_in_a_new_table() {
    let shop = Shop::with(FAMILY);
    link_scans(&shop, "parcels", "CASCADE");
    shop.data.execute(
        "CREATE TABLE photos (id integer PRIMARY KEY, scan_id integer REFERENCES scans (id) ON DELETE CASCADE);
         INSERT INTO photos VALUES (1, 2)",
    );
    shop.owner.delete(&api("orders/1")).expect(204);
    assert_eq!(["orders", "parcels", "scans", "photos"].map(|it| shop.log(it).len()), [1, 1, 2, 1]);
}

#[test]
fn a_cascade_added_to_an_update_is_not_silent_either() {
    let shop = Shop::with(
        "CREATE TABLE zones (id integer PRIMARY KEY, tag text UNIQUE); INSERT INTO zones VALUES (1, 'N');
         CREATE TABLE fares (id integer PRIMARY KEY, area text); INSERT INTO fares VALUES (1, 'N');",
    );
    let clerk = shop.holder("clerk", &["zones:view", "zones:update"]);
    let key = "FOREIGN KEY (area) REFERENCES zones (tag) ON UPDATE CASCADE";
    alter(&shop, "fares", &format!("ADD {key}"), &format!("id integer PRIMARY KEY, area text, {key}"));
    clerk.set("zones/1", json!({ "tag": "S" })).expect(409);
    assert_eq!(shop.data.value("SELECT area FROM fares"), "N");
}

#[test]
fn each_kind_of_write_knows_a_new_table_or_column_at_once() {
    let shop = Shop::with(ITEMS);
    let (owner, browser) = (&shop.owner, shop.owner.browser());
    let add = |column: &str| shop.data.execute(&format!("ALTER TABLE items ADD {column}"));
    add("a text");
    owner.create("items", json!({ "id": 3, "a": "made" }));
    add("b text");
    owner.set("items/3", json!({ "b": "set" })).expect(200);
    add("c text");
    owner.import("items/import", "id,c\n3,imported").expect(200);
    assert_eq!(shop.data.value("SELECT a || b || c FROM items WHERE id = 3"), "madesetimported");
    add("d text");
    browser.submit("/data/items/new", &[("id", "4"), ("d", "typed")]).expect(303);
    assert_eq!(shop.data.value("SELECT d FROM items WHERE id = 4"), "typed");
    assert_eq!(shop.log("items").iter().filter(|it| it["action"] == "items.created").count(), 2);

    shop.data.execute("ALTER TABLE items DROP COLUMN a");
    owner.set("items/3", json!({ "a": "lost" })).expect_field("a");
    add("deleted_at timestamp");
    owner.delete(&api("items/1")).expect(204);
    assert_eq!(shop.data.column("SELECT id FROM items WHERE deleted_at IS NOT NULL"), ["1"]);

    shop.data.execute("CREATE TABLE crates (id integer PRIMARY KEY)");
    owner.create("crates", json!({ "id": 1 }));
    shop.data.execute("DROP TABLE crates");
    owner.insert("crates", json!({ "id": 2 })).expect(404);
}

#[test]
fn an_id_of_the_old_key_does_not_write_several_rows() {
    let shop = Shop::with(ITEMS);
    let columns = "id integer, name text, PRIMARY KEY (id, name)";
    alter(&shop, "items", "DROP CONSTRAINT items_pkey, ADD PRIMARY KEY (id, name)", columns);
    shop.data.execute("INSERT INTO items VALUES (1, 'quince')");
    shop.unchanged_by(|| drop(shop.owner.delete(&api("items/1")).expect(404)));
    shop.owner.delete(&api("items/1.quince")).expect(204);
    assert_eq!(shop.owner.ids("items"), ["1.apple", "2.pear"]);
}
