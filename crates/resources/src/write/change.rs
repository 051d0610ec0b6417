use std::collections::BTreeSet;

use wardroom_rbac::did_you_mean;
use wardroom_store::dynamic::Value;
use wardroom_store::{Connection, Error, Result, Text, Tx};
use wardroom_teams::Caller;

use super::Work;
use crate::config::Hook;
use crate::engine::{Answer, check_answer};
use crate::{Field, Given, Operation, Record, Records, values};

/// A row on its way to being written.
#[derive(Clone)]
pub(crate) struct Draft {
    pub values: Vec<Value>,
    /// The columns to write.
    pub set: BTreeSet<usize>,
}

impl Draft {
    pub fn blank(width: usize) -> Self {
        Self { values: vec![Value::Null; width], set: BTreeSet::new() }
    }

    pub fn of(record: &Record) -> Self {
        Self { values: record.values.clone(), set: BTreeSet::new() }
    }

    pub fn columns(&self) -> Vec<usize> {
        self.set.iter().copied().collect()
    }

    pub fn put(&mut self, column: usize, value: Value) {
        self.values[column] = value;
        self.set.insert(column);
    }
}

/// One record being written, as a hook or an action has it. It reaches hidden and read-only columns too.
///
/// Naming a column or an input that does not exist is an error, which undoes the write.
pub struct Change<'a> {
    pub(super) records: &'a Records,
    pub(super) work: &'a mut dyn Work,
    pub(super) operation: Operation,
    pub(super) before: Option<&'a Record>,
    pub(super) draft: &'a mut Draft,
    /// The record as it was saved, once it has been.
    pub(super) saved: Option<&'a Record>,
    pub(super) inputs: (&'a [Field], &'a [Value]),
    pub(super) idempotency_key: Option<&'a str>,
    pub(super) progress: Progress<'a>,
}

/// What the hooks or the action have done so far, beyond setting columns.
#[derive(Default)]
pub(super) struct Progress<'a> {
    /// The ids of the records that the action is run on. A hook has none.
    pub selection: &'a [String],
    pub answer: Answer,
    /// Why a write to another record failed.
    pub failure: Option<String>,
    pub new_projects: Vec<String>,
    /// Whether a hook wanted to write another record while a trial had left this one out.
    pub needs_row: bool,
}

impl Change<'_> {
    pub(super) fn run_hooks(mut self, hooks: &[Hook]) -> Result<()> {
        if !hooks.is_empty() && self.lacks_its_row() { self.run_after_trial(hooks) } else { self.call(hooks) }
    }

    pub(super) fn call(&mut self, hooks: &[Hook]) -> Result<()> {
        hooks.iter().try_for_each(|hook| {
            hook(self)?;
            self.progress.failure.take().map_or(Ok(()), |failure| {
                Err(Error::internal(format!("a hook or action went on after a write had failed: {failure}")))
            })
        })
    }

    /// [`Create`](Operation::Create), [`Update`](Operation::Update) or [`Delete`](Operation::Delete).
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// Who is writing.
    pub fn caller(&self) -> &Caller {
        &self.records.caller
    }

    /// The record's id. A new record has none until it is saved.
    pub fn id(&self) -> Option<&str> {
        self.saved.or(self.before).map(Record::id)
    }

    /// For an action that was asked for and approved, the request's id. Give it to whatever the action calls.
    pub fn idempotency_key(&self) -> Option<&str> {
        self.idempotency_key
    }

    /// The record's project. A new record has none until it is saved.
    pub fn project(&self) -> Option<&str> {
        self.saved.or(self.before)?.project()
    }

    /// What the column will hold. Before a create, one that is left to its default is `NULL`.
    pub fn get(&self, column: &str) -> Result<&Value> {
        let values = self.saved.map_or(&self.draft.values, |saved| &saved.values);
        Ok(&values[find(&self.records.resource().fields, column)?.index])
    }

    /// What the column held; `NULL` for a new record.
    pub fn old(&self, column: &str) -> Result<&Value> {
        let index = find(&self.records.resource().fields, column)?.index;
        Ok(self.before.map_or(&Value::Null, |before| &before.values[index]))
    }

    /// Whether the column is being given another value.
    pub fn changes(&self, column: &str) -> Result<bool> {
        Ok(self.get(column)? != self.old(column)?)
    }

    /// Sets a column, before the write. Text is read by the column's type, as a form's would be.
    pub fn set(&mut self, column: &str, value: impl Into<Value>) -> Result<()> {
        let resource = self.records.resource();
        let field = find(&resource.fields, column)?;
        let is_fixed = resource.team_column() == Some(field.index) || (field.is_key && self.before.is_some());
        if is_fixed || self.saved.is_some() || self.operation == Operation::Delete {
            return Err(Error::internal(format!("`{column}` of {} cannot be set here", resource.name)));
        }
        let value = match value.into() {
            Value::Text(text) => values::parse(&field.column, &Given::Text(text))
                .map_err(|problem| Error::invalid_field(column, problem))?,
            value => value,
        };
        self.draft.put(field.index, value);
        Ok(())
    }

    /// What was given for one of the action's inputs.
    pub fn input(&self, name: &str) -> Result<&Value> {
        Ok(&self.inputs.1[find(self.inputs.0, name)?.index])
    }

    /// The error that refuses the write because of one column or input. A form shows the problem at that field.
    pub fn invalid(&self, field: &str, problem: impl Into<Text>) -> Error {
        match find(self.inputs.0, field).or_else(|_| find(&self.records.resource().fields, field)) {
            Ok(_) => Error::invalid_field(field, problem.into()),
            Err(misspelt) => misspelt,
        }
    }

    /// The ids of all the records that the action is being run on, in that order. A hook has none.
    pub fn selection(&self) -> &[String] {
        self.progress.selection
    }

    /// Has the action answer with a message, a redirect or a download, if the change is committed.
    ///
    /// In a bulk action the last answer stands, and only one record may give a download: make it of the whole
    /// [selection](Self::selection). A hook cannot answer.
    pub fn answer(&mut self, answer: Answer) -> Result<()> {
        if self.progress.selection.is_empty() {
            return Err(Error::internal("only an action can answer, and not a hook"));
        }
        // Now, while the change can still be undone.
        check_answer(&answer).map(|()| self.progress.answer = answer)
    }

    /// The table's connection, inside the write's transaction. What is written through it is not audited.
    pub fn conn(&mut self) -> &mut Connection {
        self.work.conn()
    }

    /// Runs `step` in the transaction that audits this write, in Wardroom's own database: to queue a job, say.
    pub fn then(
        &mut self,
        step: impl FnOnce(&mut Tx<'_>, &Caller) -> Result<()> + Send + 'static,
    ) -> Result<()> {
        self.work.then(Box::new(step))
    }
}

pub(super) fn find<'a>(fields: &'a [Field], name: &str) -> Result<&'a Field> {
    fields.iter().find(|field| field.name() == name).ok_or_else(|| {
        Error::internal(format!(
            "a hook or action names `{name}`, which is not there.{}",
            did_you_mean(name, fields.iter().map(Field::name))
        ))
    })
}
