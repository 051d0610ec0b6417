use wardroom_rbac::PermissionId;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Dialect, Error, Result};

use crate::obstacle::Obstacle;
use crate::{Operation, Record, Records, values};

impl Records {
    /// The record with that id, if the caller may view it.
    pub fn get(&self, id: &str) -> Result<Record> {
        self.get_on(None, id)
    }

    /// The record with that id, if the caller may do this to it: for the form or question that comes first.
    pub fn get_for(&self, operation: Operation, id: &str) -> Result<Record> {
        self.require(operation)?;
        self.reach(self.resource().permission(operation), id)
    }

    /// The record with that id, if the caller may run that action on it.
    pub fn get_for_verb(&self, verb: &str, id: &str) -> Result<Record> {
        self.reach(self.verb(verb)?.permission, id)
    }

    fn reach(&self, permission: PermissionId, id: &str) -> Result<Record> {
        let sql = self.select_for(permission, &self.key(id)?);
        let record =
            self.resource().database.read(|conn| self.first(conn, &sql))?.ok_or_else(Error::not_found)?;
        self.caller.require_at(permission, self.place(&record))?;
        Ok(record)
    }

    /// Loads a record that is about to be written, and holds it until the transaction ends.
    pub(crate) fn lock(
        &self,
        conn: &mut Connection,
        permission: PermissionId,
        key: &[Value],
    ) -> Result<Option<Record>> {
        let mut sql = self.select_for(permission, key);
        self.push_lock(&mut sql, permission == self.resource().permission(Operation::Delete));
        match self.first(conn, &sql)? {
            // A policy may show a row and not let it be changed.
            None if self.resource().has_row_security()
                && self.first(conn, &self.select_for(permission, key))?.is_some() =>
            {
                Err(Obstacle::RowSecurity.error())
            }
            found => Ok(found),
        }
    }

    /// Unless it `bars_referring`, the application may go on making rows that refer to the locked one.
    pub(crate) fn push_lock(&self, sql: &mut Sql, bars_referring: bool) {
        // PostgreSQL locks a row only for one who may update it.
        if self.resource().database.dialect() == Dialect::Postgres && self.resource().takes(Operation::Update)
        {
            sql.push(if bars_referring { " FOR UPDATE" } else { " FOR NO KEY UPDATE" });
        }
    }

    /// A record that the caller can see is found even where the permission is missing, so that they get 403, not 404.
    pub(crate) fn select_for(&self, permission: PermissionId, key: &[Value]) -> Sql {
        let mut sql = self.select(&[permission, self.resource().permission(Operation::View)]);
        self.push_key(&mut sql, key);
        sql
    }

    /// The team's record with that key, whatever the caller's scope: for checks and audit entries, never to show.
    pub(crate) fn find_in_team(&self, conn: &mut Connection, key: &[Value]) -> Result<Option<Record>> {
        let mut sql = Sql::new(&self.resource().select);
        self.push_team(&mut sql);
        self.push_key(&mut sql, key);
        self.first(conn, &sql)
    }

    pub(crate) fn first(&self, conn: &mut Connection, sql: &Sql) -> Result<Option<Record>> {
        Ok(self.load(conn, sql, Error::not_found)?.into_iter().next())
    }

    pub(crate) fn key(&self, id: &str) -> Result<Vec<Value>> {
        let resource = self.resource();
        values::id::decode(id, resource.key.iter().map(|index| resource.column(*index)))
            .ok_or_else(Error::not_found)
    }

    pub(crate) fn push_key(&self, sql: &mut Sql, key: &[Value]) {
        self.push_equal(sql, &self.resource().key, key);
    }

    /// Appends, each after `AND`, the conditions that the columns hold the values.
    pub(crate) fn push_equal<'a>(
        &self,
        sql: &mut Sql,
        columns: &[usize],
        values: impl IntoIterator<Item = &'a Value>,
    ) {
        for (index, value) in columns.iter().zip(values) {
            self.resource().column(*index).push_is(sql.push(" AND "), value);
        }
    }
}
