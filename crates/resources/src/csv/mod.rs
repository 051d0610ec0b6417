//! CSV files: written for spreadsheets, and read as people save them.

mod currency;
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
#[allow(unused_imports, reason = "for forms and filters")]
pub(crate) use numbers::typed_number;
pub use options::{DateOrder, DecimalMark, ImportOptions};
