//! Writing. Forms, JSON, imports and actions all pass through [`Records::insert`], [`Records::amend`] and
//! [`Records::remove`], which check, change and audit.

mod action;
mod assign;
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
pub use change::Change;
pub use condition::Candidate;
pub use delete::Consequence;
pub use freshness::SCHEMA_CHANGED;
pub(crate) use soft_delete::{RESTORE, restore};
use wardroom_store::{Error, Result};
pub(crate) use work::Work;

use crate::{Given, Operation, Record, Records};

/// Values by field name, as a caller sent them.
pub type Fields = Vec<(String, Given)>;

impl Records {
    /// Makes a record.
    pub fn create(&self, fields: Fields) -> Result<Record> {
        self.require(Operation::Create)?;
        self.transact(move |records, work| {
            let record = records.insert(work, &fields)?;
            records.check_room(work).map(|()| record)
        })
    }

    /// Writes those of the fields that differ. With `versions`, the record must still be at one of them.
    pub fn update(&self, id: &str, fields: Fields, versions: Option<Vec<String>>) -> Result<Record> {
        self.require(Operation::Update)?;
        let key = self.key(id)?;
        self.transact(move |records, work| {
            let before = records.claim(work, records.resource().permission(Operation::Update), &key)?;
            records.check_version(&before, versions.as_deref())?;
            records.amend(work, &before, &fields)
        })
    }

    fn check_version(&self, record: &Record, versions: Option<&[String]>) -> Result<()> {
        match versions {
            Some(versions) if !versions.contains(&self.show_written(record).version()) => Err(Error::stale()),
            _ => Ok(()),
        }
    }
}
