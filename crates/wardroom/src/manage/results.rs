//! What comes back. These are apart from the domain's own types, which are free to change.

use wardroom_accounts::User;
use wardroom_invitations::Sent;
use wardroom_invitations::admit::Admission;
use wardroom_mail::EmailAddress;
use wardroom_rbac::{InvitationId, KeyId, ProjectId, RoleId, Scope, Timestamp};
use wardroom_store::Token;
use wardroom_teams::members;

fn projects(scope: &Scope) -> Option<Vec<ProjectId>> {
    scope.projects().map(|projects| projects.iter().cloned().collect())
}

/// A role on its terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// The role.
    pub role: RoleId,
    /// Where it counts. `None` is the whole team.
    pub projects: Option<Vec<ProjectId>>,
    /// When it ends.
    pub expires_at: Option<Timestamp>,
}

impl Grant {
    fn of(grant: wardroom_rbac::Grant) -> Self {
        Self { projects: projects(&grant.scope), role: grant.role, expires_at: grant.expires_at }
    }
}

/// A member of a team.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Member {
    /// Their account.
    pub user: User,
    /// Their grants that have not ended, top role first. None for a caller who may not see them.
    pub grants: Vec<Grant>,
    /// When they joined.
    pub joined_at: Timestamp,
}

impl Member {
    pub(super) fn of(member: members::Member) -> Self {
        let grants = member.grants.into_iter().map(Grant::of).collect();
        Self { user: member.user, grants, joined_at: member.joined_at }
    }
}

/// An invitation that has been neither accepted nor revoked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Invitation {
    /// Its id.
    pub id: InvitationId,
    /// Whom it is for.
    pub email: EmailAddress,
    /// What it would give.
    pub grant: Grant,
    /// When its link stops working.
    pub expires_at: Timestamp,
    /// Its link, below the mount point, for you to pass on. It is there only when the invitation has just been
    /// sent and no mail server is set. [`Background::absolute_url`](crate::Background::absolute_url) completes it.
    pub path: Option<String>,
}

impl Invitation {
    pub(super) fn of(invitation: wardroom_invitations::Invitation) -> Self {
        let wardroom_invitations::Invitation { id, email, grant, expires_at, .. } = invitation;
        Self { id, email, grant: Grant::of(grant), expires_at, path: None }
    }

    pub(super) fn sent(sent: Sent) -> Self {
        Self { path: sent.path, ..Self::of(sent.invitation) }
    }
}

/// What came of [adding](super::ManageTeam::add_member) somebody.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Added {
    /// They are a member now.
    Member(Member),
    /// They were invited instead.
    Invited(Invitation),
}

impl Added {
    /// The member, unless they were only invited.
    pub fn member(self) -> Option<Member> {
        match self {
            Self::Member(member) => Some(member),
            Self::Invited(_) => None,
        }
    }

    pub(super) fn of(admission: Admission) -> Self {
        match admission {
            Admission::Member(member) => Self::Member(Member::of(member)),
            Admission::Invited(sent) => Self::Invited(Invitation::sent(sent)),
        }
    }
}

/// An API key, without its secret.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Key {
    /// Its id.
    pub id: KeyId,
    /// What it is for.
    pub name: String,
    /// How its secret starts and ends.
    pub hint: String,
    /// The member whom it acts for. It does no more than they can, and goes when they do.
    pub member: User,
    /// The names of its permissions.
    pub permissions: Vec<String>,
    /// Where they count. `None` is wherever the member's own do.
    pub projects: Option<Vec<ProjectId>>,
    /// When it stops working.
    pub expires_at: Option<Timestamp>,
    /// How many requests it may make in a minute.
    pub rate_limit: Option<u32>,
    /// When it was last used, to the minute.
    pub last_used_at: Option<Timestamp>,
    /// When it was made.
    pub created_at: Timestamp,
}

impl Key {
    pub(super) fn of(key: wardroom_keys::Key) -> Self {
        Self {
            id: key.id,
            name: key.name,
            hint: key.hint,
            member: key.maker,
            permissions: key.permissions,
            projects: projects(&key.scope),
            expires_at: key.expires_at,
            rate_limit: key.rate_limit.and_then(|limit| limit.try_into().ok()),
            last_used_at: key.last_used_at,
            created_at: key.created_at,
        }
    }
}

/// A key that has just been made.
#[derive(Debug)]
#[non_exhaustive]
pub struct IssuedKey {
    /// The key.
    pub key: Key,
    /// What a program sends as its bearer. It cannot be had again.
    pub secret: Token,
}
