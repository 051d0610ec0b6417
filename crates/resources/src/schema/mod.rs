//! What a database says about its own tables.

mod column;
mod expression;
mod kind;
mod postgres;
mod sqlite;
mod tokens;
mod triggers;

use std::sync::Arc;

pub use column::Column;
pub(crate) use column::Privileges;
pub use kind::Kind;
pub(crate) use postgres::unseen;
pub(crate) use tokens::tokens;
use wardroom_store::dynamic::Value;
use wardroom_store::{Connection, Dialect, Result};

use crate::Operation;

/// A table or a view.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub name: String,
    /// The name as statements spell it.
    pub sql: String,
    pub columns: Vec<Column>,
    pub primary_key: Vec<String>,
    /// The columns of each unique constraint, by the constraint's name.
    pub unique: Vec<(String, Vec<String>)>,
    /// The columns of each check constraint, by the constraint's name.
    pub checks: Vec<(String, Vec<String>)>,
    pub foreign_keys: Vec<ForeignKey>,
    /// Whether some of those hold only in some of its partitions.
    pub has_partial_keys: bool,
    /// The database's own address of a row, which orders a table that has no key.
    pub row_address: Option<Column>,
    pub is_view: bool,
    /// Its name without its schema, which `name` has in front if it is off PostgreSQL's search path.
    pub bare_name: String,
    /// In no schema that is offered: known only because it is Wardroom's, or a deletion can spread to it.
    pub is_elsewhere: bool,
    /// The PostgreSQL extension that it is part of.
    pub extension: Option<String>,
    /// The writes that the connection has no privilege for.
    pub denied: Vec<Operation>,
    /// Whether row-level security applies to the connection.
    pub has_row_security: bool,
    /// The writes that no policy of that security lets through.
    pub without_policy: Vec<Operation>,
    /// The sources of its triggers, on PostgreSQL.
    pub triggers: Vec<Arc<str>>,
    /// Whether it would be offered if its settings still fitted it.
    pub is_withdrawn: bool,
    /// The writes that a trigger or a rule may turn into something else.
    pub redirected: Vec<Operation>,
    /// Whether a constraint would settle a conflict by itself, as with SQLite's `ON CONFLICT REPLACE`.
    pub has_conflict_clause: bool,
    /// Changes with its definition, and with the foreign keys that refer to it.
    pub version: String,
    /// For a resource, the tables beside it that are no resource, which a deletion may still pass through.
    pub unoffered: Arc<[Shape]>,
}

impl Shape {
    pub fn is_on_path(&self) -> bool {
        self.name == self.bare_name
    }

    /// Whether it is Wardroom's own, or a plugin's.
    pub fn is_ours(&self) -> bool {
        self.bare_name.to_ascii_lowercase().starts_with(crate::resource::OUR_PREFIX)
    }

    /// Notes a trigger that may do something else in place of that write.
    fn redirect(&mut self, operation: Operation, trigger: &triggers::Source) {
        self.redirected.push(operation);
        for column in self.columns.iter_mut().filter(|_| operation == Operation::Delete) {
            column.is_set_on_delete |= trigger.sets(&column.name);
        }
    }

    pub fn column_names(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.name.as_str()).collect()
    }

    /// The foreign key that a column is part of.
    pub fn foreign_key(&self, column: &str) -> Option<&ForeignKey> {
        self.foreign_keys.iter().find(|key| key.columns.iter().any(|name| name.eq_ignore_ascii_case(column)))
    }

    /// Whether the column is the whole primary key.
    pub fn is_key(&self, column: &str) -> bool {
        self.primary_key == [column]
    }

    /// Whether no two rows have one value in that column.
    pub fn is_unique(&self, column: &str) -> bool {
        self.is_key(column) || self.unique.iter().any(|(_, columns)| *columns == [column])
    }

    /// Its [`version`](Self::version) now.
    pub fn current_version(&self, conn: &mut Connection) -> Result<String> {
        match conn.dialect() {
            Dialect::Sqlite => sqlite::version(conn),
            Dialect::Postgres => postgres::table_version(conn, self),
        }
    }
}

/// What a database has, and how it lets the connection work.
#[derive(Debug, Default)]
pub(crate) struct Schema {
    pub shapes: Vec<Shape>,
    /// As [`version`] gave it just before.
    pub version: String,
    /// A replica, or a role whose transactions only read.
    pub is_read_only: bool,
    /// Whether its applications' sessions are in a time zone other than UTC, which Wardroom's are in.
    pub has_own_time_zone: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ForeignKey {
    pub columns: Vec<String>,
    pub table: String,
    /// Empty where the constraint leaves it to the table's primary key.
    pub targets: Vec<String>,
    pub on_delete: OnDelete,
}

/// What deleting a record does to the records that refer to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnDelete {
    /// They stand in its way.
    Restrict,
    /// They are deleted too.
    Cascade,
    /// They lose the reference.
    Detach,
    /// They go on naming it, since no constraint backs the reference.
    Dangle,
}

/// Every table and view that the connection can read, by name. With no `schemas`, those of the search path.
pub(crate) fn read(conn: &mut Connection, schemas: &[String]) -> Result<Schema> {
    let version = version(conn, schemas)?;
    let schema = match conn.dialect() {
        Dialect::Sqlite => sqlite::read(conn, &version)?,
        Dialect::Postgres => postgres::read(conn, schemas)?,
    };
    Ok(Schema { version, ..schema })
}

/// Changes whenever [`read`] would give something else.
pub(crate) fn version(conn: &mut Connection, schemas: &[String]) -> Result<String> {
    match conn.dialect() {
        Dialect::Sqlite => sqlite::version(conn),
        Dialect::Postgres => postgres::version(conn, schemas),
    }
}

fn text(row: &[Value], index: usize) -> &str {
    row.get(index).and_then(Value::as_str).unwrap_or_default()
}

/// The numbers in a type such as `NUMERIC(10, 2)`.
fn type_arguments(declared: &str) -> (Option<u32>, Option<i32>) {
    let inside = declared.split(['(', ')']).nth(1).unwrap_or_default();
    let (first, second) = inside.split_once(',').unwrap_or((inside, ""));
    (first.trim().parse().ok(), second.trim().parse().ok())
}

/// The digits in all and after the point that a declared decimal type allows.
fn decimal_digits(declared: &str) -> Option<(u32, u32)> {
    let (precision, scale) = type_arguments(declared);
    Some((precision?, u32::try_from(scale.unwrap_or(0)).ok()?))
}
