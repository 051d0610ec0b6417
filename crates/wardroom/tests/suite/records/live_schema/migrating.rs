//! A migration under a clerk's hands loses nothing.

use super::spoiled::spoil;
use super::*;

/// Has the panel read the schema again.
fn migrate(shop: &Shop, statements: &str, witness: &str) {
    shop.data.execute(&format!("{statements}; CREATE TABLE {witness} (id integer PRIMARY KEY)"));
    shop.owner.get(&api(witness)).expect(200);
}

#[test]
fn a_deletion_does_not_pass_through_a_withdrawn_table() {
    let shop = Shop::with_settings(
        "CREATE TABLE orders (id integer PRIMARY KEY); INSERT INTO orders VALUES (1);
         CREATE TABLE payments (id integer PRIMARY KEY, card text, order_id integer REFERENCES orders ON DELETE CASCADE);
         INSERT INTO payments VALUES (1, 'x', 1);",
        "[data.tables.payments]\nhidden = ['card']",
    );
    migrate(&shop, "ALTER TABLE payments RENAME card TO pan", "done");
    shop.unchanged_by(|| drop(shop.owner.delete(&api("orders/1")).expect_error(409, "takes_others")));
}

#[test]
fn a_dropped_column_with_only_a_convention_leaves_its_table_in_place() {
    let shop = Shop::with_settings(
        "CREATE TABLE books (id integer PRIMARY KEY, touched timestamp); INSERT INTO books VALUES (1, NULL)",
        "[data.tables.books]\nfields.touched = { fill = 'updated' }",
    );
    migrate(&shop, "ALTER TABLE books DROP COLUMN touched", "done");
    assert_eq!(shop.owner.ids("books"), ["1"]);
}

#[test]
fn what_was_typed_in_a_field_that_has_gone_is_refused_and_an_added_column_blames_nobody() {
    let shop = Shop::with(
        "CREATE TABLE people (id integer PRIMARY KEY, name text, phone text); INSERT INTO people VALUES (1, 'Ann', '1')",
    );
    let (browser, path) = (shop.owner.browser(), "/data/people/1/edit");
    let form = browser.get(path).text;
    let hidden = |name: &str| {
        form.split(&format!("name=\"{name}\" value=\"")).nth(1).unwrap().split('"').next().unwrap()
    };
    let save = |name, value| {
        browser
            .submit(path, &[("_fields", hidden("_fields")), ("_version", hidden("_version")), (name, value)])
    };
    migrate(&shop, "ALTER TABLE people RENAME phone TO mobile; ALTER TABLE people ADD born date", "done");
    shop.unchanged_by(|| drop(save("phone", "2").expect(422).shows("There is no field")));
    save("name", "Anna").expect(303);
}

#[test]
fn a_table_that_is_locked_while_the_schema_is_read_keeps_its_conventions() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE notes (id integer PRIMARY KEY, created_at bigint, deleted_at bigint);
         INSERT INTO notes VALUES (1, 1700000000, NULL), (2, 1700000000, 1700000001)",
    );
    shop.data.execute("ALTER TABLE notes ADD name text");
    let lock = spoil(&shop, "notes");
    migrate(&shop, "SELECT 1", "done");
    drop(lock);
    assert_eq!(shop.owner.ids("notes"), ["1"]);
    shop.owner.delete(&api("notes/1")).expect(204);
    assert_eq!(shop.data.value("SELECT count(deleted_at) FROM notes"), "2");
}

#[test]
fn a_loose_reference_that_cannot_be_read_does_not_hold_up_a_deletion() {
    let shop = Shop::with(
        "CREATE TABLE shops (id integer PRIMARY KEY); INSERT INTO shops VALUES (1);
         CREATE TABLE visits (id integer PRIMARY KEY, shop_id integer, name text); INSERT INTO visits VALUES (1, 1, 'x')",
    );
    let _lock = spoil(&shop, "visits");
    shop.owner.browser().get("/data/shops/1/delete").expect(200).shows("Could not look just now");
    shop.owner.delete(&api("shops/1")).expect(204);
}

#[test]
fn a_cascade_on_one_partition_is_followed_and_audited_as_far_as_it_goes() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE loans (id integer PRIMARY KEY); INSERT INTO loans VALUES (1);
         CREATE TABLE fees (year integer PRIMARY KEY, loan_id integer) PARTITION BY LIST (year);
         CREATE TABLE fees_1 PARTITION OF fees FOR VALUES IN (1); CREATE TABLE fees_2 PARTITION OF fees FOR VALUES IN (2);
         INSERT INTO fees VALUES (1, 1), (2, 1);",
    );
    let clerk = shop.holder("clerk", &["loans:view", "loans:delete"]);
    shop.data.execute("ALTER TABLE fees_1 ADD FOREIGN KEY (loan_id) REFERENCES loans ON DELETE CASCADE");
    shop.unchanged_by(|| drop(clerk.delete(&api("loans/1")).expect_error(409, "takes_others")));
    shop.owner.delete(&api("loans/1")).expect(204);
    assert_eq!(shop.owner.ids("fees"), ["2"]);
    assert_eq!(Vec::from_iter(shop.log("fees").iter().map(|entry| entry["target"]["id"].clone())), ["1"]);
}
