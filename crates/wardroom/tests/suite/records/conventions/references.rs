//! References that no foreign key declares.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, every, schema_of};

#[test]
fn a_column_named_after_a_table_refers_to_it() {
    let uuid = "3b241101-e2bb-4255-8caf-4136c566a962";
    let cases = [
        ("painters", "painters", "painter_id", "integer", "7"),
        ("categories", "categories", "category_id", "integer", "7"),
        ("addresses", "addresses", "address_id", "bigint", "7"),
        ("people", "people", "person_id", "integer", "7"),
        ("shelves", "shelves", "shelf_id", "integer", "7"),
        ("gallery", "gallery", "gallery_id", "integer", "7"),
        ("FrameMaker", "frame_maker", "frameMakerId", "integer", "7"),
        ("Lenders", "lenders", "LenderID", "integer", "7"),
        ("art_school", "art_school", "school_id", "integer", "7"),
        ("vaults", "vaults", "vault_id", "uuid", uuid),
    ];
    let shop = Shop::with(&schema_of(&cases, |n, (table, _, column, kind, key)| {
        format!(
            r#"CREATE TABLE "{table}" (id {kind} PRIMARY KEY, name text); INSERT INTO "{table}" VALUES ('{key}', 'The parent');
               CREATE TABLE art_t{n} (id integer PRIMARY KEY, title text, "{column}" {kind});
               INSERT INTO art_t{n} VALUES (1, 'The child', '{key}')"#
        )
    }));
    let browser = shop.owner.browser();
    every(&cases, |n, (_, parent, _, _, key)| {
        browser.get(&format!("/data/art_t{n}/1")).shows(&format!("/data/{parent}/{key}")).shows("The parent");
        browser.get(&format!("/data/art_t{n}")).shows("The parent");
        browser.get(&format!("/data/art_t{n}/new")).shows(">The parent<");
        browser.get(&format!("/data/{parent}/{key}")).shows("The child");
    });
}

#[test]
fn a_column_that_only_looks_like_one_stays_a_value() {
    let cases = [
        ("stripe_id integer", "1", "there is no such table"),
        ("painter_id integer, painter_type text DEFAULT 'Studio'", "1", "it is polymorphic"),
        ("painter_id text", "'pnt_81'", "it is of another type"),
        ("painter_id integer", "90210", "its values are another system's"),
        ("painter_id integer REFERENCES studios (id)", "1", "a foreign key says otherwise"),
        ("painterid_count integer", "1", "it is no id"),
    ];
    let tables = schema_of(&cases, |n, (columns, value, _)| {
        let column = columns.split(' ').next().unwrap();
        format!(
            "CREATE TABLE t{n} (id integer PRIMARY KEY, {columns}); INSERT INTO t{n} (id, {column}) VALUES (1, {value})"
        )
    });
    let shop = Shop::with(&format!(
        "CREATE TABLE painters (id integer PRIMARY KEY, name text, painter_id integer); INSERT INTO painters VALUES (1, 'Berthe', 1);
         CREATE TABLE studios (id integer PRIMARY KEY); INSERT INTO studios VALUES (1), (55); {tables}"
    ));
    let browser = shop.owner.browser();
    every(&cases, |n, (columns, ..)| {
        browser.get(&format!("/data/t{n}/1")).expect(200).hides("/data/painters/").hides("Berthe");
        browser.fill_in(&format!("t{n}/1/edit"), &[(columns.split(' ').next().unwrap(), "55")]).expect(303);
    });
    shop.owner.set("painters/1", json!({ "painter_id": 55 })).expect(200);
}

#[test]
fn a_guess_checks_new_values_but_blocks_no_old_row_and_cascades_nothing() {
    let shop = Shop::with(
        "CREATE TABLE painters (id integer PRIMARY KEY, name text); INSERT INTO painters VALUES (1, 'Berthe'), (2, 'Mary');
         CREATE TABLE works (id integer PRIMARY KEY, title text, painter_id integer, parent_id integer);
         INSERT INTO works VALUES (1, 'Cradle', 1, NULL), (2, 'Study', 2, 1), (3, 'Orphan', 99, NULL)",
    );
    let browser = shop.owner.browser();
    browser.get("/data/works/2").shows("Cradle");
    shop.owner.set("works/1", json!({ "painter_id": 98 })).expect_field("painter_id");
    browser.fill_in("works/3/edit", &[("title", "Stray")]).expect(303);
    browser.get("/data/painters/1/delete").expect(200).shows("Cradle");
    shop.owner.delete(&api("painters/1")).expect(204);
    assert_eq!(shop.data.column("SELECT painter_id FROM works ORDER BY id"), ["1", "2", "99"]);

    let clerk = shop.holder("clerk", &["works:list", "works:view"]).browser();
    clerk.get("/data/works/2").expect(200).hides("Mary");
}
