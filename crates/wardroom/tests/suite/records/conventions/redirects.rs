//! Triggers and rules that do something else in place of a write.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, by_database, create_each_way, on_postgres};

const TABLES: &str = "
    CREATE TABLE notes (id SERIAL PRIMARY KEY, title text, state text);
    INSERT INTO notes (title) VALUES ('a'), ('b'), ('c');
    CREATE TABLE drafts (id SERIAL PRIMARY KEY, title text);";

/// A panel for each way that the database has to run `statement` in place of the event.
fn redirecting(event: &str, statement: &str) -> impl Iterator<Item = Shop> {
    let ways = by_database(
        vec![format!("CREATE TRIGGER r BEFORE {event} ON notes BEGIN {statement} SELECT RAISE(IGNORE); END")],
        vec![
            format!(
                "CREATE FUNCTION r() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {statement} RETURN NULL; END $$;
                 CREATE TRIGGER r BEFORE {event} ON notes FOR EACH ROW EXECUTE FUNCTION r()"
            ),
            format!("CREATE RULE r AS ON {event} TO notes DO INSTEAD ({statement})"),
        ],
    );
    ways.into_iter().map(|way| Shop::with(&format!("{TABLES} {way}")))
}

#[test]
fn a_redirected_insert_takes_effect() {
    for shop in redirecting("INSERT", "INSERT INTO drafts (title) VALUES (new.title);") {
        let browser = shop.owner.browser();
        create_each_way(&shop, &browser, "notes", &[("title", "new")]);
        browser.follow(browser.fill_in("notes/new", &[("title", "new")])).expect(200);
        assert_eq!(shop.data.column("SELECT title FROM drafts"), ["new"; 4]);
        assert_eq!(shop.owner.ids("notes"), ["1", "2", "3"]);
        assert_eq!(shop.log("notes.created").len(), 4);
    }
}

#[test]
fn a_redirected_update_takes_effect_and_is_logged() {
    for shop in redirecting("UPDATE", "INSERT INTO drafts (title) VALUES (new.title);") {
        shop.owner.set("notes/1", json!({ "title": "x" })).expect(200);
        shop.owner.browser().fill_in("notes/2/edit", &[("title", "y")]).expect(303);
        shop.owner.import("notes/import", "id,title\n3,z\n").expect(200);
        assert_eq!(shop.data.column("SELECT title FROM drafts ORDER BY id"), ["x", "y", "z"]);
        assert_eq!(shop.data.column("SELECT title FROM notes ORDER BY id"), ["a", "b", "c"]);
        assert_eq!(shop.log("notes.updated").len(), 3);
    }
}

#[test]
fn a_redirected_delete_takes_effect() {
    for shop in redirecting("DELETE", "UPDATE notes SET state = 'binned' WHERE id = old.id;") {
        shop.owner.delete(&api("notes/1")).expect(204);
        shop.owner.browser().submit("/data/notes/2/delete", &[]).expect(303);
        shop.owner.post(&api("notes/bulk/delete"), json!({ "ids": ["3"] })).expect(200);
        assert_eq!(shop.data.column("SELECT state FROM notes"), ["binned"; 3]);
        assert_eq!(shop.log("notes.deleted").len(), 3);
    }
}

#[test]
fn a_write_that_is_swallowed_is_not_reported_as_done() {
    for shop in redirecting("INSERT", "") {
        shop.unchanged_by(|| drop(shop.owner.insert("notes", json!({ "title": "x" })).expect(409)));
    }
    for shop in redirecting("UPDATE", "") {
        shop.unchanged_by(|| drop(shop.owner.set("notes/1", json!({ "title": "x" })).expect(409)));
    }
    for shop in redirecting("DELETE", "") {
        shop.unchanged_by(|| drop(shop.owner.delete(&api("notes/1")).expect(409)));
    }
}

#[test]
fn a_row_that_is_routed_to_an_inheriting_table_is_found_by_its_id() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE dues (id serial PRIMARY KEY, year integer); CREATE TABLE old_dues () INHERITS (dues);
         CREATE RULE route AS ON INSERT TO dues WHERE new.year < 2000 DO INSTEAD INSERT INTO old_dues VALUES (new.id, new.year);
         CREATE TABLE fees (id serial PRIMARY KEY, year integer); CREATE TABLE old_fees () INHERITS (fees);
         CREATE FUNCTION route() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF NEW.year >= 2000 THEN RETURN NEW; END IF; INSERT INTO old_fees VALUES (NEW.*); RETURN NULL; END $$;
         CREATE TRIGGER route BEFORE INSERT ON fees FOR EACH ROW EXECUTE FUNCTION route()",
    );
    for table in ["dues", "fees"] {
        for year in [1999, 2024] {
            let id = shop.owner.create(table, json!({ "year": year }));
            assert_eq!(shop.owner.fields(&format!("{table}/{id}"))["year"], year);
        }
        assert_eq!(shop.data.column(&format!("SELECT year FROM old_{table}")), ["1999"]);
    }
}
