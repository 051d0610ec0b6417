//! Other records, from a hook or an action.

use serde::Serialize;
use wardroom_rbac::did_you_mean;
use wardroom_store::{Connection, Error, ErrorKind, Page, Result, Text};

use super::nested::Nested;
use super::{Change, Work};
use crate::engine::{Outcome, Query, Record, given};
use crate::{Operation, Records, Resource};

/// How many writes may lie one within another. Hooks that call each other for ever end here.
const DEEPEST: usize = 16;

/// Records of any resource, as the [caller](Self::caller) and in this change. Their scope, validation, hooks and audit
/// apply as on a page. Reads see what the change has written so far.
///
/// A write that fails undoes the whole change, even if its error is ignored. So does one to a resource in another
/// database, which can only be read.
impl Change<'_> {
    /// The record with that id, if the caller may view it.
    pub fn find(&mut self, resource: &str, id: impl ToString) -> Result<Record> {
        let records = self.open(resource)?;
        Record::read(&records, &records.get_on(self.conn_for(&records), &id.to_string())?)
    }

    /// One page of the records that the caller may list.
    pub fn list(&mut self, resource: &str, query: Query) -> Result<Page<Record>> {
        let records = self.open(resource)?;
        query.list(&records, self.conn_for(&records))
    }

    /// How many of the records that the caller may list meet the query.
    pub fn count(&mut self, resource: &str, query: Query) -> Result<u64> {
        let records = self.open(resource)?;
        query.count(&records, self.conn_for(&records))
    }

    /// Makes a record. The fields are `json!({…})`, a struct, a map or pairs.
    pub fn create(&mut self, resource: &str, fields: impl Serialize) -> Result<Record> {
        let (record, project) = self.write(resource, |records, work| {
            let record = records.create_within(work, &given(fields)?)?;
            let project = record.project().filter(|_| records.resource().is_projects).map(str::to_owned);
            Ok((Record::written(records, &record)?, project))
        })?;
        self.progress.new_projects.extend(project);
        Ok(record)
    }

    /// Changes those fields of a record. For this change's own record, before it is saved, use [`set`](Self::set).
    pub fn update(&mut self, resource: &str, id: impl ToString, fields: impl Serialize) -> Result<Record> {
        self.write(resource, |records, work| {
            records.require(Operation::Update)?;
            let key = records.key(&id.to_string())?;
            Record::written(records, &records.update_within(work, &key, &given(fields)?, None)?)
        })
    }

    /// Deletes a record with what the database takes along, or marks it if the table deletes softly.
    pub fn delete(&mut self, resource: &str, id: impl ToString) -> Result<()> {
        self.write(resource, |records, work| {
            records.require(Operation::Delete)?;
            records.delete_within(work, &[records.key(&id.to_string())?], None)
        })
    }

    /// Runs an action on a record. Its answer is returned, and goes no further by itself.
    pub fn run(
        &mut self,
        resource: &str,
        action: &str,
        id: impl ToString,
        input: impl Serialize,
    ) -> Result<Outcome> {
        self.write(resource, |records, work| {
            let (changed, answer) = records.act_within(work, action, &id.to_string(), &given(input)?)?;
            Outcome::new(records, &changed, answer)
        })
    }

    fn open(&self, name: &str) -> Result<Records> {
        let catalog = &self.records.catalog;
        // A 404 would be taken for one about the record that is being written.
        catalog.open(name, self.caller()).map_err(|_| {
            let hint = did_you_mean(name, catalog.iter().map(Resource::name).filter(|other| *other != name));
            Error::internal(format!(
                "a hook or action names the resource `{name}`, which the team lacks.{hint}"
            ))
        })
    }

    fn shares_database_with(&self, other: &Records) -> bool {
        other.resource().is_local == self.records.resource().is_local
    }

    fn conn_for(&mut self, other: &Records) -> Option<&mut Connection> {
        self.shares_database_with(other).then(|| self.work.conn())
    }

    /// What a failed write has done so far cannot be taken back by itself, so the failure is remembered.
    fn write<T>(
        &mut self,
        resource: &str,
        write: impl FnOnce(&Records, &mut dyn Work) -> Result<T>,
    ) -> Result<T> {
        let written = self.open(resource).and_then(|records| self.write_to(&records, write));
        written.inspect_err(|error| _ = self.progress.failure.get_or_insert_with(|| error.to_string()))
    }

    fn write_to<T>(
        &mut self,
        other: &Records,
        write: impl FnOnce(&Records, &mut dyn Work) -> Result<T>,
    ) -> Result<T> {
        let own = self.records.resource();
        if !self.shares_database_with(other) {
            return Err(Error::conflict("other_database")
                .arg("resource", &own.label)
                .arg("other", &other.resource().label));
        }
        if self.work.depth() >= DEEPEST {
            return Err(Error::conflict("change_too_deep").count("max", DEEPEST));
        }
        if self.lacks_its_row() {
            self.progress.needs_row = true;
            return Err(Error::internal("a preview has not written the record yet"));
        }
        let mut new_projects = self.progress.new_projects.clone();
        if own.is_projects && self.operation == Operation::Create {
            new_projects.extend(self.project().map(str::to_owned));
        }
        other.check_is_understood()?;
        let written = write(other, &mut Nested { outer: self.work, new_projects: &new_projects });
        let value = written.map_err(|error| self.attribute(other.resource(), error))?;
        other.check_table_is_current(self.work.conn()).map(|()| value)
    }

    /// Names another record's fields `resource.field`, or a form would show their problems at its own fields of the
    /// same names. One that is named as an input of the action is taken to have come from there.
    fn attribute(&self, other: &Resource, error: Error) -> Error {
        let stays = |name: &str| name.contains('.') || self.inputs.0.iter().any(|input| input.name() == name);
        let foreign: Vec<_> =
            error.fields().iter().map(|(name, _)| name.as_str()).filter(|name| !stays(name)).collect();
        if foreign.is_empty() || error.code() == "referred_to" {
            return error;
        }
        let message =
            match error.kind() == ErrorKind::Invalid && error.message() == Error::invalid().message() {
                true => Text::id("data-other-refused")
                    .arg("resource", &other.label)
                    .arg("fields", foreign.join(", ")),
                false => error.message().clone(),
            };
        error.fields().iter().fold(
            Error::new(error.kind(), error.code()).saying(message),
            |named, (name, problem)| {
                named.field(
                    if stays(name) { name.clone() } else { format!("{}.{name}", other.name) },
                    problem.clone(),
                )
            },
        )
    }
}
