//! A plan that the host's own code sets.

use wardroom_rbac::TeamId;
use wardroom_store::{Error, Result};
use wardroom_teams::{Teams, operator, plans, team};

use crate::Subscription;

/// Puts a team on a plan, as the operator. A team is never put below the plan that its subscription gives: it
/// would go on paying for that one.
pub fn set_plan(teams: &Teams, id: &TeamId, plan: &str) -> Result<()> {
    teams.check_plan(plan)?;
    let (store, teams, id, plan) = (teams.store(), teams.clone(), id.clone(), plan.to_owned());
    store.write(move |tx| {
        let team = team::lock(tx, &id)?;
        let rank = |id: &str| teams.preset().plans.iter().position(|plan| plan.id == id);
        let paid = Subscription::current(tx.conn(), &id)?.and_then(Subscription::given_plan);
        if let Some(paid) = paid.filter(|paid| rank(&plan) < rank(paid)) {
            return Err(Error::conflict("below_paid_plan").arg("plan", paid));
        }
        plans::assign_as(tx, &team, Some(&plan), &operator::actor())
    })
}
