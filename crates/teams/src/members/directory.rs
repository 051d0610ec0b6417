//! Reading members.

use std::collections::HashMap;

use diesel::dsl::exists;
use diesel::prelude::*;
use wardroom_accounts::{User, users as accounts};
use wardroom_mail::EmailAddress;
use wardroom_rbac::{Grant, ProjectId, RoleId, TeamId, Timestamp, UserId, can};
use wardroom_store::schema::{grant_projects, grants as rows, members, users};
use wardroom_store::{Connection, Error, Page, PageRequest, Result, like_containing, planned_anew};

use super::Holding;
use crate::{Caller, grants};

/// A member, with their grants that have not expired.
#[derive(Clone, Debug)]
pub struct Member {
    /// Their account.
    pub user: User,
    /// Their grants, top role first.
    pub grants: Vec<Grant>,
    /// When they joined.
    pub joined_at: Timestamp,
    /// When they last made a request, to the day.
    pub last_seen_at: Timestamp,
}

#[derive(Default)]
pub(crate) struct Filter<'a> {
    pub user: Option<&'a UserId>,
    /// Found in the name or the address.
    pub text: &'a str,
    pub holding: Option<Holding>,
    /// With a grant that has not expired and will have by then.
    pub ending_by: Option<Timestamp>,
}

/// One page of members, with no check of who asks.
pub(crate) fn search(
    conn: &mut Connection,
    team: &TeamId,
    now: Timestamp,
    filter: &Filter<'_>,
    request: &PageRequest,
) -> Result<Page<Member>> {
    let mut query = members::table
        .inner_join(users::table.on(users::id.eq(members::user_id)))
        .filter(members::team_id.eq(team.as_str()))
        .select((accounts::COLUMNS, (members::joined_at, members::last_seen_at)))
        .into_boxed();
    if let Some(user) = filter.user {
        query = query.filter(members::user_id.eq(user.as_str()));
    }
    if !filter.text.trim().is_empty() {
        query = query.filter(
            users::search_text.like(like_containing(&filter.text.trim().to_lowercase())).escape('\\'),
        );
    }
    if let Some(holding) = &filter.holding {
        let among =
            |roles: &[RoleId]| rows::role_id.eq_any(roles.iter().map(RoleId::to_string).collect::<Vec<_>>());
        let on_a_project = grant_projects::table
            .filter(grant_projects::team_id.eq(rows::team_id).and(grant_projects::user_id.eq(rows::user_id)))
            .filter(grant_projects::ordinal.eq(rows::ordinal))
            .filter(
                grant_projects::project_id
                    .eq_any(holding.projects.iter().map(ProjectId::as_str).collect::<Vec<_>>()),
            );
        let holders = rows::table
            .filter(rows::team_id.eq(team.as_str()))
            .filter(rows::expires_at.is_null().or(rows::expires_at.gt(now.millis())))
            .filter(
                among(&holding.anywhere)
                    .or(among(&holding.scoped).and(rows::team_wide.or(exists(on_a_project)))),
            );
        query = query.filter(members::user_id.eq_any(holders.select(rows::user_id)));
    }
    if let Some(end) = filter.ending_by {
        let ending = rows::table.filter(
            rows::team_id.eq(team.as_str()).and(rows::expires_at.between(now.millis() + 1, end.millis())),
        );
        query = query.filter(members::user_id.eq_any(ending.select(rows::user_id)));
    }
    if let Some(after) = &request.after {
        query = query.filter(members::user_id.gt(after));
    }
    let rows: Vec<(accounts::Row, (i64, Option<i64>))> =
        query.order(members::user_id).limit(request.rows()).load(conn)?;
    let page = request.page(rows, |(user, _)| user.0.clone());
    let ids: Vec<&str> = page.items.iter().map(|(user, _)| user.0.as_str()).collect();
    let mut held = grants::of_each(conn, team, &ids)?;
    Ok(page.map(|(user, (joined_at, last_seen_at))| {
        let user = User::from(user);
        let mut grants = held.remove(&user.id).unwrap_or_default();
        grants.retain(|grant| !grant.has_expired(now));
        Member {
            user,
            grants,
            joined_at: joined_at.into(),
            last_seen_at: last_seen_at.unwrap_or(joined_at).into(),
        }
    }))
}

/// One member, with no check of who asks.
pub fn find(conn: &mut Connection, team: &TeamId, now: Timestamp, user: &UserId) -> Result<Member> {
    let filter = Filter { user: Some(user), ..Filter::default() };
    search(conn, team, now, &filter, &PageRequest::first(1))?.items.pop().ok_or_else(Error::not_found)
}

/// Whether the caller may see other members' roles.
pub fn sees_roles(caller: &Caller) -> bool {
    caller.holds(can::ROLES_LIST) || caller.holds_regardless_of_plan(can::USERS_UPDATE)
}

impl Member {
    pub(crate) fn seen_by(mut self, caller: &Caller) -> Self {
        if self.user.id != caller.user.id && !sees_roles(caller) {
            self.grants.clear();
        }
        self
    }
}

/// The team's members whose name or address contains `text`.
pub fn list(caller: &Caller, text: &str, request: &PageRequest) -> Result<Page<Member>> {
    caller.require(can::USERS_LIST)?;
    let filter = Filter { text, ..Filter::default() };
    let page = caller.read(|conn| search(conn, &caller.team.id, caller.now(), &filter, request))?;
    Ok(page.map(|member| member.seen_by(caller)))
}

/// The members with a grant that ends by then, each with only those grants. A caller who may not see others' roles gets their own.
pub fn ending_by(caller: &Caller, end: Timestamp, request: &PageRequest) -> Result<Vec<Member>> {
    let user = (!caller.holds(can::USERS_LIST) || !sees_roles(caller)).then_some(&caller.user.id);
    let filter = Filter { user, ending_by: Some(end), ..Filter::default() };
    let mut found = caller.read(|conn| search(conn, &caller.team.id, caller.now(), &filter, request))?.items;
    found.iter_mut().for_each(|member| member.grants.retain(|grant| grant.has_expired(end)));
    Ok(found)
}

/// One member. Everybody may see themselves, but a key is not its maker.
pub fn get(caller: &Caller, user: &UserId) -> Result<Member> {
    if *user != caller.user.id || caller.key.is_some() {
        caller.require(can::USERS_VIEW)?;
    }
    Ok(caller.read(|conn| find(conn, &caller.team.id, caller.now(), user))?.seen_by(caller))
}

/// The member who signs in with that address. It takes `users:list`.
pub fn by_email(caller: &Caller, email: &EmailAddress) -> Result<Option<Member>> {
    caller.require(can::USERS_LIST)?;
    caller.read(|conn| {
        let Some(user) = accounts::by_email(conn, email)? else { return Ok(None) };
        let filter = Filter { user: Some(&user.id), ..Filter::default() };
        let mut found = search(conn, &caller.team.id, caller.now(), &filter, &PageRequest::first(1))?;
        Ok(found.items.pop().map(|member| member.seen_by(caller)))
    })
}

/// Those of these accounts that are members, with no check of who asks.
pub fn among(conn: &mut Connection, team: &TeamId, ids: &[UserId]) -> Result<HashMap<UserId, User>> {
    let mut found = HashMap::new();
    for some in ids.chunks(super::roster::AT_ONCE) {
        let rows: Vec<accounts::Row> = members::table
            .inner_join(users::table.on(users::id.eq(members::user_id)))
            .filter(members::team_id.eq(team.as_str()))
            .filter(members::user_id.eq_any(some.iter().map(UserId::as_str).collect::<Vec<_>>()))
            .filter(planned_anew())
            .select(accounts::COLUMNS)
            .load(conn)?;
        found.extend(rows.into_iter().map(User::from).map(|user| (user.id.clone(), user)));
    }
    Ok(found)
}

/// How many members the team has.
pub fn count(conn: &mut Connection, team: &TeamId) -> Result<i64> {
    Ok(members::table.filter(members::team_id.eq(team.as_str())).count().get_result(conn)?)
}

/// Whether the account with that address is in the team.
pub fn is_member(conn: &mut Connection, team: &TeamId, email: &EmailAddress) -> Result<bool> {
    let joined = members::table.inner_join(users::table.on(users::id.eq(members::user_id)));
    let theirs = joined.filter(members::team_id.eq(team.as_str()).and(users::email.eq(email.as_str())));
    Ok(theirs.count().get_result::<i64>(conn)? > 0)
}

/// The members whom `holding` matches, each with only the grants that match.
pub(crate) fn holders(
    conn: &mut Connection,
    caller: &Caller,
    holding: Holding,
    text: &str,
    request: &PageRequest,
) -> Result<Page<Member>> {
    let filter = Filter { text, holding: Some(holding), ..Filter::default() };
    let page = search(conn, &caller.team.id, caller.now(), &filter, request)?;
    Ok(page.map(|mut member| {
        member.grants.retain(|grant| filter.holding.as_ref().is_some_and(|holding| holding.matches(grant)));
        member
    }))
}
