mod cells;
mod confirm;
pub mod controls;
mod edit;
mod filters;
mod history;
mod import;
mod list;
mod owners;
mod show;

use wardroom_rbac::{ProjectId, Scope};
use wardroom_resources::{Operation, Record, Records, Resource};
use wardroom_store::{Error, Result, Text};
use wardroom_teams::{Caller, projects};
use wardroom_templates::{Header, Link, Notice, Tone};

use crate::http::{Need, Request, Route, Takes, get, post};

pub fn routes() -> Vec<Route> {
    let path = |rest: &str| format!("/data/{{resource}}{rest}");
    let form = |rest: &str, need: Need, draw, take| {
        let page = get(path(rest)).needs(need, draw);
        [post(path(rest)).needs(need, take).redraws(&page), page]
    };
    let forms = [
        form("/new", Need::Resource("create"), edit::new_form, edit::create),
        form("/bulk/delete", Need::Resource("delete"), confirm::deletion, confirm::delete),
        form("/bulk/{action}", Need::Action, confirm::action, confirm::act),
        form("/{id}/edit", Need::Resource("update"), edit::edit_form, edit::update),
        form("/{id}/delete", Need::Resource("delete"), confirm::deletion, confirm::delete),
        form("/{id}/actions/{action}", Need::Action, confirm::action, confirm::act),
    ];
    let others = [
        get(path("")).needs(Need::Resource("list"), list::page),
        get(path("/export.csv")).needs(Need::Resource("export"), |request, caller| {
            super::export(request, caller, crate::audit::BYTE_ORDER_MARK)
        }),
        get(path("/import")).needs(Need::Resource("create"), import::form),
        post(path("/import")).needs(Need::Resource("create"), import::take).taking(Takes::Upload),
        get(path("/{id}")).needs(Need::Resource("view"), show::page),
        get(path("/{id}/history")).needs(Need::Resource("view"), history::page),
    ];
    forms.into_iter().flatten().chain(others).collect()
}

/// Where a resource's forms are.
fn base(resource: &Resource) -> String {
    ["/data/", &Request::segment(resource.name())].concat()
}

/// The projects have pages of their own.
pub fn list_path(resource: &Resource) -> String {
    if resource.is_our_projects() { ["/", resource.name()].concat() } else { base(resource) }
}

pub fn record_path(resource: &Resource, id: &str) -> String {
    [&list_path(resource), "/", id].concat()
}

/// The nearest page that the caller may open: the record's, the list, or the dashboard.
fn way_back(records: &Records, record: Option<&Record>) -> String {
    match record.filter(|record| records.may(Operation::View, record) && !record.is_diverted()) {
        Some(record) => record_path(records.resource(), record.id()),
        None if records.offers(Operation::List) => list_path(records.resource()),
        None => "/dashboard".to_owned(),
    }
}

/// The record's title, unless the caller may only write it.
fn title(records: &Records, record: &Record) -> String {
    let may_read = records.may(Operation::View, record) || records.may(Operation::List, record);
    if may_read { records.resource().title(record) } else { record.id().to_owned() }
}

fn link_to(request: &Request, records: &Records, record: &Record) -> Option<Link> {
    let resource = records.resource();
    records
        .may(Operation::View, record)
        .then(|| request.link(&record_path(resource, record.id()), resource.title(record)))
}

/// The header of a page below the list, and perhaps below a record.
fn header(request: &Request, records: &Records, record: Option<&Record>, title: String) -> Header {
    let resource = records.resource();
    let list = records
        .offers(Operation::List)
        .then(|| request.link(&list_path(resource), request.label_of(resource)));
    Header::new(title).crumb(list).crumb(record.and_then(|record| link_to(request, records, record)))
}

/// Stands in for the part of a page that a locked, slow or broken table would have filled.
fn unread(request: &Request, resource: &Resource, error: &Error) -> Notice {
    Notice::new(Tone::Warning, unread_words(request, resource, error))
}

pub fn unread_words(request: &Request, resource: &Resource, error: &Error) -> String {
    tracing::warn!(resource = resource.name(), %error, "a part of a page could not be read");
    request.say(&Text::id("data-unread").arg("resource", request.label_of(resource)))
}

/// The archived ones among the records' projects.
fn archived(caller: &Caller, records: &[Record]) -> Result<Scope> {
    let named: Scope = records.iter().filter_map(Record::project).map(ProjectId::from).collect();
    caller.read(|conn| projects::archived(conn, &caller.team().id, &named))
}
