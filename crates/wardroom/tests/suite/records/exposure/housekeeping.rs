//! A framework's or an extension's own tables.

use diesel::connection::SimpleConnection;
use diesel::{Connection as _, PgConnection};
use wardroom::Table;

use super::*;
use crate::support::key;

const SCHEMA: &str = r#"
    CREATE TABLE orders (id integer PRIMARY KEY, note text); INSERT INTO orders VALUES (1, 'Rush'), (2, 'Slow');
    CREATE TABLE django_migrations (id integer PRIMARY KEY, app text, name text);
    INSERT INTO django_migrations VALUES (1, 'shop', 'backstage');
    CREATE TABLE django_admin_log (id integer PRIMARY KEY, object_repr text,
        order_id integer REFERENCES orders (id) ON DELETE CASCADE);
    INSERT INTO django_admin_log VALUES (1, 'backstage', 1);
    CREATE TABLE ar_internal_metadata ("key" text PRIMARY KEY, value text);
    CREATE TABLE alembic_version (version_num text PRIMARY KEY);
    CREATE TABLE "SequelizeMeta" (name text PRIMARY KEY);
    CREATE TABLE solid_queue_jobs (id integer PRIMARY KEY, arguments text);
    CREATE TABLE failed_jobs (id integer PRIMARY KEY, queue text, payload text, exception text);
    CREATE TABLE cache ("key" text PRIMARY KEY, value text, expiration integer);
    CREATE TABLE session (sid text PRIMARY KEY, sess text, expire text);
    CREATE TABLE jobs (id integer PRIMARY KEY, title text, salary integer);
    CREATE TABLE sessions (id integer PRIMARY KEY, speaker text, room text);
    CREATE TABLE migrations (id integer PRIMARY KEY, species text, distance integer);"#;
/// The last three have a framework's names, but not its columns.
const ORDINARY: [&str; 4] = ["jobs", "migrations", "orders", "sessions"];

#[test]
fn they_are_out_of_every_ordinary_role_and_every_menu() {
    let shop = Shop::with(SCHEMA);
    let everything = ["data:read", "data:write", "data:delete", "data:export"];
    let mut members = ["viewer", "editor", "manager"]
        .map(|role| shop.owner.add(&format!("{role}@example.test"), role))
        .to_vec();
    members.push(shop.holder("all", &everything));
    let machine = key(&shop.panel, &shop.owner, json!({ "permissions": everything }));
    shop.unchanged_by(|| {
        for member in members.iter().chain([&machine]) {
            assert_eq!(offered(member), ORDINARY, "{}", member.email);
            for path in ["", "/1", "/export.csv"] {
                member.get(&api(&format!("django_migrations{path}"))).expect(403);
            }
            member.insert("alembic_version", json!({ "version_num": "abc" })).expect(403);
            member.set("django_migrations/1", json!({ "name": "x" })).expect(403);
            member.delete(&api("django_migrations/1")).expect(403);
        }
    });
    for member in &members {
        member.get("/search?q=backstage").shows("Nothing matches");
        member.get("/data/orders/1").expect(200).hides("backstage");
    }
    for member in members.iter().chain([&shop.owner]) {
        let page = member.get("/dashboard").shows("href=\"/data/orders\"");
        page.hides("/data/django").hides("/data/cache").hides("/data/failed_jobs");
    }
}

#[test]
fn the_other_presets_keep_them_from_their_roles_too() {
    for (preset, roles) in [
        ("saas", &["admin", "editor", "viewer"][..]),
        ("backoffice", &["manager", "developer", "support", "marketing"]),
        ("agency", &["admin"]),
        ("hosting", &["org_member", "org_guest"]),
    ] {
        let shop = Shop::set_up(SCHEMA, |setup| setup.preset(preset));
        for role in roles {
            let reply = shop.owner.add(&format!("{role}@example.test"), role).get(&api("django_migrations"));
            assert_eq!(reply.status, 403, "{preset}'s {role}");
        }
    }
}

#[test]
fn a_grant_that_names_one_opens_that_one_and_puts_it_in_the_menu() {
    let shop = Shop::with(SCHEMA);
    let reader = shop.holder("reader", &["data:read", "data:write", "django_migrations:list"]);
    assert_eq!(reader.ids("django_migrations"), ["1"]);
    reader.get("/dashboard").shows("href=\"/data/django_migrations\"").hides("/data/cache");
    reader.insert("django_migrations", json!({ "id": 2 })).expect(403);
    reader.get(&api("django_admin_log")).expect(403);

    let keeper = shop.holder("keeper", &["failed_jobs:create", "failed_jobs:delete"]);
    keeper.create("failed_jobs", json!({ "id": 1, "queue": "mail" }));
    keeper.delete(&api("failed_jobs/1")).expect(204);
}

#[test]
fn a_section_a_name_in_include_or_code_brings_one_in_but_a_pattern_does_not() {
    let shop = Shop::set_up(SCHEMA, |setup| {
        setup.plugin(Table::new("failed_jobs").owned_by_first_team()).settings(
            "include = ['*', 'django_*', 'alembic_version']
             [data.tables.SequelizeMeta]\n[data.tables.jobs]\nhousekeeping = true",
        )
    });
    let viewer = shop.owner.add("vera@example.test", "viewer");
    assert_eq!(
        offered(&viewer),
        ["alembic_version", "failed_jobs", "migrations", "orders", "sequelize_meta", "sessions"]
    );
    viewer.get("/dashboard").shows("href=\"/data/sequelize_meta\"").hides("href=\"/data/jobs\"");
}

#[test]
fn a_cascade_into_one_is_announced_shows_no_row_and_does_not_stop_an_editor() {
    let shop = Shop::with(SCHEMA);
    let editor = shop.owner.add("ed@example.test", "editor");
    editor.get("/data/orders/1/delete").expect(200).shows("Django admin log").hides("backstage");
    editor.delete(&api("orders/1")).expect(204);
    assert_eq!(shop.data.value("SELECT count(*) FROM django_admin_log"), "0");
}

/// An extension is installed once in a database, so a schema of the shared one will not do.
struct WholeDatabase(TestDatabase, String);

impl Drop for WholeDatabase {
    fn drop(&mut self) {
        drop(self.0.try_execute(&format!("DROP DATABASE {} WITH (FORCE)", self.1)));
    }
}

#[test]
fn an_extensions_tables_and_views_are_treated_alike() {
    if !on_postgres() {
        return;
    }
    let server = TestDatabase::new();
    let name = server.value("SELECT current_schema()");
    server.execute(&format!("CREATE DATABASE {name}"));
    let url = format!("{}/{name}", server.url().split('?').next().unwrap().rsplit_once('/').unwrap().0);
    let _database = WholeDatabase(server, name);
    let schema =
        "CREATE EXTENSION pg_stat_statements; CREATE EXTENSION pg_buffercache; CREATE EXTENSION citext;
        CREATE TABLE map_grids (id integer PRIMARY KEY); ALTER EXTENSION citext ADD TABLE map_grids;
        CREATE TABLE guests (id integer PRIMARY KEY, email citext);";
    PgConnection::establish(&url).unwrap().batch_execute(schema).unwrap();

    let panel = TestPanel::setup().settings(&format!("[data]\nurl = '{url}'")).start();
    let owner = panel.team("owner@example.test", "Acme");
    assert_eq!(offered(&owner.add("ed@example.test", "editor")), ["guests"]);
    owner.get("/dashboard").shows("/data/guests").hides("/data/pg_").hides("/data/map_grids");
    owner.get("/search?q=select").shows("Nothing matches");
    let role = owner.create_role(json!({ "name": "Mapper", "permissions": ["map_grids:list"] }));
    assert_eq!(offered(&owner.add("map@example.test", &role)), ["map_grids"]);
}
