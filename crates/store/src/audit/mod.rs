//! The audit log: one append-only chain of keyed hashes for each team.

mod backlog;
mod chain;
mod entry;
mod query;
mod tally;
mod verify;

pub use backlog::Backlog;
pub use chain::{append, erase, settle, start};
pub use entry::{ActingKey, Actor, ChangeId, Entry, Logged, Outcome, Target};
pub use query::{Filter, Visible, end_of_change, list};
pub use tally::{by_day, ends, last_changes, tally};
pub use verify::{Break, Fault, Verified, verify};
