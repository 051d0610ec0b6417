//! Who is in a team, and with which roles.

mod change;
mod directory;
mod holding;
mod loan;
mod record;
pub mod roster;

pub use change::{
    ASSIGN_FIELDS, Assignment, Replacing, assign, leave, remove, replace_role, set_projects, unassign,
    withdraw_project,
};
pub(crate) use change::{regrant, withdraw};
pub(crate) use directory::{Filter, holders, search};
pub use directory::{Member, among, by_email, count, ending_by, find, get, is_member, list, sees_roles};
pub(crate) use holding::Holding;
pub use loan::{LOAN_FIELDS, lend, may_lend, take_back};
pub(crate) use record::{Change, actor, entry, tidy};
pub use record::{Notice, OnJoin, add, join};
