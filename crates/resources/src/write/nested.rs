//! The transaction of a write, as the writes that its hooks and actions make have it.

use wardroom_rbac::{PermissionId, Place};
use wardroom_store::audit::Entry;
use wardroom_store::{Connection, Error, Result};

use super::change::Progress;
use super::trial::undone;
use super::work::Step;
use super::{Change, Work};
use crate::config::Hook;
use crate::{Record, Records};

/// It is never a trial. Within one it writes for real, in the transaction that is rolled back after each row.
pub(super) struct Nested<'a> {
    pub outer: &'a mut dyn Work,
    /// Made in this change, so no other connection can find them yet.
    pub new_projects: &'a [String],
}

impl Work for Nested<'_> {
    fn conn(&mut self) -> &mut Connection {
        self.outer.conn()
    }

    fn require(&mut self, permission: PermissionId, place: Place<'_>) -> Result<()> {
        self.outer.require(permission, place)
    }

    fn check_project(&mut self, project: &str) -> Result<()> {
        if self.new_projects.iter().any(|new| new == project) {
            Ok(())
        } else {
            self.outer.check_project(project)
        }
    }

    fn record(&mut self, entry: Entry) -> Result<()> {
        self.outer.record(entry)
    }

    fn then(&mut self, step: Step) -> Result<()> {
        self.outer.then(step)
    }

    fn depth(&self) -> usize {
        self.outer.depth() + 1
    }
}

impl Change<'_> {
    /// Whether the hooks follow a write that a trial has left out.
    pub(super) fn lacks_its_row(&mut self) -> bool {
        self.saved.is_some() && self.work.trial().is_some()
    }

    /// Runs the hooks that follow a write which was only tried. If one of them writes a record, which may well
    /// refer to this one, they start again with the row written. The trial rolls that back.
    pub(super) fn run_after_trial(mut self, hooks: &[Hook]) -> Result<()> {
        let called = undone(&mut self, |change| change.work.conn(), |change| change.call(hooks))?;
        if !self.progress.needs_row {
            return called;
        }
        let written = match self.before {
            Some(before) => self.records.write_changes(self.work.conn(), before, self.draft),
            None => self.records.write_new(self.work.conn(), self.draft),
        };
        // It may depend on an earlier row of the file, which is not there. That is no reason to refuse it.
        let saved = written.map_err(Error::internal)?;
        let Change { records, work, operation, before, draft, inputs, idempotency_key, .. } = self;
        let work = &mut Nested { outer: work, new_projects: &[] };
        let (saved, progress) = (Some(&saved), Progress::default());
        Change { records, work, operation, before, draft, saved, inputs, idempotency_key, progress }
            .call(hooks)
    }
}

impl Records {
    /// The record as the hooks that followed its write have left it.
    pub(super) fn after_hooks(&self, work: &mut dyn Work, saved: Record) -> Result<Record> {
        if self.resource().after_write.is_empty() || saved.is_diverted || work.trial().is_some() {
            return Ok(saved);
        }
        Ok(self.reload(work.conn(), &saved)?.unwrap_or(Record { is_diverted: true, ..saved }))
    }
}
