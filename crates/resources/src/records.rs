use wardroom_rbac::{PermissionId, Place, did_you_mean};
use wardroom_store::{Error, Result, Text};
use wardroom_teams::Caller;

use crate::obstacle::unreachable_column;
use crate::{Catalog, Field, Operation, Record, Resource, Shown, Verb};

/// One resource as one caller has it. Whatever it reads or writes is bound to their team, scope and fields.
#[derive(Clone)]
pub struct Records {
    pub(crate) catalog: Catalog,
    pub(crate) index: usize,
    pub(crate) caller: Caller,
    visible: Vec<usize>,
}

impl Records {
    pub(crate) fn new(catalog: &Catalog, index: usize, caller: &Caller) -> Self {
        let sees = |field: &&Field| {
            !field.hidden && field.permission.is_none_or(|needed| caller.allows(needed, Place::TEAM))
        };
        let visible = catalog.at(index).fields.iter().filter(sees).map(|field| field.index).collect();
        Self { catalog: catalog.clone(), index, caller: caller.clone(), visible }
    }

    /// Another resource, for the same caller.
    pub(crate) fn sibling(&self, index: usize) -> Self {
        Self::new(&self.catalog, index, &self.caller)
    }

    /// The resource.
    pub fn resource(&self) -> &Resource {
        self.catalog.at(self.index)
    }

    /// The caller.
    pub fn caller(&self) -> &Caller {
        &self.caller
    }

    /// The fields that the caller may see.
    pub fn fields(&self) -> impl Iterator<Item = &Field> + Clone {
        self.visible.iter().map(|index| &self.resource().fields[*index])
    }

    /// The field of that name, if the caller may see it.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields().find(|field| field.name() == name)
    }

    pub(crate) fn sees(&self, column: usize) -> bool {
        self.visible.contains(&column)
    }

    /// The same words for a hidden field as for one that is not there.
    pub(crate) fn unknown_field(&self, name: &str) -> Text {
        Text::id("value-unknown-field")
            .arg("name", name)
            .arg("suggestion", did_you_mean(name, self.fields().map(Field::name)))
    }

    /// A record that this caller has read, for JSON or its version.
    pub fn show<'a>(&'a self, record: &'a Record) -> Shown<'a> {
        Shown { records: self, record, with_fields: true }
    }

    /// A record that this caller has written: only its id, unless they may view it too.
    pub fn show_written<'a>(&'a self, record: &'a Record) -> Shown<'a> {
        Shown { with_fields: self.may(Operation::View, record), ..self.show(record) }
    }

    /// Whether the caller may do this to any record at all.
    pub fn offers(&self, operation: Operation) -> bool {
        let resource = self.resource();
        resource.exists_for(self.caller.team())
            && self.caller.holds(resource.permission(operation))
            && resource.takes(operation)
    }

    /// Refuses a caller who holds the operation's permission nowhere, and a write to what is read-only.
    pub fn require(&self, operation: Operation) -> Result<()> {
        let resource = self.resource();
        if !resource.exists_for(self.caller.team()) {
            return Err(Error::not_found());
        }
        self.caller.require(resource.permission(operation))?;
        resource.obstacle(operation).map_or(Ok(()), Err)
    }

    /// As [`require`](Self::require) for creating, and refuses a table that needs a value that the caller cannot
    /// give and no hook could.
    pub fn require_new(&self) -> Result<()> {
        self.require(Operation::Create)?;
        let resource = self.resource();
        let is_ours_to_set = |field: &Field| {
            [resource.team_column(), resource.owner].contains(&Some(field.index))
                || (field.is_key && resource.id_prefix.is_some())
        };
        let is_unreachable = |field: &Field| {
            field.column.is_required()
                && !is_ours_to_set(field)
                && !(self.sees(field.index) && field.is_settable(true))
        };
        match resource.before_write.is_empty() && resource.fields.iter().any(is_unreachable) {
            true => Err(unreachable_column()),
            false => Ok(()),
        }
    }

    /// Whether the caller may do this to that record.
    pub fn may(&self, operation: Operation, record: &Record) -> bool {
        self.offers(operation) && self.allows(self.resource().permission(operation), self.place(record))
    }

    /// The actions that the caller may run on that record, or with `None` on some record.
    pub fn verbs<'a>(&'a self, record: Option<&'a Record>) -> impl Iterator<Item = &'a Verb> {
        let is_frozen = self.resource().freeze().is_some();
        self.resource().verbs.iter().filter(move |verb| match record {
            _ if is_frozen => false,
            Some(record) => self.allows(verb.permission, self.place(record)),
            None => self.caller.holds(verb.permission),
        })
    }

    /// The action of that name, if the caller may run it on some record.
    pub fn verb(&self, name: &str) -> Result<&Verb> {
        let verb =
            self.resource().verbs.iter().find(|verb| verb.name == name).ok_or_else(Error::not_found)?;
        self.caller.require(verb.permission)?;
        Ok(verb)
    }

    pub(crate) fn place<'a>(&self, record: &'a Record) -> Place<'a> {
        Place { project: record.project(), own: self.resource().is_own(&record.values, &self.caller) }
    }

    pub(crate) fn allows(&self, permission: PermissionId, place: Place<'_>) -> bool {
        self.caller.allows(permission, place) || (place.project.is_none() && self.reaches_shared(permission))
    }

    /// Whether a scoped grant of this permission also reaches the records that are in no project.
    pub(crate) fn reaches_shared(&self, permission: PermissionId) -> bool {
        let resource = self.resource();
        resource.shared
            && [Operation::List, Operation::View, Operation::Export]
                .iter()
                .any(|read| resource.permission(*read) == permission)
            && self.caller.coverage(permission).is_ok_and(|coverage| !coverage.any.is_empty())
    }
}
