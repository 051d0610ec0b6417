//! Each method is one call of the function that the pages and the API use.

use wardroom_invitations as invitations;
use wardroom_keys as keys;
use wardroom_mail::EmailAddress;
use wardroom_rbac::{InvitationId, KeyId, RoleId, UserId};
use wardroom_store::{Page, PageRequest, Result};
use wardroom_teams::members::{self, Notice, Replacing, roster};
use wardroom_teams::{Caller, Team, ownership, team};

use super::requests::{Assignment, Invite, NewKey, project_ids};
use super::results::{Added, Invitation, IssuedKey, Key, Member};
use super::{Role, checked};

/// Nobody outside can make one, so nobody gets at the caller who stands for the operator.
pub struct Seal(());

pub trait Acting {
    fn acting(&self, seal: Seal) -> Result<Caller>;
}

fn caller(who: &impl Acting) -> Result<Caller> {
    who.acting(Seal(()))
}

impl Acting for Caller {
    fn acting(&self, _: Seal) -> Result<Caller> {
        Ok(self.clone())
    }
}

impl ManageTeam for Caller {}

/// What a [`Caller`] or the [`Operator`](super::Operator) does to a team. Only those two implement it.
///
/// The permissions named here are asked of a caller, who also cannot give or take more than they hold. Each change
/// is one transaction with its audit entry and its mail, so a refusal changes nothing. Every method blocks: call it
/// within [`run`](Self::run), and never within another transaction, such as a hook's or [`Caller::write`]'s.
pub trait ManageTeam: Acting + Clone + Send + 'static {
    /// Runs blocking `work` off actix's thread. A panic in it is an internal error.
    fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> + Send {
        crate::http::unblock(self.clone(), work)
    }

    /// One page of the members. It takes `users:list`.
    fn list_members(&self, paging: &PageRequest) -> Result<Page<Member>> {
        Ok(members::list(&caller(self)?, "", &checked::paging(paging)?)?.map(Member::of))
    }

    /// One member. It takes `users:view`, unless it is oneself in person.
    fn member(&self, user: &UserId) -> Result<Member> {
        members::get(&caller(self)?, checked::id(user)?).map(Member::of)
    }

    /// The member who signs in with that address, if there is one. It takes `users:list`.
    fn member_by_email(&self, email: &EmailAddress) -> Result<Option<Member>> {
        Ok(members::by_email(&caller(self)?, email)?.map(Member::of))
    }

    /// The team's roles, top first. It takes `roles:list` or `users:update`.
    fn list_roles(&self) -> Result<Vec<Role>> {
        roster::roles(&caller(self)?)
    }

    /// Mails an invitation, which takes a seat. It takes `users:create`.
    fn invite(&self, invite: Invite) -> Result<Invitation> {
        let caller = caller(self)?;
        invitations::send(&caller, invite.email.as_str(), invite.terms(&caller)?).map(Invitation::sent)
    }

    /// One page of the open invitations, expired ones too. It takes `users:create`.
    fn list_invitations(&self, paging: &PageRequest) -> Result<Page<Invitation>> {
        Ok(invitations::list(&caller(self)?, "", &checked::paging(paging)?)?.map(Invitation::of))
    }

    /// Mails a new link, and ends the earlier one. It takes `users:create`.
    fn resend_invitation(&self, id: &InvitationId) -> Result<Invitation> {
        invitations::resend(&caller(self)?, checked::id(id)?.clone()).map(Invitation::sent)
    }

    /// Withdraws an invitation. It takes `users:create`.
    fn revoke_invitation(&self, id: &InvitationId) -> Result<()> {
        invitations::revoke(&caller(self)?, checked::id(id)?.clone())
    }

    /// Makes somebody a member at once, in place of any invitation of theirs. It takes `users:create`, and a seat.
    ///
    /// An address with no account gets one, and a mail to set its password by. One that has an account is invited
    /// instead; but the operator adds it, unless somebody has registered it without proving that it is theirs.
    fn add_member(&self, invite: Invite) -> Result<Added> {
        let caller = caller(self)?;
        let terms = invite.terms(&caller)?;
        invitations::admit::add_member(&caller, invite.email, invite.name, terms).map(Added::of)
    }

    /// Replaces a member's roles with one. Their earliest end stays, and their projects if the role takes any. It
    /// takes `users:update`.
    fn set_role(&self, user: &UserId, role: impl Into<RoleId>) -> Result<Member> {
        members::replace_role(&caller(self)?, checked::id(user)?, role.into(), Replacing::All, Notice::Mail)
            .map(Member::of)
    }

    /// Gives a member another role, or replaces theirs where the preset allows only one. It takes `users:update`.
    fn assign_role(&self, user: &UserId, assignment: Assignment) -> Result<Member> {
        let assignment = members::Assignment { terms: assignment.terms()?, notice: Notice::Mail };
        members::assign(&caller(self)?, checked::id(user)?, assignment).map(Member::of)
    }

    /// Takes a role from a member, unless it is their last. It takes `users:update`.
    fn unassign_role(&self, user: &UserId, role: impl Into<RoleId>) -> Result<Member> {
        members::unassign(&caller(self)?, checked::id(user)?, role.into()).map(Member::of)
    }

    /// Limits each of a member's roles that takes a scope to these projects. It takes `users:update`.
    fn set_projects(
        &self,
        user: &UserId,
        projects: impl IntoIterator<Item = impl ToString>,
    ) -> Result<Member> {
        let projects = checked::projects("project_ids", Some(project_ids(projects)))?;
        members::set_projects(&caller(self)?, checked::id(user)?, |_| true, projects, Notice::Mail)
            .map(Member::of)
    }

    /// Makes each of a member's roles whose scope is optional team-wide again. It takes `users:update`.
    fn set_team_wide(&self, user: &UserId) -> Result<Member> {
        members::set_projects(&caller(self)?, checked::id(user)?, |_| true, None, Notice::Mail)
            .map(Member::of)
    }

    /// Removes a member, and their keys. It takes `users:delete`, unless it is oneself in person.
    fn remove_member(&self, user: &UserId) -> Result<()> {
        members::remove(&caller(self)?, checked::id(user)?)
    }

    /// One page of the API keys, expired ones too. It takes `keys:list`.
    fn list_keys(&self, paging: &PageRequest) -> Result<Page<Key>> {
        Ok(keys::list(&caller(self)?, &checked::paging(paging)?)?.map(Key::of))
    }

    /// Makes an API key, with no more in it than its member holds. It takes `keys:create`.
    fn create_key(&self, key: NewKey) -> Result<IssuedKey> {
        let (member, key) = key.into_parts()?;
        let issued = keys::create_for(&caller(self)?, member, key)?;
        Ok(IssuedKey { key: Key::of(issued.key), secret: issued.secret })
    }

    /// Ends an API key at once. It takes `keys:revoke`.
    fn revoke_key(&self, id: &KeyId) -> Result<()> {
        keys::revoke(&caller(self)?, checked::id(id)?.clone())
    }

    /// Renames the team. It takes `settings:update`.
    fn rename_team(&self, name: &str) -> Result<Team> {
        team::rename(&caller(self)?, name)
    }

    /// Gives the top role to another member. It takes `team:transfer`, and the caller steps down to the deputy's
    /// role. When the operator does it, the holder steps down only where the preset allows one.
    fn transfer_team(&self, to: &UserId) -> Result<()> {
        ownership::transfer(&caller(self)?, checked::id(to)?)
    }

    /// Deletes the team with all that Wardroom keeps for it, its audit log too, and has its subscription cancelled.
    /// Accounts and your own rows stay. `confirm` must be the team's name. It takes `team:delete`.
    fn delete_team(&self, confirm: &str) -> Result<()> {
        ownership::delete(&caller(self)?, confirm)
    }
}
