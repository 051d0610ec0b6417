//! The panel as code has it that serves no member.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use wardroom_accounts::User;
use wardroom_rbac::{ProjectId, TeamId, Timestamp};
use wardroom_resources::engine::{self, Records};
use wardroom_store::audit::{self, Actor, Entry};
use wardroom_store::jobs::{self, Job};
use wardroom_store::{Connection, Error, Result, Text, Tx};
use wardroom_teams::{Caller, Principal, Team, Teams, reasons, team};

use crate::model::{Model, Models};
use crate::panel::Panel;
use crate::settings::{PublicUrl, section_of};
use crate::words::Words;

/// What a job, a chore or a public route works with. It is bound to no team and checks no permission, so name
/// the team in each query. Clones share the panel.
#[derive(Clone)]
pub struct Background {
    teams: Teams,
    models: Arc<Models>,
    words: Arc<Words>,
    settings: Arc<BTreeMap<String, config::Value>>,
    pub(crate) url: PublicUrl,
}

impl Background {
    pub(crate) fn of(panel: &Panel, url: PublicUrl) -> Self {
        Self {
            teams: panel.teams.clone(),
            models: panel.models.clone(),
            words: panel.words.clone(),
            settings: Arc::new(panel.settings.file.plugin_sections()),
            url,
        }
    }

    pub(crate) fn model(&self) -> Model {
        self.models.current()
    }

    /// Lends a connection to Wardroom's database, for reading. `work` must not ask for a second one.
    pub fn read<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.teams.store().read(work)
    }

    /// Runs `work` in one transaction, which an error rolls back.
    pub fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Tx<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.teams.store().write(work)
    }

    /// As [`write`](Self::write), under the team's lock, as a member's writes are. A team that has gone is not found.
    pub fn write_for<T: Send + 'static>(
        &self,
        team: &TeamId,
        work: impl FnOnce(&mut Tx<'_>, &Team) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let id = team.clone();
        self.write(move |tx| {
            let team = team::lock(tx, &id)?;
            work(tx, &team)
        })
    }

    /// Writes an entry to the team's audit log, in nobody's name. Call it within [`write_for`](Self::write_for).
    pub fn record(tx: &mut Tx<'_>, team: &Team, entry: Entry) -> Result<()> {
        audit::append(tx, &team.id, &Actor::default(), entry)
    }

    /// Queues a job, to run if the transaction commits. It goes if the team is deleted first.
    pub fn enqueue(tx: &mut Tx<'_>, team: &TeamId, job: &impl Job) -> Result<()> {
        jobs::enqueue(tx, Some(team), job)
    }

    /// A section that [`Registrar::settings`](crate::Registrar::settings) has checked: for a plugin that builds
    /// on the one that owns it.
    pub fn settings<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        let section = self.settings.get(&section_of(name)).cloned();
        let empty = || config::Map::<String, config::Value>::new().into();
        T::deserialize(section.unwrap_or_else(empty)).map_err(Error::internal)
    }

    /// The time now.
    pub fn now(&self) -> Timestamp {
        self.teams.store().now()
    }

    /// Words a message in English. A [`Letter`](crate::Letter) is worded for its reader.
    pub fn say(&self, text: &Text) -> String {
        self.words.english().say(text)
    }

    /// The preset's noun for projects, which is their resource's name: `projects`, `sites` or `apps`.
    pub fn projects(&self) -> &str {
        &self.teams.preset().projects
    }

    /// The whole URL of a path below the mount point.
    pub fn absolute_url(&self, path: &str) -> String {
        self.url.absolute(path)
    }

    /// Encrypts a secret that must be read back, under `secret_key`.
    pub fn seal(&self, secret: &str) -> Result<String> {
        self.teams.store().secrets().seal(secret.as_bytes())
    }

    /// Reverses [`seal`](Self::seal).
    pub fn unseal(&self, sealed: &str) -> Result<String> {
        let opened =
            self.teams.store().secrets().open(sealed).and_then(|bytes| String::from_utf8(bytes).ok());
        opened.ok_or_else(|| Error::internal("a secret was changed, or sealed with another key"))
    }

    /// The principal with their access as it is now. No role with IP ranges or a session timeout counts.
    /// `None` once the member has gone, or their key has ended or passed to somebody else.
    pub fn resume(&self, principal: &Principal) -> Result<Option<Caller>> {
        self.model().teams.resume(principal)
    }

    /// A resource's records, as the caller has them: one who was [resumed](Self::resume), say.
    pub fn records(&self, caller: &Caller, resource: &str) -> Result<Records> {
        engine::open(self.models.clone(), caller, resource)
    }

    /// The teams that were made by that time.
    pub fn teams_made_by(&self, at: Timestamp) -> Result<Vec<TeamId>> {
        self.read(|conn| team::made_by(conn, at))
    }

    /// The members who hold a permission on a project, or with none, team-wide: to know whom to mail.
    pub fn holders(
        &self,
        conn: &mut Connection,
        team: &TeamId,
        permission: &str,
        project: Option<&ProjectId>,
    ) -> Result<Vec<User>> {
        reasons::all_holders(conn, &self.model().teams, team, permission, project)
    }
}
