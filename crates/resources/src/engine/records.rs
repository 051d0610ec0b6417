use std::sync::Arc;

use serde::Serialize;
use wardroom_store::{Error, ErrorKind, Page, Result};
use wardroom_teams::{Caller, Teams};

use super::{Outcome, Query, Record, given};
use crate::{Catalog, SCHEMA_CHANGED};

/// Where the latest catalog comes from, with the teams whose permissions are numbered as its are.
pub trait Catalogs: Send + Sync {
    /// The latest, for somebody who is about to use it.
    fn latest(&self) -> (Catalog, Teams);
    /// Loads the catalog anew unless it `holds`, and gives the latest.
    fn renewed(&self, holds: &dyn Fn(&Catalog) -> Result<bool>) -> (Catalog, Teams);
}

/// One resource as one caller has it. Their team, scope and field permissions bind whatever it reads, and each write
/// is validated, passes the hooks and is audited in their name, in a transaction of its own.
///
/// Its methods block. They must not be called inside a transaction: a hook or an action uses its
/// [`Change`](crate::Change). A write checks the caller's access anew; a read goes by what it was when they
/// were found, so keep it no longer than a request or a job.
///
/// Fields and inputs are `json!({…})`, a struct, a map or pairs, with values as the JSON API takes them. `()` is none.
#[derive(Clone)]
pub struct Records {
    catalogs: Arc<dyn Catalogs>,
    name: String,
    caller: Caller,
}

/// The resource of that name, as the caller has it. One that is absent or another team's is not found.
pub fn open(catalogs: Arc<dyn Catalogs>, caller: &Caller, name: &str) -> Result<Records> {
    let records = Records { catalogs, name: name.to_owned(), caller: caller.clone() };
    records.attempt(|_| Ok(()))?;
    Ok(records)
}

impl Records {
    /// One page of the records that the caller may list. Give its `next` to [`Query::after`] for the one that follows.
    pub fn list(&self, query: Query) -> Result<Page<Record>> {
        self.attempt(|records| query.list(records, None))
    }

    /// How many of the records that the caller may list meet the query.
    pub fn count(&self, query: Query) -> Result<u64> {
        self.attempt(|records| query.count(records, None))
    }

    /// The record with that id. One that is absent, another team's or outside the caller's scope is not found.
    pub fn get(&self, id: impl ToString) -> Result<Record> {
        self.attempt(|records| Record::read(records, &records.get(&id.to_string())?))
    }

    /// Makes a record.
    pub fn create(&self, fields: impl Serialize) -> Result<Record> {
        let fields = given(fields)?;
        self.write(|records| Record::written(records, &records.create(fields.clone())?))
    }

    /// Changes those fields, and leaves the others.
    pub fn update(&self, id: impl ToString, fields: impl Serialize) -> Result<Record> {
        self.update_at(&id.to_string(), None, fields)
    }

    /// As [`update`](Self::update), but refused as stale (412) unless the record is still at that
    /// [version](Record::version).
    pub fn update_if_match(
        &self,
        id: impl ToString,
        version: &str,
        fields: impl Serialize,
    ) -> Result<Record> {
        self.update_at(&id.to_string(), Some(vec![version.to_owned()]), fields)
    }

    /// Deletes a record with what the database takes along, or marks it if the table deletes softly.
    pub fn delete(&self, id: impl ToString) -> Result<()> {
        self.delete_many([id]).map(drop)
    }

    /// Deletes from 1 to 1,000 records, all or none, and says how many they were.
    pub fn delete_many(&self, ids: impl IntoIterator<Item = impl ToString>) -> Result<usize> {
        let ids: Vec<_> = ids.into_iter().map(|id| id.to_string()).collect();
        self.write(|records| records.delete(&ids, None))
    }

    /// Runs an action on a record. Its name is without the resource's: `refund` for `invoices:refund`.
    pub fn run(&self, action: &str, id: impl ToString, input: impl Serialize) -> Result<Outcome> {
        let input = given(input)?;
        self.write(|records| {
            let (record, answer) = records.act(action, &id.to_string(), &input, None)?;
            Outcome::new(records, &[record], answer)
        })
    }

    /// Runs a [bulk](crate::Action::bulk) action on from 1 to 1,000 records, all or none.
    pub fn run_many(
        &self,
        action: &str,
        ids: impl IntoIterator<Item = impl ToString>,
        input: impl Serialize,
    ) -> Result<Outcome> {
        let (ids, input): (Vec<_>, _) = (ids.into_iter().map(|id| id.to_string()).collect(), given(input)?);
        self.write(|records| {
            let (changed, answer) = records.act_on_all(action, &ids, &input)?;
            Outcome::new(records, &changed, answer)
        })
    }

    fn update_at(&self, id: &str, versions: Option<Vec<String>>, fields: impl Serialize) -> Result<Record> {
        let fields = given(fields)?;
        self.write(|records| Record::written(records, &records.update(id, fields.clone(), versions.clone())?))
    }

    /// A table that was empty may by now show how its application spells values.
    fn write<T>(&self, write: impl Fn(&crate::Records) -> Result<T>) -> Result<T> {
        if self.catalogs.latest().0.has_more_to_learn(&self.name)? {
            self.catalogs.renewed(&|catalog| Ok(!catalog.has_more_to_learn(&self.name)?));
        }
        self.attempt(write)
    }

    /// Runs `work`, which does all or nothing, and once more if a changed schema may be why it failed.
    fn attempt<T>(&self, work: impl Fn(&crate::Records) -> Result<T>) -> Result<T> {
        let with = |catalog: &Catalog, teams: &Teams| {
            work(&catalog.open(&self.name, teams.renew(&self.caller)?.as_ref())?)
        };
        let (catalog, teams) = self.catalogs.latest();
        match with(&catalog, &teams) {
            Err(error) if may_be_stale(&error) => match self.catalogs.renewed(&Catalog::is_current) {
                (renewed, _) if renewed.is(&catalog) => Err(error),
                (renewed, teams) => with(&renewed, &teams),
            },
            outcome => outcome,
        }
    }
}

fn may_be_stale(error: &Error) -> bool {
    use ErrorKind::{Conflict, Internal, Invalid, NotFound};
    matches!(error.kind(), Conflict | Internal | Invalid | NotFound) || error.code() == SCHEMA_CHANGED
}
