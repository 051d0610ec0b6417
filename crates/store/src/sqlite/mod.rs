//! What only SQLite needs.

mod file;
pub(crate) mod maths;
pub(crate) mod readers;
pub(crate) mod url;

use std::time::Duration;

pub(crate) use file::{Lease, WatchedFile, log_of};

/// How long a connection waits for another's lock.
pub(crate) const BUSY_TIMEOUT: Duration = Duration::from_secs(10);
