//! An error that a host's handler returns.

use std::time::Duration;

use actix_web::web::{self, Data, Path, ServiceConfig};
use wardroom::manage::ManageTeam;
use wardroom::{Error, NewTeam, Result, Wardroom};
use wardroom_testkit::{TestPanel, json};

use super::{ANN, acme, hosting};
use crate::host::{Named, OWNER};

async fn fail(how: Path<String>) -> Result<String> {
    Err(match how.as_str() {
        "plugin" => Error::conflict("out_of_stock").arg("item", "kettles"),
        "throttled" => Error::throttled(Duration::from_secs(90)),
        "unavailable" => Error::unavailable("SELECT secret"),
        _ => Error::internal("SELECT secret"),
    })
}

async fn rename(panel: Data<Wardroom>, org: Path<String>, name: String) -> Result<String> {
    let team = panel.run(move |panel| panel.team_by_external_id(&org)).await?;
    Ok(team.run(move |team| team.rename_team(&name)).await?.name)
}

async fn crash(panel: Data<Wardroom>) -> Result<String> {
    panel.run(|_| panic!("a secret")).await
}

fn routes(config: &mut ServiceConfig) {
    config
        .route("/fail/{how}", web::get().to(fail))
        .route("/crash", web::get().to(crash))
        .route("/orgs/{org}", web::put().to(rename));
}

#[test]
fn it_is_answered_exactly_as_the_api_answers() {
    let (panel, owner) = acme("workspace", "starter");
    let viewer = owner.add(ANN, "viewer");
    (1..4).for_each(|n| _ = owner.invite(json!({ "email": format!("{n}@example.test") })));
    let new = "new@example.test";
    for (who, email, role, status) in [
        (&viewer, new, "viewer", 403),
        (&owner, ANN, "viewer", 409),
        (&owner, new, "none", 422),
        (&owner, new, "viewer", 402),
    ] {
        let asked = json!({ "email": email, "role": role });
        let ours = who.post("/api/v1/invitations", asked.clone()).expect(status);
        let hosts = who.at(panel.origin()).post("/do/invite", asked).expect(status);
        assert_eq!(hosts.text, ours.text);
        for name in ["content-type", "cache-control"] {
            assert_eq!(hosts.header(name), ours.header(name));
        }
    }
}

#[test]
fn it_is_worded_by_the_plugins_messages_and_tells_no_cause() {
    let stock = Named("stock", |panel| panel.messages("error-out_of_stock = No { $item } are left."));
    let panel = hosting(TestPanel::setup().plugin(stock), routes);
    let visitor = panel.stranger().at(panel.origin());
    let refused = visitor.get("/fail/plugin").expect_error(409, "out_of_stock");
    assert_eq!(refused.string("message"), "No kettles are left.");
    assert_eq!(visitor.get("/fail/throttled").expect(429).header("retry-after"), "90");
    for (path, status, code) in [
        ("/fail/internal", 500, "internal"),
        ("/fail/unavailable", 503, "unavailable"),
        ("/crash", 500, "internal"),
    ] {
        assert!(!visitor.get(path).expect_error(status, code).text.contains("secret"));
    }
}

#[test]
fn a_handler_acts_as_the_operator_with_question_marks_alone() {
    let panel = hosting(TestPanel::setup(), routes);
    let owner = panel.team_with(OWNER, NewTeam::named("Acme").external_id("42"));
    let put = |path, name: &str| panel.stranger().at(panel.origin()).send("PUT", path, "", name.as_bytes());
    put("/orgs/43", "Apex").expect_error(404, "not_found");
    put("/orgs/42", " ").expect_field("name");
    put("/orgs/42", "Apex").expect(200);
    assert_eq!(owner.get("/api/v1/team").string("name"), "Apex");
}
