//! The sidebar: only what the member may open.

use wardroom_rbac::can;
use wardroom_teams::{Caller, log, reasons};
use wardroom_templates::{Icon, MenuItem, MenuSection};

use crate::http::Request;
use crate::records;

/// The plugin's layout that the page is drawn in.
fn layout<'a>(request: &'a Request, caller: &Caller) -> Option<&'a str> {
    let of_route = request.route().and_then(|route| route.layout.as_deref());
    of_route.or(request.panel.extensions.layout_of(caller).map(|layout| layout.name.as_str()))
}

pub fn search(request: &Request, caller: &Caller) -> Option<MenuItem> {
    let (href, current) = (request.url("/search"), request.path == "/search");
    layout(request, caller).is_none().then(|| MenuItem {
        href,
        label: request.t("search"),
        icon: Some(Icon::Search),
        current,
    })
}

pub fn sections(request: &Request, caller: &Caller) -> Vec<MenuSection> {
    let (extensions, layout) = (&request.panel.extensions, layout(request, caller));
    let (of_team, added): (Vec<_>, Vec<_>) = extensions
        .menu(caller, layout)
        .map(|entry| (true, entry.path.clone(), request.say(&entry.title), entry.icon))
        .partition(|(_, path, ..)| layout.is_none() && path.starts_with("/settings/"));
    if layout.is_some() {
        return marked(request, vec![(String::new(), added)]);
    }
    let projects = records::list_path(request.catalog().projects());
    let sees_members = caller.holds(can::USERS_LIST) || caller.holds_regardless_of_plan(can::USERS_CREATE);
    let mut main = vec![
        (true, "/dashboard".to_owned(), request.t("dashboard"), Icon::Dashboard),
        (caller.lists_projects(), projects, request.projects_label(), Icon::Folder),
    ];
    main.extend(added);
    let data = records::menu(request, caller)
        .into_iter()
        .map(|(path, label)| (true, path, label, Icon::Table))
        .collect();
    let team = [
        (sees_members, "/settings/members", "members", Icon::Users),
        (caller.holds(can::ROLES_LIST), "/settings/roles", "roles", Icon::Shield),
        (reasons::may_survey(caller), "/settings/access", "who-can", Icon::Lock),
        (
            request.panel.sign_in.is_none() && caller.holds(can::SETTINGS_UPDATE),
            "/settings/sign-in",
            "sign-in-rules",
            Icon::SignIn,
        ),
        (caller.holds(can::KEYS_LIST) || caller.holds(can::KEYS_CREATE), "/settings/keys", "keys", Icon::Key),
        (log::is_readable(caller), "/settings/audit", "audit", Icon::Log),
        (caller.holds(crate::failed_jobs::PERMISSION), "/settings/jobs", "jobs", Icon::Alert),
        (crate::billing::is_in_menu(request, caller), crate::billing::PAGE, "billing", Icon::Card),
    ];
    let team =
        team.into_iter().map(|(shown, path, label, icon)| (shown, path.to_owned(), request.t(label), icon));
    let team =
        team.chain(of_team).chain([(true, "/settings".to_owned(), request.t("settings"), Icon::Settings)]);
    marked(
        request,
        vec![(String::new(), main), (request.t("menu-data"), data), (request.t("menu-team"), team.collect())],
    )
}

/// Whether it is shown, its path, its label and its picture.
type Entry = (bool, String, String, Icon);

/// The entry with the longest path above this page is the current one.
fn marked(request: &Request, sections: Vec<(String, Vec<Entry>)>) -> Vec<MenuSection> {
    // The projects' forms are under `/data`, though their list is not.
    let projects = request.catalog().projects();
    let is_of_projects = request.path.starts_with(&format!("/data/{}/", projects.name()));
    let here = if is_of_projects { records::list_path(projects) } else { request.path.clone() };
    let is_above = |path: &&String| {
        here.strip_prefix(*path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let paths = sections
        .iter()
        .flat_map(|(_, entries)| entries)
        .filter(|(shown, ..)| *shown)
        .map(|(_, path, ..)| path);
    let current = paths.filter(is_above).max_by_key(|path| path.len()).cloned();
    let item = |(_, path, label, icon): Entry| MenuItem {
        href: request.url(&path),
        label,
        icon: Some(icon),
        current: Some(path) == current,
    };
    let section = |(title, entries): (String, Vec<Entry>)| MenuSection {
        title,
        items: entries.into_iter().filter(|(shown, ..)| *shown).map(item).collect(),
    };
    sections.into_iter().map(section).collect()
}
