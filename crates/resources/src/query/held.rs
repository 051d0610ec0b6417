//! Reads that may be part of a write, and must then see what it has written so far.

use diesel::Connection as _;
use wardroom_store::{Connection, Database, Dialect, Error, Page, PageRequest, Result};

use crate::{ListQuery, Operation, Record, Records};

/// The connection that a write holds, or else one of the pool's.
pub(super) struct Reader<'a> {
    database: &'a Database,
    held: Option<&'a mut Connection>,
}

impl Reader<'_> {
    pub fn read<T>(self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        match self.held {
            // PostgreSQL gives up a transaction at any error, such as a value that it cannot read, unless a
            // savepoint takes it.
            Some(conn) if conn.dialect() == Dialect::Postgres => conn.transaction(work),
            Some(conn) => work(conn),
            None => self.database.read(work),
        }
    }
}

impl Records {
    pub(super) fn reader<'a>(&'a self, held: Option<&'a mut Connection>) -> Reader<'a> {
        Reader { database: &self.resource().database, held }
    }

    pub(crate) fn page(
        &self,
        operation: Operation,
        query: &ListQuery,
        request: &PageRequest,
    ) -> Result<Page<Record>> {
        self.page_on(None, operation, query, request)
    }

    /// How many records the list has, counting no further than `cap`.
    pub fn count(&self, query: &ListQuery, cap: Option<u32>) -> Result<u64> {
        self.count_on(None, query, cap)
    }

    /// As [`get`](Self::get), through `held` if there is one.
    pub(crate) fn get_on(&self, held: Option<&mut Connection>, id: &str) -> Result<Record> {
        self.require(Operation::View)?;
        let mut sql = self.select(&[self.resource().permission(Operation::View)]);
        self.push_key(&mut sql, &self.key(id)?);
        self.reader(held).read(|conn| self.first(conn, &sql))?.ok_or_else(Error::not_found)
    }
}
