//! Making, rotating and revoking keys.

use std::time::Duration;

use diesel::prelude::*;
use serde_json::json;
use wardroom_accounts::input;
use wardroom_rbac::{Gift, KeyId, Permission, ProjectId, Scope, Timestamp, UserId, can};
use wardroom_store::schema::{key_projects, key_secrets, keys};
use wardroom_store::{Error, Result, Text, Token, Tx, new_id};
use wardroom_teams::{Caller, guards, keyed, meters, operator, projects};

use crate::key::find;
use crate::{Key, secret};

/// How long a secret can outlive its rotation.
pub const LONGEST_GRACE: Duration = Duration::from_hours(30 * 24);
const HIGHEST_RATE: i64 = 1_000_000;

/// A key to make.
#[derive(Clone, Debug)]
pub struct NewKey {
    /// What it is for.
    pub name: String,
    /// The names of its permissions.
    pub permissions: Vec<String>,
    /// `None` is wherever the maker's own permissions reach.
    pub projects: Option<Vec<ProjectId>>,
    /// When it stops working.
    pub expires_at: Option<Timestamp>,
    /// How many requests it may make in a minute.
    pub rate_limit: Option<i64>,
}

/// A key with its new secret, which cannot be had again.
#[derive(Debug)]
pub struct Issued {
    /// The key.
    pub key: Key,
    /// What a program sends as its bearer.
    pub secret: Token,
}

/// Whether any key can have the permission.
pub fn may_carry(permission: &Permission) -> bool {
    !permission.is_reserved() && !wardroom_teams::keyed::IN_PERSON.contains(&permission.id())
}

fn checked_permissions(caller: &Caller, mut names: Vec<String>) -> Result<Vec<String>> {
    const FIELD: &str = "permissions";
    if names.is_empty() {
        return Err(Error::invalid_field(FIELD, Text::id("field-key-empty")));
    }
    for name in &names {
        if !may_carry(caller.find_permission(FIELD, name)?) {
            return Err(Error::invalid_field(FIELD, Text::id("field-key-permission").arg("name", name)));
        }
    }
    names.sort();
    names.dedup();
    Ok(names)
}

fn check_held(
    caller: &Caller,
    name: &str,
    permissions: &[String],
    scope: &Scope,
    expires_at: Option<Timestamp>,
) -> Result<()> {
    // A key that names no project goes only as far as its maker does, so it asks for no place.
    let scope = if *scope == Scope::Team { &Scope::nothing() } else { scope };
    let role = &keyed::listed(caller.teams().registry(), name, permissions);
    guards::check_delegation(caller, Gift { role, scope, expires_at })
}

/// Makes a key.
pub fn create(caller: &Caller, new: NewKey) -> Result<Issued> {
    create_for(caller, None, new)
}

/// Whom a new key acts for. The operator is no member, so must name one; nobody else may name another.
fn maker(tx: &mut Tx<'_>, caller: &Caller, member: Option<&UserId>) -> Result<Caller> {
    const FIELD: &str = "member";
    match (operator::is(caller), member) {
        (true, Some(member)) => {
            Caller::absent(tx.conn(), caller.teams(), caller.team(), member)?.ok_or_else(Error::not_found)
        }
        (true, None) => Err(Error::invalid_field(FIELD, Text::id("field-required"))),
        (false, Some(member)) if *member != caller.user().id => {
            Err(Error::forbidden(Text::id("reason-in-person")))
        }
        (false, _) => Ok(caller.clone()),
    }
}

/// Makes a key that acts for that member, or with none, for the caller. It holds no more than they do.
pub fn create_for(caller: &Caller, member: Option<UserId>, new: NewKey) -> Result<Issued> {
    caller.write(move |tx, caller| {
        caller.require(can::KEYS_CREATE)?;
        let maker = &maker(tx, caller, member.as_ref())?;
        let (name, permissions) =
            (input::name("name", &new.name)?, checked_permissions(caller, new.permissions)?);
        let scope = new.projects.map_or(Scope::Team, Scope::from_iter);
        projects::check_known(tx.conn(), caller, "projects", &scope)?;
        guards::check_future(caller, "expires_at", new.expires_at)?;
        if new.rate_limit.is_some_and(|rate| !(1..=HIGHEST_RATE).contains(&rate)) {
            return Err(Error::invalid_field(
                "rate_limit",
                Text::id("field-range").count("min", 1).count("max", HIGHEST_RATE),
            ));
        }
        check_held(maker, &name, &permissions, &scope, new.expires_at)?;
        caller.check_room(tx, meters::KEYS)?;

        let (team, id) = (caller.team().id.as_str(), KeyId::from(new_id(KeyId::PREFIX)?));
        diesel::insert_into(keys::table)
            .values((
                keys::team_id.eq(team),
                keys::id.eq(id.as_str()),
                keys::name.eq(name),
                keys::maker_id.eq(maker.user().id.as_str()),
                keys::permissions.eq(serde_json::to_string(&permissions)?),
                keys::team_wide.eq(scope == Scope::Team),
                keys::expires_at.eq(new.expires_at.map(Timestamp::millis)),
                keys::rate_limit.eq(new.rate_limit),
                keys::created_at.eq(caller.now().millis()),
            ))
            .execute(tx.conn())?;
        for project in scope.projects().into_iter().flatten() {
            diesel::insert_into(key_projects::table)
                .values((
                    key_projects::team_id.eq(team),
                    key_projects::key_id.eq(id.as_str()),
                    key_projects::project_id.eq(project.as_str()),
                ))
                .execute(tx.conn())?;
        }
        let issued = issue(tx, maker, &id)?;
        caller.record(tx, keyed::entry("created", &id, &issued.key.name).after(issued.key.snapshot()))?;
        Ok(issued)
    })
}

fn issue(tx: &mut Tx<'_>, caller: &Caller, id: &KeyId) -> Result<Issued> {
    let secret = secret::generate()?;
    diesel::insert_into(key_secrets::table)
        .values((
            key_secrets::team_id.eq(caller.team().id.as_str()),
            key_secrets::key_id.eq(id.as_str()),
            key_secrets::token_hash.eq(secret.hash()),
            key_secrets::maker_id.eq(caller.user().id.as_str()),
            key_secrets::hint.eq(secret::hint(&secret)),
        ))
        .execute(tx.conn())?;
    Ok(Issued { key: find(tx.conn(), caller, id)?, secret })
}

/// Rotating hands the key to the caller, so they must be able to have made it.
pub fn may_rotate(caller: &Caller, key: &Key) -> Result<()> {
    caller.require(can::KEYS_ROTATE)?;
    check_held(caller, &key.name, &key.permissions, &key.scope, key.expires_at)?;
    if key.has_expired(caller.now()) { Err(Error::conflict("key_expired")) } else { Ok(()) }
}

/// Gives the key a new secret, and the caller as its maker. No earlier secret outlasts `grace`.
pub fn rotate(caller: &Caller, id: KeyId, grace: Duration) -> Result<Issued> {
    caller.write(move |tx, caller| {
        caller.require(can::KEYS_ROTATE)?;
        let old = find(tx.conn(), caller, &id)?;
        may_rotate(caller, &old)?;
        if grace > LONGEST_GRACE {
            let range = Text::id("field-range").count("min", 0).count("max", LONGEST_GRACE.as_secs());
            return Err(Error::invalid_field("grace_seconds", range));
        }
        let (team, end) = (caller.team().id.as_str(), (caller.now() + grace).millis());
        let earlier =
            key_secrets::table.filter(key_secrets::team_id.eq(team).and(key_secrets::key_id.eq(id.as_str())));
        if grace.is_zero() {
            diesel::delete(earlier).execute(tx.conn())?;
        } else {
            let outlasting = key_secrets::grace_ends_at.is_null().or(key_secrets::grace_ends_at.gt(end));
            diesel::update(earlier.filter(outlasting))
                .set(key_secrets::grace_ends_at.eq(end))
                .execute(tx.conn())?;
        }
        diesel::update(keys::table.find((team, id.as_str())))
            .set(keys::maker_id.eq(caller.user().id.as_str()))
            .execute(tx.conn())?;
        keyed::changed(tx, caller)?;
        let issued = issue(tx, caller, &id)?;
        let terms = |key: &Key| json!({ "maker": key.maker.email, "grace_ends_at": key.grace_ends_at });
        caller.record(
            tx,
            keyed::entry("rotated", &id, &old.name).before(terms(&old)).after(terms(&issued.key)),
        )?;
        Ok(issued)
    })
}

/// Ends a key, and each of its secrets, at once.
pub fn revoke(caller: &Caller, id: KeyId) -> Result<()> {
    caller.write(move |tx, caller| {
        caller.require(can::KEYS_REVOKE)?;
        let key = find(tx.conn(), caller, &id)?;
        diesel::delete(keys::table.find((caller.team().id.as_str(), id.as_str()))).execute(tx.conn())?;
        keyed::changed(tx, caller)?;
        caller.record(tx, keyed::entry("revoked", &id, &key.name).before(key.snapshot()))
    })
}
