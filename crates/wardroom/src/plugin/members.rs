//! The team's other members, for a plugin that shows or sends them something.

use std::collections::HashMap;

use wardroom_accounts::User;
use wardroom_rbac::{TeamId, UserId};
use wardroom_store::{Connection, PageRequest, Result, Tx};
use wardroom_teams::{Caller, Team, members};

use super::{Background, Registrar, Visit};

impl Registrar {
    /// Runs in the transaction in which somebody becomes a member, by whichever way. An error keeps them out.
    pub fn on_join(
        &mut self,
        hook: impl Fn(&mut Tx<'_>, &Team, &User) -> Result<()> + Send + Sync + 'static,
    ) -> Result<()> {
        self.additions.on_join.push(Box::new(hook));
        Ok(())
    }
}

impl Background {
    /// A member as they would be if they had just signed in: to work out what they may be told. `None` if they
    /// are not in the team. To act for a member, [`resume`](Self::resume) their principal.
    pub fn member(&self, conn: &mut Connection, team: &Team, user: &UserId) -> Result<Option<Caller>> {
        Caller::absent(conn, &self.model().teams, team, user)
    }

    /// The accounts of those of these users who are in the team.
    pub fn accounts(conn: &mut Connection, team: &TeamId, users: &[UserId]) -> Result<HashMap<UserId, User>> {
        members::among(conn, team, users)
    }
}

impl Visit<'_> {
    /// The team's directory, for a picker: at most 1,000 members. It takes `users:list`.
    pub fn members(&self) -> Result<Vec<User>> {
        let page = members::list(self.caller(), "", &PageRequest::first(PageRequest::MAX_LIMIT))?;
        Ok(page.items.into_iter().map(|member| member.user).collect())
    }
}
