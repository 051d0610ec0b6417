//! The databases and the backup that release 0b7928b made. See `../fixtures/README.md`.

use std::collections::BTreeMap;
use std::fs;

use totp_rs::Totp;
use wardroom_testkit::{PASSWORD, TestDatabase, Value, json};

use crate::databases::{backup_of, counts_in, counts_of, header, kinds, restored, with_fixture_key};
use crate::program::{OWNER, Program};

const SQLITE: &[u8] = include_bytes!("../fixtures/0b7928b/sqlite.db");
const POSTGRES: &str = include_str!("../fixtures/0b7928b/postgres.sql");
const BACKUP: &str = include_str!("../fixtures/0b7928b/backup.jsonl");
const APPLICATION: &str = include_str!("../fixtures/0b7928b/application.sql");

const API_KEY: &str = "wdrm_d8289e7f7c5842afadf7136fedaf167183515aedea22052a630b2bac";
const TOMS_APP: &str = "otpauth://totp/tom?secret=72LWFENLL6BUE3IVMI3SE6M2BAACDVRY";
const TOMS_RECOVERY_CODE: &str = "tqek-8vf3-w03w-m298";

#[test]
fn the_release_has_rows_in_every_table() {
    assert_eq!(header(BACKUP)["schemas"]["wardroom"], 8);
    let counts = counts_in(BACKUP);
    assert!(counts.len() == 45 && counts.values().all(|rows| *rows > 0), "{counts:?}");
}

#[test]
fn its_sqlite_file_opens_in_place() {
    let database = TestDatabase::sqlite();
    fs::write(database.url().strip_prefix("sqlite://").unwrap(), SQLITE).unwrap();
    is_whole_and_works(with_fixture_key(database), TestDatabase::sqlite());
}

#[test]
fn its_postgres_database_opens_in_place() {
    let database = TestDatabase::new();
    if database.is_postgres() {
        database.execute(POSTGRES);
        is_whole_and_works(with_fixture_key(database), TestDatabase::new());
    }
}

#[test]
fn its_backup_restores() {
    for kind in kinds() {
        is_whole_and_works(restored(kind(), BACKUP), kind());
    }
}

fn is_whole_and_works(program: Program, application: TestDatabase) {
    application.execute(APPLICATION);
    let program = program.with("DATA__URL", application.url());
    // This migrates. The rows are compared before serving, which sweeps away those that have expired.
    program.run(&["audit", "verify"], "").says("The audit log is intact. Teams: 2.");
    no_row_is_lost_or_changed(&program);

    let _serving = program.serve();
    people_sign_in(&program);
    the_history_is_still_the_tables(&program);
    the_grants_still_apply(&program);
    assert_eq!(application.value("SELECT city FROM users WHERE id = 1"), "Surrey");
    program.run(&["audit", "verify"], "").says("The audit log is intact. Teams: 2.");
}

/// Each row of a backup, as its table and its values by column.
fn rows_in(backup: &str) -> Vec<(String, BTreeMap<String, Value>)> {
    let (header, mut table, mut rows) = (header(backup), String::new(), Vec::new());
    for line in backup.lines().map(|line| line.parse::<Value>().unwrap()) {
        line["table"].as_str().inspect(|name| table = (*name).to_owned());
        let Value::Array(values) = line else { continue };
        let described = header["tables"].as_array().unwrap().iter().find(|it| it["name"] == table).unwrap();
        let columns = described["columns"].as_array().unwrap().iter();
        rows.push((table.clone(), columns.map(|it| it.as_str().unwrap().to_owned()).zip(values).collect()));
    }
    rows
}

/// Later versions may add tables, columns and rows.
fn no_row_is_lost_or_changed(program: &Program) {
    let counts = counts_of(&program.database);
    for (table, rows) in counts_in(BACKUP) {
        assert!(counts.get(&table).is_some_and(|now| *now >= rows), "{table}: {rows} rows became {counts:?}");
    }
    let now = rows_in(&backup_of(program));
    for (table, old) in rows_in(BACKUP) {
        let mut rows = now.iter().filter(|(name, _)| *name == table);
        let kept = rows.any(|(_, new)| old.iter().all(|(column, value)| new.get(column) == Some(value)));
        assert!(kept, "{table} no longer has {old:?}");
    }
}

fn people_sign_in(program: &Program) {
    for (email, team) in [(OWNER, "Zürich"), ("ann@example.test", "Zürich"), ("other@example.test", "Other")]
    {
        program.stranger("").sign_in(email).get("/auth/me").expect(200).shows(team);
    }
    let tom = |code: Option<&str>| {
        let body = json!({ "email": "tom@example.test", "password": PASSWORD, "code": code });
        program.stranger("").post("/api/v1/session", body)
    };
    tom(None).expect_error(401, "second_factor_required");
    tom(Some(TOMS_RECOVERY_CODE)).expect(200);
    // A code is refused if its step is not after the last one used, and this clock may be behind the fixture's.
    program.database.execute("UPDATE wardroom_users SET totp_step = 1 WHERE totp_step IS NOT NULL");
    let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    tom(Some(&Totp::from_url(TOMS_APP).unwrap().generate(now).to_string())).expect(200);
}

fn the_history_is_still_the_tables(program: &Program) {
    let owner = program.stranger("").sign_in(OWNER);
    let entries = owner.all("/api/v1/audit?action=data_users");
    let told =
        entries.iter().map(|it| json!([it["action"], it["actor"]["email"], it["before"], it["after"]]));
    assert_eq!(
        Value::from_iter(told),
        json!([
            ["data_users.deleted", OWNER, { "id": 3, "name": "Gone Soon", "city": null }, null],
            ["data_users.created", OWNER, null, { "id": 2, "name": "Grace Hopper", "city": "Arlington" }],
            ["data_users.updated", OWNER, { "city": "London" }, { "city": "Ockham" }],
            ["data_users.updated", "dana@example.test", { "name": "Ada Byron" }, { "name": "Ada King" }],
        ])
    );
    owner.browser().get("/data/data_users/1").expect(200).shows("Ada Byron").shows("London");
}

fn the_grants_still_apply(program: &Program) {
    let dana = program.stranger("").sign_in("dana@example.test");
    dana.get("/api/v1/data/data_users/1").expect(200).shows("Ada King").hides("not-a-real-hash");
    dana.patch("/api/v1/data/data_users/1", json!({ "fields": { "city": "Surrey" } })).expect(200);
    dana.get("/api/v1/data/invoice_line/1").expect(200).shows("Two pretzels");
    dana.delete("/api/v1/data/data_users/2").expect(403);
    dana.get("/api/v1/data/orders").expect(403);
    dana.get("/api/v1/team/member").expect(403);

    let key = program.stranger("").with_header("authorization", &format!("Bearer {API_KEY}"));
    assert_eq!(key.all("/api/v1/data/data_users").len(), 2);
    key.get("/scim/v2/Users?filter=externalId+eq+%22E-1%22").expect(200).shows("Sam Quill");
}
