//! A setting or a `Table` method has the last word over each guess.

use wardroom::{Fill, StoredAs, Table};
use wardroom_testkit::{TestPanel, json};

use super::keys::{CUID, UPPER_ULID, UUID4, UUID7, has_shape};
use super::{Data, Forms, NONE, Shop, api, on_postgres, prepare};

const UUID: &str = "3b241101-e2bb-4255-8caf-4136c566a962";

/// Nothing in `kites` has a name that would be guessed.
const UNUSUAL: &str = "
    CREATE TABLE makers (id integer PRIMARY KEY, name text); INSERT INTO makers VALUES (1, 'Hargrave');
    CREATE TABLE kites (a text NOT NULL PRIMARY KEY, b text NOT NULL, c text NOT NULL, d text NOT NULL, born timestamp NOT NULL,
        moved bigint NOT NULL, s bigint, us bigint, tag BYTES, built_by integer, gone boolean, name text NOT NULL, tail text NOT NULL)";

const UNUSUAL_SETTINGS: &str = "
    [data.tables.kites]
    soft_delete = 'gone'
    [data.tables.kites.fields]
    a = { fill = 'uuid7' }
    b = { fill = 'uuid4' }
    c = { fill = 'cuid' }
    d = { fill = 'ulid' }
    born = { fill = 'created' }
    moved = { fill = 'updated', stored_as = 'milliseconds' }
    s = { stored_as = 'seconds' }
    us = { stored_as = 'microseconds' }
    tag = { stored_as = 'bytes' }
    built_by = { references = 'makers' }
    name = { required = false }
    tail = { required = true }";

/// Everything in `works` would be guessed.
const USUAL: &str = "
    CREATE TABLE painters (id integer PRIMARY KEY, name text); INSERT INTO painters VALUES (1, 'Berthe');
    CREATE TABLE works (id text NOT NULL PRIMARY KEY, title text, notes text NOT NULL, painter_id integer, sold_at bigint,
        created_at timestamp NOT NULL, updated_at timestamp, deleted_at timestamp);
    INSERT INTO works VALUES ('3b241101-e2bb-4255-8caf-4136c566a962', 'a', 'b', 1, 1686376800, '2001-02-03 04:05:06', NULL,
        '2002-02-03 04:05:06');
    CREATE TABLE painters_works (painter_id integer, work_id text)";

fn assert_follows_what_was_said(shop: &Shop) {
    let (browser, noon) = (shop.owner.browser(), "2023-06-10T12:00:00");
    browser.fill_in("kites/new", &[("name", "Box")]).expect(422).shows("Enter a value");
    browser
        .fill_in(
            "kites/new",
            &[("tail", "long"), ("s", noon), ("us", noon), ("tag", UUID), ("built_by", "1")],
        )
        .expect(303);
    let stored = |what: &str| shop.data.value(&format!("SELECT {what} FROM kites"));
    for (column, shape) in [("a", UUID7), ("b", UUID4), ("c", CUID), ("d", UPPER_ULID)] {
        assert!(has_shape(&stored(column), shape), "{column}: {}", stored(column));
    }
    assert_eq!(
        stored("s || '/' || us || '/' || length(tag) || '/' || name"),
        "1686398400/1686398400000000/16/"
    );

    let (path, born) = (format!("kites/{}", stored("a")), stored("born"));
    browser.get(&format!("/data/{path}")).shows("/data/makers/1");
    shop.data.execute("UPDATE kites SET moved = 0");
    shop.owner.set(&path, json!({ "tail": "short" })).expect(200);
    assert_eq!((stored("born"), stored("moved").len()), (born, 13));
    shop.owner.delete(&api(&path)).expect(204);
    assert_eq!(shop.owner.ids("kites"), NONE);
    assert_eq!(shop.owner.fields(&path)["gone"], true);
}

fn assert_guesses_nothing(shop: &Shop) {
    let (browser, path) = (shop.owner.browser(), format!("works/{UUID}"));
    assert_eq!(shop.owner.ids("works"), [UUID]);
    shop.owner.insert("works", json!({ "notes": "c" })).expect_field("id").expect_field("created_at");
    browser.get(&format!("/data/{path}")).expect(200).hides("/data/painters/1");
    browser.fill_in(&format!("{path}/edit"), &[("notes", "")]).expect(422);
    let fields = shop.owner.set(&path, json!({ "painter_id": 99 })).expect(200).json()["fields"].take();
    assert_eq!([&fields["sold_at"], &fields["updated_at"]], [&json!(1_686_376_800), &json!(null)]);
    shop.owner.delete(&api(&path)).expect(204);
    assert_eq!(shop.data.column("SELECT id FROM works"), NONE);
}

fn assert_guesses(shop: &Shop) {
    let id = shop
        .owner
        .create("works", json!({ "notes": "c", "painter_id": 1, "sold_at": "2023-06-10T12:00:00" }));
    assert!(has_shape(&id, UUID4), "{id}");
    assert_eq!(shop.data.value("SELECT sold_at FROM works WHERE updated_at = created_at"), "1686398400");
    shop.owner.set(&format!("works/{id}"), json!({ "painter_id": 99 })).expect_field("painter_id");
    assert_eq!(shop.owner.ids("works"), [id]);
}

#[test]
fn settings_say_what_cannot_be_guessed_even_with_conventions_off() {
    for conventions in [true, false] {
        let settings = format!("conventions = {conventions}\n{UNUSUAL_SETTINGS}");
        assert_follows_what_was_said(&Shop::with_settings(UNUSUAL, &settings));
    }
}

#[test]
fn methods_say_what_cannot_be_guessed() {
    let kites = Table::new("kites")
        .owned_by_first_team()
        .soft_delete("gone")
        .fill("a", Fill::Uuid7)
        .fill("b", Fill::Uuid4)
        .fill("c", Fill::Cuid)
        .fill("d", Fill::Ulid)
        .fill("born", Fill::Created)
        .fill("moved", Fill::Updated)
        .milliseconds("moved")
        .stored_as("s", StoredAs::Seconds)
        .stored_as("us", StoredAs::Microseconds)
        .stored_as("tag", StoredAs::Bytes)
        .references("built_by", "makers")
        .required("name", false)
        .required("tail", true);
    assert_follows_what_was_said(&Shop::set_up(UNUSUAL, |setup| setup.plugin(kites)));
}

#[test]
fn settings_turn_each_guess_off() {
    assert_guesses_nothing(&Shop::with_settings(
        USUAL,
        "[data.tables.works]
         soft_delete = false
         [data.tables.works.fields]
         id = { fill = 'none' }
         notes = { required = true }
         painter_id = { references = false }
         sold_at = { stored_as = 'declared' }
         created_at = { fill = 'none' }
         updated_at = { fill = 'none' }",
    ));
}

#[test]
fn methods_turn_each_guess_off() {
    let works = Table::new("works")
        .owned_by_first_team()
        .soft_delete(None)
        .fill("id", Fill::None)
        .required("notes", true)
        .references("painter_id", None)
        .stored_as("sold_at", StoredAs::Declared)
        .fill("created_at", Fill::None)
        .fill("updated_at", Fill::None);
    assert_guesses_nothing(&Shop::set_up(USUAL, |setup| setup.plugin(works)));
}

#[test]
fn one_setting_turns_them_all_off() {
    let shop = Shop::with_settings(USUAL, "conventions = false");
    shop.owner
        .insert("painters_works", json!({ "painter_id": 1, "work_id": UUID }))
        .expect_error(409, "read_only");
    assert_guesses_nothing(&shop);
}

#[test]
fn a_table_that_is_set_up_keeps_its_other_guesses() {
    assert_guesses(&Shop::with_settings(USUAL, "tables.works.fields.notes = { required = true }"));
    assert_guesses(&Shop::set_up(USUAL, |setup| setup.plugin(Table::new("works").owned_by_first_team())));
}

#[test]
fn what_init_writes_stands_in_for_every_guess() {
    let (data, _) = prepare(USUAL);
    let written = wardroom::internal::guessed_settings(data.url()).unwrap();
    let settings = written.replace("# conventions = false", "conventions = false");
    assert_ne!(settings, written);
    let panel = TestPanel::setup().settings(&settings).start();
    assert_guesses(&Shop { owner: panel.team("owner@example.test", "Acme"), panel, data });
}

#[test]
fn an_example_sets_a_spelling_against_the_values() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with_settings(
        "CREATE TABLE gigs (id integer PRIMARY KEY, starts_at datetime, paid boolean, sold text, ticket text);
         INSERT INTO gigs VALUES (1, '2023-01-01 10:00:00', 1, NULL, NULL)",
        "[data.tables.gigs.fields]
         starts_at = { stored_as = '2020-01-31T09:00:00.000Z' }
         paid = { stored_as = 't' }
         sold = { stored_as = '2020-01-31 09:00:00' }
         ticket = { stored_as = '0123456789ABCDEF0123456789ABCDEF' }",
    );
    let noon = "2023-06-10T12:00:00";
    shop.owner
        .insert("gigs", json!({ "starts_at": noon, "paid": false, "sold": noon, "ticket": UUID }))
        .expect(201);
    assert_eq!(
        shop.data
            .value("SELECT starts_at || '/' || paid || '/' || sold || '/' || ticket FROM gigs WHERE id = 2"),
        "2023-06-10T12:00:00.000Z/f/2023-06-10 12:00:00/3B241101E2BB42558CAF4136C566A962"
    );
}

#[test]
fn a_column_can_be_left_to_the_database() {
    if !on_postgres() {
        return;
    }
    // The trigger's source does not name the column.
    let shop = Shop::with_settings(
        r#"CREATE TABLE kites (id serial PRIMARY KEY, title text, span integer NOT NULL, updated_at timestamp);
           CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN json_populate_record(NEW, '{"span": 4}'); END $$;
           CREATE TRIGGER f BEFORE INSERT ON kites FOR EACH ROW EXECUTE FUNCTION f()"#,
        "[data.tables.kites.fields]\nspan = { fill = 'database' }\nupdated_at = { fill = 'database' }",
    );
    shop.owner.browser().fill_in("kites/new", &[("title", "Box")]).expect(303);
    assert_eq!(
        shop.owner.fields("kites/1"),
        json!({ "id": 1, "title": "Box", "span": 4, "updated_at": null })
    );
}
