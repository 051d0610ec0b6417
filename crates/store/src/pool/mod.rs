//! Lends connections, and replaces those that are lost.

mod followed;
mod manager;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use diesel::r2d2::{self, NopErrorHandler};
use parking_lot::Mutex;

use self::followed::Followed;
use self::manager::{Health, Manager, Pooled};
use crate::connection::{Location, Ownership};
use crate::error::Sign;
use crate::patience::{self, BRIEF};
use crate::session::Session;
use crate::sqlite::{BUSY_TIMEOUT, WatchedFile};
use crate::{Connection, DatabaseSettings, Dialect, Error, Result, Text, time_limit};

const WAIT_FOR_CONNECTION: Duration = Duration::from_secs(5);
/// While the database is known to be away, waiting in full would only pile requests up.
const WAIT_WHILE_AWAY: Duration = Duration::from_millis(250);
/// An open connection keeps the log of somebody else's SQLite file there after its application has stopped.
const IDLE_ON_THEIR_FILE: Duration = Duration::from_secs(2);

/// How much of a pool is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoolUse {
    /// Connections that are lent out.
    pub busy: u32,
    /// Connections that are open and free.
    pub idle: u32,
    /// The most that it opens.
    pub limit: u32,
}

pub(crate) struct Pool {
    connections: Arc<r2d2::Pool<Manager>>,
    health: Arc<Health>,
    ownership: Ownership,
    followed: Option<Arc<Followed>>,
}

/// A connection that goes back when it is dropped.
pub(crate) type Loan = r2d2::PooledConnection<Manager>;

impl Pool {
    pub fn new(
        location: Location,
        ownership: Ownership,
        settings: DatabaseSettings,
        first: (Connection, Session),
    ) -> Self {
        let (health, first) = (Arc::default(), Mutex::new(Some((first, None))));
        Self::build(Manager { location, ownership, settings, health, file: None, first }, None)
    }

    /// For somebody else's SQLite file, which may be replaced. `twin` is another pool on it.
    pub fn following(path: PathBuf, settings: DatabaseSettings, twin: Option<&Self>) -> Result<Self, String> {
        let shared = twin.and_then(|twin| twin.followed.clone());
        let followed = shared.unwrap_or_else(|| Arc::new(Followed::new(WatchedFile::new(path.clone()))));
        followed.look();
        let manager = Manager {
            location: Location::Sqlite(path),
            ownership: Ownership::Theirs,
            settings,
            health: Arc::default(),
            file: Some(followed.file.clone()),
            first: Mutex::default(),
        };
        // The pool would only time out; connecting here shows the real cause.
        drop(manager.open()?);
        let pool = Self::build(manager, Some(followed.clone()));
        followed.add(&pool.connections);
        Ok(pool)
    }

    fn build(manager: Manager, followed: Option<Arc<Followed>>) -> Self {
        let (health, ownership) = (manager.health.clone(), manager.ownership);
        let mut builder = r2d2::Pool::builder()
            .max_size(manager.settings.connections)
            // A spare SQLite connection would cost memory and start-up time, and hide no round trip.
            .min_idle(Some(u32::from(manager.location.dialect() == Dialect::Postgres)))
            .connection_timeout(WAIT_FOR_CONNECTION)
            .error_handler(Box::new(NopErrorHandler));
        if followed.is_some() {
            builder = builder.idle_timeout(Some(IDLE_ON_THEIR_FILE));
        }
        Self { connections: Arc::new(builder.build_unchecked(manager)), health, ownership, followed }
    }

    pub fn generation(&self) -> u64 {
        self.followed.as_deref().map_or(0, Followed::look)
    }

    pub fn usage(&self) -> PoolUse {
        let state = self.connections.state();
        PoolUse {
            busy: state.connections.saturating_sub(state.idle_connections),
            idle: state.idle_connections,
            limit: self.connections.max_size(),
        }
    }

    pub fn read<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.lend(|conn, session, setup| session.reading(conn, setup, work))
    }

    pub fn transact<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.lend(|conn, session, setup| session.writing(conn, setup, work))
    }

    fn lend<T>(&self, work: impl FnOnce(&mut Connection, &Session, &str) -> Result<T>) -> Result<T> {
        let pooled = &mut *self.check_out()?;
        let setup = match pooled.conn.dialect() == Dialect::Postgres && patience::is_brief() {
            true => format!("SET LOCAL lock_timeout = {}; ", BRIEF.as_millis()),
            false => String::new(),
        };
        let result = work(&mut pooled.conn, &pooled.session, &setup);
        self.learn_from(pooled, &result);
        result.map_err(|error| self.explain(error))
    }

    pub fn check_out(&self) -> Result<Loan> {
        let Self { connections, health, followed, .. } = self;
        followed.as_deref().map_or(Ok(()), Followed::catch_up)?;
        let is_away = health.cannot_connect.load(Ordering::Relaxed) && connections.state().connections == 0;
        let wait = if is_away { WAIT_WHILE_AWAY } else { WAIT_FOR_CONNECTION };
        let mut loan = match patience::is_brief() {
            true => connections.get_timeout(BRIEF).map_err(|_| patience::give_up()),
            false => connections.get_timeout(wait).map_err(Error::unavailable),
        }?;
        if let Connection::Sqlite(conn) = &mut loan.conn {
            let usual = if time_limit::is_prompt() { time_limit::PROMPT } else { BUSY_TIMEOUT };
            conn.set_busy_timeout(if patience::is_brief() { BRIEF } else { usual });
        }
        Ok(loan)
    }

    /// What an error means, coming from this database.
    pub fn explain(&self, error: Error) -> Error {
        match (self.ownership, error.sign()) {
            (_, Some(Sign::LockedOut)) if patience::is_brief() => patience::give_up(),
            (Ownership::Theirs, Some(Sign::ReadOnly)) => Error::conflict("database_read_only")
                .saying(Text::id("database-takes-no-writes"))
                .caused_by(error),
            (Ownership::Theirs, _) => error,
            // It may yet pass through a transaction on the other database, which must not take it for its own.
            (Ownership::Ours, _) => error.signed(None),
        }
    }

    /// Call it before the connection goes back.
    pub fn learn_from<T>(&self, pooled: &mut Pooled, result: &Result<T>) {
        if result.as_ref().is_err_and(|error| error.code() == "unavailable" && !error.is_locked_out()) {
            // It may be alive, but to a server that has become a standby.
            pooled.suspect = true;
            drop(self.health.ping(pooled));
        }
    }
}
