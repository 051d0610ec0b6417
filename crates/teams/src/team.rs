//! A team's own row.

use diesel::prelude::*;
use serde_json::json;
use wardroom_accounts::input;
use wardroom_rbac::{TeamId, Timestamp, can};
use wardroom_store::audit::Entry;
use wardroom_store::schema::teams;
use wardroom_store::{Connection, Result, Tx, directly};

use crate::Caller;

/// A team.
#[derive(Clone, Debug, Queryable)]
#[non_exhaustive]
pub struct Team {
    /// Its id.
    #[diesel(deserialize_as = String)]
    pub id: TeamId,
    /// Its name.
    pub name: String,
    pub(crate) plan: Option<String>,
    /// The host's own key for it.
    pub external_id: Option<String>,
    /// Whether it is the first team that the operator made.
    pub founding: bool,
    /// Raised by every change of who may do what.
    pub(crate) access_version: i64,
    /// As JSON.
    pub(crate) sign_in_rules: Option<String>,
}

pub(crate) const COLUMNS: (
    teams::id,
    teams::name,
    teams::plan,
    teams::external_id,
    teams::founding,
    teams::access_version,
    teams::sign_in_rules,
) = (
    teams::id,
    teams::name,
    teams::plan,
    teams::external_id,
    teams::founding,
    teams::access_version,
    teams::sign_in_rules,
);

/// The team with that id.
pub fn find(conn: &mut Connection, id: &TeamId) -> Result<Team> {
    Ok(directly!(conn, |conn| teams::table.find(id.as_str()).select(COLUMNS).get_result(conn))?)
}

/// The team that the host knows by that key.
pub fn by_external_id(conn: &mut Connection, key: &str) -> Result<Team> {
    Ok(teams::table.filter(teams::external_id.eq(key)).select(COLUMNS).first(conn)?)
}

/// The first team that the operator made, if it is there.
pub fn founding(conn: &mut Connection) -> Result<Option<Team>> {
    Ok(teams::table.filter(teams::founding).select(COLUMNS).first(conn).optional()?)
}

/// The teams that were made by that time.
pub fn made_by(conn: &mut Connection, at: Timestamp) -> Result<Vec<TeamId>> {
    let ids: Vec<String> =
        teams::table.filter(teams::created_at.le(at.millis())).select(teams::id).load(conn)?;
    Ok(ids.into_iter().map(TeamId::from).collect())
}

/// Holds off the team's other writers, and reads it as they left it.
pub fn lock(tx: &mut Tx<'_>, id: &TeamId) -> Result<Team> {
    tx.lock_team(id)?;
    find(tx.conn(), id)
}

/// Makes every node work out its members' access afresh, from their next request.
pub(crate) fn access_changed(tx: &mut Tx<'_>, id: &TeamId) -> Result<()> {
    let raised = teams::access_version.eq(teams::access_version + 1);
    diesel::update(teams::table.find(id.as_str())).set(raised).execute(tx.conn())?;
    Ok(())
}

/// Renames the caller's team.
pub fn rename(caller: &Caller, name: &str) -> Result<Team> {
    let name = input::name("name", name);
    caller.write(move |tx, caller| {
        caller.require(can::SETTINGS_UPDATE)?;
        let (team, name) = (caller.team(), name?);
        if name == team.name {
            return Ok(team.clone());
        }
        diesel::update(teams::table.find(team.id.as_str())).set(teams::name.eq(&name)).execute(tx.conn())?;
        let entry = Entry::event("team", "renamed", &team.id).label(&name);
        caller.record(tx, entry.before(json!({ "name": team.name })).after(json!({ "name": name })))?;
        Ok(Team { name, ..team.clone() })
    })
}
