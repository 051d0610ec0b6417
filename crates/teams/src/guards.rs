//! The rules on giving and taking access, each written once. Call them under the team's lock.

use std::sync::Arc;

use diesel::prelude::*;
use wardroom_accounts::users;
use wardroom_rbac::{
    Count, Gift, Grant, Overreach, ProjectId, Role, RoleId, Scope, TeamId, Timestamp, UserId,
};
use wardroom_store::schema::grants;
use wardroom_store::{Connection, Error, ErrorKind, Result, Text, Tx};

use crate::{Caller, Teams, authenticate, projects, roles};

/// A role on the terms that a request asks for.
#[derive(Clone, Debug)]
pub struct Terms {
    /// The role.
    pub role: RoleId,
    /// `None` is as wide as the role allows.
    pub projects: Option<Vec<ProjectId>>,
    /// When it ends.
    pub expires_at: Option<Timestamp>,
}

/// What a request calls the parts of its [`Terms`], so that errors name the right field.
#[derive(Clone, Copy, Debug)]
pub struct Fields {
    /// The role's field.
    pub role: &'static str,
    /// The projects' field.
    pub projects: &'static str,
    /// The end's field.
    pub expires_at: &'static str,
}

impl Terms {
    /// The grant, if the terms make sense in the caller's team. Whether they may give it is not asked.
    pub fn grant(&self, conn: &mut Connection, caller: &Caller, fields: Fields) -> Result<Grant> {
        let role = live_role(caller, fields.role, &self.role)?;
        let scope = role.scoping.scope(self.projects.as_deref()).ok_or_else(|| {
            Error::invalid_field(fields.projects, Text::id("field-role-team-wide").arg("role", &role.name))
        })?;
        projects::check_known(conn, caller, fields.projects, &scope)?;
        check_future(caller, fields.expires_at, self.expires_at)?;
        Ok(Grant { role: role.id.clone(), scope, expires_at: self.expires_at })
    }
}

pub(crate) fn known_role<'a>(caller: &'a Caller, field: &str, id: &RoleId) -> Result<&'a Arc<Role>> {
    caller
        .roles()
        .get(id)
        .ok_or_else(|| Error::invalid_field(field, Text::id("field-unknown-role").arg("id", id)))
}

/// Giving a role that has ended would only take the place of one that counts.
pub(crate) fn live_role<'a>(caller: &'a Caller, field: &str, id: &RoleId) -> Result<&'a Arc<Role>> {
    let role = known_role(caller, field, id)?;
    if role.has_ended(caller.now()) {
        return Err(Error::invalid_field(field, Text::id("field-role-ended").arg("role", &role.name)));
    }
    Ok(role)
}

/// Refuses an end that has already come.
pub fn check_future(caller: &Caller, field: &str, end: Option<Timestamp>) -> Result<()> {
    if end.is_some_and(|end| end <= caller.now()) {
        return Err(Error::invalid_field(field, Text::id("field-in-the-past")));
    }
    Ok(())
}

/// Nobody gives more than they hold. `to` is `None` for somebody who is not yet a member.
pub fn check_gift(caller: &Caller, grant: &Grant, to: Option<&UserId>) -> Result<()> {
    if caller.standing.is_operator {
        return Ok(());
    }
    let Some(role) = caller.roles().get(&grant.role) else { return Ok(()) };
    let give = |role: &Role, scope: &Scope| {
        let (gift, to_self) =
            (Gift { role, scope, expires_at: grant.expires_at }, to == Some(&caller.user.id));
        (caller.standing.for_giving.as_ref().unwrap_or(caller.access()))
            .may_give(&caller.context, caller.roles(), gift, to_self)
            .map_err(|how| overreach(caller, role, &how))
    };
    give(role, &grant.scope)?;
    // Or an old session could hand a reserved permission to a new one.
    if roles::has_reserved(caller, role) {
        caller.require_fresh()?;
    }
    // What a role brings may arrive later, when the member's other role ends.
    let brought = role.brings.as_ref().and_then(|id| caller.roles().get(id));
    brought.map_or(Ok(()), |brought| give(brought, &brought.scoping.widest()))
}

/// Nobody puts more in a role than they hold.
pub(crate) fn check_definition(caller: &Caller, gift: Gift<'_>) -> Result<()> {
    caller
        .access()
        .may_define(&caller.context, caller.roles(), gift)
        .map_err(|how| overreach(caller, gift.role, &how))
}

/// Nobody puts more in a key than they hold.
pub fn check_delegation(caller: &Caller, gift: Gift<'_>) -> Result<()> {
    caller.require_in_person()?;
    caller.access().may_delegate(&caller.context, gift).map_err(|how| overreach(caller, gift.role, &how))
}

fn overreach(caller: &Caller, role: &Role, how: &Overreach) -> Error {
    let name = |permission| caller.teams.registry().get(permission);
    let reason = match how {
        Overreach::Permission(permission) => {
            Text::id("overreach-permission").arg("permission", name(*permission))
        }
        Overreach::Scope(permission) => Text::id("overreach-scope").arg("permission", name(*permission)),
        Overreach::End => Text::id("overreach-end"),
        Overreach::Conditions => Text::id("overreach-conditions"),
    };
    Error::forbidden(reason.arg("role", &role.name))
}

/// Nobody changes or removes a member whose roles they could not have given.
pub fn check_authority(caller: &Caller, member: &UserId, held: &[Grant]) -> Result<()> {
    held.iter().try_for_each(|grant| check_gift(caller, grant, Some(member))).map_err(|error| {
        match error.kind() {
            ErrorKind::Forbidden => Error::forbidden(Text::id("overreach-member")),
            _ => error,
        }
    })
}

/// Where one member holds the top role, it moves only by a transfer.
pub fn check_not_sole_top(caller: &Caller, role: &RoleId) -> Result<()> {
    let preset = caller.teams.preset();
    if preset.top_holders == Count::One && *role == preset.top_role {
        return Err(Error::conflict("single_top_role").arg("role", preset.roles.name(role)));
    }
    Ok(())
}

/// Somebody must be left who holds the top role with no end.
pub(crate) fn check_top_remains(
    conn: &mut Connection,
    caller: &Caller,
    member: &UserId,
    before: &[Grant],
    after: &[Grant],
) -> Result<()> {
    let preset = caller.teams.preset();
    let anchors = |grants: &[Grant]| {
        grants.iter().any(|grant| grant.role == preset.top_role && grant.expires_at.is_none())
    };
    if !anchors(before) || anchors(after) {
        return Ok(());
    }
    let others: i64 = grants::table
        .filter(grants::team_id.eq(caller.team.id.as_str()).and(grants::role_id.eq(preset.top_role.as_str())))
        .filter(grants::expires_at.is_null().and(grants::user_id.ne(member.as_str())))
        .count()
        .get_result(conn)?;
    if others == 0 {
        return Err(Error::conflict("last_top_role").arg("role", preset.roles.name(&preset.top_role)));
    }
    Ok(())
}

/// Nobody joins a team twice, or a second team where the preset allows one.
pub(crate) fn check_may_join(tx: &mut Tx<'_>, teams: &Teams, team: &TeamId, user: &UserId) -> Result<()> {
    // The other team's lock is not ours, so the account's is what keeps two joins apart.
    users::lock(tx, user)?;
    let joined = authenticate::joined_by(tx.conn(), user)?;
    if joined.iter().any(|joined| joined.id == *team) {
        return Err(Error::conflict("already_member"));
    }
    if teams.preset().teams_per_user == Count::One && !joined.is_empty() {
        return Err(Error::conflict("one_team_only"));
    }
    Ok(())
}

/// The roles that the caller could give somebody else on some terms, for pickers.
pub fn givable_roles(caller: &Caller) -> Vec<&Arc<Role>> {
    let on_the_narrowest_terms = |role: &Role| {
        let scope = role.scoping.scope(Some(&[])).unwrap_or(Scope::Team);
        let grant = Grant { role: role.id.clone(), scope, expires_at: Some(caller.now()) };
        check_gift(caller, &grant, None).and(check_not_sole_top(caller, &role.id)).is_ok()
    };
    caller
        .roles()
        .iter()
        .filter(|role| !role.has_ended(caller.now()) && on_the_narrowest_terms(role))
        .collect()
}
