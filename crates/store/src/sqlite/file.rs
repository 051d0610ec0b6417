//! Notices that a path has come to name another file. An open connection would stay with the old one.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, SystemTime};

use diesel::SqliteConnection;
use diesel::connection::SimpleConnection;
use parking_lot::Mutex;

/// The time tells apart two files that had one number in turn.
#[derive(Clone, Copy, PartialEq)]
struct Identity {
    number: (u64, u64),
    created: Option<SystemTime>,
}

impl Identity {
    /// It never opens the file: closing it again would drop this process's locks on it.
    fn of(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok()?;
        #[cfg(unix)]
        let number = {
            use std::os::unix::fs::MetadataExt;
            (metadata.dev(), metadata.ino())
        };
        // Elsewhere, an open file cannot be replaced.
        #[cfg(not(unix))]
        let number = (0, 0);
        Some(Self { number, created: metadata.created().ok().filter(|_| cfg!(target_os = "linux")) })
    }
}

pub(crate) struct WatchedFile {
    /// With its links unresolved, since a link may be pointed at another file.
    path: PathBuf,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    identity: Option<Identity>,
    generation: u64,
    /// Each connection to this file holds a clone.
    users: Arc<()>,
    earlier_users: Vec<Weak<()>>,
}

impl WatchedFile {
    pub fn new(path: PathBuf) -> Self {
        Self { seen: Mutex::new(Seen { identity: Identity::of(&path), ..Seen::default() }), path }
    }

    /// Looks at the file. The number rises when it is another, or has gone.
    pub fn generation(&self) -> u64 {
        let seen = &mut *self.seen.lock();
        let now = Identity::of(&self.path);
        let before = std::mem::replace(&mut seen.identity, now);
        // An open file keeps its number to itself, and not every file system keeps the time steady.
        let is_open = Arc::strong_count(&seen.users) > 1;
        let number = |identity: Option<Identity>| identity.map(|it| it.number);
        if number(before) != number(now) || (!is_open && before != now) {
            seen.generation += 1;
            seen.earlier_users.push(Arc::downgrade(&std::mem::take(&mut seen.users)));
        }
        seen.generation
    }

    /// Whether there was none at the last look.
    pub fn is_missing(&self) -> bool {
        self.seen.lock().identity.is_none()
    }

    /// Whether a connection to an earlier file is open. It may share the log's index with the new file, and
    /// locks are the process's: so none to the new file may be open beside it.
    pub fn has_stale_users(&self) -> bool {
        let earlier = &mut self.seen.lock().earlier_users;
        earlier.retain(|users| users.strong_count() > 0);
        !earlier.is_empty()
    }

    /// Opens a connection, with the lease that must outlive it.
    pub fn open<T>(&self, connect: impl FnOnce() -> Result<T, String>) -> Result<(T, Lease), String> {
        self.generation();
        let (generation, _user) = {
            let seen = self.seen.lock();
            (seen.generation, seen.users.clone())
        };
        if self.has_stale_users() {
            return Err(format!("{} is being replaced", self.path.display()));
        }
        let opened = connect()?;
        let file = std::fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone());
        Ok((opened, Lease { generation, log: Identity::of(&log_of(&file)), file, _user }))
    }
}

/// Which file a connection has open.
pub(crate) struct Lease {
    pub generation: u64,
    file: PathBuf,
    log: Option<Identity>,
    _user: Arc<()>,
}

impl Lease {
    /// Call it before closing a connection whose file has been replaced. SQLite then leaves the write-ahead log
    /// alone, and the next to open the new file would lay the old one's pages over it. So a log that is still
    /// the old file's, and that nobody has written to since, is emptied into the old file.
    pub fn retire(&self, conn: &mut SqliteConnection) {
        let log = log_of(&self.file);
        if self.log.is_some() && self.log == Identity::of(&log) && was_written_before(&log, &self.file) {
            conn.set_busy_timeout(Duration::ZERO);
            if let Err(error) = conn.batch_execute("PRAGMA wal_checkpoint(TRUNCATE)") {
                tracing::warn!(%error, "could not empty the log of a SQLite file that was replaced");
            }
        }
    }
}

pub fn log_of(file: &Path) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push("-wal");
    name.into()
}

/// Whether the log was last written before the file came to its place. With no file there, it was.
#[cfg(unix)]
fn was_written_before(log: &Path, file: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    match (std::fs::metadata(log), std::fs::metadata(file)) {
        (Ok(log), Ok(file)) => (log.mtime(), log.mtime_nsec()) < (file.ctime(), file.ctime_nsec()),
        (log, _) => log.is_ok(),
    }
}

#[cfg(not(unix))]
fn was_written_before(_: &Path, _: &Path) -> bool {
    false
}
