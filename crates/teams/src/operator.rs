//! What the operator does, from the command line or the host's own code. No role is asked for, and all of it is audited.

use serde_json::json;
use wardroom_accounts::{Newcomer, Password, User, users};
use wardroom_mail::EmailAddress;
use wardroom_rbac::{Context, Count, Grant, RoleId, TeamId, UserId};
use wardroom_store::audit::{self, Actor, Entry};
use wardroom_store::{Connection, Error, ErrorKind, PageRequest, Result, Text, Tx};

use crate::members::{self, Change, Filter, Holding, Notice};
use crate::standing::Standing;
use crate::{Caller, Founded, NewTeam, Team, Teams, plans, roles, team};

/// Stands for the operator where a user's id or a role is stored. No account has it: their ids have a prefix.
pub const NAME: &str = "operator";

/// The operator as a caller in that team, so that each rule is written once for both. They pass every check of a
/// permission, a feature or a gift, and none of the others. They have no account, so never hand this to a host.
pub fn caller(conn: &mut Connection, teams: &Teams, team: &Team) -> Result<Caller> {
    Ok(Caller {
        teams: teams.clone(),
        user: User::from((NAME.to_owned(), String::new(), String::new(), None, None, None)),
        team: team.clone(),
        standing: Standing::of_operator(conn, teams, team)?,
        context: Context::absent(teams.store().now()),
        key: None,
        is_stale: false,
    })
}

/// Whether it is the [`caller`] that stands for the operator.
pub fn is(caller: &Caller) -> bool {
    caller.standing.is_operator
}

/// The operator in the audit log. The role tells them from Wardroom itself, which has no id either.
pub fn actor() -> Actor {
    Actor { roles: vec![NAME.into()], ..Actor::default() }
}

/// Whether an audit entry's actor is the operator.
pub fn is_actor(actor: &Actor) -> bool {
    actor.id.is_none() && actor.roles.iter().any(|role| role.as_str() == NAME)
}

/// The account for an address that the operator vouches for.
enum Vouched {
    Known(User),
    New(Newcomer),
}

impl Vouched {
    fn account(self, tx: &mut Tx<'_>, teams: &Teams) -> Result<User> {
        match self {
            Self::Known(user) => Ok(user),
            Self::New(newcomer) => teams.claim_account(tx, &newcomer),
        }
    }
}

fn no_such_team(id: &TeamId) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::NotFound => error.saying(Text::id("no-such-team").arg("id", id)),
        _ => error,
    }
}

impl Teams {
    /// An unverified account does not count: anybody could have registered it.
    pub(crate) fn verified_account(&self, email: &EmailAddress) -> Result<Option<User>> {
        Ok(self.store().read(|conn| users::by_email(conn, email))?.filter(|user| user.verified))
    }

    fn vouch(&self, email: &str, password: impl FnOnce() -> Result<Password>) -> Result<Vouched> {
        let email = EmailAddress::parse(email)?;
        match self.verified_account(&email)? {
            Some(user) => Ok(Vouched::Known(user)),
            None if self.accounts().host_signs_in() => {
                Ok(Vouched::New(Newcomer::without_password(email, None)))
            }
            None => Newcomer::new(self.accounts(), email, None, &password()?).map(Vouched::New),
        }
    }

    /// Refuses an id that is none of the preset's plans.
    pub fn check_plan(&self, id: &str) -> Result<()> {
        let known: Vec<&str> = self.preset().plans.iter().map(|plan| plan.id.as_str()).collect();
        if known.contains(&id) {
            return Ok(());
        }
        Err(Error::invalid_field(
            "plan",
            Text::id("field-unknown-plan").arg("id", id).arg("known", known.join(", ")),
        ))
    }

    /// Makes a team. The password is asked for unless the owner has a verified account.
    pub fn create(
        &self,
        new: NewTeam,
        owner: &str,
        password: impl FnOnce() -> Result<Password>,
    ) -> Result<Founded> {
        self.store().read(|conn| self.check_new_team(conn, &new))?;
        let (teams, owner) = (self.clone(), self.vouch(owner, password)?);
        self.store().write(move |tx| {
            let owner = owner.account(tx, &teams)?;
            Ok(Founded { team_id: teams.found_as_operator(tx, &new, &owner)?, user_id: owner.id })
        })
    }

    /// Puts a team on a plan.
    pub fn set_plan(&self, id: &TeamId, plan: &str) -> Result<()> {
        self.check_plan(plan)?;
        let (id, plan) = (id.clone(), plan.to_owned());
        self.store().write(move |tx| {
            let team = team::lock(tx, &id).map_err(no_such_team(&id))?;
            plans::assign_as(tx, &team, Some(&plan), &actor())
        })
    }

    /// Gives the top role to an address. Where only one member holds it, its holder steps down.
    pub fn recover(
        &self,
        id: &TeamId,
        owner: &str,
        password: impl FnOnce() -> Result<Password>,
    ) -> Result<UserId> {
        self.store().read(|conn| team::find(conn, id)).map_err(no_such_team(id))?;
        let (teams, id, owner) = (self.clone(), id.clone(), self.vouch(owner, password)?);
        self.store().write(move |tx| {
            let team = team::lock(tx, &id)?;
            let owner = owner.account(tx, &teams)?;
            give_top_role(tx, &teams, &team, &owner, "recovered").map(|()| owner.id)
        })
    }
}

/// Gives the top role to an account, under the team's lock. Where only one member holds it, its holder steps down.
pub(crate) fn give_top_role(
    tx: &mut Tx<'_>,
    teams: &Teams,
    team: &Team,
    owner: &User,
    verb: &str,
) -> Result<()> {
    let (id, now, preset) = (&team.id, tx.now(), teams.preset());
    let (roles, actor) = (roles::load(tx.conn(), teams, id)?, actor());
    let entry = Entry::event("team", verb, id).label(&team.name);
    audit::append(tx, id, &actor, entry.after(json!({ "owner_id": owner.id, "email": owner.email })))?;
    let give = |tx: &mut Tx<'_>, member: &members::Member, role: &RoleId| {
        let (user, before, after) = (&member.user, &member.grants, &[Grant::team_wide(role.clone())]);
        Change { team, roles: &roles, actor: &actor, user, before, after }.apply(tx, Notice::Mail)
    };
    if let (Count::One, Some(deputy)) = (preset.top_holders, &preset.deputy_role) {
        let holders = Filter { holding: Some(Holding::role(&preset.top_role)), ..Filter::default() };
        let holders = members::search(tx.conn(), id, now, &holders, &PageRequest::default())?.items;
        holders
            .iter()
            .filter(|holder| holder.user.id != owner.id)
            .try_for_each(|holder| give(tx, holder, deputy))?;
    }
    if members::is_member(tx.conn(), id, &owner.email)? {
        let member = members::find(tx.conn(), id, now, &owner.id)?;
        give(tx, &member, &preset.top_role)
    } else {
        members::join(tx, teams, team, owner, Grant::team_wide(preset.top_role.clone()))
    }
}
