//! Managing a team's members, invitations and keys from your own code.
//!
//! [`ManageTeam`] has the methods. On a [`Caller`](crate::Caller) they keep to the guards of the panel's pages. On an
//! [`Operator`] they ask for no permission, and the audit log names the operator.
//!
//! ```
//! use wardroom::manage::{Invite, ManageTeam};
//! use wardroom::{Caller, EmailAddress, Result, Wardroom};
//!
//! fn hire(caller: &Caller, email: EmailAddress) -> Result<()> {
//!     caller.invite(Invite::to(email).role("editor").projects(["1"])).map(drop)
//! }
//!
//! fn upgrade(panel: &Wardroom) -> Result<()> {
//!     panel.team_by_external_id("42")?.set_plan("professional")
//! }
//! ```

mod checked;
mod operator;
mod requests;
mod results;
mod team;

pub use operator::Operator;
pub use requests::{Assignment, Invite, NewKey};
pub use results::{Added, Grant, Invitation, IssuedKey, Key, Member};
pub use team::ManageTeam;
pub use wardroom_rbac::{InvitationId, KeyId};
pub use wardroom_teams::members::roster::Role;
