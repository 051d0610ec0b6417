//! Whether an action could run on a record as things stand, whoever may run it.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use wardroom_rbac::ProjectId;
use wardroom_store::dynamic::Value;
use wardroom_store::{Connection, ErrorKind, Result};
use wardroom_teams::{Caller, projects};

use super::Work;
use super::change::find;
use crate::{Record, Records, Verb};

/// A record, as an action's [condition](crate::Action::only_if) has it. It reaches hidden columns too.
pub struct Candidate<'a> {
    records: &'a Records,
    record: &'a Record,
    conn: &'a mut Connection,
    batch: &'a mut Batch,
}

type FindProjects = fn(&mut Connection, &Caller, &[ProjectId]) -> Result<Vec<ProjectId>>;

/// What the records that are judged together share.
struct Batch {
    projects: Vec<ProjectId>,
    /// By the address of the function that found them.
    found: HashMap<usize, HashSet<ProjectId>>,
}

impl Batch {
    fn of<'a>(records: impl IntoIterator<Item = &'a Record>) -> Self {
        let projects: HashSet<&str> = records.into_iter().filter_map(Record::project).collect();
        Self { projects: projects.into_iter().map(ProjectId::from).collect(), found: HashMap::new() }
    }
}

impl Candidate<'_> {
    /// Who would run the action, or ask for it.
    pub fn caller(&self) -> &Caller {
        &self.records.caller
    }

    /// The record's id.
    pub fn id(&self) -> &str {
        self.record.id()
    }

    /// The record's project.
    pub fn project(&self) -> Option<&str> {
        self.record.project()
    }

    /// Whether the record is marked as deleted.
    pub fn is_deleted(&self) -> bool {
        self.records.resource().is_deleted(self.record)
    }

    /// What the column holds.
    pub fn get(&self, column: &str) -> Result<&Value> {
        Ok(self.record.value(find(&self.records.resource().fields, column)?))
    }

    /// Reads Wardroom's own database, wherever the record's table is. Ask for no other connection meanwhile.
    pub fn read<T>(&mut self, work: impl FnOnce(&mut Connection, &Caller) -> Result<T>) -> Result<T> {
        work(self.conn, &self.records.caller)
    }

    /// Whether the record's project is among those that `find` picks. Unlike [`read`](Self::read), it runs once for
    /// a whole list, and is given all its records' projects.
    pub fn project_is_among(&mut self, find: FindProjects) -> Result<bool> {
        let found = match self.batch.found.entry(find as usize) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => unknown
                .insert(find(self.conn, &self.records.caller, &self.batch.projects)?.into_iter().collect()),
        };
        Ok(self.record.project().is_some_and(|project| found.contains(project)))
    }
}

impl Records {
    /// The actions to offer on that record: those that the caller may run, and that could run now.
    pub fn ready_verbs<'a>(&'a self, record: &'a Record) -> Result<Vec<&'a Verb>> {
        let mut ready = Vec::new();
        for verb in self.verbs(Some(record)) {
            ready.extend(self.is_ready(verb, record)?.then_some(verb));
        }
        Ok(ready)
    }

    fn is_ready(&self, verb: &Verb, record: &Record) -> Result<bool> {
        passes(self.check_ready(verb, record))
    }

    /// Those of the records that [`check_ready`](Self::check_ready) lets pass.
    pub fn ready<'a>(&self, verb: &Verb, records: &'a [Record]) -> Result<Vec<&'a Record>> {
        if verb.is_built_in() {
            return Ok(records.iter().collect());
        }
        let (mut batch, mut ready) = (Batch::of(records), Vec::new());
        self.catalog.store().read(|conn| {
            let named = batch.projects.iter().cloned().collect();
            let archived = projects::archived(conn, &self.caller.team().id, &named)?;
            for record in records.iter().filter(|record| !archived.contains(record.project())) {
                ready.extend(passes(self.judge(conn, verb, record, &mut batch))?.then_some(record));
            }
            Ok(ready)
        })
    }

    /// Refuses a record that is in an archived project, or fails the action's condition.
    pub fn check_ready(&self, verb: &Verb, record: &Record) -> Result<()> {
        if verb.is_built_in() {
            return Ok(());
        }
        self.catalog.store().read(|conn| {
            match record.project().map(|id| projects::check_writable(conn, &self.caller, &id.into())) {
                // A host's row may name a project that Wardroom does not know.
                Some(Err(error)) if error.kind() != ErrorKind::NotFound => Err(error),
                _ => self.check_condition(conn, verb, record),
            }
        })
    }

    /// The condition again, now that the record is locked.
    pub(super) fn check_claimed(&self, work: &mut dyn Work, verb: &Verb, record: &Record) -> Result<()> {
        if self.resource().is_local || verb.condition.is_none() {
            return self.check_condition(work.conn(), verb, record);
        }
        self.catalog.store().read(|conn| self.check_condition(conn, verb, record))
    }

    fn check_condition(&self, conn: &mut Connection, verb: &Verb, record: &Record) -> Result<()> {
        self.judge(conn, verb, record, &mut Batch::of([record]))
    }

    fn judge(&self, conn: &mut Connection, verb: &Verb, record: &Record, batch: &mut Batch) -> Result<()> {
        let mut candidate = Candidate { records: self, record, conn, batch };
        verb.condition.as_ref().map_or(Ok(()), |check| check(&mut candidate))
    }
}

/// A fault is no refusal.
fn passes(checked: Result<()>) -> Result<bool> {
    match checked {
        Err(error) if matches!(error.kind(), ErrorKind::Internal | ErrorKind::Unavailable) => Err(error),
        checked => Ok(checked.is_ok()),
    }
}
