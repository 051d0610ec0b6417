//! API keys: a member's access, cut down and handed to a program.
//!
//! This crate is a part of `wardroom`, which re-exports what is stable.

mod gate;
mod key;
mod manage;
mod secret;

pub use gate::Gate;
pub use key::{Key, count_live, get, list, purge};
pub use manage::{Issued, LONGEST_GRACE, NewKey, create, create_for, may_carry, may_rotate, revoke, rotate};
pub use secret::is_key;
