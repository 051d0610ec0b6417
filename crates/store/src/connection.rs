//! One connection to either database, and how a URL opens it.

use std::path::PathBuf;

use diesel::connection::{AnsiTransactionManager, SimpleConnection, TransactionManager};
use diesel::expression::SqlLiteral;
use diesel::sql_types::Bool;
use diesel::{Connection as _, SqliteConnection};

pub use self::multi::{Connection, MultiBackend as Backend};
use crate::session::Session;
use crate::time_limit::TimeLimit;
use crate::{DatabaseSettings, Result, create_private_file, postgres, sqlite};

#[allow(missing_docs, reason = "the derive's items have none")]
mod multi {
    /// A connection to either database. Match on it only for SQL that they do not share.
    #[derive(diesel::MultiConnection)]
    pub enum Connection {
        Postgres(diesel::PgConnection),
        Sqlite(diesel::SqliteConnection),
    }
}

type Manager = <Connection as diesel::Connection>::TransactionManager;

/// Which database a connection speaks to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// PostgreSQL.
    Postgres,
    /// SQLite.
    Sqlite,
}

impl Connection {
    /// Which database it speaks to.
    pub fn dialect(&self) -> Dialect {
        match self {
            Self::Postgres(_) => Dialect::Postgres,
            Self::Sqlite(_) => Dialect::Sqlite,
        }
    }

    /// Runs `work` in a transaction that may write. SQLite takes its lock at the start, since a
    /// reader that later wants it is refused without waiting.
    pub(crate) fn writing<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.writing_with("", work)
    }

    /// As [`writing`](Self::writing). On PostgreSQL, `setup` runs first, in the same round trip as `BEGIN`.
    pub(crate) fn writing_with<T>(
        &mut self,
        setup: &str,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.begin_writing(setup)?;
        match work(self) {
            Ok(value) => self.commit().map(|()| value),
            Err(error) => {
                // A connection that cannot roll back is left in its transaction, and so the pool drops it.
                if let Err(failure) = Manager::rollback_transaction(self) {
                    tracing::debug!(%failure, "could not roll back");
                }
                Err(error)
            }
        }
    }

    pub(crate) fn begin_writing(&mut self, setup: &str) -> Result<()> {
        Ok(match self {
            Self::Postgres(conn) => {
                let begin = format!("BEGIN ISOLATION LEVEL READ COMMITTED; {setup}");
                AnsiTransactionManager::begin_transaction_sql(conn, &begin)
            }
            Self::Sqlite(conn) => AnsiTransactionManager::begin_transaction_sql(conn, "BEGIN IMMEDIATE"),
        }?)
    }

    pub(crate) fn commit(&mut self) -> Result<()> {
        Ok(Manager::commit_transaction(self)?)
    }
}

/// Runs a query on the database's own type of connection, for those that every request makes. Diesel then finds
/// its prepared statement by the query's type, where on a [`Connection`] it writes the SQL out each time.
#[macro_export]
macro_rules! directly {
    ($connection:expr, |$conn:ident| $run:expr) => {
        match $connection {
            $crate::Connection::Postgres($conn) => $run,
            $crate::Connection::Sqlite($conn) => $run,
        }
    };
}

/// A condition that always holds, and has the query planned for its own values each time. A plan that PostgreSQL
/// keeps is made for the average team, and so reads all of a large team's rows to find a few.
pub fn planned_anew() -> SqlLiteral<Bool> {
    diesel::dsl::sql("1 = 1")
}

/// Where a database is.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Location {
    Postgres(String),
    Sqlite(PathBuf),
}

/// Whose database it is. Somebody else's is never created, and keeps its journal mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ownership {
    Ours,
    Theirs,
}

impl Location {
    pub fn parse(url: &str) -> Result<Self, String> {
        if let Some(path) = sqlite::url::path(url) {
            return path.map(|path| Self::Sqlite(std::fs::canonicalize(&path).unwrap_or(path)));
        }
        match url.trim().split_once("://") {
            Some(("postgres" | "postgresql", rest)) => Ok(Self::Postgres(format!("postgresql://{rest}"))),
            _ => Err("expected sqlite://FILE or postgres://USER:PASSWORD@HOST/DATABASE".to_owned()),
        }
    }

    pub fn dialect(&self) -> Dialect {
        match self {
            Self::Postgres(_) => Dialect::Postgres,
            Self::Sqlite(_) => Dialect::Sqlite,
        }
    }

    /// One connection, for a command.
    pub fn connect(&self, ownership: Ownership) -> Result<Connection, String> {
        match self.connect_with(ownership, &DatabaseSettings::for_command())? {
            (conn, session) if session.setup.is_empty() => Ok(conn),
            _ => {
                Err("this command cannot keep to ?schema= behind a pooler. Name the server itself."
                    .to_owned())
            }
        }
    }

    pub fn connect_with(
        &self,
        ownership: Ownership,
        settings: &DatabaseSettings,
    ) -> Result<(Connection, Session), String> {
        match self {
            Self::Postgres(url) => postgres::connect(url, ownership, settings)
                .map(|(conn, session)| (Connection::Postgres(conn), session)),
            Self::Sqlite(path) if ownership == Ownership::Theirs && !path.is_file() => {
                Err(format!("there is no file {}", path.display()))
            }
            Self::Sqlite(path) => {
                let mut conn = connect_sqlite(&path.to_string_lossy(), ownership)
                    .map_err(|error| format!("cannot open {}: {error}", path.display()))?;
                if let Some(limit) = settings.query_timeout() {
                    TimeLimit::on_sqlite(&mut conn, limit);
                }
                Ok((Connection::Sqlite(conn), Session::new(TimeLimit::Unaided, String::new())))
            }
        }
    }
}

fn connect_sqlite(path: &str, ownership: Ownership) -> Result<SqliteConnection, Box<dyn std::error::Error>> {
    if ownership == Ownership::Ours {
        // SQLite would make it readable by all. If this fails, it exists, or opening it says why not.
        drop(create_private_file(path.as_ref()));
    }
    let mut conn = SqliteConnection::establish(path)?;
    conn.set_busy_timeout(sqlite::BUSY_TIMEOUT);
    sqlite::maths::provide(&mut conn)?;
    match ownership {
        Ownership::Ours => enter_wal(&mut conn)?,
        // Without WAL, a large write that spilled to the file would lock its readers out until it commits.
        Ownership::Theirs => conn.batch_execute("PRAGMA cache_spill = OFF")?,
    }
    conn.batch_execute(
        "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; SELECT 1 FROM sqlite_schema LIMIT 1",
    )?;
    Ok(conn)
}

/// The switch ignores `busy_timeout`, so two processes that start on a new file must take turns.
fn enter_wal(conn: &mut SqliteConnection) -> diesel::QueryResult<()> {
    for _ in 0..100 {
        match conn.batch_execute("PRAGMA journal_mode = WAL") {
            Err(error) if error.to_string().contains("locked") => {
                std::thread::sleep(std::time::Duration::from_millis(20))
            }
            done => return done,
        }
    }
    conn.batch_execute("PRAGMA journal_mode = WAL")
}
