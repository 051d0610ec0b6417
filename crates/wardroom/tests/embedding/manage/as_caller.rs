//! A host's handler that acts for the member whom its guard admitted.

use std::time::Duration;

use wardroom_testkit::{Client, Reply, TestPanel, Value, json};

use super::{ANN, BOB, acme, changing_nothing, latest_entry};
use crate::host::OWNER;

fn ask(panel: &TestPanel, who: &Client, verb: &str, asked: Value) -> Reply {
    who.at(panel.origin()).post(&format!("/do/{verb}"), asked)
}

#[test]
fn an_invitation_is_mailed_resent_and_revoked_in_the_callers_name() {
    let (panel, owner) = acme("workspace", "enterprise");
    let owners = |verb, asked| ask(&panel, &owner, verb, asked).expect(200).json();
    let id = owners("invite", json!({ "email": ANN, "role": "editor" }));
    let first = panel.inbox().take(ANN, "invited");
    assert!(first.text.contains(OWNER));
    assert_eq!(latest_entry(&owner)["actor"]["email"], OWNER);
    owners("resend", json!({ "id": id }));
    owner.accept(&first.token()).expect(410);
    owner.accept(&panel.inbox().take(ANN, "invited").token()).expect(200);
    assert_eq!(panel.stranger().sign_in(ANN).get("/auth/me").json()["roles"], json!(["editor"]));

    let id = owners("invite", json!({ "email": BOB, "role": "viewer" }));
    assert_eq!(owners("invitations", json!({})), json!([BOB]));
    owners("uninvite", json!({ "id": id }));
    owner.accept(&panel.inbox().take(BOB, "invited").token()).expect(410);
}

#[test]
fn a_change_of_a_member_counts_at_once() {
    let (panel, owner) = acme("workspace", "enterprise");
    let owners = |verb, asked| ask(&panel, &owner, verb, asked).expect(200).json();
    let (ann, north) = (owner.add(ANN, "viewer"), owner.create("projects", json!({ "name": "North" })));
    assert_eq!(owners("members", json!({})).as_array().unwrap().len(), 2);
    assert_eq!(owners("member", json!({ "id": ann.id })), ANN);
    assert_eq!(owners("roles", json!({})), json!(["super_admin", "manager", "editor", "viewer"]));

    assert_eq!(owners("assign", json!({ "id": ann.id, "role": "editor", "projects": [north] })), 2);
    assert!(ann.can("projects:update", Some(&north)) && !ann.can("projects:update", None));
    assert_eq!(owners("unassign", json!({ "id": ann.id, "role": "editor" })), 1);
    assert_eq!(owners("set_role", json!({ "id": ann.id, "role": "editor" })), "editor");
    assert_eq!(owners("set_projects", json!({ "id": ann.id, "projects": [north] })), json!([north]));
    assert!(!ann.can("projects:update", None));
    assert_eq!(owners("set_team_wide", json!({ "id": ann.id })), Value::Null);
    assert!(ann.can("projects:update", None));

    owners("remove", json!({ "id": ann.id }));
    assert!(panel.inbox().take(ANN, "removed").text.contains(OWNER));
    ann.get("/api/v1/team").expect(403);
}

#[test]
fn a_key_works_until_it_is_revoked_and_makes_no_other() {
    let (panel, owner) = acme("workspace", "enterprise");
    let new = json!({ "name": "CI", "permissions": ["team:view", "users:list"] });
    let secret = ask(&panel, &owner, "key", new.clone()).expect(200).json();
    let key = panel.stranger().with_header("authorization", &format!("Bearer {}", secret.as_str().unwrap()));
    assert_eq!(ask(&panel, &key, "members", json!({})).json(), json!([OWNER]));
    ask(&panel, &key, "key", new).expect(403);
    ask(&panel, &key, "rename", json!({ "name": "Mine" })).expect(403);
    let id = ask(&panel, &owner, "keys", json!({})).json()[0].clone();
    ask(&panel, &owner, "revoke_key", json!({ "id": id })).expect(200);
    key.get("/api/v1/team").expect(401);
}

#[test]
fn each_method_asks_for_its_permission() {
    let (panel, owner) = acme("workspace", "enterprise");
    let viewer = owner.add(ANN, "viewer");
    let asked = json!({ "id": owner.id, "email": BOB, "role": "viewer", "name": "Acme", "permissions": ["team:view"] });
    let verbs = "invite add resend uninvite invitations members member roles set_role assign unassign set_projects \
                 set_team_wide remove keys key revoke_key rename transfer delete";
    changing_nothing(&panel, || {
        verbs.split(' ').for_each(|verb| _ = ask(&panel, &viewer, verb, asked.clone()).expect(403));
    });
}

#[test]
fn nobody_gives_or_takes_more_than_they_hold_or_reaches_another_team() {
    let (panel, owner) = acme("workspace", "enterprise");
    let (manager, rival) = (owner.add(ANN, "manager"), panel.team("rival@example.test", "Rival"));
    owner.invite(json!({ "email": BOB, "role": "super_admin" }));
    changing_nothing(&panel, || {
        let refused = |verb, asked, status| _ = ask(&panel, &manager, verb, asked).expect(status);
        refused("invite", json!({ "email": "cy@example.test", "role": "super_admin" }), 403);
        refused("add", json!({ "email": "cy@example.test", "role": "super_admin" }), 403);
        // It would take the place of an invitation that they could not revoke.
        refused("add", json!({ "email": BOB, "role": "viewer" }), 403);
        refused("set_role", json!({ "id": manager.id, "role": "super_admin" }), 403);
        refused("remove", json!({ "id": owner.id }), 403);
        refused("key_for", json!({ "id": owner.id, "name": "CI", "permissions": ["team:view"] }), 403);
        refused("remove", json!({ "id": rival.id }), 404);
        refused("member", json!({ "id": "a\0b" }), 404);
        refused("set_projects", json!({ "id": manager.id, "projects": ["a\0b"] }), 422);
        ask(&panel, &owner, "remove", json!({ "id": owner.id })).expect_error(409, "last_top_role");
        ask(&panel, &owner, "delete", json!({ "name": "Other" })).expect_field("confirm");
    });
}

#[test]
fn the_plans_features_and_seats_apply() {
    let (panel, owner) = acme("saas", "free");
    let asked = json!({ "email": ANN, "role": "viewer" });
    changing_nothing(&panel, || {
        _ = ask(&panel, &owner, "add", asked.clone()).expect_error(402, "plan_required")
    });

    let (panel, owner) = acme("workspace", "starter");
    (1..5).for_each(|n| _ = owner.invite(json!({ "email": format!("{n}@example.test") })));
    changing_nothing(&panel, || {
        for verb in ["invite", "add"] {
            ask(&panel, &owner, verb, asked.clone()).expect_error(402, "limit_reached");
        }
    });
}

#[test]
fn what_is_reserved_takes_a_fresh_sign_in() {
    let (panel, owner) = acme("workspace", "enterprise");
    let ann = owner.add(ANN, "manager");
    panel.advance(Duration::from_mins(20));
    let code = owner.call("DELETE", "/api/v1/team", json!({ "confirm": "Acme" })).string("code");
    let asked = json!({ "id": ann.id, "role": "super_admin", "name": "Acme" });
    changing_nothing(&panel, || {
        for verb in ["delete", "transfer", "set_role"] {
            assert_eq!(ask(&panel, &owner, verb, asked.clone()).string("code"), code);
        }
    });
    assert_eq!(ask(&panel, &owner, "rename", json!({ "name": "Apex" })).json(), "Apex");
    ask(&panel, &owner.sign_in(OWNER), "transfer", asked).expect(200);
    ask(&panel, &ann.sign_in(ANN), "delete", json!({ "name": "Apex" })).expect(200);
    assert!(ann.all("/api/v1/teams").is_empty());
}

#[test]
fn a_key_reads_its_maker_only_as_it_would_any_member() {
    let (panel, owner) = acme("workspace", "enterprise");
    for (permissions, status) in [(json!(["team:view"]), 403), (json!(["team:view", "users:view"]), 200)] {
        let secret = ask(&panel, &owner, "key", json!({ "name": "CI", "permissions": permissions })).json();
        let bearer = format!("Bearer {}", secret.as_str().unwrap());
        let key = panel.stranger().with_header("authorization", &bearer);
        key.get(&format!("/api/v1/team/member/{}", owner.id)).expect(status);
        ask(&panel, &key, "member", json!({ "id": owner.id })).expect(status);
    }
}
