//! A look at a database that changes nothing in it.

use std::path::PathBuf;

use diesel::Connection as _;
use diesel::connection::SimpleConnection;

use crate::connection::{Location, Ownership};
use crate::dynamic::Sql;
use crate::session::Session;
use crate::{Connection, DatabaseSettings, Dialect, Error, Result};

/// One connection, which neither creates nor migrates its database.
pub struct Probe(Connection, Session);

/// A connection outside any pool, so that it is closed for certain when its command ends.
pub(crate) fn connect(url: &str, ownership: Ownership) -> Result<Connection> {
    Location::parse(url).and_then(|it| it.connect(ownership)).map_err(Error::setup)
}

impl Probe {
    /// Connects. The error says what is wrong with the URL.
    pub fn open(url: &str) -> Result<Self> {
        let connect = |it: Location| it.connect_with(Ownership::Theirs, &DatabaseSettings::for_command());
        Location::parse(url)
            .and_then(connect)
            .map(|(conn, session)| Self(conn, session))
            .map_err(Error::setup)
    }

    /// The file that a SQLite URL names.
    pub fn file_of(url: &str) -> Option<PathBuf> {
        match Location::parse(url) {
            Ok(Location::Sqlite(path)) => Some(path),
            _ => None,
        }
    }

    /// Runs `work` on the database as it is at the first query, whatever is written meanwhile.
    pub fn snapshot<T>(&mut self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.0.transaction(|conn| {
            conn.batch_execute(match conn.dialect() {
                Dialect::Postgres => "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY",
                Dialect::Sqlite => "PRAGMA query_only = ON",
            })?;
            if !self.1.setup.is_empty() {
                conn.batch_execute(&self.1.setup)?;
            }
            work(conn)
        })
    }

    /// The product and its version.
    pub fn product(&mut self) -> Result<String> {
        self.snapshot(|conn| {
            let sql = match conn.dialect() {
                Dialect::Postgres => {
                    "SELECT 'PostgreSQL ' || split_part(current_setting('server_version'), ' ', 1)"
                }
                Dialect::Sqlite => "SELECT 'SQLite ' || sqlite_version()",
            };
            Ok(Sql::new(sql).texts(conn)?.into_iter().map(|[product]| product).collect())
        })
    }

    /// Why PostgreSQL could not hold Wardroom's own data, each with its remedy.
    pub fn obstacles(&mut self) -> Result<Vec<&'static str>> {
        self.on_postgres(&[
            (
                "pg_is_in_recovery() OR current_setting('default_transaction_read_only') = 'on'",
                "it takes no writes. Name the primary, with a role that may write.",
            ),
            (
                "NOT coalesce(has_schema_privilege(current_schema(), 'CREATE'), false)",
                "this role cannot create tables. Make it the database's owner, or grant it CREATE on a schema of its search_path.",
            ),
            (
                "current_setting('server_encoding') NOT IN ('UTF8', 'SQL_ASCII')",
                "its encoding cannot hold every name. Create the database with ENCODING 'UTF8'.",
            ),
        ])
    }

    /// How PostgreSQL could lose a write that it has acknowledged, each with its remedy.
    pub fn risks(&mut self) -> Result<Vec<&'static str>> {
        self.on_postgres(&[
            ("current_setting('fsync') = 'off'", "a power cut can corrupt it. Turn PostgreSQL's fsync on."),
            (
                "current_setting('synchronous_commit') = 'off'",
                "a crash can lose the last writes. Turn PostgreSQL's synchronous_commit on.",
            ),
        ])
    }

    /// The words of each condition that holds.
    fn on_postgres(&mut self, conditions: &[(&str, &'static str)]) -> Result<Vec<&'static str>> {
        self.snapshot(|conn| {
            let mut holding = Vec::new();
            for (condition, words) in conditions {
                let query = Sql::new(&format!("SELECT ''::text WHERE {condition}"));
                if conn.dialect() == Dialect::Postgres && !query.rows(conn)?.is_empty() {
                    holding.push(*words);
                }
            }
            Ok(holding)
        })
    }
}
