//! Why a write cannot succeed, whoever asks for it.

use wardroom_store::{Error, ErrorKind, Text};

use crate::Operation;
use crate::schema::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// A view, or a table with no usable key.
    NoKey,
    /// `data.read_only`
    Setting,
    /// A replica, or a role whose transactions only read.
    Replica,
    Privilege,
    RowSecurity,
}

impl Obstacle {
    /// What the database puts in the way of that statement.
    pub fn of_table(table: &Shape, statement: Operation) -> Option<Self> {
        let privilege = table.denied.contains(&statement).then_some(Self::Privilege);
        privilege.or(table.without_policy.contains(&statement).then_some(Self::RowSecurity))
    }

    pub fn error(self) -> Error {
        match self {
            Self::NoKey => Error::conflict("read_only"),
            Self::Setting => Error::conflict("read_only").saying(Text::id("data-read-only")),
            Self::Replica => Error::conflict("database_read_only").saying(Text::id("data-replica")),
            Self::Privilege => Error::conflict("database_read_only"),
            Self::RowSecurity => {
                Error::conflict("database_read_only").saying(Text::id("data-row-security-refuses"))
            }
        }
    }
}

pub(crate) fn unreachable_column() -> Error {
    Error::new(ErrorKind::Invalid, "unreachable_column")
}
