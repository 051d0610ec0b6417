//! A caller who was found before the permissions changed.

use std::borrow::Cow;

use wardroom_store::{Error, Result, Text};

use crate::standing::Standing;
use crate::{Caller, Teams, keyed, team};

impl Teams {
    /// The caller with their roles compiled for these teams' permissions. Their session and address count as before.
    pub fn renew<'a>(&self, caller: &'a Caller) -> Result<Cow<'a, Caller>> {
        if std::ptr::eq(self.registry(), caller.teams.registry()) {
            return Ok(Cow::Borrowed(caller));
        }
        self.store().read(|conn| {
            let (team, key) = (team::find(conn, &caller.team.id)?, caller.key.as_ref());
            let standing = match caller.standing.is_operator {
                true => Some(Standing::of_operator(conn, self, &team)?),
                false => Standing::load_with(conn, self, &team, &caller.user.id, key)?,
            };
            let gone =
                || key.map_or_else(|| Error::forbidden(Text::id("reason-not-member")), |_| keyed::ended());
            let standing =
                standing.filter(|it| it.joined_at == caller.standing.joined_at).ok_or_else(gone)?;
            Ok(Cow::Owned(Caller { teams: self.clone(), team, standing, ..caller.clone() }))
        })
    }
}
