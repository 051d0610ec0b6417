//! No write commits on a schema that has changed since it was read.

use wardroom_store::{Connection, Error, ErrorKind, Result};

use crate::Records;
use crate::guess::Doubt;

/// The code of that refusal. The write was rolled back, and can be made again with a new catalog.
pub const SCHEMA_CHANGED: &str = "schema_changed";

fn unless(is_current: bool) -> Result<()> {
    if is_current { Ok(()) } else { Err(Error::new(ErrorKind::Unavailable, SCHEMA_CHANGED)) }
}

impl Records {
    /// Call it first: another SQLite file may give another schema the same number, and a table that gave no sample
    /// may have habits that were missed.
    pub(super) fn check_is_understood(&self) -> Result<()> {
        unless(self.resource().version.is_of_this_file() && self.resource().doubt != Doubt::Unanswered)
    }

    /// Call it last in the transaction, whose locks by then hold off any change to the table.
    pub(super) fn check_table_is_current(&self, conn: &mut Connection) -> Result<()> {
        let shape = &self.resource().shape;
        unless(shape.is_ours() || shape.current_version(conn)? == shape.version)
    }

    /// For a deletion, which may spread to any table.
    pub(super) fn check_schema_is_current(&self, conn: &mut Connection) -> Result<()> {
        let resource = self.resource();
        unless(resource.shape.is_ours() || resource.version.holds_on(conn)?)
    }
}
