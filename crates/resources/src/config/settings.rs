use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use wardroom_rbac::TeamId;
use wardroom_store::text_list;
use wildmatch::WildMatch;

use super::{FieldSettings, NameOrOff};
use crate::schema::Shape;

/// `[data]`: an existing database to administer.
#[derive(Clone, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DataSettings {
    /// Where it is. Unset: there is none.
    pub url: Option<String>,
    /// Owns the tables that have no team column. Unset: the operator's first team, unless it has an external id.
    pub team: Option<TeamId>,
    /// The tables to offer, by name or by a pattern with `*`. Unset: all.
    #[serde(deserialize_with = "some_list")]
    pub include: Option<Vec<String>>,
    /// The tables to leave out of those.
    #[serde(deserialize_with = "text_list")]
    pub exclude: Vec<String>,
    /// The PostgreSQL schemas to offer. Empty: those of the search path.
    #[serde(deserialize_with = "text_list")]
    pub schemas: Vec<String>,
    /// Whether none of its tables is written.
    pub read_only: bool,
    /// Whether an application's habits are guessed from names and values.
    pub conventions: bool,
    /// More about single tables, by their names in the database.
    pub tables: BTreeMap<String, TableSettings>,
}

impl Default for DataSettings {
    fn default() -> Self {
        Self {
            url: None,
            team: None,
            include: None,
            exclude: Vec::new(),
            schemas: Vec::new(),
            read_only: false,
            conventions: true,
            tables: BTreeMap::new(),
        }
    }
}

fn some_list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<String>>, D::Error> {
    text_list(deserializer).map(Some)
}

/// Whether a pattern names the table, with its schema or without.
pub(crate) fn names(pattern: &str, table: &Shape) -> bool {
    let (qualified, matcher) = (table.sql.replace('"', ""), WildMatch::new(&pattern.to_lowercase()));
    matcher.matches(&table.bare_name.to_lowercase())
        || (pattern.contains('.') && matcher.matches(&qualified.to_lowercase()))
}

impl DataSettings {
    /// Whether `include` and `exclude` let the table in.
    pub(crate) fn admits(&self, table: &Shape) -> bool {
        let any = |patterns: &Vec<String>| patterns.iter().any(|pattern| names(pattern, table));
        self.include.as_ref().is_none_or(any) && !any(&self.exclude)
    }

    /// Whether `include` has the table's very name.
    pub(crate) fn asks_for(&self, table: &Shape) -> bool {
        self.include.iter().flatten().any(|name| !name.contains('*') && names(name, table))
    }
}

/// Leaves out the URL, which may hold a password.
impl std::fmt::Debug for DataSettings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DataSettings")
            .field("team", &self.team)
            .field("include", &self.include)
            .field("exclude", &self.exclude)
            .field("schemas", &self.schemas)
            .field("tables", &self.tables)
            .finish_non_exhaustive()
    }
}

/// `[data.tables.NAME]`. Each key does what the [`Table`](crate::Table) method of its name does.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TableSettings {
    /// What people call the table. Unset: made from its name.
    pub label: Option<String>,
    /// The column that names each record's team.
    pub team_column: Option<String>,
    /// The column that names each record's project.
    pub project_column: Option<String>,
    /// The column that names the member who made each record.
    pub owner_column: Option<String>,
    /// The column that people know a record by. Unset: guessed from the columns' names.
    pub title_column: Option<String>,
    /// Whether scoped members may read the records that are in no project.
    pub shared: bool,
    /// The columns that identify a row of a view or of a table with no key.
    pub key: Vec<String>,
    /// The order of lists, such as `-created_at`. Unset: by key.
    pub sort: Option<String>,
    /// Columns that nobody sees.
    pub hidden: Vec<String>,
    /// Columns to show although they are named like secrets.
    pub shown: Vec<String>,
    /// Columns that nobody edits.
    pub read_only: Vec<String>,
    /// The permission that it takes to see or set a column, by the column's name.
    pub field_permissions: BTreeMap<String, String>,
    /// The only values that a text column takes, by the column's name.
    pub choices: BTreeMap<String, Vec<String>>,
    /// The column that marks a record as deleted. Unset: guessed from the columns' names.
    pub soft_delete: Option<NameOrOff>,
    /// Whether it is a framework's own table, out of `data:*` and the menu. Unset, in a section: it is not.
    pub housekeeping: bool,
    /// More about single columns, by their names.
    pub fields: BTreeMap<String, FieldSettings>,
}

impl TableSettings {
    /// Whether the table would give more away without them.
    pub(crate) fn guards(&self) -> bool {
        self.team_column.is_some()
            || self.housekeeping
            || !(self.hidden.is_empty() && self.read_only.is_empty() && self.field_permissions.is_empty())
    }
}
