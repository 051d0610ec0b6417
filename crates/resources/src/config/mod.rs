//! What developers and operators say about their tables.

mod action;
mod field;
mod settings;
mod table;

use std::sync::Arc;

pub(crate) use action::Condition;
pub(crate) use action::Run;
pub use action::{Action, Input};
pub use field::{FieldSettings, Fill, NameOrOff, StoredAs};
pub(crate) use settings::names as pattern_names;
pub use settings::{DataSettings, TableSettings};
pub use table::Table;
pub(crate) use table::Tenancy;
use wardroom_store::Result;

use crate::Change;

pub(crate) type Hook = Arc<dyn Fn(&mut Change<'_>) -> Result<()> + Send + Sync>;
