//! Names and groups permissions for people.

use heck::ToTitleCase;
use wardroom_rbac::{Permission, Reach};
use wardroom_teams::Caller;
use wardroom_templates::{PermissionChoice, PermissionGroup, PermissionPicker, PermissionRow};

use crate::http::Request;

/// The groups in their order. Any other follows them.
const GROUPS: [&str; 5] = ["data", TABLES, "projects", "team", "system"];
/// Where each resource's own permissions stand, apart from the bundles that cover them all.
pub const TABLES: &str = "tables";

pub struct Section<'a> {
    pub id: &'a str,
    pub title: String,
    /// Each resource's name for people, with its permissions.
    pub resources: Vec<(String, Vec<&'a Permission>)>,
}

fn group(permission: &Permission) -> &str {
    if permission.group() == "data" && permission.resource() != "data" { TABLES } else { permission.group() }
}

/// The message with that id, or where there is none, `name` as a title.
fn worded(request: &Request, id: &str, name: &str) -> String {
    if request.panel.words.has(id) { request.t(id) } else { name.to_title_case() }
}

/// The team's permissions that `keep` takes.
pub fn sections<'a>(
    request: &Request,
    caller: &'a Caller,
    keep: impl Fn(&Permission) -> bool,
) -> Vec<Section<'a>> {
    let mut all: Vec<&Permission> =
        caller.known_permissions().filter(|permission| keep(permission)).collect();
    let rank = |permission: &Permission| {
        GROUPS.iter().position(|known| *known == group(permission)).unwrap_or(GROUPS.len())
    };
    all.sort_by_key(|permission| (rank(permission), group(permission), permission.resource()));
    let resource = |permissions: &[&'a Permission]| {
        Some((resource_label(request, permissions.first()?), permissions.to_vec()))
    };
    let section = |permissions: &[&'a Permission]| {
        let id = group(permissions.first()?);
        let title = if id == "projects" {
            request.projects_label()
        } else {
            worded(request, &format!("group-{id}"), id)
        };
        let resources =
            permissions.chunk_by(|a, b| a.resource() == b.resource()).filter_map(resource).collect();
        Some(Section { id, title, resources })
    };
    all.chunk_by(|a, b| group(a) == group(b)).filter_map(section).collect()
}

/// Checkboxes for the team's permissions that `keep` takes.
pub fn picker(
    request: &Request,
    caller: &Caller,
    keep: impl Fn(&Permission) -> bool,
    choice: impl Fn(&Permission) -> PermissionChoice,
) -> PermissionPicker {
    let row = |(title, all): (String, Vec<&Permission>)| PermissionRow {
        title,
        permissions: all.into_iter().map(&choice).collect(),
    };
    let group = |section: Section<'_>| {
        let rows: Vec<PermissionRow> = section.resources.into_iter().map(row).collect();
        let is_used = rows.iter().flat_map(|row| &row.permissions).any(|permission| permission.choice.chosen);
        PermissionGroup { title: section.title, open: section.id != TABLES || is_used, rows }
    };
    PermissionPicker {
        groups: sections(request, caller, keep).into_iter().map(group).collect(),
        reach_label: request.t("reach"),
    }
}

fn resource_label(request: &Request, permission: &Permission) -> String {
    let name = permission.resource();
    match request.catalog().iter().find(|resource| resource.name() == name) {
        Some(resource) => request.label_of(resource),
        None => worded(request, &format!("resource-{name}"), name),
    }
}

pub fn action_label(request: &Request, permission: &Permission) -> String {
    let action = permission.action();
    let own = format!("permission-{}-{action}", permission.resource());
    let id = if request.panel.words.has(&own) { own } else { format!("action-{action}") };
    worded(request, &id, action)
}

pub fn full_label(request: &Request, permission: &Permission) -> String {
    format!("{}: {}", resource_label(request, permission), action_label(request, permission))
}

pub fn reach_name(reach: Reach) -> &'static str {
    match reach {
        Reach::Own => "own",
        Reach::Scoped => "scoped",
        Reach::Everywhere => "everywhere",
    }
}

pub fn reach_label(request: &Request, reach: Reach) -> String {
    request.t(&format!("reach-{}", reach_name(reach)))
}
