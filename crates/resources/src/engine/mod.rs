//! The record engine as an application's code has it. `wardroom` re-exports its structs, so they are stable.

mod answer;
mod fields;
mod query;
mod record;
mod records;

pub use answer::{Answer, Download, Outcome, check_answer};
pub(crate) use fields::given;
pub use query::Query;
pub use record::Record;
pub use records::{Catalogs, Records, open};
