//! The panel offers only what its connection may do, and explains the rest.

mod grants;
mod row_security;

use super::exposure::offered;
use super::*;

/// A PostgreSQL role that goes when this is dropped.
struct Role {
    name: String,
    server: TestDatabase,
}

impl Drop for Role {
    fn drop(&mut self) {
        drop(self.server.try_execute(&format!("DROP OWNED BY {0}; DROP ROLE {0}", self.name)));
    }
}

/// A panel that connects as a new role, which `schema` calls `PANEL`. `None` on SQLite, which has no roles.
fn limited(schema: &str) -> Option<(Role, Shop)> {
    let server = on_postgres().then(TestDatabase::new)?;
    let (name, data) = (server.value("SELECT current_schema()"), TestDatabase::new());
    let role = Role { name: name.clone(), server };
    let own = data.value("SELECT current_schema()");
    data.execute(&format!(
        "CREATE ROLE {name} LOGIN PASSWORD '{name}'; GRANT USAGE ON SCHEMA {own} TO {name}"
    ));
    data.execute(&schema.replace("PANEL", &name));
    let address = data.url().split_once("://")?.1.rsplit('@').next()?;
    let panel =
        TestPanel::setup().settings(&format!("[data]\nurl = 'postgres://{name}:{name}@{address}'")).start();
    Some((role, Shop { owner: panel.team("owner@example.test", "Acme"), panel, data }))
}

/// Which writes the list and the first record's page lead to.
#[track_caller]
fn buttons(shop: &Shop, table: &str) -> Vec<&'static str> {
    let pages =
        ["", "/1"].map(|page| shop.owner.get(&format!("/data/{table}{page}")).expect(200).text).concat();
    let all = [("new", "new"), ("edit", "1/edit"), ("delete", "1/delete")].into_iter();
    all.filter(|(_, path)| pages.contains(&format!("/data/{table}/{path}"))).map(|(name, _)| name).collect()
}

#[test]
fn a_connection_that_only_reads_is_offered_no_write() {
    if !on_postgres() {
        return;
    }
    let data = TestDatabase::new();
    data.execute(
        "CREATE TABLE rates (id integer PRIMARY KEY, name text); INSERT INTO rates VALUES (1, 'Day')",
    );
    let only_reads = "%20-cdefault_transaction_read_only%3Don";
    let panel = TestPanel::setup().settings(&format!("[data]\nurl = '{}{only_reads}'", data.url())).start();
    let shop = Shop { owner: panel.team("owner@example.test", "Acme"), panel, data };
    shop.unchanged_by(|| {
        shop.owner.insert("rates", json!({ "id": 2 })).expect_error(409, "database_read_only");
        shop.owner.set("rates/1", json!({ "name": "Night" })).expect_error(409, "database_read_only");
        shop.owner.delete(&api("rates/1")).expect_error(409, "database_read_only");
    });
    assert_eq!(buttons(&shop, "rates"), [""; 0]);
    shop.owner.get("/data/rates").shows("Day").shows("but not change them");
}
