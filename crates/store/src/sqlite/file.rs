//! Notices that a path has come to name another file. An open connection would stay with the old one.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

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
    path: PathBuf,
    seen: Mutex<(Option<Identity>, u64)>,
}

impl WatchedFile {
    pub fn new(path: PathBuf) -> Self {
        Self { seen: Mutex::new((Identity::of(&path), 0)), path }
    }

    /// Looks at the file. The number rises when it is another, or has gone.
    pub fn generation(&self) -> u64 {
        let (seen, generation) = &mut *self.seen.lock();
        let now = Identity::of(&self.path);
        *generation += u64::from(std::mem::replace(seen, now) != now);
        *generation
    }
}
