use std::collections::HashSet;

use heck::ToSnakeCase;
use parking_lot::Mutex;
use wardroom_rbac::PermissionId;
use wardroom_store::dynamic::Value;
use wardroom_store::{Database, Error, Result};
use wardroom_teams::{Caller, Team};

use crate::config::{Hook, Tenancy};
use crate::guess::Doubt;
use crate::obstacle::Obstacle;
use crate::schema::Shape;
use crate::source::Version;
use crate::{Column, Field, OnDelete, Record, Sort, Verb, values};

/// What Wardroom's own tables, and its plugins', start with.
pub(crate) const OUR_PREFIX: &str = "wardroom_";

/// One of the six things that every resource has a permission for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the permission of its name")]
pub enum Operation {
    List,
    View,
    Create,
    Update,
    Delete,
    Export,
}

impl Operation {
    pub(crate) const WRITES: [Self; 3] = [Self::Create, Self::Update, Self::Delete];
}

/// Columns of one resource that name a record of another.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub columns: Vec<usize>,
    pub resource: usize,
    pub targets: Vec<usize>,
    pub on_delete: OnDelete,
    /// It names a project: no constraint need back it, and the projects' own rules check it.
    pub to_project: bool,
    /// The column and its target, if only one is left beside the team's.
    pub single: Option<(usize, usize)>,
}

/// A table or view, with all that was said about it.
pub struct Resource {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) shape: Shape,
    pub(crate) database: Database,
    /// Whether it is in Wardroom's own database.
    pub(crate) is_local: bool,
    pub(crate) is_projects: bool,
    /// A framework's own table.
    pub(crate) is_housekeeping: bool,
    /// The writes that cannot succeed.
    pub(crate) obstacles: Vec<(Operation, Obstacle)>,
    /// Of its database's schema, as it was read.
    pub(crate) version: Version,
    pub(crate) has_own_time_zone: bool,
    pub(crate) doubt: Doubt,
    /// The columns that mark a record as deleted, each with what it holds otherwise. The first decides.
    pub(crate) marks: Vec<(usize, Value)>,
    /// Whether its key is two references that no constraint keeps from repeating.
    pub(crate) is_links: bool,
    /// Every column, hidden ones too, in the order of a record's values.
    pub(crate) fields: Vec<Field>,
    /// Empty where nothing identifies a row.
    pub(crate) key: Vec<usize>,
    /// Columns that are never `NULL` and break every tie.
    pub(crate) order: Vec<usize>,
    pub(crate) sort: Option<Sort>,
    pub(crate) tenancy: Tenancy<usize>,
    pub(crate) project: Option<usize>,
    pub(crate) owner: Option<usize>,
    pub(crate) shared: bool,
    pub(crate) title: Vec<usize>,
    pub(crate) id_prefix: Option<&'static str>,
    pub(crate) references: Vec<Reference>,
    /// By [`Operation`].
    pub(crate) permissions: Vec<PermissionId>,
    pub(crate) verbs: Vec<Verb>,
    pub(crate) before_write: Vec<Hook>,
    pub(crate) after_write: Vec<Hook>,
    /// `SELECT … FROM … t WHERE `
    pub(crate) select: String,
    /// The sets of columns whose writes are kept prepared.
    pub(crate) prepared: Mutex<HashSet<Vec<usize>>>,
}

impl Resource {
    /// Its name in routes and permissions.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What people call it.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Its actions, whoever may run them.
    pub fn verbs(&self) -> &[Verb] {
        &self.verbs
    }

    /// Whether it is the projects.
    pub fn is_projects(&self) -> bool {
        self.is_projects
    }

    /// Whether it is Wardroom's own table of projects, which has pages of its own.
    pub fn is_our_projects(&self) -> bool {
        self.is_projects && self.shape.name == crate::projects::TABLE
    }

    /// Whether nobody can write it.
    pub fn is_read_only(&self) -> bool {
        self.obstacles.len() == Operation::WRITES.len()
    }

    /// Why nobody can do this to it, if that is so.
    pub fn obstacle(&self, operation: Operation) -> Option<Error> {
        self.obstacles.iter().find(|(barred, _)| *barred == operation).map(|(_, obstacle)| obstacle.error())
    }

    /// Why not even an action may run on it, if its whole database takes no writes.
    pub(crate) fn freeze(&self) -> Option<Error> {
        let mut obstacles = self.obstacles.iter().map(|(_, obstacle)| *obstacle);
        obstacles.find(|it| matches!(it, Obstacle::Setting | Obstacle::Replica)).map(Obstacle::error)
    }

    pub(crate) fn takes(&self, operation: Operation) -> bool {
        self.obstacles.iter().all(|(barred, _)| *barred != operation)
    }

    /// Whether the database may keep some of its rows from the connection.
    pub fn has_row_security(&self) -> bool {
        self.shape.has_row_security
    }

    /// Whether deleting only marks a record.
    pub fn has_soft_delete(&self) -> bool {
        !self.marks.is_empty()
    }

    /// Whether the field is one that deleting sets.
    pub fn is_deletion_mark(&self, field: &Field) -> bool {
        self.marks.iter().any(|(mark, _)| *mark == field.index)
    }

    /// Whether the record is marked as deleted.
    pub fn is_deleted(&self, record: &Record) -> bool {
        self.is_marked(&record.values)
    }

    pub(crate) fn is_marked(&self, values: &[Value]) -> bool {
        self.marks.first().is_some_and(|(mark, live)| ![&Value::Null, live].contains(&&values[*mark]))
    }

    /// Whether its records can be opened one by one.
    pub fn has_ids(&self) -> bool {
        !self.key.is_empty()
    }

    /// The permission that guards an operation.
    pub fn permission(&self, operation: Operation) -> PermissionId {
        self.permissions[operation as usize]
    }

    /// Whether the team has it.
    pub fn exists_for(&self, team: &Team) -> bool {
        match &self.tenancy {
            Tenancy::Column(_) => true,
            Tenancy::Team(owner) => team.id == *owner,
            Tenancy::FoundingTeam => team.founding,
            Tenancy::Operator => team.founding && team.external_id.is_none(),
        }
    }

    /// Whether the field is part of a record's [title](Self::title).
    pub fn is_title(&self, field: &Field) -> bool {
        self.title.contains(&field.index)
    }

    /// Whether the field holds the id of the member who owns each record.
    pub fn is_owner(&self, field: &Field) -> bool {
        self.owner == Some(field.index)
    }

    /// Whether Wardroom fills the field with an id that says nothing to people.
    pub fn is_bookkeeping(&self, field: &Field) -> bool {
        [self.team_column(), self.owner].contains(&Some(field.index))
            || (field.is_key && self.id_prefix.is_some())
    }

    pub(crate) fn column(&self, index: usize) -> &Column {
        &self.fields[index].column
    }

    pub(crate) fn team_column(&self) -> Option<usize> {
        match self.tenancy {
            Tenancy::Column(index) => Some(index),
            _ => None,
        }
    }

    /// What the team column holds for the caller's team; `None` if its type cannot hold that.
    pub(crate) fn team_value(&self, column: usize, caller: &Caller) -> Option<Value> {
        let team = caller.team();
        let external = team.external_id.as_deref().filter(|_| !self.shape.name.starts_with(OUR_PREFIX));
        self.identifier(column, external.unwrap_or(team.id.as_str()))
    }

    /// An id as a value of the column. `007` is not the number 7, or two teams could share rows.
    pub(crate) fn identifier(&self, column: usize, id: &str) -> Option<Value> {
        values::parse_declared(self.column(column), id).ok().filter(|value| values::plain(value) == id)
    }

    /// The id of the project that a row with these values is in.
    pub(crate) fn project_of(&self, values: &[Value]) -> Option<String> {
        let value = Some(&values[self.project?]).filter(|value| !value.is_null())?;
        Some(values::plain(value).into_owned())
    }

    /// Whether a row with these values is the caller's own.
    pub(crate) fn is_own(&self, values: &[Value], caller: &Caller) -> bool {
        self.owner.is_some_and(|owner| values[owner].as_str() == Some(caller.user().id.as_str()))
    }

    /// For the projects: the id of the record that is that project.
    pub fn project_record(&self, project: &str) -> Option<String> {
        let column = self.project.filter(|_| self.is_projects)?;
        Some(values::id::encode([(self.column(column), &self.identifier(column, project)?)]))
    }

    /// A loaded row as a record.
    pub(crate) fn record(&self, mut values: Vec<Value>) -> Result<Record> {
        if values.len() != self.fields.len() {
            return Err(Error::internal(format!("a row of {} has the wrong width", self.name)));
        }
        self.fields.iter().zip(&mut values).for_each(|(field, value)| field.column.settle(value));
        let id = values::id::encode(self.key.iter().map(|index| (self.column(*index), &values[*index])));
        Ok(Record { id, project: self.project_of(&values), values, is_diverted: false })
    }

    /// What people know a record by. It draws only on fields that all its viewers see.
    pub fn title(&self, record: &Record) -> String {
        const LONGEST: usize = 120;
        let joined = |columns: &[usize], separator: &str| {
            let open = columns.iter().map(|index| &self.fields[*index]).filter(|field| field.is_open());
            let words = open.map(|field| record.text(field)).filter(|text| !text.trim().is_empty());
            words.reduce(|title, word| [&title, separator, &word].concat().into())
        };
        match joined(&self.title, " ").or_else(|| joined(&self.key, " / ")) {
            Some(title) if title.len() > LONGEST => title.chars().take(LONGEST).collect(),
            Some(title) => title.into_owned(),
            None => record.id.clone(),
        }
    }
}

/// `UnitPrice` or `unit_price` as "Unit price".
pub(crate) fn humanize(name: &str) -> String {
    let snake = name.to_snake_case();
    let words = snake.split('_').map(|word| {
        if matches!(word, "id" | "url" | "uuid") { word.to_uppercase() } else { word.to_owned() }
    });
    let sentence = words.collect::<Vec<_>>().join(" ");
    let mut letters = sentence.chars();
    letters.next().map_or_else(|| name.to_owned(), |first| first.to_uppercase().chain(letters).collect())
}
