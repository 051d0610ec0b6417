//! From what was registered, and what the databases say, to the catalog.

mod actions;
mod columns;
mod drafts;
mod links;
mod load;
mod names;
mod notes;
mod resolve;

use std::sync::Arc;

use wardroom_rbac::{PermissionId, can};
use wardroom_store::{Connection, Error, ErrorKind, Result, Store};
use wardroom_teams::team;

pub(crate) use self::columns::can_take;
pub use self::load::Loader;
pub(crate) use self::names::find as find_named;
pub use self::notes::Note;
use crate::config::Hook;
use crate::{Action, Change, DataSettings, Table};

const WARDROOM: &str = "Wardroom itself";

/// In the order of [`Operation`](crate::Operation), each with the permission that covers it for data.
const OPERATIONS: [(&str, PermissionId); 6] = [
    ("list", can::DATA_READ),
    ("view", can::DATA_READ),
    ("create", can::DATA_WRITE),
    ("update", can::DATA_WRITE),
    ("delete", can::DATA_DELETE),
    ("export", can::DATA_EXPORT),
];

/// When a hook runs.
#[derive(Clone, Copy, Debug)]
pub enum Moment {
    /// Before the write.
    Before,
    /// After it.
    After,
}

/// The tables and actions that plugins register, each with the plugin's name for errors.
#[derive(Default)]
pub struct Blueprint {
    tables: Vec<(String, Table)>,
    actions: Vec<(String, Action)>,
    /// Each with the name of its resource.
    hooks: Vec<(String, String, Moment, Hook)>,
}

impl Blueprint {
    /// Adds a plugin's table.
    pub fn table(&mut self, plugin: &str, table: Table) {
        self.tables.push((plugin.to_owned(), table));
    }

    /// Adds a plugin's action, on its own table or any other.
    pub fn action(&mut self, plugin: &str, action: Action) {
        self.actions.push((plugin.to_owned(), action));
    }

    /// Adds a plugin's hook on the writes of any resource.
    pub fn hook(
        &mut self,
        plugin: &str,
        resource: &str,
        moment: Moment,
        hook: impl Fn(&mut Change<'_>) -> Result<()> + Send + Sync + 'static,
    ) {
        self.hooks.push((plugin.to_owned(), resource.to_owned(), moment, Arc::new(hook)));
    }

    /// Refuses a `data.team` that names no team.
    pub fn check_team(conn: &mut Connection, data: &DataSettings) -> Result<()> {
        let Some(id) = &data.team else { return Ok(()) };
        team::find(conn, id).map(drop).map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::setup(format!(
                "data.team: there is no team `{id}`. A team's id is on its Settings page."
            )),
            _ => error,
        })
    }

    /// Opens the database of `[data]`. Call it after plugins' migrations. `noun` names the projects.
    pub fn connect(self, store: &Store, noun: &str, data: &DataSettings) -> Result<Loader> {
        store.read(|conn| Self::check_team(conn, data))?;
        Loader::new(self, store, noun, data)
    }
}

/// What becomes of a setting or a plugin that does not fit a schema.
enum Misfits {
    /// At start-up it stops everything.
    Stop,
    /// Later it is the schema that has changed, and only what it names is withdrawn.
    Withdraw(Vec<String>),
}

impl Misfits {
    fn sift<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        match (result, self) {
            (Err(error), Self::Withdraw(noted)) if error.code() == "setup" => {
                noted.push(error.to_string());
                Ok(None)
            }
            (result, _) => result.map(Some),
        }
    }
}
