use std::sync::Arc;

use wardroom_accounts::{User, sessions, users};
use wardroom_rbac::{
    Access, Context, Coverage, Held, Permission, PermissionId, Place, Plan, Role, RoleId, Roles, Timestamp,
    UserId,
};
use wardroom_store::audit::{self, Actor, Entry};
use wardroom_store::jobs::{self, Job};
use wardroom_store::{Connection, Error, Result, Text, Tx};

use crate::keyed::{self, UsedKey};
use crate::standing::Standing;
use crate::{Team, Teams, members, operator, reasons, team};

/// A member of a team, with what they may do there now. For an API key, its maker within the key's bounds.
#[derive(Clone)]
pub struct Caller {
    pub(crate) teams: Teams,
    pub(crate) user: User,
    pub(crate) team: Team,
    pub(crate) standing: Arc<Standing>,
    pub(crate) context: Context,
    pub(crate) key: Option<UsedKey>,
    /// Whether they are making a change, and signed in too long ago to use a reserved permission for it.
    pub(crate) is_stale: bool,
}

impl Caller {
    /// A member who is not making the request, as they would be if they were. `None` if they are not a member.
    #[doc(hidden)]
    pub fn absent(conn: &mut Connection, teams: &Teams, team: &Team, user: &UserId) -> Result<Option<Self>> {
        let Some(standing) = Standing::load(conn, teams, team, user)? else { return Ok(None) };
        let context = Context::absent(teams.store().now());
        Ok(Some(Self {
            teams: teams.clone(),
            user: users::by_id(conn, user)?,
            team: team.clone(),
            standing,
            context,
            key: None,
            is_stale: false,
        }))
    }

    /// Their account.
    pub fn user(&self) -> &User {
        &self.user
    }

    /// The team that they are acting in.
    pub fn team(&self) -> &Team {
        &self.team
    }

    /// The time that their access is judged at.
    pub fn now(&self) -> Timestamp {
        self.context.now()
    }

    /// Refuses a caller who lacks the permission on that project, or with none, team-wide. It is
    /// not asked whether the project is their team's: take it from a row that is.
    pub fn check(&self, permission: &str, project: Option<&str>) -> Result<()> {
        self.require_at(self.registered(permission)?, Place { project, own: false })
    }

    /// Whether they hold the permission somewhere. A name that is not registered is held by nobody.
    pub fn has(&self, permission: &str) -> bool {
        self.teams.registry().find(permission).is_some_and(|permission| self.holds(permission))
    }

    /// Whether their roles are all ones that the preset marks as the portal's. If none counts now, those that did are judged.
    pub fn is_client(&self) -> bool {
        let all = self.access().all();
        !all.is_empty()
            && if self.live().next().is_some() {
                self.live().all(|held| held.role.portal)
            } else {
                all.iter().all(|held| held.role.portal)
            }
    }

    /// Lends a connection to Wardroom's database, for reading. `work` must not ask for a second one.
    pub fn read<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
        self.teams.store().read(work)
    }

    /// Queues a job, to run if the transaction commits. It goes if the team is deleted first.
    pub fn enqueue(&self, tx: &mut Tx<'_>, job: &impl Job) -> Result<()> {
        jobs::enqueue(tx, Some(&self.team.id), job)
    }

    /// Runs `work` in a transaction under the team's lock. It is given the caller as they are
    /// once the lock is held, so a member who was just demoted cannot land the change.
    pub fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Tx<'_>, &Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let mut caller = self.clone();
        self.teams.store().write(move |tx| {
            let team = team::lock(tx, &caller.team.id)?;
            if caller.standing.is_operator {
                caller.standing = Standing::of_operator(tx.conn(), &caller.teams, &team)?;
            } else if team.access_version != caller.team.access_version {
                let key = caller.key.as_ref();
                let standing = Standing::load_with(tx.conn(), &caller.teams, &team, &caller.user.id, key)?;
                let gone = || {
                    key.map_or_else(|| Error::forbidden(Text::id("reason-not-member")), |_| keyed::ended())
                };
                caller.standing = standing.ok_or_else(gone)?;
            }
            (caller.team, caller.context) = (team, caller.context.at(tx.now()));
            work(tx, &caller)
        })
    }

    /// Writes an entry to the team's audit log, in their name.
    pub fn record(&self, tx: &mut Tx<'_>, entry: Entry) -> Result<()> {
        audit::append(tx, &self.team.id, &self.actor(), entry)
    }
}

/// What Wardroom's own crates need. It is no part of the stable API.
#[doc(hidden)]
impl Caller {
    pub fn teams(&self) -> &Teams {
        &self.teams
    }

    /// Whether they hold the permission somewhere, even if only on an empty scope.
    pub fn holds(&self, permission: PermissionId) -> bool {
        self.standing.is_operator
            || (self.access().holds(&self.context, permission) && self.plan_includes(permission))
    }

    /// Whether they may list projects, and their team has any: a host's table may be another team's alone.
    pub fn lists_projects(&self) -> bool {
        self.holds(wardroom_rbac::can::PROJECTS_LIST)
            && self.teams.offers(&self.team, &self.teams.preset().projects)
    }

    /// Whether they hold the permission at that place.
    pub fn allows(&self, permission: PermissionId, place: Place<'_>) -> bool {
        self.standing.is_operator
            || (self.access().allows(&self.context, permission, place) && self.plan_includes(permission))
    }

    /// As [`holds`](Self::holds), with the reason as the error.
    pub fn require(&self, permission: PermissionId) -> Result<()> {
        if self.holds(permission) {
            self.require_fresh_for(permission)
        } else {
            Err(reasons::refusal(self, permission, None))
        }
    }

    /// As [`allows`](Self::allows), with the reason as the error.
    pub fn require_at(&self, permission: PermissionId, place: Place<'_>) -> Result<()> {
        if self.allows(permission, place) {
            self.require_fresh_for(permission)
        } else {
            Err(reasons::refusal(self, permission, Some(place)))
        }
    }

    /// Refuses a change by somebody who signed in too long ago.
    pub fn require_fresh(&self) -> Result<()> {
        if self.is_stale { Err(sessions::not_fresh()) } else { Ok(()) }
    }

    fn require_fresh_for(&self, permission: PermissionId) -> Result<()> {
        if self.teams.registry().get(permission).is_reserved() { self.require_fresh() } else { Ok(()) }
    }

    /// The records that the permission reaches. Holding it nowhere is an error.
    pub fn coverage(&self, permission: PermissionId) -> Result<Coverage> {
        self.require(permission)?;
        Ok(self.access().coverage(&self.context, permission))
    }

    /// A name that is not registered is a slip in the code that asks.
    pub fn registered(&self, permission: &str) -> Result<PermissionId> {
        self.teams.registry().resolve(permission).map_err(Error::internal)
    }

    pub fn key(&self) -> Option<&UsedKey> {
        self.key.as_ref()
    }

    pub fn access(&self) -> &Access {
        &self.standing.access
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The team's roles, built-in and custom.
    pub fn roles(&self) -> &Roles {
        &self.standing.roles
    }

    /// The grants that count now.
    pub fn live(&self) -> impl Iterator<Item = &Held> {
        self.access().live(&self.context)
    }

    /// The roles that count now, top first, each once.
    pub fn live_roles(&self) -> impl Iterator<Item = &Arc<Role>> {
        self.roles().iter().filter(|role| self.has_role(&role.id))
    }

    pub fn has_role(&self, role: &RoleId) -> bool {
        self.live().any(|held| held.role.id == *role)
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.teams.plan_of(&self.team)
    }

    pub fn plan_includes(&self, permission: PermissionId) -> bool {
        self.standing.is_operator || self.plan().is_none_or(|plan| !plan.withheld.contains(permission))
    }

    /// Every permission that exists for the team, held or not.
    pub fn known_permissions(&self) -> impl Iterator<Item = &Permission> {
        self.teams.registry().iter().filter(|permission| self.teams.offers(&self.team, permission.resource()))
    }

    /// The permissions that they hold somewhere.
    pub fn permissions(&self) -> impl Iterator<Item = &Permission> {
        self.known_permissions().filter(|permission| self.holds(permission.id()))
    }

    /// The permission of that name, if it exists for the team. The error names `field`.
    pub fn find_permission(&self, field: &str, name: &str) -> Result<&Permission> {
        let found = self.teams.registry().find(name).map(|id| self.teams.registry().get(id));
        found.filter(|permission| self.teams.offers(&self.team, permission.resource())).ok_or_else(|| {
            let hint = wardroom_rbac::did_you_mean(name, self.known_permissions().map(Permission::name));
            Error::invalid_field(
                field,
                Text::id("field-unknown-permission").arg("name", name).arg("hint", hint),
            )
        })
    }

    pub fn actor(&self) -> Actor {
        if self.standing.is_operator {
            return operator::actor();
        }
        let roles = self.live_roles().map(|role| role.id.clone()).collect();
        Actor { key: self.key.as_ref().map(|used| used.key.clone()), ..members::actor(&self.user, roles) }
    }
}
