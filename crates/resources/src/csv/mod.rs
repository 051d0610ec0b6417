//! CSV files: written for spreadsheets, and read as people save them.

mod cell;
mod currency;
mod damage;
mod dates;
mod decode;
mod echo;
mod export;
mod file;
mod import;
mod layout;
mod near_key;
mod numbers;
mod options;
mod postgres;
mod rows;
mod sequence;
mod spelling;
mod survey;
mod totals;
mod upsert;

pub use export::Export;
pub use import::{Imported, Previewed};
pub(crate) use numbers::typed_number;
pub use options::{DateOrder, DecimalMark, ImportOptions};
