//! Opens a pool's connections, and judges whether each may be lent again.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use diesel::Connection as _;
use diesel::connection::InstrumentationEvent;
use diesel::r2d2::{self, ManageConnection, R2D2Connection};
use diesel::result::Error::DatabaseError;
use parking_lot::Mutex;

use crate::connection::{Location, Ownership};
use crate::session::Session;
use crate::sqlite::{Lease, WatchedFile};
use crate::{Connection, DatabaseSettings, Dialect};

/// A connection in steady use is not pinged: that would double the round trips of a request.
const TRUSTED_IDLE: Duration = Duration::from_millis(500);

/// What the pool has learnt of its database.
#[derive(Default)]
pub(super) struct Health {
    pub cannot_connect: AtomicBool,
    /// Rises when a connection is lost. Those from before are dropped untried, since each might hang in turn.
    era: AtomicU64,
}

impl Health {
    pub fn ping(&self, pooled: &mut Pooled) -> diesel::QueryResult<()> {
        pooled.conn.ping().inspect_err(|_| self.end_era(pooled.era))
    }

    pub fn era(&self) -> u64 {
        self.era.load(Ordering::Relaxed)
    }

    pub fn end_era(&self, era: u64) {
        self.era.fetch_max(era + 1, Ordering::Relaxed);
    }
}

pub(super) type Opened = ((Connection, Session), Option<Lease>);

pub(crate) struct Manager {
    pub(super) location: Location,
    pub(super) ownership: Ownership,
    pub(super) settings: DatabaseSettings,
    pub(super) health: Arc<Health>,
    pub(super) file: Option<Arc<WatchedFile>>,
    pub(super) first: Mutex<Option<Opened>>,
}

pub(crate) struct Pooled {
    pub conn: Connection,
    pub(super) session: Session,
    pub(super) suspect: bool,
    era: u64,
    returned_at: Instant,
    /// After the connection, so that it is dropped later.
    lease: Option<Lease>,
}

fn bad_connection(problem: String) -> r2d2::Error {
    r2d2::Error::ConnectionError(diesel::ConnectionError::BadConnection(problem))
}

impl Manager {
    pub(super) fn open(&self) -> Result<Opened, String> {
        let connect = || self.location.connect_with(self.ownership, &self.settings);
        match &self.file {
            Some(file) => file.open(connect).map(|(opened, lease)| (opened, Some(lease))),
            None => connect().map(|opened| (opened, None)),
        }
    }

    /// Readies the connection for closing, if its file has been replaced.
    fn retires(&self, pooled: &mut Pooled) -> bool {
        match (&self.file, &pooled.lease, &mut pooled.conn) {
            (Some(file), Some(lease), Connection::Sqlite(conn)) if lease.generation != file.generation() => {
                lease.retire(conn);
                true
            }
            _ => false,
        }
    }

    /// A prepared statement that is stale or gone would fail for ever, and likewise on the other connections.
    /// This sees the error even if its caller makes nothing of it.
    fn watch_statements(&self, conn: &mut Connection, era: u64) {
        let (Connection::Postgres(conn), health) = (conn, self.health.clone()) else { return };
        conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
            if let InstrumentationEvent::FinishQuery { error: Some(DatabaseError(_, info)), .. } = event
                && info.sqlstate().is_some_and(|state| matches!(state.as_str(), "0A000" | "26000"))
            {
                health.end_era(era);
            }
        });
    }
}

impl ManageConnection for Manager {
    type Connection = Pooled;
    type Error = r2d2::Error;

    fn connect(&self) -> Result<Pooled, r2d2::Error> {
        let first = self.first.lock().take();
        let opened = first.map_or_else(|| self.open(), Ok);
        self.health.cannot_connect.store(opened.is_err(), Ordering::Relaxed);
        let (((mut conn, session), lease), era) = (opened.map_err(bad_connection)?, self.health.era());
        if self.ownership == Ownership::Theirs {
            self.watch_statements(&mut conn, era);
        }
        Ok(Pooled { conn, session, suspect: false, era, returned_at: Instant::now(), lease })
    }

    fn is_valid(&self, pooled: &mut Pooled) -> Result<(), r2d2::Error> {
        if self.retires(pooled) {
            return Err(bad_connection("the database's file was replaced".to_owned()));
        }
        if pooled.era != self.health.era() {
            return Err(bad_connection("the connection to the database was lost".to_owned()));
        }
        if self.location.dialect() == Dialect::Postgres && pooled.returned_at.elapsed() > TRUSTED_IDLE {
            self.health.ping(pooled).map_err(r2d2::Error::QueryError)?;
        }
        Ok(())
    }

    fn has_broken(&self, pooled: &mut Pooled) -> bool {
        pooled.returned_at = Instant::now();
        self.retires(pooled) || pooled.suspect || std::thread::panicking() || pooled.conn.is_broken()
    }
}
