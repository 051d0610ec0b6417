//! Storage on SQLite and PostgreSQL: transactions, migrations, the audit chain and the job queue.
//!
//! This crate is a part of `wardroom`, which re-exports what is stable.

mod attempt;
pub mod audit;
pub mod backup;
mod clock;
mod connection;
mod database;
pub mod dynamic;
mod error;
pub mod jobs;
mod limits;
pub mod meta;
mod migrate;
mod page;
mod patience;
mod percent;
mod pool;
mod postgres;
mod probe;
#[cfg(feature = "actix")]
pub mod response;
pub mod schema;
mod secrets;
mod session;
mod settings;
mod spelling;
pub mod spreadsheet;
mod sqlite;
mod store;
mod text;
mod throttle;
mod time_limit;
mod writer;

#[doc(hidden)]
pub use attempt::{Fate, Setback};
pub use clock::Clock;
pub use connection::{Backend, Connection, Dialect, planned_anew};
pub use database::Database;
pub use error::{Error, ErrorKind, Result, Shortfall};
pub use limits::Limits;
pub use migrate::{Schema, Versions, versions};
pub use page::{Page, PageRequest, like_containing};
pub use pool::PoolUse;
pub use probe::Probe;
pub use secrets::{Secrets, Token, create_private_file, new_id};
pub use settings::{DatabaseSettings, text_list};
pub use store::{Store, Tx};
pub use text::{Arg, Text};
pub use throttle::Throttle;
pub use time_limit::{promptly, without_time_limit};
pub use wardroom_migrations::Migration;
pub use writer::writing_at_length;
