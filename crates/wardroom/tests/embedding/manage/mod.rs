//! Managing access from the host's own code.

mod as_caller;
mod as_operator;
mod errors;
mod joining;
mod testkit;

use actix_web::web::{self, Data, Json, Path, ServiceConfig};
use serde::Deserialize;
use wardroom::manage::{Assignment, Invite, ManageTeam, NewKey, Operator};
use wardroom::{Caller, Can, EmailAddress, NewTeam, Paging, Result};
use wardroom_testkit::{Client, Setup, TestPanel, Value, json};

use crate::host::OWNER;

const ANN: &str = "ann@example.test";
const BOB: &str = "bob@example.test";

// Every member holds it, so any refusal is the method's own.
wardroom::permission!(ViewTeam = "team:view");

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Asked {
    id: String,
    email: String,
    role: String,
    name: String,
    projects: Vec<String>,
    permissions: Vec<String>,
}

fn perform(caller: &Caller, verb: &str, asked: Asked) -> Result<Value> {
    let Asked { id, email, role, name, projects, permissions } = asked;
    let invite = || EmailAddress::parse(&email).map(|email| Invite::to(email).role(&*role).name(&name));
    let (user, all) = (&id.as_str().into(), &Paging::default());
    Ok(match verb {
        "invite" => json!(caller.invite(invite()?)?.id),
        "add" => json!(caller.add_member(invite()?)?.member().map(|member| member.user.id)),
        "resend" => json!(caller.resend_invitation(&id.into())?.id),
        "uninvite" => json!(caller.revoke_invitation(&id.into())?),
        "invitations" => json!(caller.list_invitations(all)?.map(|it| it.email).items),
        "members" => json!(caller.list_members(all)?.map(|it| it.user.email).items),
        "member" => json!(caller.member(user)?.user.email),
        "roles" => json!(caller.list_roles()?.into_iter().map(|role| role.id).collect::<Vec<_>>()),
        "set_role" => json!(caller.set_role(user, role)?.grants[0].role),
        "assign" => json!(caller.assign_role(user, Assignment::role(role).projects(projects))?.grants.len()),
        "unassign" => json!(caller.unassign_role(user, role)?.grants.len()),
        "set_projects" => json!(caller.set_projects(user, projects)?.grants[0].projects),
        "set_team_wide" => json!(caller.set_team_wide(user)?.grants[0].projects),
        "remove" => json!(caller.remove_member(user)?),
        "keys" => json!(caller.list_keys(all)?.map(|key| key.id).items),
        "key" => json!(caller.create_key(NewKey::named(name).permissions(permissions))?.secret.reveal()),
        "key_for" => {
            let key = NewKey::named(name).permissions(permissions).for_member(user.clone());
            json!(caller.create_key(key)?.key.id)
        }
        "revoke_key" => json!(caller.revoke_key(&id.into())?),
        "rename" => json!(caller.rename_team(&name)?.name),
        "transfer" => json!(caller.transfer_team(user)?),
        "delete" => json!(caller.delete_team(&name)?),
        _ => panic!("no verb {verb}"),
    })
}

async fn act(caller: Can<ViewTeam>, verb: Path<String>, asked: Json<Asked>) -> Result<Json<Value>> {
    caller.run(move |caller| perform(caller, &verb, asked.0)).await.map(Json)
}

fn hosting(setup: Setup, routes: fn(&mut ServiceConfig)) -> TestPanel {
    let setup = setup.mount("/admin").app(move |config, panel| {
        config.app_data(Data::new(panel.clone())).route("/do/{verb}", web::post().to(act));
        config.configure(routes).service(panel.mount("/admin"));
    });
    setup.start()
}

/// The team Acme, which the host knows as 42.
fn acme(preset: &str, plan: &str) -> (TestPanel, Client) {
    let panel = hosting(TestPanel::setup().preset(preset), |_| {});
    let owner = panel.team_with(OWNER, NewTeam::named("Acme").external_id("42").plan(plan));
    (panel, owner)
}

fn operator(panel: &TestPanel) -> Operator {
    panel.wardroom().team_by_external_id("42").unwrap()
}

fn address(email: &str) -> EmailAddress {
    EmailAddress::parse(email).unwrap()
}

fn invite(email: &str) -> Invite {
    Invite::to(address(email))
}

fn latest_entry(reader: &Client) -> Value {
    reader.all("/api/v1/audit").remove(0)
}

#[track_caller]
fn changing_nothing(panel: &TestPanel, attempts: impl FnOnce()) {
    panel.finish_jobs();
    let state = || (panel.database().dump(), panel.inbox().unread().len());
    let before = state();
    attempts();
    panel.finish_jobs();
    assert_eq!(state(), before);
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(outcome: Result<T>) -> &'static str {
    outcome.unwrap_err().code()
}
