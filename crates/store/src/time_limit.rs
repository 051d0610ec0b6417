//! The limit on one statement's time.

use std::cell::Cell;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::thread::LocalKey;
use std::time::{Duration, Instant};

use diesel::connection::{InstrumentationEvent, SimpleConnection};
use diesel::sqlite::ProgressDecision;
use diesel::{Connection as _, SqliteConnection};
use parking_lot::Mutex;

use crate::{Connection, Result};

/// SQLite looks at the time after so many steps of its machine, which is well under a millisecond.
const STEPS: NonZeroU32 = NonZeroU32::MIN.saturating_add(9999);
const LEAST_PATIENCE: Duration = Duration::from_secs(10);
pub(crate) const PROMPT: Duration = Duration::from_secs(2);

thread_local! {
    static IS_LIFTED: Cell<bool> = const { Cell::new(false) };
    static IS_PROMPT: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, whose reads can be done without, with a short limit on the time of each.
pub fn promptly<T>(work: impl FnOnce() -> T) -> T {
    with_flag(&IS_PROMPT, work)
}

pub(crate) fn is_prompt() -> bool {
    IS_PROMPT.get()
}

fn in_force(limit: Duration) -> Duration {
    if IS_PROMPT.get() { limit.min(PROMPT) } else { limit }
}

/// Runs `work` with no limit on the time of the statements that this thread makes meanwhile.
pub fn without_time_limit<T>(work: impl FnOnce() -> T) -> T {
    with_flag(&IS_LIFTED, work)
}

pub(crate) fn is_lifted() -> bool {
    IS_LIFTED.get()
}

/// Runs `work` with one of this thread's flags raised.
pub(crate) fn with_flag<T>(flag: &'static LocalKey<Cell<bool>>, work: impl FnOnce() -> T) -> T {
    struct Restore(&'static LocalKey<Cell<bool>>, bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }

    let _restore = Restore(flag, flag.replace(true));
    work()
}

/// What keeps the limit on one connection.
#[derive(Clone, Copy)]
pub(crate) enum TimeLimit {
    /// There is none, or SQLite's hooks keep it.
    Unaided,
    /// PostgreSQL took it at the start of a session that is ours alone.
    OfSession(Duration),
    /// A pooler shares the session out, so each transaction must set it anew.
    OfTransaction(Duration),
}

impl TimeLimit {
    pub fn on_sqlite(conn: &mut SqliteConnection, limit: Duration) {
        let started = Arc::new(Mutex::new(Instant::now()));
        let noted = started.clone();
        conn.set_instrumentation(move |event: InstrumentationEvent<'_>| {
            if matches!(event, InstrumentationEvent::StartQuery { .. }) {
                *noted.lock() = Instant::now();
            }
        });
        conn.on_progress(STEPS, move || {
            match IS_LIFTED.get() || started.lock().elapsed() < in_force(limit) {
                true => ProgressDecision::Continue,
                false => ProgressDecision::Interrupt,
            }
        });
    }

    /// What a transaction starts with. PostgreSQL is also told to end it should this node fall silent, since
    /// its locks would hold up all others.
    pub fn setup(self) -> String {
        let (Self::OfSession(limit) | Self::OfTransaction(limit)) = self else { return String::new() };
        let busy = if IS_LIFTED.get() { 0 } else { in_force(limit).as_millis() };
        let idle = (limit * 2).max(LEAST_PATIENCE).as_millis();
        format!(
            "SET LOCAL statement_timeout = {busy}; SET LOCAL idle_in_transaction_session_timeout = {idle}"
        )
    }

    /// Whether even a read does.
    pub fn needs_transaction(self) -> bool {
        matches!(self, Self::OfTransaction(_)) && !IS_LIFTED.get()
    }

    /// Runs `work`, which only reads. Outside a transaction: that saves two round trips. So the short limit
    /// stays on the session until a read wants the usual one, and `is_shortened` keeps track of that.
    pub fn reading<T>(
        self,
        conn: &mut Connection,
        is_shortened: &Cell<bool>,
        work: impl FnOnce(&mut Connection) -> Result<T>,
    ) -> Result<T> {
        match (self, IS_LIFTED.get()) {
            (Self::OfSession(_), true) => {
                conn.batch_execute("SET statement_timeout = 0")?;
                is_shortened.set(false);
                let result = work(conn);
                // This fails only on a connection that is lost or left in a transaction, which the pool drops.
                let reset = conn.batch_execute("RESET statement_timeout");
                result.and_then(|value| Ok(reset.map(|()| value)?))
            }
            (Self::OfSession(limit), false) if is_shortened.get() != IS_PROMPT.get() => {
                conn.batch_execute(&format!("SET statement_timeout = {}", in_force(limit).as_millis()))?;
                is_shortened.set(IS_PROMPT.get());
                work(conn)
            }
            _ => work(conn),
        }
    }
}
