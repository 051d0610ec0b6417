//! The plan's limit on projects, whichever database holds them.

use wardroom_store::dynamic::Sql;
use wardroom_store::{Dialect, Error, Result};
use wardroom_teams::meters::PROJECTS;

use super::Work;
use crate::Records;

impl Records {
    /// Call it last in a transaction that has made records: it counts them too.
    pub(crate) fn check_room(&self, work: &mut dyn Work) -> Result<()> {
        let resource = self.resource();
        if !resource.is_projects || !self.caller.is_limited(PROJECTS) {
            return Ok(());
        }
        let tried = work.trial().map(|(_, ledger)| ledger.created);
        // The team's lock is let go before a table elsewhere commits, so writers there queue on one of their own.
        if tried.is_none() && !resource.is_local && work.conn().dialect() == Dialect::Postgres {
            let mut lock = Sql::new("SELECT CAST(pg_advisory_xact_lock(hashtextextended(");
            lock.bind(self.caller.team().id.as_str()).push(", 0)) AS TEXT)").rows(work.conn())?;
        }
        let mut count = Sql::new("SELECT CAST(count(*) AS TEXT) FROM ");
        self.push_team(count.push(&resource.shape.sql).push(" t WHERE "));
        let total = count.rows(work.conn())?.iter().flatten().find_map(|total| total.as_str()?.parse().ok());
        let total = total.map(|stored: i64| stored + tried.unwrap_or(0));
        let total = total.ok_or_else(|| Error::internal("a count is missing"))?;
        // At once for a dry run's sake, and again by the plan as it is under the team's lock.
        self.caller.check_total(PROJECTS, total)?;
        work.then(Box::new(move |_, caller| caller.check_total(PROJECTS, total)))
    }
}
