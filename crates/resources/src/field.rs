use wardroom_rbac::PermissionId;

use crate::{Column, Fill};

/// A column as a resource offers it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its type and limits.
    pub column: Column,
    /// What people call it.
    pub label: String,
    /// Whether callers cannot set it.
    pub read_only: bool,
    /// Whether it is part of the key, and so fixed once the record is made.
    pub is_key: bool,
    pub(crate) index: usize,
    pub(crate) hidden: bool,
    pub(crate) permission: Option<PermissionId>,
    pub(crate) fill: Fill,
    /// Whether it is `NOT NULL` text that a form may leave empty.
    pub(crate) takes_empty: bool,
}

impl Field {
    /// Its column's name.
    pub fn name(&self) -> &str {
        &self.column.name
    }

    /// Whether a caller can give it a value in a new record, or with `false` in one that exists.
    pub fn is_settable(&self, is_new: bool) -> bool {
        let privileges = self.column.privileges;
        !self.read_only && if is_new { privileges.insert } else { privileges.update && !self.is_key }
    }

    /// Whether Wardroom gives it its value, so that no form asks for one.
    pub fn is_automatic(&self) -> bool {
        !matches!(self.fill, Fill::None | Fill::Database)
    }

    /// Whether whoever sees the record sees this.
    pub(crate) fn is_open(&self) -> bool {
        !self.hidden && self.permission.is_none()
    }
}
