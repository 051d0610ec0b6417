//! A preview, and an import, beside the application that owns the table.

use std::sync::{Arc, Barrier};
use std::thread;

use diesel::RunQueryDsl;
use wardroom::{Error, Table, Text};
use wardroom_testkit::json;

use super::{Data, Shop, on_postgres};

const STAFF: &str = "CREATE TABLE staff (id SERIAL PRIMARY KEY, name text, email text UNIQUE, nick text, gone date,
        age integer CHECK (age >= 18 /* by law) */), boss integer REFERENCES staff (id), level integer DEFAULT 1 CHECK (level IS NOT NULL));
    CREATE UNIQUE INDEX nicks ON staff (lower(nick) DESC) WHERE gone IS NULL;
    CREATE TABLE ticks (person integer REFERENCES staff (id));
    INSERT INTO staff (name, email, nick) VALUES ('Ada', 'a@x', 'Addy'), ('Bo', 'b@x', NULL)";

/// Imports the file, and runs `meanwhile` when it has reached the row named Halt.
fn halfway(schema: &str, path: &str, file: &str, meanwhile: impl FnOnce(&Shop)) -> Shop {
    let gate = Arc::new(Barrier::new(2));
    let held = gate.clone();
    let staff = Table::new("staff").owned_by_first_team().before_write(move |change| {
        if change.get("name")?.as_str() == Some("Halt") {
            held.wait();
            held.wait();
        }
        Ok(())
    });
    let shop = Shop::set_up(schema, |setup| setup.plugin(staff));
    thread::scope(|scope| {
        let importing = scope.spawn(|| shop.owner.import(path, file));
        gate.wait();
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| meanwhile(&shop)));
        gate.wait();
        importing.join().unwrap().expect(200);
        outcome.unwrap();
    });
    shop
}

/// Fails, rather than waits, if a lock is in its way.
fn at_once(shop: &Shop, sql: &str) {
    let impatience = if on_postgres() { "SET lock_timeout = 1" } else { "PRAGMA busy_timeout = 0" };
    shop.data.execute(&format!("{impatience}; {sql}"));
}

#[test]
fn a_preview_holds_up_no_write() {
    let journals = if on_postgres() {
        &[""][..]
    } else {
        &["PRAGMA journal_mode = DELETE;", "PRAGMA journal_mode = WAL;"]
    };
    for journal in journals {
        let file = "id,name,email\n1,Adele,a@x\n2,Bo,b@x\n3,Cy,c@x\n4,Halt,";
        let shop = halfway(&format!("{journal}{STAFF}"), "staff/import?dry_run=true", file, |shop| {
            at_once(
                shop,
                "UPDATE staff SET age = 40; INSERT INTO ticks VALUES (1); INSERT INTO staff (email) VALUES ('c@x')",
            )
        });
        assert_eq!(shop.owner.ids("staff"), ["1", "2", "3"]);
        assert_eq!(shop.owner.fields("staff/1")["name"], "Ada");
    }
}

#[test]
fn a_preview_answers_as_the_import_does() {
    let shop = Shop::with(STAFF);
    for (file, fault) in [
        ("id,email\n3,a@x", Some("row 2, email")),
        ("id,email\n3,c@x\n4,c@x", Some("row 3, email")),
        ("id,email\n1,b@x\n2,z@x", Some("row 2, email")),
        ("id,age\n1,17", Some("row 2, age")),
        ("id,age\n3,18\n4,17", Some("row 3, age")),
        ("id,boss\n3,4\n4,", Some("row 2, boss")),
        ("id,nick\n3,ADDY", Some("row 2")),
        ("id,nick\n3,cy\n4,CY", Some("row 3")),
        ("id,email\n1,z@x\n2,a@x\n3,b@x\n4,\n5,", None),
        ("id,boss,age\n6,1,\n7,6,30\n1,7,", None),
        ("id,nick,gone\n8,addy,2020-01-01\n1,ADDY,\n2,,", None),
    ] {
        let mut tried = None;
        shop.unchanged_by(|| tried = Some(shop.owner.import("staff/import?dry_run=true", file)));
        let (tried, done) = (tried.unwrap(), shop.owner.import("staff/import", file));
        match fault {
            Some(fault) => [tried, done].into_iter().for_each(|reply| drop(reply.expect(422).shows(fault))),
            None => assert_eq!(tried.expect(200).json(), done.expect(200).json(), "{file}"),
        }
    }
}

#[test]
fn a_row_may_refer_to_the_key_that_an_earlier_one_will_get() {
    let shop = Shop::with(STAFF);
    shop.owner.import("staff/import?dry_run=true", "name,boss\nCy,\nDi,3").expect(200);
    shop.owner.import("staff/import?dry_run=true", "name,boss\nCy,\nDi,9").expect_field("row 3, boss");
}

#[test]
fn hooks_run_in_a_preview_and_what_they_write_is_undone() {
    let staff = Table::new("staff").owned_by_first_team().after_write(|change| {
        if change.get("name")?.as_str() == Some("Eve") {
            return Err(Error::invalid_field("name", Text::plain("Not her.")));
        }
        let tick = format!("INSERT INTO ticks VALUES ({})", change.id().unwrap());
        Ok(diesel::sql_query(tick).execute(change.conn()).map(drop)?)
    });
    let shop = Shop::set_up(STAFF, |setup| setup.plugin(staff));
    shop.unchanged_by(|| {
        let counts = shop.owner.import("staff/import?dry_run=true", "id,name\n1,Adele\n2,Bo\n3,Cy").json();
        assert_eq!(counts, json!({ "created": 1, "updated": 2, "unchanged": 1 }));
        shop.owner.import("staff/import?dry_run=true", "id,name\n3,Eve").expect_field("row 2, name");
    });
}

#[test]
fn the_page_counts_unchanged_rows_and_says_what_a_preview_cannot_find() {
    let shop = Shop::with(STAFF);
    let browser = shop.owner.browser();
    let upload = |intent: &str| {
        let part = |name: &str, value: &str| {
            format!("--e\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{value}\r\n")
        };
        let body = part("file", "id,name\n1,Ada\n2,Bob") + &part("intent", intent) + "--e--\r\n";
        let path = format!("/data/staff/import?team={}", browser.team);
        browser.send("POST", &path, "multipart/form-data; boundary=e", body.as_bytes())
    };
    upload("").expect(200).shows("2 to update, of which 1 unchanged").shows("trigger");
    browser.follow(upload("import")).shows("2 updated, of which 1 unchanged");
}

#[test]
fn the_application_inserts_and_edits_unchanged_rows_during_an_import() {
    if !on_postgres() {
        return;
    }
    let rows: String = (3..=300).map(|id| format!("{id},New\n")).collect();
    let shop =
        halfway(STAFF, "staff/import", &format!("id,name\n1,Ada\n{rows}301,Halt\n2000000000,Far"), |shop| {
            at_once(shop, "INSERT INTO staff (name) VALUES ('App'); UPDATE staff SET age = 40 WHERE id = 1")
        });
    assert_eq!(shop.data.value("SELECT id FROM staff WHERE name = 'App'"), "302");
}

#[test]
fn a_preview_and_a_refused_file_leave_the_sequence() {
    let shop = Shop::with(STAFF);
    shop.owner.import("staff/import?dry_run=true", "id,name\n900,Cy\n,Di").expect(200);
    let rows: String = (3..=300).map(|id| format!("{id},20\n")).collect();
    for file in ["id,email\n900,a@x", "id,age\n900,17", &format!("id,age\n{rows}900,old")] {
        shop.owner.import("staff/import", file).expect(422);
    }
    assert_eq!(shop.owner.create("staff", json!({})), "3");
}
