//! What an import must do on PostgreSQL that SQLite does unasked.

use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Dialect, Result};

use crate::Records;

impl Records {
    pub(super) fn is_on_postgres(&self) -> bool {
        self.resource().database.dialect() == Dialect::Postgres
    }

    /// Two imports that lock the same rows in different orders would deadlock. In Wardroom's own database the
    /// team's lock keeps them apart.
    pub(super) fn await_other_imports(&self, conn: &mut Connection) -> Result<()> {
        if self.is_on_postgres() && !self.resource().is_local {
            let name = format!("wardroom import {} {}", self.resource().shape.sql, self.caller.team().id);
            Sql::new("SELECT pg_advisory_xact_lock(hashtextextended(")
                .bind(name)
                .push(", 0))::text")
                .rows(conn)?;
        }
        Ok(())
    }
}
