//! The ways to change a member's roles. Each works out the new grants; [`regrant`] guards them all.

use diesel::prelude::*;
use wardroom_mail::Letter;
use wardroom_rbac::{Context, Gift, Grant, ProjectId, Role, RoleId, Scope, Scoping, Timestamp, UserId, can};
use wardroom_store::schema::{members, projects as project_rows};
use wardroom_store::{Error, Result, Text, Tx};

use super::record::{entry, snapshot};
use super::{Change, Member, Notice, find, tidy};
use crate::guards::{self, Fields, Terms};
use crate::standing::{self, Standing};
use crate::{Caller, keyed, projects, team};

/// What an [`Assignment`]'s errors call its parts.
pub const ASSIGN_FIELDS: Fields =
    Fields { role: "role_id", projects: "scope.projects", expires_at: "scope.expires_at" };

/// A role to add to a member.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// The role and its terms.
    pub terms: Terms,
    /// Whether the member is told by mail.
    pub notice: Notice,
}

/// Gives a member exactly these grants, if the caller may.
pub(crate) fn regrant(
    tx: &mut Tx<'_>,
    caller: &Caller,
    member: Member,
    grants: Vec<Grant>,
    notice: Notice,
) -> Result<Member> {
    let (user, before, after) = (&member.user, &member.grants, tidy(caller.roles(), grants));
    guards::check_authority(caller, &user.id, before)?;
    for grant in &after {
        guards::check_gift(caller, grant, Some(&user.id))?;
    }
    for grant in after.iter().filter(|grant| before.iter().all(|held| held.role != grant.role)) {
        guards::check_not_sole_top(caller, &grant.role)?;
    }
    guards::check_top_remains(tx.conn(), caller, &user.id, before, &after)?;
    if after.is_empty() {
        return Err(Error::conflict("last_role"));
    }
    if after != *before {
        let (team, roles, actor) = (caller.team(), caller.roles(), &caller.actor());
        Change { team, roles, actor, user, before, after: &after }.apply(tx, notice)?;
    }
    Ok(Member { grants: after, ..member })
}

pub(super) fn update(
    caller: &Caller,
    user: &UserId,
    notice: Notice,
    new_grants: impl FnOnce(&mut Tx<'_>, &Caller, &Member) -> Result<Vec<Grant>> + Send + 'static,
) -> Result<Member> {
    let user = user.clone();
    caller.write(move |tx, caller| update_within(tx, caller, &user, notice, new_grants))
}

pub(super) fn update_within(
    tx: &mut Tx<'_>,
    caller: &Caller,
    user: &UserId,
    notice: Notice,
    new_grants: impl FnOnce(&mut Tx<'_>, &Caller, &Member) -> Result<Vec<Grant>>,
) -> Result<Member> {
    caller.require_regardless_of_plan(can::USERS_UPDATE)?;
    let member = find(tx.conn(), &caller.team.id, caller.now(), user)?;
    // Before the request is judged, so that its errors tell nothing about a member who is out of reach.
    guards::check_authority(caller, user, &member.grants)?;
    let grants = new_grants(tx, caller, &member)?;
    if !caller.plan_includes(can::USERS_UPDATE) && gives_more(tx, caller, &member.grants, &grants)? {
        caller.require(can::USERS_UPDATE)?;
    }
    regrant(tx, caller, member, grants, notice)
}

/// Whether `after` has a permission, a place or a time that `before` lacks.
fn gives_more(tx: &mut Tx<'_>, caller: &Caller, before: &[Grant], after: &[Grant]) -> Result<bool> {
    let (roles, context) = (caller.roles(), Context::absent(caller.now()));
    let held = standing::compile(tx.conn(), &caller.team.id, roles, before.to_vec())?;
    let is_held = |grant: &Grant| {
        let gift = |role| Gift { role, scope: &grant.scope, expires_at: grant.expires_at };
        roles.get(&grant.role).is_some_and(|role| held.may_define(&context, roles, gift(role)).is_ok())
    };
    Ok(after.iter().any(|grant| !before.contains(grant) && !is_held(grant)))
}

fn scoping(caller: &Caller, grant: &Grant) -> Scoping {
    caller.roles().get(&grant.role).map_or(Scoping::Team, |role| role.scoping)
}

/// Which of a member's roles a new one takes the place of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Replacing {
    /// All of them.
    All,
    /// Those that are not additive.
    Main,
}

/// Replaces a member's roles with one. Their earliest end stays, and their scope if the role takes one.
/// A member whose grants have all expired keeps the scope of those.
pub fn replace_role(
    caller: &Caller,
    user: &UserId,
    role: RoleId,
    replacing: Replacing,
    notice: Notice,
) -> Result<Member> {
    update(caller, user, notice, move |tx, caller, member| replaced(tx, caller, member, role, replacing))
}

pub(super) fn replaced(
    tx: &mut Tx<'_>,
    caller: &Caller,
    member: &Member,
    role: RoleId,
    replacing: Replacing,
) -> Result<Vec<Grant>> {
    let stays = |grant: &Grant| {
        replacing == Replacing::Main && caller.roles().get(&grant.role).is_some_and(|it| it.additive)
    };
    let (mut grants, replaced): (Vec<_>, Vec<_>) = member.grants.iter().cloned().partition(stays);
    let expires_at = replaced.iter().map(|grant| grant.expires_at).fold(None, Timestamp::earliest);
    let earlier = if member.grants.is_empty() { expired_grants(tx, caller, member)? } else { replaced };
    let scope = kept_scope(guards::live_role(caller, "role", &role)?, &earlier)?;
    grants.push(Grant { role, scope: projects::existing(tx.conn(), caller, &scope)?, expires_at });
    Ok(grants)
}

fn expired_grants(tx: &mut Tx<'_>, caller: &Caller, member: &Member) -> Result<Vec<Grant>> {
    let standing = Standing::load(tx.conn(), &caller.teams, &caller.team, &member.user.id)?;
    Ok(standing.iter().flat_map(|standing| standing.access.all()).map(|held| held.grant.clone()).collect())
}

pub(super) fn kept_scope(role: &Role, held: &[Grant]) -> Result<Scope> {
    let mut scopes = held.iter().filter_map(|grant| match role.scoping {
        Scoping::Team => None,
        Scoping::Assigned if grant.scope == Scope::Team => None,
        _ => Some(&grant.scope),
    });
    let first = scopes.next();
    if scopes.any(|scope| Some(scope) != first) {
        return Err(Error::conflict("scopes_differ"));
    }
    Ok(first.cloned().unwrap_or(role.scoping.widest()))
}

/// Adds a role, or replaces the member's role where the preset allows one. For a role that they
/// already hold, the new terms replace the earlier ones on the projects that they name.
pub fn assign(caller: &Caller, user: &UserId, assignment: Assignment) -> Result<Member> {
    update(caller, user, assignment.notice, move |tx, caller, member| {
        let new = assignment.terms.grant(tx.conn(), caller, ASSIGN_FIELDS)?;
        let is_exclusive =
            |id| caller.roles().get(id).is_some_and(|role| caller.teams.preset().is_exclusive(role));
        let mut grants = Vec::new();
        for held in &member.grants {
            if is_exclusive(&new.role) && is_exclusive(&held.role) {
                continue;
            }
            if held.role != new.role {
                grants.push(held.clone());
            } else if let (Some(earlier), Some(named)) = (held.scope.projects(), new.scope.projects()) {
                let rest: Scope = earlier.difference(named).cloned().collect();
                grants.extend((!rest.is_empty()).then(|| Grant { scope: rest, ..held.clone() }));
            }
        }
        grants.push(new);
        Ok(grants)
    })
}

/// Takes a role from a member.
pub fn unassign(caller: &Caller, user: &UserId, role: RoleId) -> Result<Member> {
    update(caller, user, Notice::Mail, move |_, caller, member| {
        let (taken, kept): (Vec<_>, Vec<_>) =
            member.grants.iter().cloned().partition(|grant| grant.role == role);
        if taken.is_empty() {
            return Err(Error::not_found());
        }
        if tidy(caller.roles(), kept.clone()).iter().any(|grant| grant.role == role) {
            return Err(Error::conflict("role_brought").arg("role", caller.roles().name(&role)));
        }
        Ok(kept)
    })
}

/// Sets the projects of each of a member's grants that takes a scope and that `which` picks. `None` lifts optional scopes.
pub fn set_projects(
    caller: &Caller,
    user: &UserId,
    which: impl Fn(&Grant) -> bool + Send + 'static,
    chosen: Option<Vec<ProjectId>>,
    notice: Notice,
) -> Result<Member> {
    update(caller, user, notice, move |tx, caller, member| {
        let scope: Scope = chosen.map_or(Scope::Team, Scope::from_iter);
        projects::check_known(tx.conn(), caller, "project_ids", &scope)?;
        let takes_it = |grant: &Grant| match scoping(caller, grant) {
            _ if !which(grant) => false,
            Scoping::Team => false,
            Scoping::Optional => true,
            Scoping::Assigned => scope != Scope::Team,
        };
        if !member.grants.iter().any(takes_it) {
            return Err(Error::conflict(if scope == Scope::Team {
                "no_optional_scope"
            } else {
                "no_scoped_role"
            }));
        }
        let rescoped = |grant: &Grant| Grant {
            scope: if takes_it(grant) { &scope } else { &grant.scope }.clone(),
            ..grant.clone()
        };
        Ok(member.grants.iter().map(rescoped).collect())
    })
}

/// Takes a project out of each of a member's scopes that names it.
pub fn withdraw_project(caller: &Caller, user: &UserId, project: &ProjectId) -> Result<Member> {
    let (user, project) = (user.clone(), project.clone());
    caller.write(move |tx, caller| {
        let taker = caller.regardless_of_plan(can::PROJECTS_MEMBERS);
        projects::require(tx.conn(), &taker, can::PROJECTS_MEMBERS, &project)?;
        let member = find(tx.conn(), &caller.team.id, caller.now(), &user)?;
        let mut grants = member.grants.clone();
        for grant in &mut grants {
            if let Scope::Projects(projects) = &mut grant.scope {
                projects.remove(&project);
            }
        }
        regrant(tx, caller, member, grants, Notice::Mail)
    })
}

/// Removes a member. Removing oneself is leaving.
pub fn remove(caller: &Caller, user: &UserId) -> Result<()> {
    if *user == caller.user.id {
        return leave(caller);
    }
    let user = user.clone();
    caller.write(move |tx, caller| remove_another(tx, caller, &user))
}

pub(super) fn remove_another(tx: &mut Tx<'_>, caller: &Caller, user: &UserId) -> Result<()> {
    caller.require(can::USERS_DELETE)?;
    let member = find(tx.conn(), &caller.team.id, caller.now(), user)?;
    guards::check_authority(caller, user, &member.grants)?;
    depart(tx, caller, &member, "removed")?;
    let text = |id| Text::id(id).arg("team", &caller.team.name).arg("actor", &caller.user.email);
    let body = if caller.standing.is_operator { "mail-removed-body-operator" } else { "mail-removed-body" };
    Letter::new(&member.user.email, text("mail-removed-subject"), text(body)).post_notice(tx, &caller.team.id)
}

/// Takes the caller out of their team.
pub fn leave(caller: &Caller) -> Result<()> {
    caller.require_in_person()?;
    caller.write(withdraw)
}

/// As [`leave`], under the team's lock.
pub(crate) fn withdraw(tx: &mut Tx<'_>, caller: &Caller) -> Result<()> {
    let member = find(tx.conn(), &caller.team.id, caller.now(), &caller.user.id)?;
    depart(tx, caller, &member, "left")
}

fn depart(tx: &mut Tx<'_>, caller: &Caller, member: &Member, verb: &str) -> Result<()> {
    let (team, user) = (caller.team.id.as_str(), member.user.id.as_str());
    guards::check_top_remains(tx.conn(), caller, &member.user.id, &member.grants, &[])?;
    for key in keyed::made_by(tx.conn(), &caller.team.id, &member.user.id)? {
        caller.record(tx, keyed::entry("revoked", &key.id, &key.name))?;
    }
    diesel::delete(members::table.find((team, user))).execute(tx.conn())?;
    let owned =
        project_rows::table.filter(project_rows::team_id.eq(team).and(project_rows::owner_id.eq(user)));
    diesel::update(owned).set(project_rows::owner_id.eq(None::<&str>)).execute(tx.conn())?;
    team::access_changed(tx, &caller.team.id)?;
    caller.record(tx, entry(verb, &member.user).before(snapshot(&member.grants)))
}
