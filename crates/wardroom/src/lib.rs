//! An admin panel for actix-web: teams, roles, project scopes, mail invitations, an audit log, and
//! pages and a JSON API for your own tables.
//!
//! ```no_run
//! use actix_web::{App, HttpServer};
//! use wardroom::{Settings, Table, Wardroom};
//!
//! #[actix_web::main]
//! async fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let panel = Wardroom::builder(Settings::load()?)
//!         .plugin(Table::new("invoices").team_column("org_id"))
//!         .build()?;
//!     let server = HttpServer::new(move || App::new().service(panel.mount("/admin")));
//!     Ok(server.bind("127.0.0.1:8080")?.run().await?)
//! }
//! ```

mod api;
mod audit;
mod background;
mod backup;
mod billing;
mod builder;
mod check;
mod dashboard;
mod failed_jobs;
mod host_sign_in;
mod http;
#[doc(hidden)]
pub mod internal;
pub mod manage;
mod metrics;
mod model;
mod openapi;
mod pages;
mod panel;
mod plugin;
mod providers;
mod records;
mod settings;
mod sign_in_rules;
mod view;
mod words;

pub use builder::Builder;
pub use host_sign_in::HostSignIn;
pub use http::feature::{Feature, WithFeature};
pub use http::guard::{Can, Permission, Scoped};
pub use panel::Wardroom;
pub use plugin::{
    ActionInput, Background, Brand, Call, Event, Page, Plugin, RecordAction, Registrar, Reply, Route,
    Subject, Unguarded, Visit, access, roster,
};
pub use providers::{SignInAttempt, SignInProvider};
pub use settings::Settings;
pub use wardroom_accounts::identities::ProviderIdentity;
pub use wardroom_accounts::{User, input};
pub use wardroom_mail::{EmailAddress, Letter};
pub use wardroom_rbac::{PermissionSpec, ProjectId, RoleId, TeamId, Timestamp, UserId};
pub use wardroom_resources::engine::{Answer, Download, Outcome, Query, Record, Records};
pub use wardroom_resources::{
    Action, Candidate, Change, Fill, Input, Kind, Operation, StoredAs, Table, Value,
};
pub use wardroom_store::audit::Entry as AuditEntry;
pub use wardroom_store::backup::{BackupSummary, RestoreOptions};
pub use wardroom_store::jobs::Job;
pub use wardroom_store::{
    Backend, Connection, Error, ErrorKind, Migration, Page as Items, PageRequest as Paging, Result, Text,
    Token, Tx, new_id,
};
pub use wardroom_teams::projects::Project;
pub use wardroom_teams::{Caller, Founded, Identity, NewTeam, Principal, RowFilter, Team};

/// The components that a plugin's pages and widgets are made of. Text becomes [`Html`](ui::Html) only by being escaped.
pub mod ui {
    pub use crate::view::{FormBuilder as Form, time};

    pub use wardroom_templates::{
        Badge, Card, Chart, Choice, Control, Dialog, Disclosure, Empty, Facts, Field, Group, Header, Html,
        Icon, Link, Notice, Span, Stat, Table, Tabs, Tone, html,
    };
}
