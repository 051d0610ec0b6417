use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use parking_lot::Mutex;

use crate::connection::{Location, Ownership};
use crate::pool::Pool;
use crate::sqlite::{self, readers};
use crate::writer::Writer;
use crate::{Connection, DatabaseSettings, Dialect, Error, PoolUse, Result};

/// A pool of connections to one database. Clones share it.
#[derive(Clone)]
pub struct Database(Arc<Inner>);

struct Inner {
    pool: Pool,
    location: Location,
    settings: DatabaseSettings,
    /// Each thread that [waits](Database::waiting_for) holds a clone.
    waiters: Arc<()>,
    /// `None` on PostgreSQL, which has many writers and joins their waits for the disk by itself.
    writer: Option<Writer>,
    /// SQLite lets go of its write-ahead log's index with the last connection, and could not make another on a
    /// full disk. This one is never lent, so no failure closes it. Somebody else's file has none: it would keep
    /// the log there after its application has stopped, to be laid over a file that is put in its place.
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
        crate::Probe::open(url).map(drop)
    }

    /// Opens a database that somebody else made, with this one's settings.
    pub fn open_another(&self, url: &str) -> Result<Self> {
        Self::open_beside(url, Ownership::Theirs, self.0.settings, self.is_at(url).then_some(&self.0.pool))
    }

    pub(crate) fn open(url: &str, ownership: Ownership) -> Result<Self> {
        Self::open_with(url, ownership, DatabaseSettings::for_command())
    }

    pub(crate) fn open_with(url: &str, ownership: Ownership, settings: DatabaseSettings) -> Result<Self> {
        Self::open_beside(url, ownership, settings, None)
    }

    /// `twin` is another pool on the same database.
    fn open_beside(
        url: &str,
        ownership: Ownership,
        settings: DatabaseSettings,
        twin: Option<&Pool>,
    ) -> Result<Self> {
        let parse = || Location::parse(url).map_err(Error::setup);
        let pool = match sqlite::url::path(url) {
            Some(path) if ownership == Ownership::Theirs => {
                path.and_then(|path| Pool::following(path, settings, twin)).map_err(Error::setup)?
            }
            _ => {
                // The pool would only time out; connecting here shows the real cause.
                let first = parse()?.connect_with(ownership, &settings).map_err(Error::setup)?;
                // A new file's real path is known only now.
                Pool::new(parse()?, ownership, settings, first)
            }
        };
        let location = parse()?;
        let is_sqlite = location.dialect() == Dialect::Sqlite;
        let anchor = (is_sqlite && ownership == Ownership::Ours).then(|| location.connect(ownership));
        let _anchor = anchor.transpose().map_err(Error::setup)?.map(Mutex::new);
        let (writer, waiters) = (is_sqlite.then(Writer::default), Arc::default());
        Ok(Self(Arc::new(Inner { pool, location, settings, waiters, writer, _anchor })))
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
        self.0.pool.generation()
    }

    /// False only for a SQLite file that nobody has written since then. It opens no connection, which would keep
    /// the file's log in place after its application has stopped.
    pub fn may_have_changed_since(&self, then: SystemTime) -> bool {
        let Location::Sqlite(path) = &self.0.location else { return true };
        let written = |file: &Path| std::fs::metadata(file).ok().filter(|it| it.len() > 0)?.modified().ok();
        written(path).max(written(&sqlite::log_of(path))).is_none_or(|written| written >= then)
    }

    /// How much of the pool is in use. It asks nothing of the database.
    pub fn pool_use(&self) -> PoolUse {
        self.0.pool.usage()
    }

    /// Whether a write would wait long for its turn. A request that only reads then leaves its notes to a later one.
    pub fn is_tied_up(&self) -> bool {
        self.0.writer.as_ref().is_some_and(Writer::is_tied_up)
    }

    /// Runs `wait`, during which the database counts as [held up](Self::is_held_up).
    #[doc(hidden)]
    pub fn waiting_for<T>(&self, wait: impl FnOnce() -> T) -> T {
        let _waiter = self.0.waiters.clone();
        wait()
    }

    /// Whether there is reason to think that a write would have to wait.
    #[doc(hidden)]
    pub fn is_held_up(&self) -> bool {
        self.is_tied_up() || Arc::strong_count(&self.0.waiters) > 1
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

    /// As [`transact`](Self::transact), but on SQLite it starts only once no reader would hold its commit up.
    pub(crate) fn transact_in_gap<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        let pool = &self.0.pool;
        match &self.0.writer {
            Some(writer) => writer.alone_after(pool, || pool.read(readers::await_gap), work),
            None => pool.transact(work),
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
