//! Writing. Forms, JSON, imports and actions all pass through [`Records::insert`], [`Records::amend`] and
//! [`Records::remove`], which check, change and audit.

mod action;
mod assign;
mod cascade;
mod change;
mod condition;
mod dangling;
mod delete;
mod entry;
mod fill;
mod followers;
mod freshness;
mod nested;
mod others;
mod redirect;
mod refusal;
mod remote;
mod room;
mod save;
mod soft_delete;
mod statement;
mod trial;
mod unoffered;
mod work;

pub(crate) use assign::refuse;
pub use cascade::Consequence;
pub use change::Change;
pub use condition::Candidate;
pub use freshness::SCHEMA_CHANGED;
pub(crate) use soft_delete::{RESTORE, restore};
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result};
pub(crate) use work::Work;

use crate::{Given, Operation, Record, Records};

/// Values by field name, as a caller sent them.
pub type Fields = Vec<(String, Given)>;

impl Records {
    /// Makes a record.
    pub fn create(&self, fields: Fields) -> Result<Record> {
        self.require(Operation::Create)?;
        self.transact(move |records, work| records.create_within(work, &fields))
    }

    fn create_within(&self, work: &mut dyn Work, fields: &Fields) -> Result<Record> {
        let record = self.insert(work, fields)?;
        self.check_room(work).map(|()| record)
    }

    /// Writes those of the fields that differ. With `versions`, the record must still be at one of them.
    pub fn update(&self, id: &str, fields: Fields, versions: Option<Vec<String>>) -> Result<Record> {
        self.require(Operation::Update)?;
        let key = self.key(id)?;
        self.transact(move |records, work| records.update_within(work, &key, &fields, versions.as_deref()))
    }

    fn update_within(
        &self,
        work: &mut dyn Work,
        key: &[Value],
        fields: &Fields,
        versions: Option<&[String]>,
    ) -> Result<Record> {
        let before = self.claim(work, self.resource().permission(Operation::Update), key)?;
        self.check_version(&before, versions)?;
        self.amend(work, &before, fields)
    }

    fn check_version(&self, record: &Record, versions: Option<&[String]>) -> Result<()> {
        match versions {
            Some(versions) if !versions.contains(&self.show_written(record).version()) => Err(Error::stale()),
            _ => Ok(()),
        }
    }
}
