//! The record engine from code, on a firm that rents out equipment.

mod answers;
mod handle;
mod hooks;
mod previews;
mod schema;

use actix_web::web::{self, Json};
use wardroom::{Can, Items, Query, Record, Registrar, Reply, Result, Route, Scoped, Table, Visit};
use wardroom_testkit::{Client, Setup, TestDatabase, TestPanel, Value, json};

use crate::host::{Named, OWNER, Register, scoped};

wardroom::permission!(ViewAudit = "audit:view");
wardroom::permission!(UpdateProjects = "projects:update");

const SCHEMA: &str = "
    CREATE TABLE rentals (
        id SERIAL PRIMARY KEY, org_id text NOT NULL, project_id text, item text NOT NULL,
        status text NOT NULL DEFAULT 'out', due_on date, cost integer, door_code text DEFAULT 'sesame'
    );
    CREATE TABLE inspections (
        id SERIAL PRIMARY KEY, org_id text NOT NULL, project_id text, rental_id integer REFERENCES rentals (id),
        item text, grade integer NOT NULL, deleted_at timestamp
    );";

/// Where the firm's tables are.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Ours,
    Apart,
}

const HOMES: [Home; 2] = [Home::Ours, Home::Apart];

/// Acme's rentals are 1 (a drill, north) and 2 (a saw, south). 3 is a rival's. The clerk has the north depot.
struct Firm {
    owner: Client,
    clerk: Client,
    north: String,
    south: String,
    panel: TestPanel,
    apart: Option<TestDatabase>,
}

impl Firm {
    fn new(home: Home, register: Register) -> Self {
        Self::set_up(home, |setup| setup.plugin(Extra(register)))
    }

    fn set_up(home: Home, more: impl FnOnce(Setup) -> Setup) -> Self {
        Self::set_up_with(home, "", more)
    }

    /// `sql` adds to the schema.
    fn set_up_with(home: Home, sql: &str, more: impl FnOnce(Setup) -> Setup) -> Self {
        let mut setup =
            TestPanel::setup().mount("/admin").plugin(Named("Firm", tables)).app(|config, panel| {
                config.route("/rentals", web::get().to(rentals)).route("/rentals", web::post().to(rent));
                config.service(panel.mount("/admin"));
            });
        let apart = (home == Home::Apart).then(TestDatabase::new);
        let data = apart.as_ref().unwrap_or(setup.database());
        data.execute(
            &(SCHEMA.replace("SERIAL", if data.is_postgres() { "serial" } else { "integer" }) + sql),
        );
        if let Some(apart) = &apart {
            setup = setup.settings(&format!("[data]\nurl = '{}'", apart.url()));
        }
        let panel = more(setup).start();
        let (owner, rival) = (panel.team(OWNER, "Acme"), panel.team("rival@example.test", "Rival"));
        let [north, south] = ["North", "South"].map(|name| owner.create("projects", json!({ "name": name })));
        let role = owner.create_role(json!({
            "name": "Clerk",
            "permissions": [
                "projects:update", "rentals:list", "rentals:view", "rentals:create", "rentals:update", "rentals:delete",
                "inspections:list", "inspections:view", "inspections:create", "inspections:delete",
            ],
        }));
        let clerk = scoped(&owner, "clerk", &role, &[&north]);
        let firm = Self { owner, clerk, north, south, panel, apart };
        firm.data().execute(&format!(
            "INSERT INTO rentals (org_id, project_id, item, due_on, cost) VALUES
             ('{acme}', '{}', 'Drill', '2030-01-10', 700), ('{acme}', '{}', 'Saw', NULL, 900), ('{}', NULL, 'Crane', NULL, 1)",
            firm.north,
            firm.south,
            rival.team,
            acme = firm.owner.team,
        ));
        firm
    }

    fn data(&self) -> &TestDatabase {
        self.apart.as_ref().unwrap_or(self.panel.database())
    }

    /// The audit log's actions on the two tables, oldest first.
    fn log(&self) -> Vec<String> {
        let entries = self.owner.all("/api/v1/audit").into_iter().rev();
        let actions = entries.map(|entry| entry["action"].as_str().unwrap().to_owned());
        actions
            .filter(|action| action.starts_with("rentals.") || action.starts_with("inspections."))
            .collect()
    }

    #[track_caller]
    fn unchanged_by(&self, requests: impl FnOnce()) {
        let state = || {
            let mut rows = self.data().dump();
            rows.retain(|row| !row.starts_with("wardroom_"));
            let count = |table| self.panel.database().value(&format!("SELECT count(*) FROM {table}"));
            (rows, count("wardroom_audit"), count("wardroom_projects"))
        };
        let before = state();
        assert!(before.0.iter().any(|row| row.contains("Crane")));
        requests();
        assert_eq!(state(), before);
    }
}

/// A plugin is known by its type, so a second one needs another.
struct Extra(Register);

impl wardroom::Plugin for Extra {
    fn register(&self, panel: &mut Registrar) -> Result<()> {
        self.0(panel)
    }
}

fn tables(panel: &mut Registrar) -> Result<()> {
    let table = |name| Table::new(name).team_column("org_id").project_column("project_id");
    panel.table(
        table("rentals").title_column("item").hidden(["door_code"]).field_permission("cost", "audit:view"),
    )?;
    panel.table(table("inspections").soft_delete("deleted_at"))?;
    panel.route(Route::post("/api/v1/code/{resource}/{call}").members(call))
}

/// Makes one call of the engine, with the body's arguments.
fn call(visit: &Visit<'_>) -> Result<Reply> {
    let (records, body) = (visit.records(visit.param("resource").unwrap())?, visit.json::<Value>()?);
    let (id, fields) = (&body["id"], &body["fields"]);
    let filters = fields.as_object().into_iter().flatten();
    let query = filters.fold(Query::new(), |query, (field, value)| query.eq(field, value));
    match (visit.param("call").unwrap(), body["version"].as_str()) {
        ("list", _) => Reply::json(&records.list(query)?),
        ("count", _) => Reply::json(&records.count(query)?),
        ("get", _) => Reply::json(&records.get(id)?),
        ("version", _) => Reply::json(&records.get(id)?.version()),
        ("create", _) => Reply::json(&records.create(fields)?),
        ("update", None) => Reply::json(&records.update(id, fields)?),
        ("update", Some(version)) => Reply::json(&records.update_if_match(id, version, fields)?),
        ("delete", _) => Reply::json(&records.delete(id)?),
        ("delete_many", _) => Reply::json(&records.delete_many(id.as_array().unwrap())?),
        (action, _) => {
            let outcome = match id.as_array() {
                Some(ids) => records.run_many(action, ids, fields)?,
                None => records.run(action, id, fields)?,
            };
            Reply::json(&json!([outcome.records, outcome.answer.message.map(|message| visit.say(&message))]))
        }
    }
}

fn code(client: &Client, call: &str, body: Value) -> wardroom_testkit::Reply {
    client.post(&format!("/api/v1/code/{call}"), body)
}

async fn rentals(scope: Scoped<UpdateProjects>) -> Result<Json<Items<Record>>> {
    scope.with_records("rentals", |rentals| rentals.list(Query::new())).await.map(Json)
}

async fn rent(caller: Can<ViewAudit>, Json(fields): Json<Value>) -> Result<Json<Record>> {
    caller.with_records("rentals", |rentals| rentals.create(fields)).await.map(Json)
}
