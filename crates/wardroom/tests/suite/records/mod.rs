//! Tables as resources.

mod actions;
mod conventions;
mod csv_damage;
mod csv_export;
mod csv_import;
mod csv_preview;
mod deleting;
mod exposure;
mod fields;
mod forms;
mod harmless;
mod lists;
mod live_schema;
mod long_import;
mod pages;
mod privileges;
mod projects;
mod schemas;
mod scope;
mod scope_model;
mod start_up;
mod writing;

use wardroom_testkit::{Client, Reply, Setup, TestDatabase, TestPanel, Value, json};

/// A panel over a database of its own making, with the owner of its first team.
struct Shop {
    owner: Client,
    panel: TestPanel,
    data: TestDatabase,
}

impl Shop {
    fn with(schema: &str) -> Self {
        Self::set_up(schema, |setup| setup)
    }

    fn with_settings(schema: &str, settings: &str) -> Self {
        Self::set_up(schema, |setup| setup.settings(settings))
    }

    fn set_up(schema: &str, more: impl FnOnce(Setup) -> Setup) -> Self {
        let (data, setup) = prepare(schema);
        let panel = more(setup).start();
        Self { owner: panel.team("owner@example.test", "Acme"), panel, data }
    }

    fn project(&self, name: &str) -> String {
        self.owner.create("projects", json!({ "name": name }))
    }

    /// A member in that role, on those projects.
    fn member(&self, name: &str, role: &str, projects: &[&str]) -> Client {
        self.owner
            .add_with(json!({ "email": format!("{name}@example.test"), "role": role, "projects": projects }))
    }

    /// A team-wide member with just these permissions.
    fn holder(&self, name: &str, permissions: &[&str]) -> Client {
        let role = self.owner.create_role(json!({ "name": name, "permissions": permissions }));
        self.owner.add(&format!("{name}@example.test"), &role)
    }

    /// The audit log's entries about a resource, oldest first.
    fn log(&self, resource: &str) -> Vec<Value> {
        log(&self.owner, resource)
    }

    /// Asserts that `requests` change neither database.
    #[track_caller]
    fn unchanged_by(&self, requests: impl FnOnce()) {
        let dump = || (self.data.dump(), self.panel.database().value("SELECT count(*) FROM wardroom_audit"));
        let before = dump();
        requests();
        assert_eq!(dump(), before);
    }
}

/// `SERIAL` and `BYTES` in the schema become each database's own types.
fn prepare(schema: &str) -> (TestDatabase, Setup) {
    let data = TestDatabase::new();
    let (serial, bytes) = if data.is_postgres() { ("serial", "bytea") } else { ("integer", "blob") };
    data.execute(&schema.replace("SERIAL", serial).replace("BYTES", bytes));
    let setup = TestPanel::setup().settings(&format!("[data]\nurl = '{}'", data.url()));
    (data, setup)
}

fn on_postgres() -> bool {
    std::env::var("WARDROOM_TEST_POSTGRES").is_ok_and(|url| !url.is_empty())
}

fn api(path: &str) -> String {
    format!("/api/v1/data/{path}")
}

fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

fn log(reader: &Client, resource: &str) -> Vec<Value> {
    reader.all(&format!("/api/v1/audit?action={resource}")).into_iter().rev().collect()
}

/// The requests that these tests make again and again. Paths are below `/api/v1/data/`.
trait Data {
    fn ids(&self, path: &str) -> Vec<String>;
    fn fields(&self, path: &str) -> Value;
    fn insert(&self, resource: &str, fields: Value) -> Reply;
    fn set(&self, path: &str, fields: Value) -> Reply;
    fn import(&self, path: &str, file: impl AsRef<[u8]>) -> Reply;
}

impl Data for Client {
    #[track_caller]
    fn ids(&self, path: &str) -> Vec<String> {
        self.all(&api(path)).iter().map(|item| item["id"].as_str().unwrap_or_default().to_owned()).collect()
    }

    #[track_caller]
    fn fields(&self, path: &str) -> Value {
        self.get(&api(path)).expect(200).json()["fields"].clone()
    }

    fn insert(&self, resource: &str, fields: Value) -> Reply {
        self.post(&api(resource), json!({ "fields": fields }))
    }

    fn set(&self, path: &str, fields: Value) -> Reply {
        self.patch(&api(path), json!({ "fields": fields }))
    }

    fn import(&self, path: &str, file: impl AsRef<[u8]>) -> Reply {
        self.send("POST", &api(path), "text/csv", file.as_ref())
    }
}
