//! What only SQLite needs.

mod file;

pub(crate) use file::WatchedFile;
