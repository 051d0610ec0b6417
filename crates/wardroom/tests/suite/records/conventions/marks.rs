//! Each way of marking a record as deleted keeps the row, and keeps it out of sight.

use wardroom_testkit::json;

use super::*;

#[test]
fn a_trigger_that_guards_some_rows_does_not_make_a_deletion_final() {
    let guard = by_database(
        "CREATE TRIGGER guard BEFORE DELETE ON memos WHEN old.pinned BEGIN SELECT RAISE(IGNORE); END",
        "CREATE FUNCTION guard() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN IF old.pinned THEN RETURN NULL; END IF; RETURN old; END $$;
         CREATE TRIGGER guard BEFORE DELETE ON memos FOR EACH ROW EXECUTE FUNCTION guard()",
    );
    let shop = Shop::with(&format!(
        "CREATE TABLE memos (id integer PRIMARY KEY, pinned boolean, deleted_at timestamp);
         INSERT INTO memos VALUES (1, false, NULL); {guard}"
    ));
    shop.owner.delete(&api("memos/1")).expect(204);
    assert_eq!(shop.data.value("SELECT count(deleted_at) FROM memos"), "1");
}

#[test]
fn a_number_that_is_zero_until_it_is_set_marks_deletion() {
    let shop = Shop::with(
        "CREATE TABLE cars (id integer PRIMARY KEY, deleted_at bigint); INSERT INTO cars VALUES (1, 0), (2, 1700000000);
         CREATE TABLE vans (id integer PRIMARY KEY, deleted_at bigint); INSERT INTO vans VALUES (1, 0);",
    );
    assert_eq!(shop.owner.ids("cars"), ["1"]);
    shop.owner.post(&api("cars/2/actions/restore"), json!({})).expect(200);
    shop.owner.create("cars", json!({ "id": 3 }));
    assert_eq!(shop.data.column("SELECT deleted_at FROM cars"), ["0", "0", "0"]);
    shop.owner.delete(&api("vans/1")).expect(204);
    assert_eq!(shop.data.value("SELECT length(CAST(deleted_at AS text)) FROM vans"), "10");
}

#[test]
fn a_flag_and_a_time_are_set_and_cleared_together() {
    let shop = Shop::with(
        r#"CREATE TABLE pets (id integer PRIMARY KEY, deleted_at timestamp, "IsDeleted" integer NOT NULL)"#,
    );
    let marks = || shop.data.value(r#"SELECT sum("IsDeleted") || '/' || count(deleted_at) FROM pets"#);
    shop.owner.create("pets", json!({ "id": 1 }));
    assert_eq!(marks(), "0/0");
    shop.owner.delete(&api("pets/1")).expect(204);
    assert_eq!((marks(), shop.owner.ids("pets")), ("1/1".to_owned(), vec![]));
    shop.owner.post(&api("pets/1/actions/restore"), json!({})).expect(200);
    assert_eq!(marks(), "0/0");
}

#[test]
fn nothing_new_refers_to_a_deleted_record_unless_it_is_deleted_too() {
    let shop = Shop::with(
        "CREATE TABLE firms (id integer PRIMARY KEY, deleted_at timestamp); INSERT INTO firms VALUES (1, '2024-01-01 00:00:00');
         CREATE TABLE deals (id integer PRIMARY KEY, firm_id integer REFERENCES firms, deleted_at timestamp);",
    );
    shop.owner.insert("deals", json!({ "id": 1, "firm_id": 1 })).expect_field("firm_id");
    shop.owner.create("deals", json!({ "id": 1, "firm_id": 1, "deleted_at": "2024-01-01 00:00:00" }));
}
