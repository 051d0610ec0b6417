//! What is asked for.

use wardroom_mail::EmailAddress;
use wardroom_rbac::{ProjectId, RoleId, Timestamp, UserId};
use wardroom_store::Result;
use wardroom_teams::Caller;
use wardroom_teams::guards::Terms;
use wardroom_teams::members::ASSIGN_FIELDS;

use super::checked;

/// Takes the host's own keys, such as numbers, as well as [`ProjectId`]s.
pub(super) fn project_ids(projects: impl IntoIterator<Item = impl ToString>) -> Vec<ProjectId> {
    projects.into_iter().map(|project| project.to_string().into()).collect()
}

/// Somebody to [invite](super::ManageTeam::invite) or [add](super::ManageTeam::add_member).
#[derive(Clone, Debug)]
#[must_use]
pub struct Invite {
    pub(super) email: EmailAddress,
    pub(super) name: String,
    role: Option<RoleId>,
    projects: Option<Vec<ProjectId>>,
    expires_at: Option<Timestamp>,
}

impl Invite {
    /// That address, in the preset's lowest role, as wide as the role allows and with no end.
    pub fn to(email: EmailAddress) -> Self {
        Self { email, name: String::new(), role: None, projects: None, expires_at: None }
    }

    /// Sets the role.
    pub fn role(self, role: impl Into<RoleId>) -> Self {
        Self { role: Some(role.into()), ..self }
    }

    /// Limits the role to these projects, by their ids. An empty list is no project.
    pub fn projects(self, projects: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { projects: Some(project_ids(projects)), ..self }
    }

    /// Ends the role at that time.
    pub fn until(self, end: Timestamp) -> Self {
        Self { expires_at: Some(end), ..self }
    }

    /// Names the account, if adding them makes one. Somebody who is invited gives their own name.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(super) fn terms(&self, caller: &Caller) -> Result<Terms> {
        Ok(Terms {
            role: self.role.as_ref().unwrap_or(caller.teams().preset().lowest_role()).clone(),
            projects: checked::projects(wardroom_invitations::FIELDS.projects, self.projects.clone())?,
            expires_at: self.expires_at,
        })
    }
}

/// A role to [assign](super::ManageTeam::assign_role) to a member.
#[derive(Clone, Debug)]
#[must_use]
pub struct Assignment(Terms);

impl Assignment {
    /// That role, as wide as it allows and with no end.
    pub fn role(role: impl Into<RoleId>) -> Self {
        Self(Terms { role: role.into(), projects: None, expires_at: None })
    }

    /// Limits it to these projects, by their ids. An empty list is no project.
    pub fn projects(self, projects: impl IntoIterator<Item = impl ToString>) -> Self {
        Self(Terms { projects: Some(project_ids(projects)), ..self.0 })
    }

    /// Ends it at that time.
    pub fn until(self, end: Timestamp) -> Self {
        Self(Terms { expires_at: Some(end), ..self.0 })
    }

    pub(super) fn terms(self) -> Result<Terms> {
        Ok(Terms { projects: checked::projects(ASSIGN_FIELDS.projects, self.0.projects)?, ..self.0 })
    }
}

/// An API key to [make](super::ManageTeam::create_key).
#[derive(Clone, Debug)]
#[must_use]
pub struct NewKey {
    key: wardroom_keys::NewKey,
    member: Option<UserId>,
}

impl NewKey {
    /// A key of that name, with no end and no rate limit. It needs at least one permission.
    pub fn named(name: impl Into<String>) -> Self {
        let key = wardroom_keys::NewKey {
            name: name.into(),
            permissions: Vec::new(),
            projects: None,
            expires_at: None,
            rate_limit: None,
        };
        Self { key, member: None }
    }

    /// Sets its permissions, by their `resource:action` names.
    pub fn permissions(mut self, permissions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.key.permissions = permissions.into_iter().map(Into::into).collect();
        self
    }

    /// Limits it to these projects, by their ids. Otherwise it reaches as far as its member does.
    pub fn projects(mut self, projects: impl IntoIterator<Item = impl ToString>) -> Self {
        self.key.projects = Some(project_ids(projects));
        self
    }

    /// Ends it at that time.
    pub fn until(mut self, end: Timestamp) -> Self {
        self.key.expires_at = Some(end);
        self
    }

    /// Limits it to so many requests a minute.
    pub fn rate_limit(mut self, per_minute: u32) -> Self {
        self.key.rate_limit = Some(per_minute.into());
        self
    }

    /// Names the member whom it acts for. The operator must; a caller's key is always their own.
    pub fn for_member(self, member: UserId) -> Self {
        Self { member: Some(member), ..self }
    }

    pub(super) fn into_parts(mut self) -> Result<(Option<UserId>, wardroom_keys::NewKey)> {
        self.member.as_ref().map(checked::id).transpose()?;
        self.key.projects = checked::projects("projects", self.key.projects)?;
        Ok((self.member, self.key))
    }
}
