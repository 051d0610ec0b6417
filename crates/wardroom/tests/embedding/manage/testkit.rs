//! The test kit's helpers, behind the host's own sign-in.

use actix_web::HttpResponse;
use actix_web::cookie::Cookie;
use actix_web::web;
use wardroom::manage::ManageTeam;
use wardroom::{HostSignIn, Identity, NewTeam};
use wardroom_testkit::{TestPanel, json};

use super::{ANN, BOB, hosting, invite, operator};
use crate::host::OWNER;

fn start() -> TestPanel {
    let sign_in =
        HostSignIn::new("/enter", "/leave", |request| Some(Identity::new(request.cookie("user")?.value())));
    let setup = TestPanel::setup().sign_in(sign_in).sign_in_by(|visitor, email| {
        visitor.send("POST", "/enter", "text/plain", email.as_bytes()).expect(200);
        visitor
    });
    hosting(setup, |config| {
        let enter = async |email: String| HttpResponse::Ok().cookie(Cookie::new("user", email)).finish();
        config.route("/enter", web::post().to(enter));
    })
}

#[test]
fn it_makes_a_team_with_an_external_id_and_a_plan_and_adds_members() {
    let panel = start();
    let owner = panel.team_with(OWNER, NewTeam::named("Acme").external_id("42").plan("starter"));
    assert_eq!(owner.get("/api/v1/team").string("plan"), "starter");
    assert_eq!(operator(&panel).member(&owner.id.as_str().into()).unwrap().user.email.as_str(), OWNER);

    let ann = owner.add(ANN, "manager");
    assert_eq!(ann.team, owner.team);
    let bob = ann.add(BOB, "viewer");
    bob.browser().get("/dashboard").shows("Acme");
    bob.get("/api/v1/audit").expect(403);
    ann.at(panel.origin()).post("/do/remove", json!({ "id": bob.id })).expect(200);
    bob.get("/api/v1/team").expect(403);
    panel.stranger().get("/api/v1/team").expect(401);
}

#[test]
fn the_owner_of_two_teams_is_in_the_latest() {
    let panel = start();
    panel.team(OWNER, "Acme");
    assert_eq!(panel.team(OWNER, "Apex").get("/api/v1/team").string("name"), "Apex");
}

#[test]
fn somebody_who_is_added_is_a_member_at_first_sight() {
    let panel = start();
    let owner = panel.team_with(OWNER, NewTeam::named("Acme").external_id("42"));
    let added = operator(&panel).add_member(invite(ANN).role("editor")).unwrap().member().unwrap();
    assert!(!panel.inbox().take(ANN, "added").text.contains("password"));
    let ann = panel.stranger().sign_in(ANN);
    assert_eq!((ann.id.as_str(), &ann.team), (added.user.id.as_str(), &owner.team));
}
