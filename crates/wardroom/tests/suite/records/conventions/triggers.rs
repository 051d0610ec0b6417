//! Triggers that fill a column, refuse a write or keep a table of their own.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, by_database, create_each_way, every, on_postgres, schema_of};

#[test]
fn a_column_that_a_trigger_fills_is_not_demanded() {
    if !on_postgres() {
        return;
    }
    let cases = [
        ("text", "", "NEW.mark := upper(NEW.title);", "TEA"),
        ("text", "", "IF NEW.mark IS NULL THEN NEW.mark = 'auto'; END IF;", "auto"),
        ("integer", "", "SELECT 40 + 2 INTO NEW.mark;", "42"),
        ("integer", "", "SELECT 'tea', 7 INTO NEW.title, NEW.mark;", "7"),
        ("integer", "", "NEW.\"mark\" := coalesce(NEW.\"mark\", 9);", "9"),
        ("tsvector", "tsvector_update_trigger(mark, 'pg_catalog.english', title)", "", "'tea':1"),
    ];
    let shop = Shop::with(&schema_of(&cases, |n, (kind, built_in, body, _)| {
        let function = if built_in.is_empty() { format!("f{n}()") } else { (*built_in).to_owned() };
        format!(
            "CREATE TABLE t{n} (id serial PRIMARY KEY, title text, mark {kind} NOT NULL);
             CREATE FUNCTION f{n}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body} RETURN NEW; END $$;
             CREATE TRIGGER fills BEFORE INSERT ON t{n} FOR EACH ROW EXECUTE FUNCTION {function}"
        )
    }));
    let browser = shop.owner.browser();
    every(&cases, |n, (.., filled)| {
        shop.owner.import(&format!("t{n}/import?dry_run=true"), "title\ntea\n").expect(200);
        create_each_way(&shop, &browser, &format!("t{n}"), &[("title", "tea")]);
        assert_eq!(shop.data.column(&format!("SELECT mark FROM t{n}")), [*filled; 3]);
    });
}

#[test]
fn the_answer_has_what_a_trigger_filled_and_other_columns_are_still_demanded() {
    let trigger = by_database(
        "CREATE TRIGGER slugs AFTER INSERT ON pages BEGIN UPDATE pages SET slug = lower(new.title) WHERE id = new.id; END",
        "CREATE FUNCTION slugs() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF NEW.words = 0 THEN RETURN NEW; END IF; NEW.slug := lower(NEW.title); RETURN NEW; END $$;
         CREATE TRIGGER slugs BEFORE INSERT ON pages FOR EACH ROW EXECUTE FUNCTION slugs()",
    );
    let shop = Shop::with(&format!(
        "CREATE TABLE pages (id SERIAL PRIMARY KEY, title text, slug text, words integer NOT NULL); {trigger}"
    ));
    shop.owner.insert("pages", json!({ "title": "Home" })).expect_field("words");
    let made = shop.owner.insert("pages", json!({ "title": "Home", "words": 3 })).expect(201);
    assert_eq!(made.json()["fields"]["slug"], "home");
}

#[test]
fn a_refusal_is_shown_in_the_triggers_own_words() {
    let refusals = [
        ("INSERT", "The <b>ledger is shut"),
        ("UPDATE", "Posted lines are final"),
        ("DELETE", "Reverse it instead"),
    ];
    let triggers = schema_of(&refusals, |n, (event, words)| {
        by_database(
            format!("CREATE TRIGGER r{n} BEFORE {event} ON lines BEGIN SELECT RAISE({}, '{words}'); END", ["ABORT", "FAIL", "ROLLBACK"][n]),
            format!(
                "CREATE FUNCTION r{n}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE EXCEPTION '{words}' {}; END $$;
                 CREATE TRIGGER r{n} BEFORE {event} ON lines FOR EACH ROW EXECUTE FUNCTION r{n}()",
                ["", "USING ERRCODE = 'check_violation'", "USING ERRCODE = 'restrict_violation'"][n]
            ),
        )
    });
    let shop = Shop::with(&format!(
        "CREATE TABLE lines (id SERIAL PRIMARY KEY, title text, cents integer); INSERT INTO lines (title) VALUES ('a'); {triggers}"
    ));
    let (owner, browser) = (&shop.owner, shop.owner.browser());
    let replies = [
        (owner.insert("lines", json!({ "title": "b", "cents": 1 })), "ledger is shut"),
        (owner.import("lines/import", "title,cents\nb,1\n"), "ledger is shut"),
        (browser.fill_in("lines/new", &[("title", "b")]).hides("<b>ledger"), "ledger is shut"),
        (owner.set("lines/1", json!({ "title": "b" })), "Posted lines are final"),
        (owner.import("lines/import", "id,title,cents\n1,b,2\n"), "Posted lines are final"),
        (browser.fill_in("lines/1/edit", &[("title", "b"), ("cents", "2")]), "Posted lines are final"),
        (owner.delete(&api("lines/1")), "Reverse it instead"),
        (owner.post(&api("lines/bulk/delete"), json!({ "ids": ["1"] })), "Reverse it instead"),
        (browser.submit("/data/lines/1/delete", &[]), "Reverse it instead"),
    ];
    for (reply, words) in replies {
        let reply = reply.shows(words);
        assert!([409, 422].contains(&reply.status), "{reply:?}");
    }
    assert_eq!(shop.data.column("SELECT title FROM lines"), ["a"]);
}

#[test]
fn its_words_are_shown_whichever_code_it_raises_and_however_late() {
    let cases = by_database(
        vec![
            ("", "database is closed for the audit"),
            ("", "no such customer"),
            ("", "Zimmer belegt: früher buchen"),
        ],
        vec![
            ("USING ERRCODE = 'invalid_parameter_value'", "Too many nights"),
            ("USING ERRCODE = 'insufficient_privilege'", "Ask the night porter"),
            ("USING ERRCODE = 'unique_violation'", "That bed is taken"),
            ("USING ERRCODE = 'WR001'", "Zimmer belegt: früher buchen"),
            ("", "The books do not balance"),
        ],
    );
    let shop = Shop::with(&schema_of(&cases, |n, (code, words)| {
        let trigger = match code.is_empty() {
            true => format!("CONSTRAINT TRIGGER r AFTER INSERT ON t{n} INITIALLY DEFERRED"),
            false => format!("TRIGGER r BEFORE INSERT ON t{n}"),
        };
        let trigger = by_database(
            format!("CREATE TRIGGER r{n} AFTER INSERT ON t{n} BEGIN SELECT RAISE(ABORT, '{words}'); END"),
            format!(
                "CREATE FUNCTION r{n}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE EXCEPTION '{words}' {code}; END $$;
                 CREATE {trigger} FOR EACH ROW EXECUTE FUNCTION r{n}()"
            ),
        );
        format!("CREATE TABLE t{n} (id SERIAL PRIMARY KEY, title text); {trigger}")
    }));
    every(&cases, |n, (_, words)| {
        let reply = shop.owner.insert(&format!("t{n}"), json!({ "title": "a" })).shows(words);
        assert!([409, 422].contains(&reply.status), "{reply:?}");
    });
}

#[test]
fn a_trigger_keeps_its_conflict_clause_and_a_tables_own_replaces_no_record() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE mugs (id integer PRIMARY KEY, colour text); CREATE TABLE colours (name text PRIMARY KEY);
         CREATE TABLE latest (one integer PRIMARY KEY, colour text);
         CREATE TRIGGER a AFTER INSERT ON mugs BEGIN INSERT OR IGNORE INTO colours VALUES (new.colour); END;
         CREATE TRIGGER b AFTER UPDATE ON mugs BEGIN REPLACE INTO latest VALUES (1, new.colour); END;
         CREATE TABLE pegs (id integer PRIMARY KEY, label text UNIQUE ON CONFLICT REPLACE); INSERT INTO pegs VALUES (1, 'a'), (2, 'b')",
    );
    create_each_way(&shop, &shop.owner.browser(), "mugs", &[("colour", "red")]);
    shop.owner.import("mugs/import", "id,colour\n1,blue\n2,green\n").expect(200);
    assert_eq!(shop.data.value("SELECT name || colour FROM colours, latest"), "redgreen");
    shop.unchanged_by(|| {
        shop.owner.insert("pegs", json!({ "label": "a" })).expect(409);
        shop.owner.set("pegs/2", json!({ "label": "a" })).expect(409);
    });
}

#[test]
fn the_maths_functions_work_in_columns_checks_and_views() {
    // SQLite looks for a column's functions when its table is made, and the test's own connection has none.
    let (ln, power) = by_database(("abs", "max"), ("ln", "power"));
    let rename = "PRAGMA writable_schema = ON;
        UPDATE sqlite_schema SET sql = replace(replace(sql, 'abs(', 'ln('), 'max(', 'power(')";
    let shop = Shop::with(&format!(
        "CREATE TABLE plots (id SERIAL PRIMARY KEY, side double precision CHECK ({ln}(side) >= 0),
            area double precision GENERATED ALWAYS AS ({power}(side, 2)) STORED);
         CREATE VIEW fences AS SELECT floor(side) + ceil(side) + sqrt(area) + cos(0) + exp(0) + floor(pi()) AS posts FROM plots; {}",
        by_database(rename, "")
    ));
    assert_eq!(shop.owner.insert("plots", json!({ "side": 2.5 })).expect(201).json()["fields"]["area"], 6.25);
    shop.owner.insert("plots", json!({ "side": 0.5 })).expect(422);
    assert_eq!(shop.owner.all(&api("fences"))[0]["fields"]["posts"], 12.5);
}
