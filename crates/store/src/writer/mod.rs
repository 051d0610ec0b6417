//! SQLite's one writer. Writes that meet share a transaction, and so the wait for the disk.
//!
//! Each runs on its own thread, in a savepoint. It leaves the transaction open if another is waiting for its
//! turn, and the last one commits for all.

mod group;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use diesel::connection::SimpleConnection;
use parking_lot::{Mutex, MutexGuard};

use self::group::Group;
use crate::pool::Pool;
use crate::{Connection, Error, Result, patience, time_limit};

/// A transaction that is this old takes no more writes, so that a long queue does not keep its first waiting.
const LONGEST_OPEN: Duration = Duration::from_millis(20);

/// Each holds a thread while it waits, and reads must have some left.
const MOST_BEHIND_A_LONG_ONE: usize = 32;

thread_local! {
    static IS_LONG: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, whose writes may take long. They share no transaction, so earlier writes are answered first.
pub fn writing_at_length<T>(work: impl FnOnce() -> T) -> T {
    time_limit::with_flag(&IS_LONG, work)
}

/// SQLite keeps what would undo a statement or a savepoint in a file, at a system call for each page. Memory is
/// much quicker where there are many small ones, but no place for a large sort or deletion. Call it between transactions.
fn undo_in_memory(conn: &mut Connection, is_on: bool) {
    let pragma = if is_on { "PRAGMA temp_store = MEMORY" } else { "PRAGMA temp_store = DEFAULT" };
    if let Err(error) = conn.batch_execute(pragma) {
        tracing::debug!(%error, "could not move SQLite's temporary files");
    }
}

pub(crate) struct Writer {
    /// Queueing here is fair, and quicker than SQLite's sleep-and-retry.
    turn: Mutex<Option<Group>>,
    /// How many are sure to take the turn, and with it the duty to end an open group.
    waiting: AtomicUsize,
    /// Each write [at length](writing_at_length) holds a clone while it waits or runs.
    lengthy: Arc<()>,
    longest_open: Duration,
}

impl Default for Writer {
    fn default() -> Self {
        Self {
            turn: Mutex::default(),
            waiting: AtomicUsize::new(0),
            lengthy: Arc::default(),
            longest_open: LONGEST_OPEN,
        }
    }
}

impl Writer {
    /// Runs `work` in a transaction of its own.
    pub fn alone<T>(&self, pool: &Pool, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.alone_after(pool, || Ok(()), work)
    }

    /// As [`alone`](Self::alone). `first` runs in the same turn, before the transaction.
    pub fn alone_after<T>(
        &self,
        pool: &Pool,
        first: impl FnOnce() -> Result<()>,
        work: impl FnOnce(&mut Connection) -> Result<T>,
    ) -> Result<T> {
        self.check_room()?;
        let _lengthy = IS_LONG.get().then(|| self.lengthy.clone());
        let mut turn = self.await_turn()?;
        if let Some(group) = turn.take() {
            // Its writers are told how it went.
            drop(group.commit(pool));
        }
        first()?;
        if !IS_LONG.get() {
            return pool.transact(work);
        }
        let mut loan = pool.check_out()?;
        undo_in_memory(&mut loan.conn, true);
        let result = loan.conn.writing(work);
        undo_in_memory(&mut loan.conn, false);
        pool.learn_from(&mut loan, &result);
        result.map_err(|error| pool.explain(error))
    }

    /// Returns once the transaction has ended, even with an error: that may rest on a write that went before.
    pub fn together<T>(&self, pool: &Pool, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        if IS_LONG.get() || time_limit::is_lifted() {
            return self.alone(pool, work);
        }
        self.check_room()?;
        let mut turn = self.await_turn()?;
        // One that is in a hurry cannot leave its commit to a later write, which may be slow.
        let is_awaited = || self.is_awaited() && !patience::is_brief();
        let mut group = match turn.take() {
            Some(group) => group,
            None if is_awaited() => Group::begin(pool).map_err(|error| pool.explain(error))?,
            None => return pool.transact(work),
        };
        let outcome = group.run(work);
        let committed = if group.takes_more(self.longest_open) && is_awaited() {
            let receipt = group.receipt();
            *turn = Some(group);
            drop(turn);
            receipt.wait()
        } else {
            let is_lost_by_us = group.is_lost();
            group.commit(pool).or_else(|error| if is_lost_by_us { Ok(()) } else { Err(error) })
        };
        let result = outcome.unwrap_or_else(|panic| resume_unwind(panic));
        committed.and(result)
    }

    pub fn is_tied_up(&self) -> bool {
        Arc::strong_count(&self.lengthy) > 1
    }

    fn check_room(&self) -> Result<()> {
        if self.is_tied_up() && patience::is_brief() {
            return Err(patience::give_up());
        }
        let is_full = self.is_tied_up() && self.waiting.load(Ordering::SeqCst) >= MOST_BEHIND_A_LONG_ONE;
        if is_full { Err(Error::busy()) } else { Ok(()) }
    }

    fn await_turn(&self) -> Result<MutexGuard<'_, Option<Group>>> {
        if patience::is_brief() {
            // It may leave, so it does not count as waiting.
            return self.turn.try_lock_for(patience::BRIEF).ok_or_else(patience::give_up);
        }
        self.waiting.fetch_add(1, Ordering::SeqCst);
        let turn = self.turn.lock();
        self.waiting.fetch_sub(1, Ordering::SeqCst);
        Ok(turn)
    }

    fn is_awaited(&self) -> bool {
        self.waiting.load(Ordering::SeqCst) > 0
    }
}
