//! PostgreSQL's row-level security.

use super::*;

const MENTIONED: &str = "row-level security";

fn guarded(table: &str, more: &str) -> String {
    format!(
        "CREATE TABLE {table} (id integer PRIMARY KEY, region text);
         INSERT INTO {table} VALUES (1, 'north'), (2, 'south'); GRANT ALL ON {table} TO PANEL;
         ALTER TABLE {table} ENABLE ROW LEVEL SECURITY; {more};"
    )
}

#[test]
fn a_table_that_it_empties_says_so() {
    let schema = [
        guarded("bare", ""),
        guarded("others", "CREATE POLICY p ON others TO pg_monitor USING (true)"),
        guarded("forced", "ALTER TABLE forced OWNER TO PANEL, FORCE ROW LEVEL SECURITY"),
        guarded("owned", "ALTER TABLE owned OWNER TO PANEL"),
    ];
    let Some((_role, shop)) = limited(&schema.concat()) else { return };
    for table in ["bare", "others", "forced"] {
        let page = shop.owner.get(&format!("/data/{table}")).expect(200).shows(MENTIONED);
        page.hides("No records yet").hides(&format!("/data/{table}/new"));
        shop.owner.insert(table, json!({ "id": 3 })).expect(409).shows(MENTIONED);
    }
    shop.owner.get("/data/owned").shows("south").hides(MENTIONED);
    assert_eq!(buttons(&shop, "owned"), ["new", "edit", "delete"]);
}

#[test]
fn a_policy_bounds_reads_and_writes_and_its_refusals_are_explained() {
    let schema = [
        guarded("depots", "CREATE POLICY p ON depots USING (region = 'north')"),
        guarded("routes", "CREATE POLICY p ON routes FOR SELECT USING (true)"),
        guarded(
            "stops",
            "CREATE POLICY r ON stops FOR SELECT USING (true); CREATE POLICY w ON stops USING (region = 'north')",
        ),
    ];
    let Some((_role, shop)) = limited(&schema.concat()) else { return };
    let owner = &shop.owner;
    assert_eq!(owner.ids("depots"), ["1"]);
    owner.get("/data/depots").shows(MENTIONED);
    assert_eq!(buttons(&shop, "routes"), [""; 0]);
    assert_eq!(owner.ids("stops"), ["1", "2"]);
    shop.unchanged_by(|| {
        owner.get(&api("depots/2")).expect(404);
        for refused in [
            owner.insert("depots", json!({ "id": 3, "region": "south" })),
            owner.set("depots/1", json!({ "region": "south" })),
            owner.set("routes/1", json!({ "region": "east" })),
            owner.delete(&api("routes/1")),
            // The database lets these be read, and silently skips them in a write.
            owner.set("stops/2", json!({ "region": "north" })),
            owner.delete(&api("stops/2")),
        ] {
            refused.expect(409).shows(MENTIONED);
        }
        owner.import("depots/import", "id,region\n3,north\n4,south").shows(MENTIONED);
    });
    owner.create("depots", json!({ "id": 3, "region": "north" }));
    owner.delete(&api("stops/1")).expect(204);
}

#[test]
fn a_policy_that_needs_the_applications_setting_is_no_500() {
    let policy = "CREATE POLICY p ON depots USING (region = current_setting('app.region'))";
    let Some((_role, shop)) = limited(&guarded("depots", policy)) else { return };
    for reply in [
        shop.owner.get("/data/depots"),
        shop.owner.get(&api("depots")),
        shop.owner.insert("depots", json!({ "id": 3, "region": "north" })),
    ] {
        assert_ne!(reply.status, 500, "{reply:?}");
        reply.shows(MENTIONED);
    }
}

#[test]
fn a_role_that_bypasses_it_hears_nothing_of_it() {
    let Some((_role, shop)) = limited(&guarded("depots", "ALTER ROLE PANEL BYPASSRLS")) else { return };
    shop.owner.get("/data/depots").shows("south").hides(MENTIONED);
    shop.owner.set("depots/2", json!({ "region": "east" })).expect(200);
}
