//! The audit log's page, and its table, which other pages show too.

mod changes;

use wardroom_rbac::{Scope, can};
use wardroom_store::audit::{Filter, Logged, Outcome};
use wardroom_store::{PageRequest, Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{
    Badge, Choice, Empty, Field, Group, Header, Html, Icon, Link, Span, Table, Tone, html,
};

use self::changes::Changes;
use super::grants::{GrantView, choosable_members, member_choice, project_choices, select};
use crate::audit;
use crate::http::{Need, Request, Response, Route, get};
use crate::view::time;

const PATH: &str = "/settings/audit";

pub fn routes() -> Vec<Route> {
    vec![get(PATH).needs(Need::AnyOf(&[can::AUDIT_VIEW, can::PROJECTS_AUDIT]), show)]
}

fn show(request: &Request, caller: &Caller) -> Result<Response> {
    let (entries, next) = table(request, caller, &audit::filter(&request.query)?, &request.page_request()?)?;
    let export = request.team_url(&request.with_query("/api/v1/audit/export.csv", "after", None));
    let export = Link::new(export, request.t("audit-export")).icon(Icon::Download).button(Tone::Plain);
    let header = Header::new(request.t("audit")).subtitle(request.t("audit-intro"));
    let content = html![filters(request, caller)?, entries, request.pager(PATH, next.as_deref())];
    Ok(request.page(header.action(caller.holds(can::AUDIT_EXPORT).then_some(export)), content))
}

fn filters(request: &Request, caller: &Caller) -> Result<Html> {
    let any_of = |name, label, choices: Vec<Choice>| {
        (!choices.is_empty()).then(|| select(request, name, label, "any", choices))
    };
    let roles = caller.roles().iter().map(|role| Choice::new(&role.id, &role.name));
    let action = Field::input("text", "action", request.t("audit-action"));
    let form = request
        .search_at(PATH)
        .field(any_of(
            "member",
            request.t("member"),
            choosable_members(caller)?.iter().map(member_choice).collect(),
        ))
        .field(any_of("role", request.t("role"), roles.filter(|_| caller.holds(can::AUDIT_VIEW)).collect()))
        .field(action.attribute("placeholder", request.t("audit-action-example")))
        .field(any_of("project", request.t("project"), project_choices(caller, &Scope::nothing())?))
        .field(Field::input("date", "from", request.t("audit-from")))
        .field(Field::input("date", "to", request.t("audit-to")));
    Ok(form.submit("filter", Tone::Plain).into())
}

/// One page of entries, and the cursor of the next.
pub fn table(
    request: &Request,
    caller: &Caller,
    filter: &Filter,
    asked: &PageRequest,
) -> Result<(Html, Option<String>)> {
    let page = audit::entries(request.catalog(), caller, filter, asked)?;
    if page.items.is_empty() {
        return Ok((Empty::new(Icon::Log, request.t("audit-none")).into(), None));
    }
    let changes: Vec<Changes<'_>> =
        page.items.iter().map(|entry| Changes::of(request, caller, entry)).collect();
    let named = changes
        .iter()
        .flat_map(Changes::projects)
        .chain(page.items.iter().filter_map(|entry| entry.project.clone()));
    let view = GrantView::naming(request, caller, named.collect::<Vec<_>>().iter())?;
    let headings =
        ["audit-when", "audit-who", "audit-action", "audit-target", "audit-changes"].map(|id| request.t(id));
    let mut table = Table::new(request.t("audit"), headings);
    for (entry, changes) in page.items.iter().zip(&changes) {
        let project = entry
            .project
            .as_ref()
            .filter(|id| id.as_str() != entry.target.id)
            .and_then(|id| view.project(id.as_str()));
        let label = entry.target.label.as_ref().unwrap_or(&entry.target.id);
        let target = html![(!label.is_empty()).then(|| Span::paragraph(label)), project.map(Span::muted)];
        let outcome = match entry.outcome {
            Outcome::Applied => None,
            other => Some(Badge::new(request.t(&format!("outcome-{}", other.code())), Tone::Warning)),
        };
        let action = Group::lines(html![Span::code(&entry.action), outcome]);
        table.row([
            time(entry.at).into(),
            actor(request, caller, entry),
            action.into(),
            target,
            changes.draw(request, caller, &view),
        ]);
    }
    Ok((table.into(), page.next))
}

fn actor(request: &Request, caller: &Caller, entry: &Logged) -> Html {
    let nobody =
        if wardroom_teams::operator::is_actor(&entry.actor) { "audit-operator" } else { "audit-system" };
    let Some(email) = &entry.actor.email else { return Span::muted(request.t(nobody)).into() };
    let roles: Vec<&str> = entry.actor.roles.iter().map(|role| caller.roles().name(role)).collect();
    let key =
        entry.actor.key.as_ref().map(|key| request.say(&Text::id("audit-with-key").arg("name", &key.name)));
    Group::lines(html![email, Span::muted(roles.join(", ")), key.map(|key| Badge::new(key, Tone::Plain))])
        .into()
}
