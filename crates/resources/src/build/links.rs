//! Turns foreign keys and project columns into references between resources.

use std::sync::Arc;

use wardroom_store::{Error, Result};

use super::names;
use crate::resource::Reference;
use crate::schema::{ForeignKey, Shape};
use crate::{Field, Kind, OnDelete, Resource, projects};

/// The projects are the first resource.
const PROJECTS: usize = 0;

/// A project column must be able to hold any project's id. `origin` says where the resource was asked for.
pub(super) fn check_project_column(resource: &Resource, projects: &Resource, origin: &str) -> Result<()> {
    let key = projects.project.map(|index| projects.column(index).kind);
    match resource.project.map(|index| resource.column(index)) {
        Some(column) if Some(column.kind) != key && ![Kind::Text, Kind::Other].contains(&column.kind) => {
            Err(Error::setup(format!(
                "{origin}, project_column: `{}` must hold text, or the key of a table that is registered `as_projects`.",
                column.name
            )))
        }
        _ => Ok(()),
    }
}

pub(super) fn link(resources: &mut [Resource]) {
    for index in 0..resources.len() {
        let resource = &resources[index];
        let to_project = to_project(resource, &resources[PROJECTS]);
        let keys = resource.shape.foreign_keys.iter().filter_map(|key| foreign_key(resources, resource, key));
        let repeats = |key: &Reference| {
            key.resource == PROJECTS && to_project.as_ref().is_some_and(|ours| ours.single == key.single)
        };
        let mut references: Vec<_> = keys.filter(|key| !repeats(key)).collect();
        references.extend(to_project);

        let project_label = resources[PROJECTS].label.trim_end_matches('s').to_owned();
        let resource = &mut resources[index];
        // Pages show these columns' values by name.
        let named =
            references.iter().filter_map(|reference| Some((reference.single?.0, reference.to_project)));
        for (column, to_project) in named.chain(resource.owner.map(|column| (column, false))) {
            let label = &mut resource.fields[column].label;
            if to_project && label == "Project ID" {
                label.clone_from(&project_label);
            } else if let Some(noun) = label.strip_suffix(" ID") {
                *label = noun.to_owned();
            }
        }
        resource.references = references;
    }
}

/// Tells the resources of one database which of its `tables` are none of them.
pub(super) fn note_unoffered<'a>(
    resources: &mut [Resource],
    is_local: bool,
    tables: impl Iterator<Item = &'a Shape>,
    withdrawn: &[&Shape],
) {
    let beside: Vec<_> = resources.iter_mut().filter(|resource| resource.is_local == is_local).collect();
    let is_offered = |table: &Shape| beside.iter().any(|resource| resource.shape.name == table.name);
    let mark = |table: &Shape| Shape {
        is_withdrawn: withdrawn.iter().any(|it| std::ptr::eq(*it, table)),
        ..table.clone()
    };
    let unoffered: Arc<[Shape]> = tables.filter(|table| !is_offered(table)).map(mark).collect();
    beside.into_iter().for_each(|resource| resource.shape.unoffered = Arc::clone(&unoffered));
}

fn to_project(resource: &Resource, projects: &Resource) -> Option<Reference> {
    let column = if resource.is_projects {
        names::find(&resource.fields, projects::PARENT, Field::name).filter(|_| resource.is_our_projects())
    } else {
        resource.project
    }?;
    let target = projects.project?;
    Some(Reference {
        columns: vec![column],
        resource: PROJECTS,
        targets: vec![target],
        on_delete: OnDelete::Restrict,
        to_project: true,
        single: Some((column, target)),
    })
}

fn foreign_key(resources: &[Resource], child: &Resource, key: &ForeignKey) -> Option<Reference> {
    let beside: Vec<_> =
        resources.iter().enumerate().filter(|(_, other)| other.is_local == child.is_local).collect();
    let (resource, parent) = beside[names::find(&beside, &key.table, |(_, other)| &other.shape.name)?];
    let indexes = |of: &Resource, columns: &[String]| {
        columns.iter().map(|name| names::find(&of.fields, name, Field::name)).collect::<Option<Vec<_>>>()
    };
    let columns = indexes(child, &key.columns)?;
    let targets =
        indexes(parent, if key.targets.is_empty() { &parent.shape.primary_key } else { &key.targets })?;
    let pairs = columns.iter().copied().zip(targets.iter().copied());
    let beyond_team: Vec<_> =
        pairs.filter(|(column, _)| columns.len() == 1 || Some(*column) != child.team_column()).collect();
    let single = beyond_team.first().copied().filter(|_| beyond_team.len() == 1);
    (columns.len() == targets.len()).then_some(Reference {
        columns,
        resource,
        targets,
        on_delete: key.on_delete,
        to_project: false,
        single,
    })
}
