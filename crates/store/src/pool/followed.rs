//! The pools on somebody else's SQLite file, which move to a new file together.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use diesel::r2d2;
use parking_lot::Mutex;

use super::{Manager, WAIT_FOR_CONNECTION};
use crate::sqlite::WatchedFile;
use crate::{Error, Result};

const PAUSE: Duration = Duration::from_millis(5);

pub(super) struct Followed {
    pub file: Arc<WatchedFile>,
    pools: Mutex<Vec<Weak<r2d2::Pool<Manager>>>>,
}

impl Followed {
    pub fn new(file: WatchedFile) -> Self {
        Self { file: Arc::new(file), pools: Mutex::default() }
    }

    pub fn add(&self, pool: &Arc<r2d2::Pool<Manager>>) {
        let mut pools = self.pools.lock();
        pools.retain(|pool| pool.strong_count() > 0);
        pools.push(Arc::downgrade(pool));
    }

    /// Looks at the file, and closes the idle connections to any earlier one.
    pub fn look(&self) -> u64 {
        let generation = self.file.generation();
        if self.file.has_stale_users() {
            // In search of a sound connection, a pool drops the others.
            self.pools.lock().iter().filter_map(Weak::upgrade).for_each(|pool| drop(pool.try_get()));
        }
        generation
    }

    /// Waits until a connection to the file that is there now can be opened.
    pub fn catch_up(&self) -> Result<()> {
        let started = Instant::now();
        self.look();
        while self.file.has_stale_users() {
            if started.elapsed() > WAIT_FOR_CONNECTION {
                return Err(Error::unavailable(
                    "the database's file was replaced, and the old one is still in use",
                ));
            }
            std::thread::sleep(PAUSE);
            self.look();
        }
        if self.file.is_missing() { Err(Error::unavailable("the database's file has gone")) } else { Ok(()) }
    }
}
