//! Without a write-ahead log, a writer that waits for readers to leave keeps new ones out, until it rolls back.

use std::time::{Duration, Instant};

use diesel::connection::SimpleConnection;

use super::BUSY_TIMEOUT;
use crate::{Connection, Error, Result};

const PAUSE: Duration = Duration::from_millis(25);
/// Readers that overlap never leave a gap, so one attempt in so many waits for those that are there.
const ATTEMPTS_A_DRAIN: u32 = 32;
const DRAIN: Duration = Duration::from_millis(150);
/// For readers that came during the write.
const AT_COMMIT: Duration = Duration::from_millis(250);

/// Waits until a commit could go through, in attempts that hold nothing in between.
pub fn await_gap(conn: &mut Connection) -> Result<()> {
    let Connection::Sqlite(conn) = conn else { return Ok(()) };
    let (started, mut attempts) = (Instant::now(), 0);
    loop {
        attempts += 1;
        conn.set_busy_timeout(if attempts % ATTEMPTS_A_DRAIN == 4 { DRAIN } else { Duration::ZERO });
        match conn.batch_execute("BEGIN EXCLUSIVE; ROLLBACK").map_err(Error::from) {
            Err(error) if error.is_locked_out() && started.elapsed() < BUSY_TIMEOUT => {
                std::thread::sleep(PAUSE)
            }
            done => return done,
        }
    }
}

/// Has the coming commit give up soon. The pool sets the time anew for each loan.
pub fn hurry_commit(conn: &mut diesel::SqliteConnection) {
    conn.set_busy_timeout(AT_COMMIT);
}
