//! The application goes on using its database, and the panel does it no harm.

use std::sync::Mutex;
use std::sync::mpsc::channel;
use std::time::Duration;
use std::{fs, thread};

use diesel::connection::SimpleConnection;
use diesel::{Connection as _, PgConnection, SqliteConnection};
use wardroom::Table;
use wardroom::internal;
use wardroom::internal::store::dynamic::Sql;
use wardroom::internal::store::{Connection, Database};

use super::*;
use crate::support::each;

const ITEMS: &str = "CREATE TABLE items (id integer PRIMARY KEY, name text);
    INSERT INTO items VALUES (1, 'apple'), (2, 'pear');";

/// A connection that stays open, and has run that.
fn session(database: &TestDatabase, sql: &str) -> Connection {
    let mut conn = match database.url().strip_prefix("sqlite://") {
        Some(path) => {
            let mut conn = SqliteConnection::establish(path).unwrap();
            conn.set_busy_timeout(Duration::from_secs(5));
            Connection::Sqlite(conn)
        }
        None => Connection::Postgres(PgConnection::establish(database.url()).unwrap()),
    };
    conn.batch_execute(sql).unwrap();
    conn
}

fn shop_at(url: &str, data: TestDatabase, more: impl FnOnce(Setup) -> Setup) -> Shop {
    let panel = more(TestPanel::setup().settings(&format!("[data]\nurl = '{url}'"))).start();
    Shop { owner: panel.team("owner@example.test", "Acme"), panel, data }
}

fn on_sqlite(schema: &str, more: impl FnOnce(Setup) -> Setup) -> Shop {
    let data = TestDatabase::sqlite();
    data.execute(schema);
    let url = data.url().to_owned();
    shop_at(&url, data, more)
}

fn file_of(data: &TestDatabase) -> &str {
    data.url().trim_start_matches("sqlite://")
}

/// `items`, whose first write says that it has begun and then waits to be let go. Each end is called once.
fn gated() -> (Table, impl Fn(), impl Fn()) {
    let ((has_begun, begun), (go, may_go)) = (channel(), channel());
    let gate = Mutex::new(Some((has_begun, may_go)));
    let items = Table::new("items").owned_by_first_team().before_write(move |_| {
        if let Some((has_begun, may_go)) = gate.lock().unwrap().take() {
            has_begun.send(()).unwrap();
            may_go.recv().unwrap();
        }
        Ok(())
    });
    (items, move || begun.recv().unwrap(), move || go.send(()).unwrap())
}

fn outcomes(shop: &Shop) -> Vec<String> {
    shop.log("items").iter().map(|entry| entry["outcome"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn its_lock_is_let_go_while_we_wait_for_ours() {
    let (items, await_begun, go) = gated();
    let shop = Shop::set_up(ITEMS, |setup| setup.plugin(items));
    thread::scope(|scope| {
        let saving = scope.spawn(|| shop.owner.set("items/1", json!({ "name": "ours" })));
        await_begun();
        let ours = session(shop.panel.database(), "BEGIN; UPDATE wardroom_teams SET name = name");
        go();
        let patience = if on_postgres() { "SET lock_timeout = '5s';" } else { "" };
        session(&shop.data, &format!("{patience} UPDATE items SET name = 'theirs' WHERE id = 1"));
        drop(ours);
        saving.join().unwrap().expect(200);
    });
    assert_eq!(shop.data.value("SELECT name FROM items WHERE id = 1"), "ours");
    assert_eq!(each(&shop.log("items"), "/before/name"), ["theirs"]);
    assert_eq!(outcomes(&shop), ["applied"]);
}

#[test]
fn a_write_that_starts_again_is_judged_again() {
    let (items, await_begun, go) = gated();
    let shop = Shop::set_up(ITEMS, |setup| setup.plugin(items));
    let ann = shop.holder("ann", &["items:list", "items:view", "items:update"]);
    thread::scope(|scope| {
        let saving = scope.spawn(|| ann.set("items/1", json!({ "name": "ours" })));
        await_begun();
        let mut ours = session(
            shop.panel.database(),
            "BEGIN; UPDATE wardroom_teams SET access_version = access_version + 1;
             DELETE FROM wardroom_members WHERE user_id IN (SELECT id FROM wardroom_users WHERE email LIKE 'ann@%')",
        );
        go();
        session(&shop.data, "UPDATE items SET name = 'theirs' WHERE id = 1");
        ours.batch_execute("COMMIT").unwrap();
        saving.join().unwrap().expect(403);
    });
    assert_eq!(shop.data.value("SELECT name FROM items WHERE id = 1"), "theirs");
    assert!(shop.log("items").is_empty());
}

#[test]
fn a_commit_that_a_reader_holds_up_fails_lets_others_read_and_is_made_again() {
    let (items, await_begun, go) = gated();
    let shop = on_sqlite(ITEMS, |setup| setup.plugin(items));
    thread::scope(|scope| {
        let saving = scope.spawn(|| shop.owner.set("items/1", json!({ "name": "new" })));
        await_begun();
        let reader = session(&shop.data, "BEGIN; SELECT * FROM items");
        go();
        wardroom_testkit::until("the failure", || (outcomes(&shop) == ["failed"]).then_some(()));
        session(&shop.data, "SELECT * FROM items");
        drop(reader);
        saving.join().unwrap().expect(200);
    });
    assert_eq!(outcomes(&shop), ["failed", "applied"]);
}

#[test]
fn a_connection_that_is_lost_in_the_commit_is_asked_about() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(&format!(
        "{ITEMS} CREATE FUNCTION quit() RETURNS trigger LANGUAGE plpgsql AS
           $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); RETURN NULL; END $$;
         CREATE CONSTRAINT TRIGGER quit AFTER UPDATE ON items INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION quit()"
    ));
    shop.owner.set("items/1", json!({ "name": "new" })).expect(503);
    assert_eq!(outcomes(&shop), ["failed"]);
}

#[test]
fn a_write_goes_to_the_file_that_is_there_now() {
    for mode in ["WAL", "DELETE"] {
        let shop = on_sqlite(&format!("PRAGMA journal_mode = {mode}; {ITEMS}"), |setup| setup);
        let (path, other) = (file_of(&shop.data), TestDatabase::sqlite());
        shop.owner.create("items", json!({ "name": "before" }));
        other.execute(&format!("PRAGMA journal_mode = {mode}; {ITEMS} UPDATE items SET name = 'other'"));
        // A file's times move in ticks.
        thread::sleep(Duration::from_millis(20));
        fs::rename(file_of(&other), path).unwrap();
        shop.owner.create("items", json!({ "name": "after" }));
        assert_eq!(shop.data.column("SELECT name FROM items ORDER BY id"), ["other", "other", "after"]);

        for suffix in ["", "-wal", "-shm"] {
            drop(fs::remove_file(format!("{path}{suffix}")));
        }
        let application = session(&shop.data, &format!("PRAGMA journal_mode = {mode}; {ITEMS}"));
        shop.owner.create("items", json!({ "name": "anew" }));
        drop(application);
        assert_eq!(shop.data.column("SELECT name FROM items ORDER BY id"), ["apple", "pear", "anew"]);

        fs::remove_file(path).unwrap();
        shop.owner.insert("items", json!({ "name": "nowhere" })).expect(503);
        assert!(!fs::exists(path).unwrap());
    }
}

#[test]
fn a_write_whose_file_is_replaced_meanwhile_is_refused() {
    let (items, await_begun, go) = gated();
    let (shop, other) = (
        on_sqlite(&format!("PRAGMA journal_mode = WAL; {ITEMS}"), |it| it.plugin(items)),
        TestDatabase::sqlite(),
    );
    other.execute(ITEMS);
    thread::scope(|scope| {
        let saving = scope.spawn(|| shop.owner.set("items/1", json!({ "name": "new" })));
        await_begun();
        fs::rename(file_of(&other), file_of(&shop.data)).unwrap();
        go();
        saving.join().unwrap().expect(503);
    });
    assert_eq!(outcomes(&shop), ["failed"]);
    assert_eq!(shop.owner.fields("items/1")["name"], "apple");
}

#[test]
fn sqlite_has_its_maths_functions() {
    let data = TestDatabase::sqlite();
    let database = Database::open_existing(data.url()).unwrap();
    let schema = "PRAGMA trusted_schema = OFF;
        CREATE TABLE shapes (id integer PRIMARY KEY, area real CHECK (ln(area) > 0), side real AS (sqrt(area)));
        CREATE INDEX by_size ON shapes (floor(area))";
    database.read(|conn| Ok(conn.batch_execute(schema)?)).unwrap();
    for (call, expected) in [
        ("ceil(3), floor(-1.5), trunc(' 7 '), ceiling('1.2')", "3 -2.0 7 2.0"),
        ("sqrt(-1), ln(0), log(1, 5), mod(1, 0), acos(2)", "NULL NULL NULL NULL NULL"),
        ("sqrt('x'), sqrt('inf'), exp(x'01'), pow(NULL, 0)", "NULL NULL NULL NULL"),
        ("log(100), log(2, 8), mod(-7, 2), power(2, 3), degrees(pi())", "2.0 3.0 -1.0 8.0 180.0"),
    ] {
        let columns = &["a", "b", "c", "d", "e"][..expected.split(' ').count()];
        let shown: Vec<_> = columns.iter().map(|it| format!("quote({it})")).collect();
        let sql = format!(
            "WITH t ({}) AS (SELECT {call}) SELECT {} FROM t",
            columns.join(","),
            shown.join("||' '||")
        );
        let rows = database.read(|conn| Ok(Sql::new(&sql).rows(conn)?)).unwrap();
        assert_eq!(rows[0][0].as_str(), Some(expected), "{call}");
    }
    let url = data.url().to_owned();
    let shop = shop_at(&url, data, |setup| setup);
    let id = shop.owner.create("shapes", json!({ "area": 9 }));
    assert_eq!(shop.owner.fields(&format!("shapes/{id}"))["side"].as_f64(), Some(3.0));
}

#[test]
fn prismas_and_rails_urls_name_a_sqlite_file() {
    for pattern in ["file:PATH?connection_limit=1", "file://PATH", "sqlite3:PATH?pool=5"] {
        let data = TestDatabase::sqlite();
        data.execute(ITEMS);
        let shop = shop_at(&pattern.replace("PATH", file_of(&data)), data, |setup| setup);
        assert_eq!(shop.owner.ids("items"), ["1", "2"]);
    }
}

#[test]
fn prismas_url_chooses_the_schema() {
    if !on_postgres() {
        return;
    }
    let data = TestDatabase::new();
    let own = data.value("SELECT current_schema()");
    let schema = format!(r#""A b\"",{own}""#);
    data.execute(&format!("CREATE SCHEMA {schema}; SET search_path = {schema}; {ITEMS}"));
    let more =
        "connection_limit=1&pool_timeout=2&pgbouncer=true&socket_timeout=3&sslaccept=accept_invalid_certs";
    let shop = shop_at(&format!("{}&schema=A%20b%5C%22%2C{own}&{more}", data.url()), data, |setup| setup);
    shop.owner.set("items/1", json!({ "name": "new" })).expect(200);
    shop.data.execute(&format!("DROP SCHEMA {schema} CASCADE"));
}

#[test]
fn a_database_that_takes_no_writes_says_so() {
    if !on_postgres() {
        return;
    }
    let data = TestDatabase::new();
    data.execute(ITEMS);
    let shop =
        shop_at(&format!("{}%20-cdefault_transaction_read_only%3Don", data.url()), data, |setup| setup);
    shop.owner.set("items/1", json!({ "name": "new" })).expect_error(409, "database_read_only");
    shop.owner.import("items/import", "id,name\n3,plum\n").expect_error(409, "database_read_only");
    assert_eq!(shop.owner.ids("items"), ["1", "2"]);
}

#[test]
fn a_stale_prepared_statement_does_not_last() {
    let shop = Shop::with(ITEMS);
    let database =
        internal::teams(shop.panel.wardroom()).store().database().open_another(shop.data.url()).unwrap();
    // The error is dropped, as by a page that only says that it could not look.
    let looks = || database.read(|conn| Ok(Sql::new("SELECT * FROM items").rows(conn).is_ok())).unwrap();
    assert!(looks() && looks());
    shop.data.execute("ALTER TABLE items ADD COLUMN colour text");
    looks();
    assert!(looks() && looks());
}
