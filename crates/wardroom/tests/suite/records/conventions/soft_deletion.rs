//! Rows that are marked as deleted, and kept.

use wardroom_testkit::{Client, Reply, json};

use super::{Data, Forms, NONE, Shop, api, by_database, every, schema_of};

const SCHEMA: &str = "
    CREATE TABLE vets (id SERIAL PRIMARY KEY, name text, updated_at timestamp, deleted_at timestamp);
    INSERT INTO vets (name, deleted_at) VALUES ('Amara', NULL), ('Boris', '2022-02-02 10:00:00'), ('Carys', NULL);
    CREATE TABLE pets (id SERIAL PRIMARY KEY, name text, vet_id integer REFERENCES vets (id) ON DELETE CASCADE, deleted_at timestamp);
    INSERT INTO pets (name, vet_id, deleted_at) VALUES ('Rex', 1, NULL), ('Tibbles', 1, '2022-02-02 10:00:00'), ('Nemo', 2, NULL);";

fn restore(by: &Client, path: &str) -> Reply {
    by.post(&api(&format!("{path}/actions/restore")), json!({ "input": {} }))
}

#[test]
fn each_usual_mark_is_set_by_deleting_and_cleared_by_restoring() {
    let marks = [
        ("deleted_at", "timestamp", "NULL"),
        ("deletedAt", "timestamptz", "NULL"),
        ("DeletedAt", "timestamp", "NULL"),
        ("discarded_at", "timestamp", "NULL"),
        ("deleted", "timestamp", "NULL"),
        ("deleted_on", "date", "NULL"),
        ("is_deleted", "boolean NOT NULL DEFAULT false", "false"),
        ("IsDeleted", "boolean", "NULL"),
        ("is_removed", "boolean NOT NULL", "false"),
        ("deleted", by_database("boolean DEFAULT 'f'", "boolean"), "'f'"),
    ];
    let shop = Shop::with(&schema_of(&marks, |n, (name, kind, live)| {
        format!(
            r#"CREATE TABLE t{n} (id integer PRIMARY KEY, "{name}" {kind}); INSERT INTO t{n} VALUES (1, {live}), (2, {live})"#
        )
    }));
    every(&marks, |n, _| {
        shop.owner.delete(&api(&format!("t{n}/1"))).expect(204);
        assert_eq!(shop.owner.ids(&format!("t{n}")), ["2"]);
        assert_eq!(shop.owner.ids(&format!("t{n}?deleted=true")), ["1", "2"]);
        restore(&shop.owner, &format!("t{n}/1")).expect(200);
        assert_eq!(shop.owner.ids(&format!("t{n}")), ["1", "2"]);
    });
}

#[test]
fn a_column_that_only_sounds_like_a_mark_is_none() {
    let columns = [
        ("deleted integer", "14"),
        ("deleted_by text", "'Ida'"),
        ("deleted_at timestamp NOT NULL", "'2022-02-02 10:00:00'"),
        ("last_deleted_at timestamp", "'2022-02-02 10:00:00'"),
    ];
    let shop = Shop::with(&schema_of(&columns, |n, (column, value)| {
        format!("CREATE TABLE t{n} (id integer PRIMARY KEY, {column}); INSERT INTO t{n} VALUES (1, {value})")
    }));
    every(&columns, |n, _| {
        assert_eq!(shop.owner.ids(&format!("t{n}")), ["1"]);
        shop.owner.delete(&api(&format!("t{n}/1"))).expect(204);
        assert_eq!(shop.data.column(&format!("SELECT id FROM t{n}")), NONE);
    });
}

#[test]
fn lists_counts_searches_and_exports_leave_them_out_unless_asked() {
    let shop = Shop::with(SCHEMA);
    let (owner, browser) = (&shop.owner, shop.owner.browser());
    for (query, ids) in [
        ("limit=1", "1 3"),
        ("q=boris", ""),
        ("filter[name]=Boris", ""),
        ("deleted=true&limit=1", "1 2 3"),
        ("deleted=true&q=boris", "2"),
        ("deleted=only", "2"),
        ("filter[deleted_at][null]=false", "2"),
    ] {
        assert_eq!(owner.ids(&format!("vets?{query}")).join(" "), ids, "{query}");
    }
    owner.get(&api("vets?deleted=perhaps")).expect_field("deleted");
    assert_eq!(owner.get(&api("vets?count=true")).json()["total"], 2);
    owner.get(&api("vets/export.csv")).shows("Amara").hides("Boris");
    owner.get(&api("vets/export.csv?deleted=true")).shows("Amara").shows("Boris");
    browser.get("/data/vets").shows("2 records").hides("Boris");
    let bin = browser.get("/data/vets?deleted=only").shows("Boris").hides("Amara");
    let export = bin.attributes("href").into_iter().find(|href| href.contains("export")).unwrap();
    browser.get(&export).shows("Boris").hides("Amara");
    browser.get("/search?q=boris").expect(200).hides("/data/vets/2");
}

#[test]
fn pickers_and_children_leave_them_out_but_a_reference_to_one_is_kept() {
    let shop = Shop::with(SCHEMA);
    let browser = shop.owner.browser();
    browser.get("/data/pets/new").shows("Amara").hides("Boris");
    browser.submit("/data/pets/new", &[("_find.vet_id", "bor")]).hides("Boris");
    browser.get("/data/vets/1").shows("Rex").hides("Tibbles");
    browser.get("/data/pets/3").shows("Boris");
    browser.get("/data/pets/3/edit").shows("Boris");
    browser.fill_in("pets/3/edit", &[("name", "Dory")]).expect(303);
    assert_eq!(shop.data.value("SELECT name || vet_id FROM pets WHERE id = 3"), "Dory2");
}

#[test]
fn deleting_keeps_the_row_and_its_children_and_is_logged() {
    let shop = Shop::with(SCHEMA);
    let (owner, browser) = (&shop.owner, shop.owner.browser());
    browser.get("/data/vets/1/delete").expect(200).hides("Rex");
    browser.submit("/data/vets/1/delete", &[]).expect(303);
    assert_eq!(
        shop.data.column("SELECT id FROM vets WHERE deleted_at > '2023-01-01' AND updated_at IS NOT NULL"),
        ["1"]
    );
    assert_eq!(owner.ids("pets"), ["1", "3"]);
    shop.unchanged_by(|| {
        owner.delete(&api("vets/2")).expect(409);
        restore(owner, "vets/3").expect(409);
    });
    browser.get("/data/vets/3").hides("/actions/restore");
    browser.get("/data/vets/1").shows("/data/vets/1/actions/restore").hides("/data/vets/1/delete");
    browser.submit("/data/vets/1/actions/restore", &[]).expect(303);
    assert_eq!(owner.ids("vets"), ["1", "3"]);
    let actions: Vec<_> = shop.log("vets").iter().map(|entry| entry["action"].clone()).collect();
    assert_eq!(actions, ["vets.deleted", "vets.restore"]);
}

#[test]
fn many_are_deleted_and_restored_together_or_not_at_all() {
    let shop = Shop::with(SCHEMA);
    let bulk =
        |name: &str, ids: &[&str]| shop.owner.post(&api(&format!("vets/bulk/{name}")), json!({ "ids": ids }));
    shop.unchanged_by(|| drop(bulk("delete", &["1", "9"]).expect(404)));
    assert_eq!(bulk("delete", &["1", "3"]).expect(200).json()["count"], 2);
    assert_eq!(shop.owner.ids("vets"), NONE);
    assert_eq!(bulk("restore", &["2", "3"]).expect(200).json()["count"], 2);
    assert_eq!(shop.owner.ids("vets"), ["2", "3"]);
    shop.unchanged_by(|| drop(bulk("restore", &["1", "2"]).expect(409)));
}

#[test]
fn marking_and_restoring_take_the_permission_to_delete_by_every_route() {
    let shop = Shop::with(SCHEMA);
    let clerk = shop.holder("clerk", &["vets:list", "vets:view", "vets:create", "vets:update"]);
    let remover = shop.holder("remover", &["vets:list", "vets:view", "vets:delete"]);
    clerk.browser().get("/data/vets/2").expect(200).hides("/actions/restore");
    let before = shop.data.dump();
    clerk.delete(&api("vets/1")).expect(403);
    restore(&clerk, "vets/2").expect(403);
    clerk.post(&api("vets/bulk/restore"), json!({ "ids": ["2"] })).expect(403);
    clerk.set("vets/1", json!({ "deleted_at": "2024-01-01T00:00:00" })).expect(403);
    clerk.set("vets/2", json!({ "deleted_at": null })).expect(403);
    for file in ["id,deleted_at\n1,2024-01-01 00:00:00\n", "id,deleted_at\n2,\n"] {
        let reply = clerk.import("vets/import", file);
        assert!([403, 422].contains(&reply.status), "{reply:?}");
    }
    assert_eq!(shop.data.dump(), before);

    clerk.browser().fill_in("vets/1/edit", &[("name", "Amy")]).expect(303);
    remover.delete(&api("vets/1")).expect(204);
    restore(&remover, "vets/2").expect(200);
    assert_eq!(shop.owner.ids("vets"), ["2", "3"]);
}

#[test]
fn a_record_whose_name_was_taken_meanwhile_is_not_restored() {
    let shop = Shop::with(&format!(
        "{SCHEMA} CREATE UNIQUE INDEX live_names ON vets (name) WHERE deleted_at IS NULL"
    ));
    shop.owner.insert("vets", json!({ "name": "Boris" })).expect(201);
    shop.unchanged_by(|| drop(restore(&shop.owner, "vets/2").expect_error(409, "duplicate")));
}
