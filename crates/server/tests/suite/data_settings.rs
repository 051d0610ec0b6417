//! `[data]` from the command line: its variables, what `check` says of it, and `init`.

use std::fs;

use wardroom_testkit::{Client, PASSWORD, TestDatabase, Value, json};

use crate::databases::{backup_of, restored, with_fixture_key};
use crate::program::{OWNER, Program};

const SCHEMA: &str = "
    CREATE TABLE writers (id integer PRIMARY KEY, name text, pw_hash text, api_token text, deleted_at timestamp);
    CREATE TABLE essays (id varchar(36) PRIMARY KEY, title text, writer_id integer,
        created_at timestamp NOT NULL, updated_at timestamp NOT NULL);
    CREATE TABLE alembic_version (version_num text PRIMARY KEY);
    INSERT INTO writers VALUES (1, 'Ann', 'LEAK', 'LEAK', NULL), (2, 'Bo', 'LEAK', 'LEAK', '2023-05-01 08:00:00');
    INSERT INTO essays VALUES ('5b1c7e0a-3f52-4c1d-9a77-0d6e2b8f4a19', 'Tides', 1, '2023-05-01 08:00:00', '2023-05-01 08:00:00');";
const ESSAY: &str = "essays/5b1c7e0a-3f52-4c1d-9a77-0d6e2b8f4a19";

fn application(schema: &str) -> TestDatabase {
    let data = TestDatabase::new();
    data.execute(schema);
    data
}

fn api(path: &str) -> String {
    format!("/api/v1/data/{path}")
}

fn offered(caller: &Client) -> Vec<String> {
    let names = caller.all("/api/v1/data").into_iter().map(|it| it["name"].as_str().unwrap().to_owned());
    let mut names: Vec<_> =
        names.filter(|it| !["projects", "policies", "posts", "sites"].contains(&it.as_str())).collect();
    names.sort();
    names
}

/// Asserts that `check` has, for each list of words, a line with them all.
#[track_caller]
fn reports(program: &Program, lines: &[&[&str]]) -> String {
    let report = program.run(&["check"], "").out;
    for words in lines {
        assert!(report.lines().any(|line| words.iter().all(|it| line.contains(it))), "{words:?} in {report}");
    }
    report
}

#[test]
fn variables_choose_the_tables_and_forbid_writes() {
    let data = application(SCHEMA);
    let program = Program::new().with("DATA__URL", data.url()).with("DATA__READ_ONLY", true);
    let program = program.with("DATA__INCLUDE", "w*, essays").with("DATA__EXCLUDE", "tmp_*,essays");
    program.create_team();
    let serving = program.serve();
    let owner = program.stranger("").sign_in(OWNER);
    assert_eq!(offered(&owner), ["writers"]);
    owner.delete(&api("writers/1")).expect_error(409, "read_only");
    drop(serving);

    let program =
        program.with("DATA__INCLUDE", "essays").with("DATA__EXCLUDE", "").with("DATA__READ_ONLY", false);
    let _serving = program.serve();
    assert_eq!(offered(&owner), ["essays"]);
    owner.delete(&api(ESSAY)).expect(204);
}

#[test]
fn a_slip_in_a_variable_stops_the_start_and_fails_the_check() {
    let data = application(SCHEMA);
    for (name, value, says) in [
        ("DATA__EXCLUDE", "tmp_*,writer", "Did you mean `writers`?"),
        ("DATA__INCLUDE", "esays", "Did you mean `essays`?"),
        ("DATA__SCHEMAS", "nowhere_at_all", "data.schemas"),
        ("DATA__TEAM", "team_absent", "data.team"),
    ] {
        let program = Program::new().with("DATA__URL", data.url());
        program.create_team();
        let program = program.with(name, value);
        reports(&program, &[&["FAILED", says]]);
        // Unlike `serve`, this ends if it should start after all.
        program.run(&["team", "create", "--name", "B", "--owner", OWNER], "").fails_with(says);
    }
}

#[test]
fn check_lists_what_is_hidden_or_set_aside_before_the_first_start_and_after() {
    let data = application(SCHEMA);
    let program = Program::new().with("DATA__URL", data.url()).with("DATA__EXCLUDE", "tmp_*");
    let lines: [&[&str]; 3] = [
        &["writers", "hidden", "pw_hash", "api_token"],
        &["alembic_version", "menu"],
        &["tmp_*", "no table"],
    ];
    assert!(!reports(&program, &lines).contains("LEAK"));
    program.create_team();
    let before = program.database.dump();
    data.execute("CREATE TABLE latecomers (id integer PRIMARY KEY)");
    assert!(!reports(&program, &lines).contains("data.team"));
    assert_eq!(program.database.dump(), before);

    fs::write(program.folder.path().join("wardroom.toml"), "[data.tables.writers]\nshown = ['api_token']")
        .unwrap();
    assert!(!reports(&program, &[&["writers", "pw_hash"]]).contains("api_token"));
}

#[test]
fn check_names_other_schemas_missing_privileges_and_row_security() {
    let data = application(SCHEMA);
    if !data.is_postgres() {
        return;
    }
    let role = data.value("SELECT current_schema()");
    // The report names only the first few schemas, so this one sorts early.
    let other = format!("a_{role}");
    data.execute(&format!(
        "CREATE ROLE {role} LOGIN PASSWORD '{role}'; CREATE SCHEMA {other};
         CREATE TABLE {other}.wages (id integer PRIMARY KEY);
         GRANT USAGE ON SCHEMA {role}, {other} TO {role}; GRANT SELECT ON {other}.wages, essays TO {role};
         GRANT SELECT (id) ON writers TO {role}; ALTER TABLE essays ENABLE ROW LEVEL SECURITY"
    ));
    let address = data.url().split_once("://").unwrap().1.rsplit('@').next().unwrap();
    let program = Program::new().with("DATA__URL", format!("postgres://{role}:{role}@{address}"));
    program.create_team();
    let checked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        reports(
            &program,
            &[
                &["data.schemas", &other],
                &["may not read", "alembic_version"],
                &["writers", "may not read", "name"],
                &["essays", "may only read"],
                &["warning", "essays", "row-level security"],
            ],
        );
        let program = program.with("DATA__SCHEMAS", format!("{role},{other}"));
        assert!(!reports(&program, &[&["wages", "may only read"]]).contains(&format!("{other} (")));
    }));
    data.execute(&format!("DROP SCHEMA {other} CASCADE; DROP OWNED BY {role}; DROP ROLE {role}"));
    checked.unwrap();
}

#[test]
fn the_start_and_the_check_say_when_tables_wait_for_a_team() {
    let data = application(SCHEMA);
    let program = Program::new().with("DATA__URL", data.url());
    let found = |name, more: &[&str]| {
        let arguments = [&["team", "create", "--name", name, "--owner", OWNER], more].concat();
        program.run(&arguments, &format!("{PASSWORD}\n")).json()["team_id"].as_str().unwrap().to_owned()
    };
    found("Customer", &["--external-id", "7"]);
    let staff = found("Staff", &[]);
    let log = |program: &Program| {
        drop(program.serve());
        program.read("out") + &program.read("err")
    };
    reports(&program, &[&["warning", "data.team", "essays", "writers"]]);
    assert!(log(&program).contains("data.team"));

    let program = program.with("DATA__TEAM", staff);
    assert!(!(reports(&program, &[]) + &log(&program)).contains("data.team"));
}

#[test]
fn a_backup_keeps_each_name_with_its_table() {
    let data = application("CREATE TABLE roles (id integer PRIMARY KEY); INSERT INTO roles VALUES (1)");
    let program = with_fixture_key(TestDatabase::new()).with("DATA__URL", data.url());
    program.create_team();
    let backup = backup_of(&program);
    data.execute("CREATE TABLE data_roles (id integer PRIMARY KEY); INSERT INTO data_roles VALUES (2)");
    let program = restored(TestDatabase::new(), &backup).with("DATA__URL", data.url());
    let _serving = program.serve();
    assert_eq!(program.stranger("").sign_in(OWNER).all(&api("data_roles"))[0]["id"], "1");
}

/// What an editor is offered, and every record of it.
fn seen_by(editor: &Client) -> Vec<Value> {
    let encoded = |name: String| name.bytes().map(|byte| format!("%{byte:02X}")).collect::<Vec<_>>().concat();
    let records = offered(editor).into_iter().flat_map(|name| editor.all(&api(&encoded(name))));
    editor.all("/api/v1/data").into_iter().chain(records).collect()
}

/// Asserts that `init`'s file gives the panel that the bare URL does, even with the guessing turned off.
/// `more` then goes on with the editor of that last panel.
fn assert_init_spells_out(data: &TestDatabase, more: impl FnOnce(&Client)) {
    let mut program = Program::new().with("DATA__URL", data.url());
    program.create_team();
    let serving = program.serve();
    let editor = program.stranger("").sign_in(OWNER).add("ed@example.test", "editor");
    let guessed = seen_by(&editor);
    drop(serving);

    program.settings.remove("DATA__URL");
    program.run(&["init", data.url()], "").says("wardroom.toml");
    let (serving, file) = (program.serve(), program.read("wardroom.toml"));
    assert_eq!(seen_by(&editor), guessed, "{file}");
    drop(serving);

    assert!(file.contains("# conventions = false") && !file.contains("LEAK"), "{file}");
    let file = file.replace("# conventions = false", "conventions = false");
    fs::write(program.folder.path().join("wardroom.toml"), &file).unwrap();
    let _serving = program.serve();
    assert_eq!(seen_by(&editor), guessed, "{file}");
    more(&editor);
}

#[test]
fn inits_file_behaves_as_the_guesses_did() {
    let data = application(SCHEMA);
    assert_init_spells_out(&data, |editor| {
        assert_eq!(offered(editor), ["essays", "writers"]);
        editor.get(&api("writers")).shows("Ann").hides("Bo").hides("LEAK");
        editor.get(&format!("/data/{ESSAY}")).shows("href=\"/data/writers/1\"");
        assert_eq!(editor.create("essays", json!({ "title": "Maps" })).len(), 36);
        editor.patch(&api(ESSAY), json!({ "fields": { "title": "Waves" } })).expect(200);
        assert_eq!(data.value("SELECT count(*) FROM essays WHERE updated_at > '2024-01-01'"), "2");
        editor.create("writers", json!({ "id": 3 }));
        editor.delete(&api("writers/3")).expect(204);
        assert_eq!(data.value("SELECT count(*) FROM writers WHERE deleted_at IS NOT NULL"), "2");
    });
}

#[test]
fn inits_file_keeps_sqlites_spellings() {
    let data = TestDatabase::sqlite();
    data.execute(
        "CREATE TABLE shifts (id integer PRIMARY KEY, starts datetime, ends datetime, noted datetime, paid boolean);
         INSERT INTO shifts VALUES (1, 1683000000000, 1683000000, '2023-05-02T04:00:00.000Z', 't')",
    );
    assert_init_spells_out(&data, |editor| {
        let at = "2023-05-02T04:00:00Z";
        let fields = editor.get(&api("shifts/1")).json()["fields"].take();
        let (starts, ends) = (&fields["starts"], &fields["ends"]);
        editor.create("shifts", json!({ "starts": starts, "ends": ends, "noted": at, "paid": true }));
        assert_eq!(data.column("SELECT DISTINCT starts || ends || noted || paid FROM shifts").len(), 1);
    });
}

#[test]
fn inits_file_takes_any_name() {
    let names =
        ["Order Details", "v1.2", "it's \"odd\"", "back\\slash", "größe", "a]#b", "two\nlines", "del\u{7f}"];
    let schema = names.map(|name| {
        let name = name.replace('"', "\"\"");
        format!(
            r#"CREATE TABLE "{name}" (id integer PRIMARY KEY, "{name} password" text, "Created At" timestamp NOT NULL,
                   deleted_at timestamp);
               INSERT INTO "{name}" VALUES (1, 'LEAK', '2023-05-01 08:00:00', NULL);"#
        )
    });
    assert_init_spells_out(&application(&schema.concat()), |editor| {
        assert_eq!(offered(editor).len(), names.len());
        editor.create("order_details", json!({ "id": 2 }));
    });
}

#[test]
fn init_overwrites_nothing_and_leaves_nothing_when_it_fails() {
    let (data, program) = (application(SCHEMA), Program::new());
    program.run(&["init", "sqlite://absent.db"], "").fails_with("absent.db");
    assert_eq!(program.files(), [""; 0]);

    fs::write(program.folder.path().join("wardroom.toml"), "mine, and not even TOML").unwrap();
    program.run(&["init", data.url()], "").fails_with("exists already");
    let before = data.dump();
    program.run(&["--config", "other.toml", "init", data.url()], "").says("other.toml");
    assert_eq!(data.dump(), before);
    assert_eq!(program.read("wardroom.toml"), "mine, and not even TOML");
    assert_eq!(program.files(), ["other.toml", "wardroom.toml"]);
    // The URL may hold a password.
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(
            program.folder.path().join("other.toml").metadata().unwrap().permissions().mode() & 0o77,
            0
        );
    }
}
