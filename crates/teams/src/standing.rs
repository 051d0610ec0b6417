//! Loads and caches one member's compiled access.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Duration;

use diesel::prelude::*;
use quick_cache::sync::Cache;
use wardroom_rbac::{Access, Grant, Held, KeyId, Roles, TeamId, Timestamp, UserId};
use wardroom_store::schema::members;
use wardroom_store::{Connection, Result};

use crate::keyed::UsedKey;
use crate::{Team, Teams, grants, projects, roles, team};

const CACHED_MEMBERS: usize = 4096;

/// A member's access and their team's roles, as of one access version.
pub struct Standing {
    pub version: i64,
    pub roles: Roles,
    pub access: Access,
    /// For an API key: what its gifts of roles are judged by.
    pub for_giving: Option<Access>,
    pub joined_at: Timestamp,
    /// In milliseconds, as far as this node knows.
    pub last_seen: AtomicI64,
    /// For an API key: what its maker may do.
    pub makers: Option<Arc<Self>>,
    /// The operator has no grants, and needs none.
    pub is_operator: bool,
}

impl Standing {
    /// `None` if the user is not a member.
    pub fn load(
        conn: &mut Connection,
        teams: &Teams,
        team: &Team,
        user: &UserId,
    ) -> Result<Option<Arc<Self>>> {
        let member = members::table.find((team.id.as_str(), user.as_str()));
        let member = member.select((members::lapsed_grants, members::joined_at, members::last_seen_at));
        let Some((lapsed, joined_at, last_seen)) =
            member.first::<(String, i64, Option<i64>)>(conn).optional()?
        else {
            return Ok(None);
        };
        let mut all = grants::of(conn, &team.id, user)?;
        all.extend(serde_json::from_str::<Vec<Grant>>(&lapsed)?);
        let roles = roles::load(conn, teams, &team.id)?;
        let access = compile(conn, &team.id, &roles, all)?;
        let (last_seen, joined_at) = (last_seen.unwrap_or(joined_at).into(), joined_at.into());
        Ok(Some(Arc::new(Self {
            version: team.access_version,
            roles,
            access,
            joined_at,
            last_seen,
            for_giving: None,
            makers: None,
            is_operator: false,
        })))
    }

    pub fn of_operator(conn: &mut Connection, teams: &Teams, team: &Team) -> Result<Arc<Self>> {
        Ok(Arc::new(Self {
            version: team.access_version,
            roles: roles::load(conn, teams, &team.id)?,
            access: Access::new(Vec::new()),
            joined_at: Timestamp::from(0),
            last_seen: AtomicI64::default(),
            for_giving: None,
            makers: None,
            is_operator: true,
        }))
    }

    pub fn is_first_visit_in_a_day(&self, now: Timestamp) -> bool {
        let renew = |last: i64| (now.since(last.into()) >= Duration::from_hours(24)).then_some(now.millis());
        self.last_seen.fetch_update(Ordering::Relaxed, Ordering::Relaxed, renew).is_ok()
    }

    /// As [`load`](Self::load), within the bounds of the key that they came with, if any.
    pub fn load_with(
        conn: &mut Connection,
        teams: &Teams,
        team: &Team,
        user: &UserId,
        key: Option<&UsedKey>,
    ) -> Result<Option<Arc<Self>>> {
        match (Self::load(conn, teams, team, user)?, key) {
            (Some(makers), Some(key)) => makers.through_key(conn, teams, &team.id, &key.token_hash),
            (standing, _) => Ok(standing),
        }
    }
}

pub fn compile(conn: &mut Connection, team: &TeamId, roles: &Roles, grants: Vec<Grant>) -> Result<Access> {
    let mut held = Vec::new();
    for grant in grants {
        if let Some(role) = roles.get(&grant.role) {
            held.push(Held {
                reached: projects::with_contents(conn, team, &grant.scope)?,
                role: role.clone(),
                grant,
            });
        }
    }
    Ok(Access::new(held))
}

/// A bounded cache. An entry counts only for the access version that the request has just read.
pub struct Standings(Cache<(TeamId, UserId, Option<KeyId>), Arc<Standing>>);

impl Standings {
    pub fn new() -> Self {
        Self(Cache::new(CACHED_MEMBERS))
    }

    /// Never call this in a transaction: it would cache a version that may yet roll back.
    pub fn get(
        &self,
        conn: &mut Connection,
        teams: &Teams,
        team: &mut Team,
        user: &UserId,
        used: Option<&UsedKey>,
    ) -> Result<Option<Arc<Standing>>> {
        let key = (team.id.clone(), user.clone(), used.map(|used| used.key.id.clone()));
        if let Some(standing) = self.0.get(&key).filter(|standing| standing.version == team.access_version) {
            return Ok(Some(standing));
        }
        loop {
            let Some(standing) = Standing::load_with(conn, teams, team, user, used)? else { return Ok(None) };
            // Loading takes several queries, which must all have seen the same version.
            *team = team::find(conn, &team.id)?;
            if team.access_version == standing.version {
                self.0.insert(key, standing.clone());
                return Ok(Some(standing));
            }
        }
    }
}
