//! Tables as resources: their pages and their JSON.

pub mod answer;
mod api;
pub mod body;
mod pages;

use wardroom_resources::{Action, Change, Moment, Records, Table};
use wardroom_store::Result;
use wardroom_teams::Caller;

pub use self::pages::{controls, list_path, record_path, unread_words};
use crate::http::{Request, Response, Route};
use crate::{Plugin, Registrar};

/// The routes under `/api/v1/data` and `/data`.
pub fn routes() -> Vec<Route> {
    api::routes()
        .into_iter()
        .chain(pages::routes())
        .map(|route| Route { is_repeatable: true, ..route })
        .collect()
}

/// The path and label of each resource that the sidebar and the dashboard offer the caller. One that a plugin
/// lists at `/{its name}` has that entry in the menu instead.
pub fn menu(request: &Request, caller: &Caller) -> Vec<(String, String)> {
    let has_own_list = |name| {
        request.panel.extensions.menu(caller, None).any(|entry| entry.path.strip_prefix('/') == Some(name))
    };
    let resources = request
        .catalog()
        .listable(caller)
        .filter(|resource| !resource.is_projects() && !has_own_list(resource.name()));
    resources.map(|resource| (pages::list_path(resource), request.label_of(resource))).collect()
}

/// The path's `{resource}`, as the caller has it.
fn open(request: &Request, caller: &Caller) -> Result<Records> {
    request.catalog().open(request.param("resource"), caller)
}

/// The list that the query string asks for, as a CSV file that starts with `preamble`.
fn export(request: &Request, caller: &Caller, preamble: &str) -> Result<Response> {
    let records = open(request, caller)?;
    let mut chunks = records.export(records.query(request.query.iter())?)?;
    // Read now, so that a refusal is an answer and not a broken download.
    let first = [preamble.into(), chunks.next().transpose()?.unwrap_or_default()].concat();
    Ok(Response::csv(&format!("{}.csv", records.resource().name()), [Ok(first)].into_iter().chain(chunks)))
}

impl Registrar {
    /// Offers a table as a resource, with its permissions, pages and routes.
    pub fn table(&mut self, table: Table) -> Result<()> {
        self.blueprint.table(&self.plugin, table);
        Ok(())
    }

    /// Adds an action to a resource: this plugin's, another's, or a table of `[data]`.
    pub fn action(&mut self, action: Action) -> Result<()> {
        self.blueprint.action(&self.plugin, action);
        Ok(())
    }

    /// As [`Table::before_write`], for any resource: another plugin's, or a table of `[data]`.
    pub fn before_write(
        &mut self,
        resource: &str,
        hook: impl Fn(&mut Change<'_>) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        self.blueprint.hook(&self.plugin, resource, Moment::Before, hook);
        Ok(())
    }

    /// As [`Table::after_write`], for any resource: to clear up after a deleted project, say.
    pub fn after_write(
        &mut self,
        resource: &str,
        hook: impl Fn(&mut Change<'_>) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        self.blueprint.hook(&self.plugin, resource, Moment::After, hook);
        Ok(())
    }
}

impl Plugin for Table {
    fn register(&self, panel: &mut Registrar) -> Result<()> {
        panel.table(self.clone())
    }

    fn name(&self) -> String {
        "the application".to_owned()
    }
}

impl Plugin for Action {
    fn register(&self, panel: &mut Registrar) -> Result<()> {
        panel.action(self.clone())
    }

    fn name(&self) -> String {
        "the application".to_owned()
    }
}
