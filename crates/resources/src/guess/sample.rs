//! A few values of the columns that there is something to guess about.

use std::collections::HashMap;

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Database, Result, promptly};

use super::{keys, references, times};
use crate::schema::Shape;
use crate::{Column, Kind};

const ROWS: usize = 40;
/// No time or key is longer.
const LONGEST: usize = 64;

#[derive(Default)]
pub(super) struct Sample {
    /// By column, without `NULL`s.
    values: HashMap<String, Vec<Value>>,
    pub awaits_rows: bool,
}

impl Sample {
    /// A table that is locked, slow or broken gives none. On SQLite they are the newest rows.
    pub fn take(database: &Database, table: &Shape) -> Result<Self> {
        let is_wanted = |column: &&Column| {
            let has_spellings =
                !column.is_postgres() && (column.kind == Kind::Boolean || column.kind.has_date());
            column.privileges.select
                && (has_spellings
                    || times::may_be_one(column)
                    || keys::may_be_one(table, column)
                    || references::noun(table, column).is_some())
        };
        let columns: Vec<_> = table.columns.iter().filter(is_wanted).collect();
        // A view may do all its work for its first row.
        if columns.is_empty() || table.is_view {
            return Ok(Self::default());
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
        let Some(rows) = ask(database, Sql::new(&select).one_off())? else {
            return Ok(Self { awaits_rows: true, ..Self::default() });
        };
        let mut sample = Self { awaits_rows: rows.is_empty(), ..Self::default() };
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

    pub fn of(&self, column: &Column) -> &[Value] {
        self.values.get(&column.name).map_or(&[], Vec::as_slice)
    }
}

/// `None` if the table does not answer promptly. Only a database that is away is an error.
pub(super) fn ask(database: &Database, sql: &Sql) -> Result<Option<Vec<Vec<Value>>>> {
    match promptly(|| database.read(|conn: &mut Connection| Ok(sql.rows(conn)?))) {
        Err(error) if error.code() == "unavailable" => Err(error),
        answer => Ok(answer.inspect_err(|error| tracing::debug!(%error, "a table gave no sample")).ok()),
    }
}

pub(crate) fn has_rows(database: &Database, table: &Shape) -> Result<bool> {
    let rows = ask(database, Sql::new("SELECT '' FROM ").push(&table.sql).push(" LIMIT 1").one_off())?;
    Ok(rows.is_some_and(|rows| !rows.is_empty()))
}
