//! Teams, members, grants, custom roles and projects, and the rules that guard them.
//!
//! Each function that changes something checks, changes, audits and queues its mail in one
//! transaction, under the team's lock. Pages and the API call the same functions.
//!
//! This crate is a part of `wardroom`, which re-exports what is stable.

mod account;
mod authenticate;
mod caller;
mod expiry;
mod founding;
mod grants;
pub mod guards;
mod identity;
pub mod keyed;
pub mod log;
pub mod members;
pub mod meters;
pub mod operator;
pub mod ownership;
pub mod plans;
mod principal;
pub mod projects;
pub mod reasons;
mod renewal;
pub mod roles;
mod row_filter;
pub mod sign_in_rules;
mod standing;
pub mod team;
mod teams;

pub use authenticate::{Authenticated, SignedIn};
pub use caller::Caller;
pub use founding::{Founded, Founder, NewTeam};
pub use identity::Identity;
pub use principal::Principal;
pub use row_filter::RowFilter;
pub use team::Team;
pub use teams::{Teams, check_preset};
