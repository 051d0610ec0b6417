use std::sync::Arc;

use wardroom_rbac::TeamId;
use wardroom_store::Result;

use super::{FieldSettings, Fill, Hook, NameOrOff, StoredAs, TableSettings};
use crate::Change;

/// Whose records a table holds. `C` names a column.
#[derive(Clone, Debug)]
pub(crate) enum Tenancy<C> {
    Column(C),
    Team(TeamId),
    FoundingTeam,
    /// The founding team, unless it has an external id and so is a customer.
    Operator,
}

/// A table or view to offer as a resource. Its columns, keys and references are read from the database.
///
/// It must say whose records it holds, with [`team_column`](Self::team_column), [`owned_by`](Self::owned_by) or
/// [`owned_by_first_team`](Self::owned_by_first_team).
///
/// ```
/// # use wardroom_resources::Table;
/// let invoices = Table::new("invoices").team_column("org_id").project_column("store_id");
/// ```
#[derive(Clone)]
#[must_use]
pub struct Table {
    pub(crate) table: String,
    pub(crate) name: Option<String>,
    pub(crate) settings: TableSettings,
    /// Counts where there is no team column.
    pub(crate) owner: Option<Tenancy<usize>>,
    pub(crate) is_data: bool,
    pub(crate) is_projects: bool,
    pub(crate) id_prefix: Option<&'static str>,
    pub(crate) before_write: Vec<Hook>,
    pub(crate) after_write: Vec<Hook>,
}

fn strings(items: impl IntoIterator<Item = impl Into<String>>) -> impl Iterator<Item = String> {
    items.into_iter().map(Into::into)
}

impl Table {
    /// The table of that name: in the `[data]` database if it is there, or else in Wardroom's own.
    pub fn new(table: impl Into<String>) -> Self {
        Self {
            table: table.into(),
            name: None,
            settings: TableSettings::default(),
            owner: None,
            is_data: true,
            is_projects: false,
            id_prefix: None,
            before_write: Vec::new(),
            after_write: Vec::new(),
        }
    }

    /// The resource's name in routes and permissions. Default: the table's, in snake case, less `wardroom_`.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// What menus and headings call it.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.settings.label = Some(label.into());
        self
    }

    /// The column that holds each record's team: its `external_id` if it has one, or else its id.
    pub fn team_column(mut self, column: impl Into<String>) -> Self {
        self.settings.team_column = Some(column.into());
        self
    }

    /// Gives every record to one team.
    pub fn owned_by(mut self, team: impl Into<TeamId>) -> Self {
        self.owner = Some(Tenancy::Team(team.into()));
        self
    }

    /// Gives every record to the operator's first team.
    pub fn owned_by_first_team(mut self) -> Self {
        self.owner = Some(Tenancy::FoundingTeam);
        self
    }

    /// The column that holds each record's project, which scoped grants go by.
    pub fn project_column(mut self, column: impl Into<String>) -> Self {
        self.settings.project_column = Some(column.into());
        self
    }

    /// The column that holds the id of the member who made each record, which own-record permissions go by.
    pub fn owner_column(mut self, column: impl Into<String>) -> Self {
        self.settings.owner_column = Some(column.into());
        self
    }

    /// The column that people know a record by, in headings, links and pickers.
    pub fn title_column(mut self, column: impl Into<String>) -> Self {
        self.settings.title_column = Some(column.into());
        self
    }

    /// Lets scoped members read the records that are in no project.
    pub fn shared(mut self) -> Self {
        self.settings.shared = true;
        self
    }

    /// Makes its rows the projects that access is scoped to, in place of Wardroom's own. A project's id is
    /// then the row's key, which is what other tables' project columns hold. The resource and its
    /// permissions take the preset's noun, as in `projects:list`.
    pub fn as_projects(mut self) -> Self {
        self.is_projects = true;
        self
    }

    /// Keeps it out of `data:read`, `data:write`, `data:delete` and `data:export`.
    pub fn not_data(mut self) -> Self {
        self.is_data = false;
        self
    }

    /// The columns that identify a row of a view or of a table with no key. It stays read-only.
    pub fn key(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.key = strings(columns).collect();
        self
    }

    /// Has Wardroom make the keys, as `prefix_…`. The key must be one text column.
    pub fn id_prefix(mut self, prefix: &'static str) -> Self {
        self.id_prefix = Some(prefix);
        self
    }

    /// The order of lists: a column's name, with `-` in front for descending.
    pub fn sort(mut self, sort: impl Into<String>) -> Self {
        self.settings.sort = Some(sort.into());
        self
    }

    /// Columns that nobody can see, set, search, sort or filter by. Hooks still can.
    pub fn hidden(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.hidden.extend(strings(columns));
        self
    }

    /// Columns to show although they are named like passwords, secrets or tokens.
    pub fn shown(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.shown.extend(strings(columns));
        self
    }

    /// Columns that only hooks and actions set.
    pub fn read_only(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.read_only.extend(strings(columns));
        self
    }

    /// Hides a column from whoever lacks the permission, which is registered if it is new.
    pub fn field_permission(mut self, column: impl Into<String>, permission: impl Into<String>) -> Self {
        self.settings.field_permissions.insert(column.into(), permission.into());
        self
    }

    /// Limits a text column to these values.
    pub fn choices(
        mut self,
        column: impl Into<String>,
        values: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.settings.choices.insert(column.into(), strings(values).collect());
        self
    }

    /// Treats an integer column as a time, in milliseconds since 1970.
    pub fn milliseconds(self, column: impl Into<String>) -> Self {
        self.stored_as(column, StoredAs::Milliseconds)
    }

    /// How a column spells its times, booleans or keys. Default: as its values do.
    pub fn stored_as(self, column: impl Into<String>, stored_as: StoredAs) -> Self {
        self.field(column, |field| field.stored_as = Some(stored_as))
    }

    /// What a column is given when nobody gives it a value. Default: guessed from its name and values.
    pub fn fill(self, column: impl Into<String>, fill: Fill) -> Self {
        self.field(column, |field| field.fill = Some(fill))
    }

    /// The table whose key a column holds, where no foreign key says so; `None` for no table.
    /// Default: guessed from its name and values.
    pub fn references<'a>(self, column: impl Into<String>, table: impl Into<Option<&'a str>>) -> Self {
        self.field(column, |field| field.references = Some(NameOrOff(table.into().map(str::to_owned))))
    }

    /// Whether a form refuses to leave a `NOT NULL` text column empty. Default: if it names or identifies the record.
    pub fn required(self, column: impl Into<String>, required: bool) -> Self {
        self.field(column, |field| field.required = Some(required))
    }

    /// The time or boolean that deleting sets in place of removing the row; `None` for no such column.
    /// Default: one with a name such as `deleted_at`.
    pub fn soft_delete<'a>(mut self, column: impl Into<Option<&'a str>>) -> Self {
        self.settings.soft_delete = Some(NameOrOff(column.into().map(str::to_owned)));
        self
    }

    /// Keeps it out of `data:*` and the menu, as a framework's own tables are.
    pub fn housekeeping(mut self) -> Self {
        self.settings.housekeeping = true;
        self
    }

    fn field(mut self, column: impl Into<String>, change: impl FnOnce(&mut FieldSettings)) -> Self {
        change(self.settings.fields.entry(column.into()).or_default());
        self
    }

    /// Runs before each create, update and delete, by any route. It may set fields, or refuse with an error.
    pub fn before_write(
        mut self,
        hook: impl Fn(&mut Change<'_>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.before_write.push(Arc::new(hook));
        self
    }

    /// Runs after each create, update and delete, in the same transaction. An error undoes the write.
    pub fn after_write(
        mut self,
        hook: impl Fn(&mut Change<'_>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.after_write.push(Arc::new(hook));
        self
    }
}
