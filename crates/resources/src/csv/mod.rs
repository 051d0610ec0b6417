//! CSV files: written for spreadsheets, and read as people save them.

mod dates;
mod decode;
mod export;
mod import;
mod layout;
mod numbers;
mod options;
mod postgres;
mod rows;
mod spelling;
mod upsert;

pub use export::Export;
pub use import::{Imported, Previewed};
pub use options::{DateOrder, DecimalMark, ImportOptions};
