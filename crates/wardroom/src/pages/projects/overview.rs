//! A project's first tab, with archiving and handing over.

use wardroom_rbac::can;
use wardroom_resources::Verb;
use wardroom_store::{PageRequest, Result, Text};
use wardroom_teams::projects::{self, Listing, Project};
use wardroom_teams::{Caller, members};
use wardroom_templates::{Card, Facts, Group, Html, Span, Tone, html};

use super::{frame, list, path};
use crate::http::{Request, Response};
use crate::pages::grants::{choosable_members, member_field, person};
use crate::view::time;

pub fn show(request: &Request, caller: &Caller) -> Result<Response> {
    let project = projects::get(caller, &request.param("id"))?;
    let resource = request.catalog().projects();
    if let Some(record) = resource.project_record(project.id.as_str()).filter(|_| !resource.is_our_projects())
    {
        return Ok(request.redirect(&format!("/data/{}/{record}", resource.name())));
    }
    let folder = projects::names(caller, &project.parent)?.into_iter().next();
    let owner =
        project.owner.as_ref().filter(|owner| **owner == caller.user().id || caller.holds(can::USERS_VIEW));
    let owner = owner.map(|owner| members::get(caller, owner)).transpose()?;
    let facts = Facts::default()
        .fact(request.t("project-url"), project.url.as_ref())
        .fact(
            request.t("project-folder"),
            folder.map(|(id, name)| request.link(&path(caller, &id, ""), name)),
        )
        .fact(request.t("project-owner"), owner.map(|owner| person(request, caller, &owner.user)))
        .fact(request.t("project-created"), project.created_at.map(time))
        .fact(request.t("project-id"), Span::code(project.id.as_str()));
    let content = html![
        Card::new(facts),
        additions(request, caller, &project)?,
        contents(request, caller, &project)?,
        hand_over_card(request, caller, &project)?
    ];
    Ok(frame(request, caller, &project, "", content))
}

/// The actions and widgets that plugins have given the projects.
fn additions(request: &Request, caller: &Caller, project: &Project) -> Result<Html> {
    let records = request.catalog().open(&caller.teams().preset().projects, caller)?;
    let record = records.get(project.id.as_str())?;
    let verbs = records.ready_verbs(&record)?.into_iter().filter(|verb| !verb.is_built_in());
    let button = |verb: &Verb| {
        let form = path(caller, &project.id, &format!("/actions/{}", Request::segment(&verb.name)));
        request.link(&format!("/data{form}"), request.say(&verb.label)).button(Tone::Plain)
    };
    Ok(html![
        Group::row(verbs.map(button).collect::<Html>()),
        request.panel.extensions.record_widgets(request, &records, &record)
    ])
}

fn contents(request: &Request, caller: &Caller, project: &Project) -> Result<Option<Card>> {
    if !caller.holds(can::PROJECTS_LIST) {
        return Ok(None);
    }
    let listing = Listing { inside: Some(&project.id), ..Listing::default() };
    let inside = projects::list(caller, listing, &PageRequest::first(PageRequest::MAX_LIMIT))?.items;
    let table = list::table(request, caller, &inside)?;
    Ok((!inside.is_empty()).then(|| Card::new(table).title(request.t("project-contents"))))
}

fn hand_over_card(request: &Request, caller: &Caller, project: &Project) -> Result<Option<Card>> {
    if !caller.allows(can::PROJECTS_TRANSFER, project.place(caller)) {
        return Ok(None);
    }
    let mut others = choosable_members(caller)?;
    others.retain(|member| Some(&member.user.id) != project.owner.as_ref());
    let form = request.form_to(&path(caller, &project.id, "/transfer")).field(member_field(
        request,
        "project-new-owner",
        &others,
    ));
    let card =
        || Card::new(form.submit("project-hand-over", Tone::Plain)).title(request.t("project-hand-over"));
    Ok((!others.is_empty()).then(|| card().description(request.t("project-hand-over-intro"))))
}

fn back(request: &Request, caller: &Caller, message: &'static str) -> Result<Response> {
    request.done(&path(caller, &request.param("id"), ""), Text::id(message))
}

pub fn archive(request: &Request, caller: &Caller) -> Result<Response> {
    projects::set_archived(caller, &request.param("id"), true)?;
    back(request, caller, "project-archived")
}

pub fn restore(request: &Request, caller: &Caller) -> Result<Response> {
    projects::set_archived(caller, &request.param("id"), false)?;
    back(request, caller, "project-restored")
}

pub fn hand_over(request: &Request, caller: &Caller) -> Result<Response> {
    projects::hand_over(caller, &request.param("id"), &request.form.text("user_id").into())?;
    back(request, caller, "project-handed-over")
}
