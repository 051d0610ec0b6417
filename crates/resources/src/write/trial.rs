//! Tries writes by reading alone, so that a preview holds up none of the application's.

mod postgres;
mod rules;
mod sqlite;

use std::collections::HashSet;

use diesel::connection::TransactionManager;
use wardroom_rbac::{PermissionId, Place, ProjectId};
use wardroom_store::audit::Entry;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, ErrorKind, Result};
use wardroom_teams::projects;

use self::rules::Rules;
use super::Work;
use super::change::Draft;
use super::work::Step;
use crate::resource::Reference;
use crate::{Given, Operation, Record, Records, values};

type Transactions = <Connection as diesel::Connection>::TransactionManager;

/// What the rows so far would have written.
pub(crate) struct Ledger {
    rules: Rules,
    /// What later rows may refer to: columns of the table, and the values that a row gave them.
    parents: HashSet<(Vec<usize>, Vec<String>)>,
    /// The row that has just passed, while the hooks that follow a write run.
    passed: Option<Record>,
    /// How many records would have been made.
    pub created: i64,
}

struct Trial<'a> {
    conn: &'a mut Connection,
    records: &'a Records,
    projects: HashSet<ProjectId>,
    ledger: Ledger,
}

impl Work for Trial<'_> {
    fn conn(&mut self) -> &mut Connection {
        self.conn
    }

    fn require(&mut self, permission: PermissionId, place: Place<'_>) -> Result<()> {
        self.records.caller.require_at(permission, place)
    }

    fn check_project(&mut self, project: &str) -> Result<()> {
        if !self.projects.contains(project) {
            let (records, project) = (self.records, project.into());
            let check = |conn: &mut Connection| projects::check_writable(conn, &records.caller, &project);
            if records.resource().is_local { check(self.conn) } else { records.catalog.store().read(check) }?;
            self.projects.insert(project);
        }
        Ok(())
    }

    fn record(&mut self, _: Entry) -> Result<()> {
        Ok(())
    }

    fn then(&mut self, _: Step) -> Result<()> {
        Ok(())
    }

    fn trial(&mut self) -> Option<(&mut Connection, &mut Ledger)> {
        Some((self.conn, &mut self.ledger))
    }
}

fn texts(columns: &[usize], values: &[Value]) -> Vec<String> {
    columns.iter().map(|column| values::plain(&values[*column]).into_owned()).collect()
}

/// Runs `work` in a transaction or a savepoint that is rolled back, on the connection that `holder` has.
pub(super) fn undone<H: ?Sized, T>(
    holder: &mut H,
    conn: impl Fn(&mut H) -> &mut Connection,
    work: impl FnOnce(&mut H) -> T,
) -> Result<T> {
    Transactions::begin_transaction(conn(holder))?;
    let value = work(holder);
    Transactions::rollback_transaction(conn(holder))?;
    Ok(value)
}

impl Records {
    /// Runs `write` with its statements left out. No transaction spans it: even one that only reads would keep
    /// writers from an SQLite file that has no write-ahead log.
    pub(crate) fn try_out<T>(&self, write: impl FnOnce(&mut dyn Work) -> Result<T>) -> Result<T> {
        self.resource().database.read(|conn| {
            let rules = Rules::read(conn, self.resource())?;
            let ledger = Ledger { rules, parents: HashSet::new(), passed: None, created: 0 };
            write(&mut Trial { conn, records: self, projects: HashSet::new(), ledger })
        })
    }

    /// Creates a record, or updates one that has been claimed. In a trial, what hooks write is undone at once.
    pub(crate) fn save_row(
        &self,
        work: &mut dyn Work,
        before: Option<&Record>,
        fields: &[(String, Given)],
    ) -> Result<Record> {
        let save = |work: &mut dyn Work| match before {
            Some(before) => self.amend(work, before, fields),
            None => self.insert(work, fields),
        };
        let resource = self.resource();
        if work.trial().is_none() || (resource.before_write.is_empty() && resource.after_write.is_empty()) {
            return save(work);
        }
        let saved = undone(work, |work| work.conn(), |work| save(work))?;
        match (saved, work.trial().and_then(|(_, ledger)| ledger.passed.take())) {
            // A hook that follows a write may need the row to be there, as to refer to it.
            (Err(error), Some(passed))
                if matches!(error.kind(), ErrorKind::Internal | ErrorKind::NotFound) =>
            {
                tracing::debug!(%error, "a hook could not be tried");
                Ok(passed)
            }
            (saved, _) => saved,
        }
    }

    /// Whether the fields would change nothing in a record that the caller may view and update.
    pub(crate) fn pass_over(
        &self,
        work: &mut dyn Work,
        record: &Record,
        fields: &[(String, Given)],
    ) -> Result<bool> {
        let mut draft = Draft::of(record);
        let may = [Operation::View, Operation::Update].iter().all(|operation| self.may(*operation, record));
        if !may || !self.assign(&mut draft, Some(record), fields).is_empty() || !draft.set.is_empty() {
            return Ok(false);
        }
        work.require(self.resource().permission(Operation::Update), self.place(record))?;
        self.check_not_archived(work, record).map(|()| true)
    }

    /// As [`lock`](Self::lock), which a trial does without.
    pub(super) fn hold(
        &self,
        work: &mut dyn Work,
        permission: PermissionId,
        key: &[Value],
    ) -> Result<Option<Record>> {
        if work.trial().is_none() {
            return self.lock(work.conn(), permission, key);
        }
        self.first(work.conn(), &self.select_for(permission, key))
    }

    /// In a trial, the record that writing the draft would give, or the refusal that it would meet.
    pub(super) fn tried(
        &self,
        work: &mut dyn Work,
        before: Option<&Record>,
        draft: &Draft,
    ) -> Option<Result<Record>> {
        let (conn, ledger) = work.trial()?;
        Some(ledger.rules.check(self, conn, before, draft).and_then(|()| {
            let resource = self.resource();
            for reference in resource.references.iter().filter(|reference| reference.resource == self.index) {
                ledger.parents.insert((reference.targets.clone(), texts(&reference.targets, &draft.values)));
            }
            ledger.created += i64::from(before.is_none());
            Ok(ledger.passed.insert(resource.record(draft.values.clone())?).clone())
        }))
    }

    /// In a trial, whether an earlier row would have made what the values refer to.
    pub(super) fn has_tried_parent(
        &self,
        work: &mut dyn Work,
        reference: &Reference,
        values: &[Value],
    ) -> Result<bool> {
        let Some((conn, ledger)) = work.trial().filter(|_| reference.resource == self.index) else {
            return Ok(false);
        };
        let has = |texts| ledger.parents.contains(&(reference.targets.clone(), texts));
        if has(texts(&reference.columns, values)) {
            return Ok(true);
        }
        // A row that left its key to the database most likely gets the next number.
        let (&[column], &[target]) = (&reference.columns[..], &reference.targets[..]) else {
            return Ok(false);
        };
        let Some(asked) = values[column].as_i64().filter(|_| has(vec![String::new()])) else {
            return Ok(false);
        };
        let mut sql = Sql::new("SELECT CAST(coalesce(max(");
        sql.push(&self.resource().column(target).sql)
            .push("), 0) AS TEXT) FROM ")
            .push(&self.resource().shape.sql);
        let last = sql.rows(conn)?.iter().flatten().find_map(|last| last.as_str()?.parse::<i64>().ok());
        Ok(last.is_some_and(|last| (1..=ledger.created).contains(&asked.saturating_sub(last))))
    }
}
