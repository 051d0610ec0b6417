//! One transaction on a table, and its counterpart in Wardroom's own database.

use std::collections::HashSet;

use wardroom_rbac::{PermissionId, Place, ProjectId};
use wardroom_store::audit::{Backlog, Entry};
use wardroom_store::{Connection, Result, Tx};
use wardroom_teams::{Caller, projects};

use crate::Records;

pub(crate) type Step = Box<dyn FnOnce(&mut Tx<'_>, &Caller) -> Result<()> + Send>;

/// What a write needs of its transaction. Whatever concerns Wardroom's own database is done in that
/// transaction if the table is there, and otherwise just before the table's transaction commits.
pub(crate) trait Work {
    /// The table's connection.
    fn conn(&mut self) -> &mut Connection;
    /// Refuses a caller who lacks the permission there.
    fn require(&mut self, permission: PermissionId, place: Place<'_>) -> Result<()>;
    /// Refuses a project that is not the team's, or is archived.
    fn check_project(&mut self, project: &str) -> Result<()>;
    fn record(&mut self, entry: Entry) -> Result<()>;
    fn then(&mut self, step: Step) -> Result<()>;
    /// How many writes this one lies within.
    fn depth(&self) -> usize {
        0
    }
    /// If the writes are only being tried: the connection, and what they would have written.
    fn trial(&mut self) -> Option<(&mut Connection, &mut super::trial::Ledger)> {
        None
    }
}

struct Local<'a, 't> {
    tx: &'a mut Tx<'t>,
    caller: &'a Caller,
    entries: Backlog,
    /// Those that have passed. Under the team's lock, only a step can change that.
    projects: HashSet<ProjectId>,
}

impl Local<'_, '_> {
    fn write_entries(&mut self) -> Result<()> {
        std::mem::take(&mut self.entries).append(self.tx, &self.caller.team().id, &self.caller.actor())
    }
}

impl Work for Local<'_, '_> {
    fn conn(&mut self) -> &mut Connection {
        self.tx.conn()
    }

    fn require(&mut self, permission: PermissionId, place: Place<'_>) -> Result<()> {
        self.caller.require_at(permission, place)
    }

    fn check_project(&mut self, project: &str) -> Result<()> {
        if !self.projects.contains(project) {
            projects::check_writable(self.tx.conn(), self.caller, &project.into())?;
            self.projects.insert(project.into());
        }
        Ok(())
    }

    fn record(&mut self, entry: Entry) -> Result<()> {
        self.entries.push(entry)
    }

    fn then(&mut self, step: Step) -> Result<()> {
        self.write_entries()?;
        self.projects.clear();
        step(self.tx, self.caller)
    }
}

impl Records {
    /// Runs `write` so that no change is committed without its audit entries, nor on a permission just lost.
    /// For a table elsewhere, it may be rolled back and run again.
    pub(crate) fn transact<T: Send + 'static>(
        &self,
        write: impl Fn(&Records, &mut dyn Work) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let write = move |records: &Records, work: &mut dyn Work| {
            records.check_is_understood()?;
            let value = write(records, work)?;
            records.check_table_is_current(work.conn()).map(|()| value)
        };
        if !self.resource().is_local {
            return self.transact_remotely(write);
        }
        let (catalog, index) = (self.catalog.clone(), self.index);
        self.caller.write(move |tx, caller| {
            let mut work = Local { tx, caller, entries: Backlog::default(), projects: HashSet::new() };
            let value = write(&Records::new(&catalog, index, caller), &mut work)?;
            work.write_entries().map(|()| value)
        })
    }
}
