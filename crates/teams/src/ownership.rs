//! What only the top role does: handing the team over, and deleting it.

use diesel::prelude::*;
use serde_json::json;
use wardroom_rbac::{Count, Grant, UserId, can};
use wardroom_store::audit::{self, Entry};
use wardroom_store::schema::teams;
use wardroom_store::{Error, PageRequest, Result, Text, Throttle, Tx, without_time_limit};

use crate::members::{self, Change, Filter, Holding, Member, Notice};
use crate::{Caller, guards, operator};

/// The members whom the team can be transferred to.
pub fn heirs(caller: &Caller) -> Result<Vec<Member>> {
    caller.require(can::TEAM_TRANSFER)?;
    let preset = caller.teams.preset();
    let deputies = preset.deputy_role.as_ref().filter(|_| preset.top_holders == Count::One);
    let filter = Filter { holding: deputies.map(Holding::role), ..Filter::default() };
    let all = PageRequest::first(PageRequest::MAX_LIMIT);
    let mut found =
        caller.read(|conn| members::search(conn, &caller.team.id, caller.now(), &filter, &all))?.items;
    found.retain(|member| member.user.id != caller.user.id);
    Ok(found)
}

/// Gives the top role to another member, and the caller the deputy's role. The operator may choose any member.
pub fn transfer(caller: &Caller, to: &UserId) -> Result<()> {
    let to = to.clone();
    caller.write(move |tx, caller| {
        caller.require(can::TEAM_TRANSFER)?;
        let (preset, team, roles) = (caller.teams.preset(), caller.team(), caller.roles());
        let top = Grant::team_wide(preset.top_role.clone());
        if operator::is(caller) {
            let heir = members::find(tx.conn(), &team.id, caller.now(), &to)?;
            if heir.grants.contains(&top) {
                return Ok(());
            }
            return operator::give_top_role(tx, &caller.teams, team, &heir.user, "transferred");
        }
        if !caller.has_role(&top.role) {
            return Err(Error::forbidden(Text::id("overreach-transfer").arg("role", roles.name(&top.role))));
        }
        guards::check_gift(caller, &top, Some(&to))?;
        let heir = members::find(tx.conn(), &team.id, caller.now(), &to)?;
        let deputy = preset.deputy_role.as_ref().ok_or_else(|| Error::conflict("no_transfer"))?;
        if to == caller.user.id {
            return Err(Error::conflict("transfer_to_self"));
        }
        if preset.top_holders == Count::One && heir.grants.iter().all(|grant| grant.role != *deputy) {
            return Err(Error::conflict("transfer_to_deputy").arg("role", roles.name(deputy)));
        }
        let holder = members::find(tx.conn(), &team.id, caller.now(), &caller.user.id)?;
        let entry = Entry::event("team", "transferred", &team.id).label(&team.name);
        caller.record(
            tx,
            entry.before(json!({ "owner_id": holder.user.id })).after(json!({ "owner_id": to })),
        )?;
        for (member, grant) in [(heir, top), (holder, Grant::team_wide(deputy.clone()))] {
            let (actor, user, before, after) = (&caller.actor(), &member.user, &member.grants, &[grant]);
            Change { team, roles, actor, user, before, after }.apply(tx, Notice::Mail)?;
        }
        Ok(())
    })
}

/// Deletes the team with all that Wardroom and its plugins keep for it. Accounts stay, and so do
/// the rows of the host's tables.
pub fn delete(caller: &Caller, confirmation: &str) -> Result<()> {
    let confirmation = confirmation.trim().to_owned();
    let delete = move |tx: &mut Tx<'_>, caller: &Caller| {
        caller.require(can::TEAM_DELETE)?;
        let team = caller.team();
        if confirmation != team.name {
            return Err(Error::invalid_field(
                "confirm",
                Text::id("field-confirm-name").arg("name", &team.name),
            ));
        }
        // Every table of the team's follows by its foreign key.
        diesel::delete(teams::table.find(team.id.as_str())).execute(tx.conn())?;
        Throttle::forget(tx, team.id.as_str())?;
        audit::erase(tx, &team.id)
    };
    // A large team could otherwise never be deleted.
    without_time_limit(|| caller.write(delete))
}
