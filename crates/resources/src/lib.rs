//! Tables as resources: introspection, scoped queries, validation and CSV.
//!
//! A [`Blueprint`] collects tables at start-up. Its [`Loader`] builds the [`Catalog`], then and whenever a schema
//! changes. Each request opens one of its resources as [`Records`], which binds every statement to the caller's team and scope.
//!
//! This crate is a part of `wardroom`, which re-exports what is stable.

mod build;
mod catalog;
mod config;
mod csv;
pub mod engine;
mod field;
mod guess;
mod history;
mod host_projects;
mod init;
mod obstacle;
mod projects;
mod query;
mod record;
mod records;
mod resource;
mod schema;
mod source;
mod values;
mod verb;
mod write;

pub use build::{Blueprint, Loader, Moment, Note};
pub use catalog::Catalog;
pub use config::{
    Action, DataSettings, FieldSettings, Fill, Input, NameOrOff, StoredAs, Table, TableSettings,
};
pub use csv::{DateOrder, DecimalMark, Export, ImportOptions, Imported, Previewed};
pub use field::Field;
pub use init::guessed_settings;
pub use query::{Children, Choice, Comparison, Deleted, Filter, ListQuery, Sort};
pub use record::{Record, Shown};
pub use records::Records;
pub use resource::{Operation, Resource};
pub use schema::{Column, Kind, OnDelete};
pub use values::Given;
pub use verb::Verb;
pub use wardroom_store::dynamic::Value;
pub use write::{Candidate, Change, Consequence, Fields, SCHEMA_CHANGED};
