//! A write to a table in the application's database. Its lock is taken first and Wardroom's own second, so
//! the wait for the second is brief: if it is not over soon, the write lets go, waits, and starts again.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use wardroom_rbac::{PermissionId, Place, ProjectId};
use wardroom_store::audit::{self, Backlog, ChangeId, Entry, Outcome};
use wardroom_store::{Connection, Error, ErrorKind, Fate, Result, Setback, Store, Tx};
use wardroom_teams::{Caller, projects};

use super::work::{Step, Work};
use crate::Records;

const MOST_WAITS: u32 = 8;
/// Each may leave failed entries in the log.
const MOST_UNLUCKY: u32 = 2;
/// It grows with each wait, and lets the application have its turn.
const PAUSE: Duration = Duration::from_millis(50);
/// Together, well within the time for which the feed waits for an outcome.
const LATE_SETTLINGS: u32 = 40;
const BETWEEN_SETTLINGS: Duration = Duration::from_secs(1);

struct Remote<'a> {
    conn: &'a mut Connection,
    caller: &'a Caller,
    store: &'a Store,
    change: ChangeId,
    pending: Pending,
}

/// What is checked again, and written, under the team's lock.
#[derive(Default)]
struct Pending {
    permissions: HashSet<(PermissionId, Option<String>, bool)>,
    projects: HashSet<ProjectId>,
    entries: Backlog,
    steps: Vec<Step>,
}

impl Work for Remote<'_> {
    fn conn(&mut self) -> &mut Connection {
        self.conn
    }

    fn require(&mut self, permission: PermissionId, place: Place<'_>) -> Result<()> {
        self.pending.permissions.insert((permission, place.project.map(str::to_owned), place.own));
        self.caller.require_at(permission, place)
    }

    fn check_project(&mut self, project: &str) -> Result<()> {
        if !self.pending.projects.contains(project) {
            let project = project.into();
            self.store.read(|conn| projects::check_writable(conn, self.caller, &project))?;
            self.pending.projects.insert(project);
        }
        Ok(())
    }

    fn record(&mut self, entry: Entry) -> Result<()> {
        self.pending.entries.push(entry.awaiting(&self.change))
    }

    fn then(&mut self, step: Step) -> Result<()> {
        self.pending.steps.push(step);
        Ok(())
    }
}

impl Pending {
    fn commit(self, tx: &mut Tx<'_>, caller: &Caller) -> Result<()> {
        for (permission, project, own) in &self.permissions {
            caller.require_at(*permission, Place { project: project.as_deref(), own: *own })?;
        }
        for project in &self.projects {
            projects::check_writable(tx.conn(), caller, project)?;
        }
        self.entries.append(tx, &caller.team().id, &caller.actor())?;
        self.steps.into_iter().try_for_each(|step| step(tx, caller))
    }
}

impl Records {
    pub(super) fn transact_remotely<T>(
        &self,
        write: impl Fn(&Records, &mut dyn Work) -> Result<T>,
    ) -> Result<T> {
        let ours = self.catalog.store().database();
        let (mut waits, mut unlucky) = (0, 0);
        loop {
            // Another's wait may be for another team, so it is heeded only once.
            let must_wait = || if waits == 0 { ours.is_held_up() } else { ours.is_tied_up() };
            let Setback { error, fate } = match self.attempt(&write, must_wait) {
                Ok(value) => return Ok(value),
                Err(setback) => setback,
            };
            match fate {
                Fate::HeldUp if waits == MOST_WAITS => return Err(Error::busy()),
                Fate::HeldUp => {
                    ours.waiting_for(|| {
                        thread::sleep(PAUSE * waits);
                        self.caller.write(|_, _| Ok(()))
                    })?;
                    waits += 1;
                }
                Fate::Unlucky if unlucky < MOST_UNLUCKY => unlucky += 1,
                // The commit is where a deferred constraint is checked.
                Fate::Refused if error.kind() == ErrorKind::Internal => {
                    tracing::warn!(%error, "the database refused a commit");
                    return Err(self.refusal_to_commit(&error));
                }
                _ => return Err(error),
            }
        }
    }

    fn attempt<T>(
        &self,
        write: &impl Fn(&Records, &mut dyn Work) -> Result<T>,
        must_wait: impl Fn() -> bool,
    ) -> Result<T, Setback> {
        let change = ChangeId::generate().map_err(|error| Setback { error, fate: Fate::Abandoned })?;
        let (store, is_logged, mut held_up) = (self.catalog.store(), Arc::new(AtomicBool::new(false)), false);
        let mut has_steps = false;
        let result = self.resource().database.attempt(|conn| {
            // Asked only now, since it may have queued behind a write that found out.
            held_up = must_wait();
            if held_up {
                return Err(Error::busy());
            }
            let (change, pending) = (change.clone(), Pending::default());
            let mut work = Remote { conn, caller: &self.caller, store, change, pending };
            let value = write(self, &mut work)?;
            has_steps = !work.pending.steps.is_empty();
            let (pending, is_logged) = (work.pending, is_logged.clone());
            self.caller.write(move |tx, caller| {
                let has_entries = !pending.entries.is_empty();
                // Noted before our own commit, which may take although it reports a failure.
                pending.commit(tx, caller).map(|()| is_logged.store(has_entries, Ordering::SeqCst))
            })?;
            Ok(value)
        });
        match &result {
            _ if !is_logged.load(Ordering::SeqCst) => {}
            Ok(_) => self.settle(change, Outcome::Applied),
            Err(Setback { error, fate: Fate::Unknown }) => {
                tracing::error!(%error, "a change stays unconfirmed in the audit log");
            }
            Err(_) => self.settle(change, Outcome::Failed),
        }
        result.map_err(|setback| match setback.fate {
            _ if held_up => Setback { fate: Fate::HeldUp, ..setback },
            // Its steps are committed in our database, and must not be taken twice.
            Fate::Unlucky if has_steps => Setback { fate: Fate::Refused, ..setback },
            _ => setback,
        })
    }

    /// No webhook goes out without the outcome, so a failure to record it is made up for in the background.
    fn settle(&self, change: ChangeId, outcome: Outcome) {
        let (store, team) = (self.catalog.store().clone(), self.caller.team().id.clone());
        let record = move || {
            let (team, change) = (team.clone(), change.clone());
            store.write(move |tx| audit::settle(tx, &team, &change, outcome))
        };
        let Err(error) = record() else { return };
        tracing::warn!(%error, "could not record a change's outcome yet");
        let complain = || tracing::error!("a change stays unconfirmed in the audit log");
        let persist = move || {
            let succeeds = |_| {
                thread::sleep(BETWEEN_SETTLINGS);
                record().is_ok()
            };
            if !(0..LATE_SETTLINGS).any(succeeds) {
                complain();
            }
        };
        if thread::Builder::new().spawn(persist).is_err() {
            complain();
        }
    }
}
