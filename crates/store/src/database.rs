use std::sync::Arc;

use parking_lot::Mutex;

use crate::connection::{Location, Ownership};
use crate::pool::Pool;
use crate::sqlite::WatchedFile;
use crate::writer::Writer;
use crate::{Connection, DatabaseSettings, Dialect, Error, PoolUse, Result};

/// A pool of connections to one database. Clones share it.
#[derive(Clone)]
pub struct Database(Arc<Inner>);

struct Inner {
    pool: Pool,
    location: Location,
    settings: DatabaseSettings,
    file: Option<WatchedFile>,
    /// `None` on PostgreSQL, which has many writers and joins their waits for the disk by itself.
    writer: Option<Writer>,
    /// SQLite lets go of its write-ahead log's index with the last connection, and could not make another on a
    /// full disk. This one is never lent, so no failure closes it.
    _anchor: Option<Mutex<Connection>>,
}

impl Database {
    /// Opens a database that somebody else made, for a command: with no statement cache and no time
    /// limit. The error says what is wrong with the URL.
    pub fn open_existing(url: &str) -> Result<Self> {
        Self::open(url, Ownership::Theirs)
    }

    /// Sees whether a database that somebody else made can be opened.
    pub fn reach(url: &str) -> Result<()> {
        Location::parse(url).and_then(|it| it.connect(Ownership::Theirs)).map(drop).map_err(Error::setup)
    }

    /// Opens a database that somebody else made, with this one's settings.
    pub fn open_another(&self, url: &str) -> Result<Self> {
        Self::open_with(url, Ownership::Theirs, self.0.settings)
    }

    pub(crate) fn open(url: &str, ownership: Ownership) -> Result<Self> {
        Self::open_with(url, ownership, DatabaseSettings::for_command())
    }

    pub(crate) fn open_with(url: &str, ownership: Ownership, settings: DatabaseSettings) -> Result<Self> {
        let location = Location::parse(url).map_err(Error::setup)?;
        // The pool would only time out; connecting here shows the real cause.
        let first = location.connect_with(ownership, &settings).map_err(Error::setup)?;
        // A new file's real path is known only now.
        let location = Location::parse(url).map_err(Error::setup)?;
        let pool = Pool::new(location.clone(), ownership, settings, first);
        let is_sqlite = location.dialect() == Dialect::Sqlite;
        let anchor = is_sqlite.then(|| location.connect(ownership)).transpose().map_err(Error::setup)?;
        let (writer, _anchor) = (is_sqlite.then(Writer::default), anchor.map(Mutex::new));
        let file = match &location {
            Location::Sqlite(path) if ownership == Ownership::Theirs => Some(WatchedFile::new(path.clone())),
            _ => None,
        };
        Ok(Self(Arc::new(Inner { pool, location, settings, file, writer, _anchor })))
    }

    /// Which kind of database it is.
    pub fn dialect(&self) -> Dialect {
        self.0.location.dialect()
    }

    /// Whether the URL names this very database.
    pub fn is_at(&self, url: &str) -> bool {
        Location::parse(url).is_ok_and(|location| location == self.0.location)
    }

    /// A number that changes when somebody else's SQLite file has been replaced. It looks at the file each time.
    pub fn generation(&self) -> u64 {
        self.0.file.as_ref().map_or(0, WatchedFile::generation)
    }

    /// How much of the pool is in use. It asks nothing of the database.
    pub fn pool_use(&self) -> PoolUse {
        self.0.pool.usage()
    }

    /// Whether a write would wait long for its turn. A request that only reads then leaves its notes to a later one.
    pub fn is_tied_up(&self) -> bool {
        self.0.writer.as_ref().is_some_and(Writer::is_tied_up)
    }

    /// Lends a connection for reading. `work` must not ask for a second one.
    pub fn read<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.0.pool.read(work)
    }

    /// Runs `work` in a transaction, which an error rolls back.
    pub fn transact<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        match &self.0.writer {
            Some(writer) => writer.alone(&self.0.pool, work),
            None => self.0.pool.transact(work),
        }
    }

    /// As [`transact`](Self::transact), but on SQLite one commit may serve it and other writes.
    pub(crate) fn transact_together<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        match &self.0.writer {
            Some(writer) => writer.together(&self.0.pool, work),
            None => self.0.pool.transact(work),
        }
    }
}
