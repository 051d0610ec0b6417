//! Fills a page until it has its rows or its bytes.

use diesel::result::Error as DieselError;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Error, Page, PageRequest, Result};

use crate::{Record, Records};

pub(super) struct Filling<'a> {
    records: &'a Records,
    request: &'a PageRequest,
    rows: Vec<Vec<Value>>,
    bytes: usize,
    /// Whether a row has been seen that does not fit.
    is_full: bool,
}

enum Stop {
    Full,
    Failed(DieselError),
}

impl From<DieselError> for Stop {
    fn from(error: DieselError) -> Self {
        Self::Failed(error)
    }
}

fn bytes(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len(),
        Value::Blob(bytes) => bytes.len(),
        _ => 0,
    }
}

impl<'a> Filling<'a> {
    pub fn new(records: &'a Records, request: &'a PageRequest) -> Self {
        Self { records, request, rows: Vec::new(), bytes: 0, is_full: false }
    }

    /// How many more rows to ask for, if any.
    pub fn wanted(&self) -> Option<i64> {
        (!self.is_full).then(|| self.request.rows() - self.rows.len() as i64)
    }

    /// The first row always fits, or paging could not get past it.
    pub fn read(&mut self, conn: &mut Connection, sql: &Sql, unreadable: fn() -> Error) -> Result<()> {
        let most = self.records.caller.teams().store().limits().page_megabytes << 20;
        let outcome = sql.each_row(conn, |row| {
            self.bytes += row.iter().map(bytes).sum::<usize>();
            self.is_full =
                self.rows.len() == self.request.limit || (self.bytes > most && !self.rows.is_empty());
            if self.is_full {
                return Err(Stop::Full);
            }
            self.rows.push(row);
            Ok(())
        });
        match outcome {
            Ok(()) | Err(Stop::Full) => Ok(()),
            Err(Stop::Failed(error)) => Err(self.records.or_unreadable(error, unreadable)),
        }
    }

    /// `cursor` is given the last record, and how many there are.
    pub fn page(self, cursor: impl FnOnce(&Record, usize) -> String) -> Result<Page<Record>> {
        let items: Vec<_> =
            self.rows.into_iter().map(|row| self.records.resource().record(row)).collect::<Result<_>>()?;
        Ok(Page { next: items.last().filter(|_| self.is_full).map(|last| cursor(last, items.len())), items })
    }
}
