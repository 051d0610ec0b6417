//! A few values of the columns that there is something to guess about.

use std::collections::HashMap;

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Database, ErrorKind, Result, promptly};

use super::{keys, references, times};
use crate::schema::Shape;
use crate::{Column, Kind};

const ROWS: usize = 40;
/// No time or key is longer.
const LONGEST: usize = 64;
/// After so many tables have kept it waiting, a round of sampling asks no more.
const MOST_WAITS: usize = 2;

/// Whether a table's guesses may have to be made again, with no change to its schema.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Doubt {
    #[default]
    None,
    /// It had no rows, or a column with spellings had no value. This selects a row once that has changed.
    Blank(String),
    /// It was locked or slow. Nothing is written to it until it has answered.
    Unanswered,
}

#[derive(Clone, Default)]
pub(crate) struct Sample {
    /// By column, without `NULL`s.
    values: HashMap<String, Vec<Value>>,
    /// By column, whether its values were found where its name suggests.
    pub(super) refers: HashMap<String, bool>,
    pub(super) doubt: Doubt,
    /// The table's, when it was taken.
    version: String,
}

/// The latest sample of each table, by its name.
pub(crate) type Samples = HashMap<String, Sample>;

impl Sample {
    pub(super) fn of(&self, column: &Column) -> &[Value] {
        self.values.get(&column.name).map_or(&[], Vec::as_slice)
    }
}

fn has_spellings(column: &Column) -> bool {
    !column.is_postgres() && (column.kind == Kind::Boolean || column.kind.has_date())
}

/// One round of questions to a database.
pub(super) struct Sampler<'a> {
    database: &'a Database,
    waits: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(database: &'a Database) -> Self {
        Self { database, waits: 0 }
    }

    /// `None` if the table does not answer promptly. One that is broken has no rows.
    pub fn ask(&mut self, sql: &Sql) -> Result<Option<Vec<Vec<Value>>>> {
        if self.waits == MOST_WAITS {
            return Ok(None);
        }
        match promptly(|| self.database.read(|conn| Ok(sql.rows(conn)?))) {
            Err(error) if error.code() == "query_timeout" => {
                self.waits += 1;
                Ok(None)
            }
            Err(error) if error.kind() == ErrorKind::Unavailable => Err(error),
            answer => Ok(Some(
                answer
                    .inspect_err(|error| tracing::debug!(%error, "a table gave no sample"))
                    .unwrap_or_default(),
            )),
        }
    }

    /// On SQLite they are the newest rows. The `earlier` sample stands in if the table does not answer.
    pub fn take(&mut self, table: &Shape, earlier: Option<Sample>) -> Result<Sample> {
        let is_wanted = |column: &&Column| {
            column.privileges.select
                && (has_spellings(column)
                    || column.form_of_default.is_some()
                    || times::may_be_one(column)
                    || keys::may_be_one(table, column)
                    || references::noun(table, column).is_some())
        };
        let columns: Vec<_> = table.columns.iter().filter(is_wanted).collect();
        // A view may do all its work for its first row.
        if columns.is_empty() || table.is_view {
            return Ok(Sample::default());
        }
        let is_postgres = columns.iter().any(|column| column.is_postgres());
        let selected: Vec<_> = columns.iter().map(|column| column.selected("t.")).collect();
        let order = match (&table.row_address, table.primary_key.first()) {
            _ if is_postgres => String::new(),
            (Some(address), _) => format!(" ORDER BY t.{} DESC", address.sql),
            (_, Some(key)) => format!(" ORDER BY t.{} DESC", wardroom_store::dynamic::quoted(key)),
            _ => String::new(),
        };
        let select = format!("SELECT {} FROM {} t{order} LIMIT {ROWS}", selected.join(", "), table.sql);
        // SQLite's tables share one version, and its file may have been replaced.
        let still_holds =
            |it: &&Sample| is_postgres && it.version == table.version && it.doubt == Doubt::None;
        if let Some(earlier) = earlier.as_ref().filter(still_holds) {
            return Ok(earlier.clone());
        }
        let Some(rows) = self.ask(Sql::new(&select).one_off())? else {
            return Ok(Sample { doubt: Doubt::Unanswered, ..earlier.unwrap_or_default() });
        };
        let has_rows = !rows.is_empty();
        let mut sample = Sample { version: table.version.clone(), ..Sample::default() };
        let is_blank = |place: &usize| rows.iter().all(|row| row[*place].is_null());
        let blank =
            (0..columns.len()).filter(is_blank).map(|place| columns[place]).filter(|it| has_spellings(it));
        let filled: Vec<_> = blank.map(|column| format!("{} IS NOT NULL", column.sql)).collect();
        sample.doubt = match (has_rows, filled.is_empty()) {
            (false, _) => Doubt::Blank(format!("SELECT '' FROM {} LIMIT 1", table.sql)),
            (true, false) => {
                Doubt::Blank(format!("SELECT '' FROM ({select}) WHERE {} LIMIT 1", filled.join(" OR ")))
            }
            (true, true) => Doubt::None,
        };
        for (column, mut value) in rows.into_iter().flat_map(|row| columns.iter().zip(row)) {
            column.settle(&mut value);
            match &mut value {
                Value::Null => continue,
                Value::Text(text) if text.is_empty() => continue,
                Value::Text(text) => text.truncate(text.floor_char_boundary(LONGEST)),
                Value::Blob(bytes) => bytes.truncate(LONGEST),
                _ => {}
            }
            sample.values.entry(column.name.clone()).or_default().push(value);
        }
        Ok(sample)
    }
}

/// Whether a new sample would settle the doubt. A table that still does not answer is an error.
pub(crate) fn can_settle(database: &Database, table: &Shape, doubt: &Doubt) -> Result<bool> {
    let mut sql = match doubt {
        Doubt::None => return Ok(false),
        Doubt::Blank(probe) => Sql::new(probe),
        Doubt::Unanswered => Sql::new(&format!("SELECT '' FROM {} LIMIT 1", table.sql)),
    };
    sql.one_off();
    match promptly(|| database.read(|conn| Ok(sql.rows(conn)?))) {
        Err(error) if error.kind() == ErrorKind::Unavailable => Err(error),
        rows => Ok(*doubt == Doubt::Unanswered || rows.is_ok_and(|rows| !rows.is_empty())),
    }
}
