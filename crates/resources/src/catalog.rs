use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::SystemTime;

use wardroom_rbac::Reach;
use wardroom_store::{Database, Dialect, Error, Result, Store};
use wardroom_teams::{Caller, Team};

use crate::guess::Doubt;
use crate::resource::Reference;
use crate::source::Version;
use crate::{Note, Operation, Records, Resource, guess};

/// Every resource of one panel, as the schemas were at one time. Clones share them.
#[derive(Clone)]
pub struct Catalog(Arc<Inner>);

struct Inner {
    parts: Parts,
    by_name: HashMap<String, usize>,
}

pub(crate) struct Parts {
    pub store: Store,
    pub resources: Vec<Resource>,
    /// The names of those that there once were. Their permissions may still be registered.
    pub gone: HashSet<String>,
    /// Of the databases that hold an application's tables.
    pub versions: Vec<Version>,
    /// For a host's projects in another database, a pool of their own: writers hold the other's connections while
    /// they wait for this.
    pub projects_pool: Option<Database>,
    pub notes: Vec<Note>,
}

impl Catalog {
    pub(crate) fn new(parts: Parts) -> Self {
        let names =
            parts.resources.iter().enumerate().map(|(index, resource)| (resource.name.clone(), index));
        Self(Arc::new(Inner { by_name: names.collect(), parts }))
    }

    /// A resource as the caller has it. Another team's is not found.
    pub fn open(&self, name: &str, caller: &Caller) -> Result<Records> {
        let index = self.0.by_name.get(name).filter(|index| self.at(**index).exists_for(caller.team()));
        index.map(|index| Records::new(self, *index, caller)).ok_or_else(Error::not_found)
    }

    /// The resources to offer the caller: the projects, plugins' tables, then those of `[data]`. The top role holds
    /// every permission, so only another one brings in a framework's own table.
    pub fn listable<'a>(&'a self, caller: &'a Caller) -> impl Iterator<Item = &'a Resource> {
        self.iter().filter(|resource| {
            let (list, top) = (resource.permission(Operation::List), &caller.teams().preset().top_role);
            let is_granted =
                || caller.live().any(|held| held.role.id != *top && held.role.reaches(list, Reach::Own));
            resource.exists_for(caller.team())
                && caller.holds(list)
                && (!resource.is_housekeeping || is_granted())
        })
    }

    /// False for the name of a resource that is gone, or that only another team has; true for any other name.
    pub fn offers(&self, team: &Team, name: &str) -> bool {
        match self.0.by_name.get(name) {
            Some(index) => self.at(*index).exists_for(team),
            None => !self.0.parts.gone.contains(name),
        }
    }

    /// Every resource, whichever team's.
    pub fn iter(&self) -> impl Iterator<Item = &Resource> {
        self.0.parts.resources.iter()
    }

    /// The resource that is the projects.
    pub fn projects(&self) -> &Resource {
        self.at(0)
    }

    /// Whether the two are of one loading.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// What the operator should know of what was hidden, left out or barred.
    pub fn notes(&self) -> &[Note] {
        &self.0.parts.notes
    }

    /// Whether [`is_current`](Self::is_current) is worth asking. This asks no database.
    pub fn may_have_changed_since(&self, then: SystemTime) -> bool {
        self.0.parts.versions.iter().any(|version| version.may_have_changed_since(then))
    }

    /// Whether no schema has changed since it was loaded, and no empty SQLite table has got rows to learn from.
    pub fn is_current(&self) -> Result<bool> {
        for version in &self.0.parts.versions {
            if !version.is_current()? {
                return Ok(false);
            }
        }
        // An empty PostgreSQL table is asked only before a write: asking takes a lock.
        let is_asked =
            |it: &&Resource| it.doubt == Doubt::Unanswered || it.database.dialect() == Dialect::Sqlite;
        for resource in self.iter().filter(is_asked) {
            match self.has_more_to_learn(&resource.name) {
                Ok(false) => {}
                Ok(true) => return Ok(false),
                // The others are likely to wait for the same lock.
                Err(_) => break,
            }
        }
        Ok(true)
    }

    /// Whether that resource's own table is unchanged, which is quicker to tell. For an unknown name, whether all are.
    pub fn is_current_for(&self, name: &str) -> Result<bool> {
        let Some(resource) = self.0.by_name.get(name).map(|index| self.at(*index)) else {
            return self.is_current();
        };
        let (shape, is_same_file) = (&resource.shape, resource.version.is_of_this_file());
        Ok(shape.is_ours()
            || (is_same_file && resource.database.read(|conn| shape.current_version(conn))? == shape.version))
    }

    /// Whether that resource's habits were guessed with no rows to go by, and it has some now. If its table was
    /// locked then and still is, that is the error.
    pub fn has_more_to_learn(&self, name: &str) -> Result<bool> {
        let resource = self.0.by_name.get(name).map(|index| self.at(*index));
        match resource.map(|it| (&it.doubt, guess::can_settle(&it.database, &it.shape, &it.doubt))) {
            Some((Doubt::Unanswered, answer)) => answer,
            Some((_, answer)) => Ok(answer.unwrap_or(false)),
            None => Ok(false),
        }
    }

    pub(crate) fn at(&self, index: usize) -> &Resource {
        &self.0.parts.resources[index]
    }

    pub(crate) fn store(&self) -> &Store {
        &self.0.parts.store
    }

    pub(crate) fn projects_pool(&self) -> Option<&Database> {
        self.0.parts.projects_pool.as_ref()
    }

    /// Each reference to the resource at `target`, with the index of the resource that makes it.
    pub(crate) fn referrers(&self, target: usize) -> impl Iterator<Item = (usize, &Reference)> {
        let all = self.iter().enumerate().flat_map(|(index, resource)| {
            resource.references.iter().map(move |reference| (index, reference))
        });
        all.filter(move |(_, reference)| reference.resource == target)
    }
}
