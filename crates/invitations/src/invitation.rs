//! The invitations table. A row lasts until it is accepted or revoked; an expired one can be resent.

use diesel::prelude::*;
use serde_json::json;
use wardroom_accounts::links::{self, Purpose};
use wardroom_mail::EmailAddress;
use wardroom_rbac::{Grant, InvitationId, KeyId, Scope, TeamId, Timestamp, UserId, can};
use wardroom_store::audit::Entry;
use wardroom_store::schema::invitations;
use wardroom_store::{Backend, Connection, Error, Page, PageRequest, Result, Tx, like_containing};
use wardroom_teams::{Caller, members};

/// An invitation that has been neither accepted nor revoked.
#[derive(Clone, Debug)]
pub struct Invitation {
    /// Its id.
    pub id: InvitationId,
    /// Whom it is for.
    pub email: EmailAddress,
    /// What it would grant.
    pub grant: Grant,
    /// The member who last sent it, on whose authority it is accepted; or the operator's name.
    pub invited_by: UserId,
    /// When its link stops working.
    pub expires_at: Timestamp,
    /// The key that they sent it with, if any.
    pub(crate) key: Option<KeyId>,
}

#[derive(Queryable, Insertable)]
#[diesel(table_name = invitations, treat_none_as_default_value = false)]
struct Row {
    team_id: String,
    id: String,
    email: String,
    role_id: String,
    scope: String,
    access_expires_at: Option<i64>,
    invited_by: String,
    expires_at: i64,
    key_id: Option<String>,
}

type Query<'a> = invitations::BoxedQuery<'a, Backend>;

fn of_team(team: &TeamId) -> Query<'_> {
    invitations::table.filter(invitations::team_id.eq(team.as_str())).into_boxed()
}

fn load(conn: &mut Connection, query: Query<'_>) -> Result<Vec<Invitation>> {
    let invitation = |row: Row| {
        let (scope, expires_at) =
            (serde_json::from_str(&row.scope)?, row.access_expires_at.map(Timestamp::from));
        Ok(Invitation {
            id: row.id.into(),
            email: EmailAddress::from_stored(row.email),
            grant: Grant { role: row.role_id.into(), scope, expires_at },
            invited_by: row.invited_by.into(),
            expires_at: row.expires_at.into(),
            key: row.key_id.map(KeyId::from),
        })
    };
    query.load::<Row>(conn)?.into_iter().map(invitation).collect()
}

impl Invitation {
    /// Whether its link has run out.
    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.expires_at <= now
    }

    pub(crate) fn find(conn: &mut Connection, team: &TeamId, id: &InvitationId) -> Result<Self> {
        load(conn, of_team(team).filter(invitations::id.eq(id.as_str())))?.pop().ok_or_else(Error::not_found)
    }

    pub(crate) fn to(conn: &mut Connection, team: &TeamId, email: &EmailAddress) -> Result<Option<Self>> {
        Ok(load(conn, of_team(team).filter(invitations::email.eq(email.as_str())))?.pop())
    }

    pub(crate) fn insert(&self, tx: &mut Tx<'_>, team: &TeamId) -> Result<()> {
        let row = Row {
            team_id: team.to_string(),
            id: self.id.to_string(),
            email: self.email.to_string(),
            role_id: self.grant.role.to_string(),
            scope: serde_json::to_string(&self.grant.scope)?,
            access_expires_at: self.grant.expires_at.map(Timestamp::millis),
            invited_by: self.invited_by.to_string(),
            expires_at: self.expires_at.millis(),
            key_id: self.key.as_ref().map(KeyId::to_string),
        };
        diesel::insert_into(invitations::table).values(row).execute(tx.conn())?;
        Ok(())
    }

    /// Its links end with it.
    pub(crate) fn delete(&self, tx: &mut Tx<'_>, team: &TeamId) -> Result<()> {
        diesel::delete(invitations::table.find((team.as_str(), self.id.as_str()))).execute(tx.conn())?;
        links::end(tx, Purpose::Invitation, self.id.as_str())
    }

    pub(crate) fn entry(&self, verb: &str) -> Entry {
        Entry::event("invitation", verb, &self.id).label(&self.email)
    }

    pub(crate) fn snapshot(&self) -> serde_json::Value {
        let Grant { role, scope, expires_at } = &self.grant;
        json!({ "email": self.email, "role": role, "projects": scope, "access_expires_at": expires_at })
    }
}

/// The team's open invitations whose address contains `text`, expired ones too, oldest first.
pub fn list(caller: &Caller, text: &str, request: &PageRequest) -> Result<Page<Invitation>> {
    caller.require_regardless_of_plan(can::USERS_CREATE)?;
    let team = &caller.team().id;
    let query = of_team(team)
        .filter(invitations::email.like(like_containing(&text.trim().to_lowercase())).escape('\\'))
        .filter(invitations::id.gt(request.after.as_deref().unwrap_or_default()))
        .order(invitations::id)
        .limit(request.rows());
    caller.read(|conn| {
        let mut page = request.page(load(conn, query)?, |invitation| invitation.id.to_string());
        let named = page.items.iter().filter_map(|it| it.grant.scope.projects()).flatten().cloned().collect();
        let existing = wardroom_teams::projects::existing(conn, caller, &named)?;
        for Invitation { grant, .. } in &mut page.items {
            if let Scope::Projects(projects) = &mut grant.scope {
                projects.retain(|project| existing.contains(Some(project.as_str())));
            }
        }
        Ok(page)
    })
}

/// Removes the invitations that ran out so long ago that their links are forgotten.
pub fn purge(tx: &mut Tx<'_>) -> Result<()> {
    let forgotten = invitations::expires_at.le((tx.now() - links::REMEMBERED).millis());
    Ok(diesel::delete(invitations::table.filter(forgotten)).execute(tx.conn()).map(drop)?)
}

/// How many invitations can still be accepted.
pub fn count_pending(conn: &mut Connection, team: &TeamId, now: Timestamp) -> Result<i64> {
    Ok(of_team(team).filter(invitations::expires_at.gt(now.millis())).count().get_result(conn)?)
}

/// How many seats the caller's team takes: one for each member and each pending invitation.
pub fn count_seats(conn: &mut Connection, caller: &Caller) -> Result<i64> {
    let team = &caller.team().id;
    Ok(members::count(conn, team)? + count_pending(conn, team, caller.now())?)
}
