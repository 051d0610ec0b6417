//! A shop that keeps its own tables and routes, and has Wardroom say who may do what.
//! Each merchant is a team, and its stores are the projects.

mod access;
mod back_office;
mod credit_notes;
mod database;
mod routes;

pub use back_office::BackOffice;
pub use credit_notes::CreditNotes;
pub use database::Database;
pub use routes::configure;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct TheManualCompiles;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/managing-access.md")]
struct ManagingAccessCompiles;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/records-from-code.md")]
struct RecordsFromCodeCompiles;
