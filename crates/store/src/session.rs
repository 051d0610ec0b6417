//! What each use of a connection must set up.

use std::cell::Cell;

use crate::time_limit::TimeLimit;
use crate::{Connection, Result};

pub(crate) struct Session {
    pub limit: TimeLimit,
    /// SQL that each transaction starts with, since a pooler shares the session out.
    pub setup: String,
    is_shortened: Cell<bool>,
}

impl Session {
    pub fn new(limit: TimeLimit, setup: String) -> Self {
        Self { limit, setup, is_shortened: Cell::new(false) }
    }

    pub fn writing<T>(
        &self,
        conn: &mut Connection,
        more: &str,
        work: impl FnOnce(&mut Connection) -> Result<T>,
    ) -> Result<T> {
        conn.writing_with(&[self.setup.as_str(), more, &self.limit.setup()].concat(), work)
    }

    pub fn reading<T>(
        &self,
        conn: &mut Connection,
        more: &str,
        work: impl FnOnce(&mut Connection) -> Result<T>,
    ) -> Result<T> {
        match self.setup.is_empty() && more.is_empty() && !self.limit.needs_transaction() {
            true => self.limit.reading(conn, &self.is_shortened, work),
            false => self.writing(conn, more, work),
        }
    }
}
