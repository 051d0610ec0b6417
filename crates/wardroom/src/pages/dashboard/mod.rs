//! Where everybody lands. It shows what the member may see.

mod cards;

use std::time::Duration;

use wardroom_rbac::can;
use wardroom_store::{Result, Text};
use wardroom_teams::{Caller, members, meters};
use wardroom_templates::{Card, Group, Header, Html, Icon, Link, Span, Stat, Tone, html};

use super::refusal;
use crate::dashboard::{Figures, figures};
use crate::http::{Need, Request, Response, Route, get};
use crate::records;

const MEMBERS: &str = "/settings/members";
const NEW_FOR: Duration = Duration::from_hours(7 * 24);
const DATA_EXAMPLE: &str = "data.url = \"sqlite://shop.db\"";

pub fn routes() -> Vec<Route> {
    vec![get("/dashboard").needs(Need::Membership, show)]
}

fn show(request: &Request, caller: &Caller) -> Result<Response> {
    let welcome = request.say(&Text::id("dashboard-welcome").arg("name", &caller.user().name));
    let header = Header::new(request.t("dashboard")).subtitle(welcome);
    if caller.live().next().is_none() {
        return Ok(request.page(header, refusal::without_role(request, caller)));
    }
    let figures = caller.holds(can::DASHBOARD_STATS).then(|| figures(caller)).transpose()?;
    let overview = match &figures {
        Some(figures) if is_new(caller, figures)? => html![first_steps(request, caller, figures)],
        Some(figures) => html![stats(request, caller, figures), cards::activity(request, caller)?],
        None => Html::default(),
    };
    let side_by_side = html![
        request.panel.extensions.widgets(request, caller),
        cards::invitations(request, caller)?,
        cards::endings(request, caller)?,
        cards::plan(request, caller)?,
    ];
    let content = html![
        overview,
        Group::columns(side_by_side),
        cards::data(request, caller),
        cards::recent(request, caller)?,
        cards::access(request, caller)?,
    ];
    Ok(request.page(header, content))
}

fn stats(request: &Request, caller: &Caller, figures: &Figures) -> Group {
    let members = caller.holds(can::USERS_LIST).then(|| request.url(MEMBERS));
    let projects = request.url(&records::list_path(request.catalog().projects()));
    Group::grid(html![
        Stat::new(request.t("members"), figures.members).link(members),
        figures
            .pending_invitations
            .map(|count| Stat::new(request.t("pending-invitations"), count).link(request.url(MEMBERS))),
        figures.projects.map(|count| Stat::new(request.projects_label(), count).link(projects)),
    ])
}

/// Somebody who works alone for good is not shown first steps for good.
fn is_new(caller: &Caller, figures: &Figures) -> Result<bool> {
    let is_alone = figures.members == 1 && figures.pending_invitations.unwrap_or(0) == 0;
    Ok(is_alone && caller.now().since(members::get(caller, &caller.user().id)?.joined_at) < NEW_FOR)
}

fn first_steps(request: &Request, caller: &Caller, figures: &Figures) -> Card {
    let step = |text: &str, button: Link| {
        html![Span::paragraph(request.t(text)), Group::row(button.icon(Icon::Plus))]
    };
    let invite = request.link("/settings/members/invite", request.t("invite")).button(Tone::Primary);
    let invites = caller.holds(can::USERS_CREATE)
        && caller.read(|conn| caller.foresee_room(conn, meters::SEATS)).is_ok();
    let new_project = format!("/data/{}/new", caller.teams().preset().projects);
    let project = request.link(&new_project, request.t("project-new")).button(Tone::Plain);
    let needs_project = figures.projects == Some(0)
        && caller.holds(can::PROJECTS_CREATE)
        && caller.teams().host_projects().is_none();
    let is_operator = caller.team().founding && request.panel.settings.file.data.url.is_none();
    let steps = html![
        invites.then(|| step("first-steps-invite", invite)),
        needs_project.then(|| step("first-steps-project", project)),
        is_operator
            .then(|| Span::paragraph(html![request.t("first-steps-data"), Span::copyable(DATA_EXAMPLE)])),
    ];
    Card::new(steps)
        .title(request.t("first-steps"))
        .description(request.t("first-steps-intro"))
        .tone(Tone::Primary)
}
