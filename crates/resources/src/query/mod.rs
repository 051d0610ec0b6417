//! Reading. Every statement starts from [`Records::select`], or names its reason not to.

mod compare;
mod filling;
mod filter;
mod held;
mod keyset;
mod list;
mod one;
mod related;
mod scope;
mod search;

pub(crate) use compare::push_is_live;
use diesel::result::Error as DieselError;
pub use filter::{Comparison, Deleted, Filter, ListQuery, Sort};
pub(crate) use list::push_limit;
pub use related::{Children, Choice};
use wardroom_rbac::PermissionId;
use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Error, Result};

use crate::{Record, Records};

impl Records {
    /// Selects the team's records that one of the permissions reaches. Conditions follow with `AND`.
    pub(crate) fn select(&self, permissions: &[PermissionId]) -> Sql {
        let mut sql = Sql::new(&self.resource().select);
        self.push_scope(&mut sql, permissions);
        sql
    }

    /// Runs a select. `unreadable` is the answer if PostgreSQL cannot read a bound value as its type.
    pub(crate) fn load(
        &self,
        conn: &mut Connection,
        sql: &Sql,
        unreadable: fn() -> Error,
    ) -> Result<Vec<Record>> {
        let rows = sql.rows(conn).map_err(|error| self.or_unreadable(error, unreadable))?;
        rows.into_iter().map(|row| self.resource().record(row)).collect()
    }

    fn or_unreadable(&self, error: DieselError, unreadable: fn() -> Error) -> Error {
        match self.failed_policy(&error) {
            Some(failure) => failure,
            None if is_of_class(&error, &["22"]) => unreadable(),
            None => error.into(),
        }
    }

    /// A policy may read a setting that only the application's sessions have, and find it missing or empty.
    pub(crate) fn failed_policy(&self, error: &DieselError) -> Option<Error> {
        let is_empty = is_of_class(error, &["22P02"]) && error.to_string().ends_with("\"\"");
        let is_policys = self.resource().has_row_security() && (is_empty || is_of_class(error, &["42704"]));
        is_policys.then(|| Error::conflict("row_security").caused_by(error))
    }
}

/// Whether PostgreSQL gave the error an SQLSTATE that starts with one of these.
pub(crate) fn is_of_class(error: &DieselError, classes: &[&str]) -> bool {
    let DieselError::DatabaseError(_, info) = error else { return false };
    info.sqlstate().is_some_and(|state| classes.iter().any(|class| state.as_str().starts_with(class)))
}
