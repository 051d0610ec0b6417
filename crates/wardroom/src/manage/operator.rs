//! Finding a team, to act in it as the operator.

use std::fmt;

use wardroom_rbac::TeamId;
use wardroom_store::Result;
use wardroom_teams::{Caller, Team, operator, team};

use super::checked;
use super::team::{Acting, ManageTeam, Seal};
use crate::{Background, Wardroom};

/// The operator, acting in one team: see [`ManageTeam`].
///
/// No permission, plan feature or fresh sign-in is asked for, so guard whatever leads here yourself. The team still
/// keeps its owner and its plan's limits. Each call reads the team anew, and is not found once it has gone.
#[derive(Clone)]
pub struct Operator {
    panel: Background,
    team: Team,
}

impl Operator {
    /// The team, as it was when it was found.
    pub fn team(&self) -> &Team {
        &self.team
    }

    /// The id of the plan that the team is on now. `None` where the preset has no plans.
    pub fn plan(&self) -> Result<Option<String>> {
        let team = self.panel.read(|conn| team::find(conn, &self.team.id))?;
        Ok(self.panel.model().teams.plan_of(&team).map(|plan| plan.id.clone()))
    }

    /// Puts the team on one of the preset's plans, which lasts until a subscription gives another. A plan below the
    /// one that the team pays for is a conflict. A smaller plan takes nothing away: it only refuses more.
    pub fn set_plan(&self, plan: &str) -> Result<()> {
        wardroom_billing::set_plan(&self.panel.model().teams, &self.team.id, plan)
    }
}

impl fmt::Debug for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Operator").field("team", &self.team.id).finish_non_exhaustive()
    }
}

impl Acting for Operator {
    fn acting(&self, _: Seal) -> Result<Caller> {
        let teams = self.panel.model().teams;
        self.panel.read(|conn| {
            let team = team::find(conn, &self.team.id)?;
            operator::caller(conn, &teams, &team)
        })
    }
}

impl ManageTeam for Operator {}

impl Background {
    /// The team with that id, to manage as the operator. It blocks.
    pub fn team(&self, id: &TeamId) -> Result<Operator> {
        let team = self.read(|conn| team::find(conn, checked::id(id)?))?;
        Ok(Operator { panel: self.clone(), team })
    }

    /// The team that was made with that [external id](crate::NewTeam::external_id), to manage as the operator. It blocks.
    pub fn team_by_external_id(&self, key: &str) -> Result<Operator> {
        let team = self.read(|conn| team::by_external_id(conn, checked::id(key)?))?;
        Ok(Operator { panel: self.clone(), team })
    }
}

impl Wardroom {
    /// The team with that id, to manage as the operator. It blocks.
    pub fn team(&self, id: &TeamId) -> Result<Operator> {
        self.background().team(id)
    }

    /// The team that was made with that [external id](crate::NewTeam::external_id), to manage as the operator. It blocks.
    pub fn team_by_external_id(&self, key: &str) -> Result<Operator> {
        self.background().team_by_external_id(key)
    }
}
