//! A member acting through an API key. Keys themselves are made in `wardroom-keys`.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::Arc;

use diesel::prelude::*;
use wardroom_accounts::users as accounts;
use wardroom_rbac::{
    Context, KeyId, PermissionId, ProjectId, Reach, Registry, Role, Scope, TeamId, Timestamp, UserId, can,
};
use wardroom_store::audit::{ActingKey, Entry};
use wardroom_store::schema::{key_projects, key_secrets, keys, teams, users};
use wardroom_store::{Connection, Error, ErrorKind, Result, Text, Token, Tx, directly};

use crate::standing::Standing;
use crate::{Caller, Team, Teams, projects, team};

/// No key has these. One that may revoke keys still gives and takes roles that have them: otherwise no directory
/// could deactivate anybody who can make keys.
pub const IN_PERSON: [PermissionId; 2] = [can::KEYS_CREATE, can::KEYS_ROTATE];

/// The key that a request came with.
#[derive(Clone, Debug)]
pub struct UsedKey {
    /// Its id and name.
    pub key: ActingKey,
    /// How many requests it may make in a minute.
    pub rate_limit: Option<i64>,
    /// When a use of it was last noted.
    pub last_used_at: Option<Timestamp>,
    pub(crate) token_hash: String,
}

/// A key's permissions as a role. A name that no loaded plugin registers, or that is reserved, is passed over.
pub fn listed(registry: &Registry, name: &str, permissions: &[String]) -> Role {
    let mut role = Role::new("".into(), name.to_owned());
    let known = permissions.iter().filter_map(|name| registry.find(name));
    known.filter(|id| !registry.get(*id).is_reserved()).for_each(|id| role.allow(registry, id, Reach::Own));
    role
}

/// The projects that each of those keys names.
pub fn scopes_of(
    conn: &mut Connection,
    team: &TeamId,
    keys: &[&str],
) -> Result<HashMap<KeyId, Vec<ProjectId>>> {
    let named = key_projects::table
        .filter(key_projects::team_id.eq(team.as_str()).and(key_projects::key_id.eq_any(keys)))
        .select((key_projects::key_id, key_projects::project_id));
    let mut scopes: HashMap<KeyId, Vec<ProjectId>> = HashMap::new();
    for (key, project) in named.load::<(String, String)>(conn)? {
        scopes.entry(key.into()).or_default().push(project.into());
    }
    Ok(scopes)
}

type SameKey = diesel::dsl::And<
    diesel::dsl::Eq<keys::team_id, key_secrets::team_id>,
    diesel::dsl::Eq<keys::id, key_secrets::key_id>,
>;

/// Joins a secret to its key.
pub fn same_key() -> SameKey {
    keys::team_id.eq(key_secrets::team_id).and(keys::id.eq(key_secrets::key_id))
}

/// Neither the secret's grace nor its key has ended.
#[diesel::dsl::auto_type]
fn works_at(now: i64) -> _ {
    let in_grace = key_secrets::grace_ends_at.is_null().or(key_secrets::grace_ends_at.gt(now));
    in_grace.and(keys::expires_at.is_null().or(keys::expires_at.gt(now)))
}

/// The hash of a secret of that maker's to the key, if one still works. Never that of whoever has rotated it
/// since: they may reach further.
pub fn working_secret(
    conn: &mut Connection,
    team: &TeamId,
    key: &KeyId,
    maker: &UserId,
    now: Timestamp,
) -> Result<Option<String>> {
    Ok(key_secrets::table
        .inner_join(keys::table.on(same_key()))
        .filter(key_secrets::team_id.eq(team.as_str()).and(key_secrets::key_id.eq(key.as_str())))
        .filter(key_secrets::maker_id.eq(maker.as_str()).and(works_at(now.millis())))
        .select(key_secrets::token_hash)
        .first(conn)
        .optional()?)
}

impl Standing {
    /// A maker's standing within the bounds of the key with that secret. `None` if the secret has gone.
    pub fn through_key(
        self: Arc<Self>,
        conn: &mut Connection,
        teams: &Teams,
        team: &TeamId,
        token_hash: &str,
    ) -> Result<Option<Arc<Self>>> {
        let found: Option<(String, String, bool)> = key_secrets::table
            .inner_join(keys::table.on(same_key()))
            .filter(key_secrets::team_id.eq(team.as_str()).and(key_secrets::token_hash.eq(token_hash)))
            .select((keys::id, keys::permissions, keys::team_wide))
            .get_result(conn)
            .optional()?;
        let Some((key, permissions, team_wide)) = found else { return Ok(None) };
        let named = if team_wide {
            Scope::Team
        } else {
            scopes_of(conn, team, &[&key])?.into_values().flatten().collect()
        };
        let (registry, scope) = (teams.registry(), projects::with_contents(conn, team, &named)?);
        let mut listed = listed(registry, "", &serde_json::from_str::<Vec<String>>(&permissions)?);
        let access = self.access.narrowed(registry, &listed, &scope);
        let for_giving = listed.reaches(can::KEYS_REVOKE, Reach::Own).then(|| {
            IN_PERSON.iter().for_each(|permission| listed.allow(registry, *permission, Reach::Own));
            self.access.narrowed(registry, &listed, &scope)
        });
        let Self { version, joined_at, .. } = *self;
        let (roles, last_seen) = (self.roles.clone(), Default::default());
        Ok(Some(Arc::new(Self {
            version,
            roles,
            access,
            for_giving,
            joined_at,
            last_seen,
            makers: Some(self),
            is_operator: false,
        })))
    }
}

impl Teams {
    /// The maker of a key's secret, within the key's bounds. While the team's access has not changed, this is one query.
    pub fn authenticate_key(&self, secret: &Token, address: Option<IpAddr>) -> Result<Option<Caller>> {
        self.holder_of_secret(secret.hash(), address)
    }

    pub(crate) fn holder_of_secret(
        &self,
        token_hash: String,
        address: Option<IpAddr>,
    ) -> Result<Option<Caller>> {
        let now = self.store().now();
        self.store().read(|conn| {
            type Key = (String, String, Option<i64>, Option<i64>);
            let query = key_secrets::table
                .inner_join(keys::table.on(same_key()))
                .inner_join(users::table.on(users::id.eq(key_secrets::maker_id)))
                .inner_join(teams::table.on(teams::id.eq(key_secrets::team_id)))
                .filter(key_secrets::token_hash.eq(&token_hash))
                .filter(works_at(now.millis()))
                .select((
                    accounts::COLUMNS,
                    team::COLUMNS,
                    (keys::id, keys::name, keys::rate_limit, keys::last_used_at),
                ));
            let found: Option<(accounts::Row, Team, Key)> =
                directly!(&mut *conn, |conn| query.get_result(conn)).optional()?;
            let Some((user, mut team, (id, name, rate_limit, last_used_at))) = found else { return Ok(None) };
            let (user, key) = (wardroom_accounts::User::from(user), ActingKey { id: id.into(), name });
            let key =
                UsedKey { key, rate_limit, last_used_at: last_used_at.map(Timestamp::from), token_hash };
            let standing = self.standings().get(conn, self, &mut team, &user.id, Some(&key))?;
            let context = Context::unattended(now, address);
            Ok(standing.map(|standing| Caller {
                teams: self.clone(),
                user,
                team,
                standing,
                context,
                key: Some(key),
                is_stale: false,
            }))
        })
    }
}

impl Caller {
    /// The caller as the transaction that holds the team's lock has left them so far.
    pub(crate) fn refreshed(&self, tx: &mut Tx<'_>) -> Result<Self> {
        let team = team::find(tx.conn(), &self.team.id)?;
        let standing = Standing::load_with(tx.conn(), &self.teams, &team, &self.user.id, self.key.as_ref())?;
        Ok(Self { team, standing: standing.ok_or_else(ended)?, ..self.clone() })
    }

    /// Refuses an API key: this is for the member in person.
    pub fn require_in_person(&self) -> Result<()> {
        if self.key.is_some() { Err(Error::forbidden(Text::id("reason-in-person"))) } else { Ok(()) }
    }
}

pub(crate) fn ended() -> Error {
    Error::new(ErrorKind::Unauthenticated, "unauthenticated")
}

/// The keys that stop if the member goes.
pub fn made_by(conn: &mut Connection, team: &TeamId, maker: &UserId) -> Result<Vec<ActingKey>> {
    let theirs = keys::table.filter(keys::team_id.eq(team.as_str()).and(keys::maker_id.eq(maker.as_str())));
    let rows: Vec<(String, String)> = theirs.order(keys::id).select((keys::id, keys::name)).load(conn)?;
    Ok(rows.into_iter().map(|(id, name)| ActingKey { id: id.into(), name }).collect())
}

/// The names of the keys that another has rotated, whose earlier secret still works and stops if the member goes.
pub fn in_grace_of(conn: &mut Connection, caller: &Caller, maker: &UserId) -> Result<Vec<String>> {
    let theirs = key_secrets::table
        .filter(
            key_secrets::team_id.eq(caller.team.id.as_str()).and(key_secrets::maker_id.eq(maker.as_str())),
        )
        .filter(key_secrets::grace_ends_at.gt(caller.now().millis()))
        .select(key_secrets::key_id);
    Ok(keys::table
        .filter(keys::team_id.eq(caller.team.id.as_str()).and(keys::maker_id.ne(maker.as_str())))
        .filter(keys::id.eq_any(theirs))
        .order(keys::id)
        .select(keys::name)
        .load(conn)?)
}

/// An entry about a key.
pub fn entry(verb: &str, id: &KeyId, name: &str) -> Entry {
    Entry::event("key", verb, id).label(name)
}

/// Makes a revocation or a rotation count for requests that have already been admitted.
pub fn changed(tx: &mut Tx<'_>, caller: &Caller) -> Result<()> {
    team::access_changed(tx, &caller.team.id)
}
