//! The page that an invitation's link opens.

use wardroom_accounts::Password;
use wardroom_invitations::{Acceptance, Entrance, Opened};
use wardroom_store::{Result, Text};
use wardroom_teams::sign_in_rules::Rules;
use wardroom_templates::{Group, Html, Notice, Span, Tone, html};

use super::sign_in::{
    Onward, code_field, email_field, name_field, new_password_field, password_field, provider,
};
use crate::http::{Request, Response, Route, get, post};

pub fn routes() -> Vec<Route> {
    let page = get("/invite/{token}").public(show);
    vec![post("/invite/{token}").public(accept).redraws(&page), page]
}

fn show(request: &Request) -> Result<Response> {
    let opened = wardroom_invitations::open(request.teams(), &request.param("token"), request.session())?;
    let intro = match &opened.inviter {
        Some(inviter) => Text::id("invite-intro").arg("name", &inviter.name).arg("email", &inviter.email),
        None => Text::id("invite-intro-operator"),
    };
    let intro = Span::paragraph(request.say(&intro.arg("role", &opened.role_name)));
    let brand = request.brand_of(&opened.team);
    let team = brand.as_ref().map_or(&opened.team.name, |brand| &brand.name);
    let title = request.say(&Text::id("invite-title").arg("team", team));
    let onward = Onward::to(&request.path);
    let required = Rules::of(&opened.team)?.provider.and_then(|name| request.panel.provider(&name));
    let (ways, footer) = match (opened.entrance, required) {
        (Entrance::Session | Entrance::OtherAccount, _) => (way_in(request, &opened), None),
        (_, Some(required)) => {
            let advice = Text::id("invite-provider").arg("provider", &required.label);
            let advice = Span::paragraph(request.say(&advice.arg("email", &opened.invitation.email)));
            (html![advice, Group::stack(provider::button(request, required, &onward, Tone::Primary))], None)
        }
        (entrance, None) => (
            provider::before(request, &onward, way_in(request, &opened)),
            (entrance == Entrance::Password).then(|| request.link("/forgot", request.t("forgot-link"))),
        ),
    };
    Ok(request.branded_gate(brand.as_ref(), title, html![intro, ways], footer.into()))
}

fn way_in(request: &Request, opened: &Opened) -> Html {
    let invited = &opened.invitation.email;
    let form =
        request.form_to(&request.path).part(email_field(request).value(invited).attribute("readonly", ""));
    let form = match opened.entrance {
        Entrance::NewAccount => {
            form.field(name_field(request)).field(new_password_field(request, "password"))
        }
        Entrance::Password => form
            .field(password_field(request, "password", "password").hint(request.t("invite-existing")))
            .field(opened.takes_code.then(|| code_field(request))),
        Entrance::Session => form,
        Entrance::OtherAccount => {
            let current = request.session().map_or("", |session| session.user.email.as_str());
            let warning = request
                .say(&Text::id("invite-other-account").arg("invited", invited).arg("current", current));
            let switch = request.form_to(&format!("/logout?next={}", Request::segment(&request.path)));
            return html![Notice::new(Tone::Warning, warning), switch.submit("invite-switch", Tone::Primary)];
        }
    };
    form.submit("invite-accept", Tone::Primary).into()
}

fn accept(request: &Request) -> Result<Response> {
    let acceptance = Acceptance {
        token: request.param("token"),
        name: request.form.get("name"),
        password: request.form.get("password").map(Password::from),
        session: request.session(),
        code: request.form.get("code"),
        device: request.device(),
    };
    request.signed_in(&wardroom_invitations::accept(request.teams(), acceptance)?.token, "/dashboard")
}
