//! What a team's plan refuses. It refuses only adding: a team above its limits keeps all that it has.

use std::borrow::Cow;

use diesel::prelude::*;
use serde_json::json;
use wardroom_rbac::{PermissionId, Plan};
use wardroom_store::audit::{self, Actor, Entry};
use wardroom_store::schema::teams;
use wardroom_store::{Connection, Error, Result, Shortfall, Text, Tx};

use crate::{Caller, Team, Teams};

impl Teams {
    /// Under a preset with no plans, a team has every feature.
    pub fn plan_has(&self, team: &Team, feature: &str) -> bool {
        self.plan_of(team).is_none_or(|plan| plan.has(feature))
    }
}

impl Caller {
    /// Refuses with 402 if the team's plan has no room for one more of what the meter counts. Call
    /// it inside [`write`](Self::write), just before adding one: the team's lock makes it exact.
    pub fn check_room(&self, tx: &mut Tx<'_>, meter: &str) -> Result<()> {
        self.foresee_room(tx.conn(), meter)
    }

    /// Refuses with 402 if the team's plan lacks the feature.
    pub fn check_feature(&self, feature: &str) -> Result<()> {
        let preset = self.teams.preset();
        if preset.features.iter().all(|known| known != feature) {
            return Err(Error::internal(format!("there is no feature `{feature}`")));
        }
        if self.teams.plan_has(&self.team, feature) {
            return Ok(());
        }
        let needed = self.plan_that(|plan| plan.has(feature));
        let message = Text::id("plan-lacks-feature").arg("feature", feature).arg("plan", id_or_none(needed));
        Err(self.beyond_plan("plan_required", needed).saying(message))
    }
}

#[doc(hidden)]
impl Caller {
    /// As [`check_room`](Self::check_room) without the lock, to spare somebody a form that would be refused.
    pub fn foresee_room(&self, conn: &mut Connection, meter: &str) -> Result<()> {
        let meter = self.teams.meter(meter)?;
        if !self.is_limited(&meter.name) {
            return Ok(());
        }
        self.check_total(&meter.name, meter.read(conn, self)?.saturating_add(1))
    }

    /// Whether it is worth counting.
    pub fn is_limited(&self, meter: &str) -> bool {
        self.plan().is_some_and(|plan| plan.limit(meter).is_some())
    }

    /// Refuses an addition that would bring the team to that many.
    pub fn check_total(&self, meter: &str, total: i64) -> Result<()> {
        let Some(plan) = self.plan().filter(|plan| !plan.admits(meter, total)) else { return Ok(()) };
        let needed = self.plan_that(|plan| plan.admits(meter, total));
        Err(self
            .beyond_plan("limit_reached", needed)
            .arg("meter", meter)
            .arg("words", meter.replace('_', " "))
            .arg("noun", &self.teams.preset().projects)
            .count("limit", plan.limit(meter).unwrap_or_default())
            .arg("plan", id_or_none(needed)))
    }

    /// The caller as they would be on a plan that includes the permission. It is for taking access
    /// away and for seeing what there is to take, which must outlast a fall to a smaller plan.
    pub fn regardless_of_plan(&self, permission: PermissionId) -> Cow<'_, Self> {
        let mut caller = Cow::Borrowed(self);
        if !self.plan_includes(permission)
            && let Some(plan) = self.teams.preset().plan_with(permission)
        {
            caller.to_mut().team.plan = Some(plan.id.clone());
        }
        caller
    }

    /// For after a change that may have moved the team to another plan.
    pub fn with_latest_plan(&self) -> Result<Self> {
        let mut caller = self.clone();
        caller.team.plan = self.read(|conn| crate::team::find(conn, &self.team.id))?.plan;
        Ok(caller)
    }

    pub fn holds_regardless_of_plan(&self, permission: PermissionId) -> bool {
        self.regardless_of_plan(permission).holds(permission)
    }

    pub fn require_regardless_of_plan(&self, permission: PermissionId) -> Result<()> {
        self.regardless_of_plan(permission).require(permission)
    }

    /// The smallest plan above the team's that fits, or else the smallest of all.
    pub(crate) fn plan_that(&self, fits: impl Fn(&Plan) -> bool) -> Option<&Plan> {
        let (plans, current) = (&self.teams.preset().plans, self.plan().map(|plan| &plan.id));
        plans.iter().skip_while(|plan| Some(&plan.id) != current).chain(plans).find(|plan| fits(plan))
    }

    pub(crate) fn beyond_plan(&self, code: &'static str, needed: Option<&Plan>) -> Error {
        let plan = needed.map(|plan| plan.id.clone());
        Error::beyond_plan(code, Shortfall { team: self.team.id.clone(), plan })
    }
}

pub(crate) fn id_or_none(plan: Option<&Plan>) -> &str {
    plan.map_or("none", |plan| &plan.id)
}

/// Puts a team whose lock is held on a plan, or with none, on the default one.
pub fn assign(tx: &mut Tx<'_>, team: &Team, plan: Option<&str>) -> Result<()> {
    assign_as(tx, team, plan, &Actor::default())
}

/// As [`assign`], recorded as that actor's doing.
pub fn assign_as(tx: &mut Tx<'_>, team: &Team, plan: Option<&str>, actor: &Actor) -> Result<()> {
    if team.plan.as_deref() == plan {
        return Ok(());
    }
    diesel::update(teams::table.find(team.id.as_str())).set(teams::plan.eq(plan)).execute(tx.conn())?;
    let entry = Entry::event("team", "plan_changed", &team.id).label(&team.name);
    let entry = entry.before(json!({ "plan": team.plan })).after(json!({ "plan": plan }));
    audit::append(tx, &team.id, actor, entry)
}
