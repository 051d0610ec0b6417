//! A thread that holds a lock in somebody else's database waits only briefly for any other connection or lock.

use std::cell::Cell;
use std::time::Duration;

use crate::time_limit::with_flag;
use crate::{Error, ErrorKind};

/// Long enough for a queue of ordinary writes.
pub(crate) const BRIEF: Duration = Duration::from_millis(250);

thread_local! {
    static IS_BRIEF: Cell<bool> = const { Cell::new(false) };
    /// Kept apart from the error, which a hook may replace with its own.
    static GAVE_UP: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and tells whether it gave up a wait.
pub(crate) fn briefly<T>(work: impl FnOnce() -> T) -> (T, bool) {
    GAVE_UP.set(false);
    (with_flag(&IS_BRIEF, work), GAVE_UP.get())
}

pub(crate) fn is_brief() -> bool {
    IS_BRIEF.get()
}

/// Its code is not `unavailable`, which would cost both databases a sound connection.
pub(crate) fn give_up() -> Error {
    GAVE_UP.set(true);
    Error::new(ErrorKind::Unavailable, "throttled").saying(crate::Text::id("limit-busy"))
}
