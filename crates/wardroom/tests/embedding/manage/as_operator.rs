//! The host's own code, acting for no member.

use std::time::Duration;

use wardroom::manage::{Assignment, ManageTeam, NewKey};
use wardroom::{NewTeam, Paging, Settings, UserId, Wardroom};
use wardroom_testkit::{PASSWORD, TestDatabase, json};

use super::{ANN, BOB, acme, address, changing_nothing, invite, latest_entry, operator, refusal};
use crate::host::OWNER;

#[test]
fn a_team_is_found_renamed_put_on_a_plan_and_deleted() {
    let (panel, owner) = acme("workspace", "starter");
    let (acme, rival) = (operator(&panel), panel.team("rival@example.test", "Rival"));
    assert_eq!(acme.team().id.as_str(), owner.team);
    assert_eq!(panel.wardroom().background().team(&rival.team.as_str().into()).unwrap().team().name, "Rival");
    for unknown in ["43", "042", "", "4\x002", &rival.team] {
        assert_eq!(refusal(panel.wardroom().team_by_external_id(unknown)), "not_found");
    }

    acme.rename_team("Apex").unwrap();
    acme.set_plan("professional").unwrap();
    assert_eq!(acme.plan().unwrap().as_deref(), Some("professional"));
    assert_eq!(
        owner.get("/api/v1/team").json(),
        json!({ "id": owner.team, "name": "Apex", "plan": "professional" })
    );
    changing_nothing(&panel, || {
        assert_eq!(refusal(acme.set_plan("gold")), "invalid");
        assert_eq!(refusal(acme.rename_team(" ")), "invalid");
        assert_eq!(refusal(acme.delete_team("Acme")), "invalid");
    });

    acme.delete_team("Apex").unwrap();
    assert!(owner.all("/api/v1/teams").is_empty());
    assert_eq!([refusal(acme.invite(invite(ANN))), refusal(acme.set_plan("starter"))], ["not_found"; 2]);
    rival.get("/api/v1/team").expect(200);
}

#[test]
fn the_audit_log_and_the_mail_name_no_member() {
    let (panel, owner) = acme("workspace", "starter");
    let acme = operator(&panel);
    let logged = |action: &str| {
        let entry = latest_entry(&owner);
        assert_eq!(entry["action"], action);
        let actor = &entry["actor"];
        assert_eq!(json!([actor["id"], actor["email"], actor["roles"]]), json!([null, null, ["operator"]]));
    };
    let sent = acme.invite(invite(BOB)).unwrap();
    logged("invitation.sent");
    acme.revoke_invitation(&sent.id).unwrap();
    logged("invitation.revoked");
    let ann = acme.add_member(invite(ANN)).unwrap().member().unwrap().user.id;
    logged("member.joined");
    acme.assign_role(&ann, Assignment::role("super_admin")).unwrap();
    logged("member.role_changed");
    let key =
        acme.create_key(NewKey::named("CI").permissions(["team:view"]).for_member(ann.clone())).unwrap();
    logged("key.created");
    acme.revoke_key(&key.key.id).unwrap();
    logged("key.revoked");
    acme.remove_member(&ann).unwrap();
    logged("member.removed");
    acme.rename_team("Apex").unwrap();
    logged("team.renamed");
    acme.set_plan("enterprise").unwrap();
    logged("team.plan_changed");

    owner.browser().get("/settings/audit").shows("Operator");
    assert!(panel.inbox().take(ANN, "removed").text.contains("You are no longer a member of Acme."));
    assert!(panel.inbox().take(ANN, "changed").text.contains("Your access to Acme has changed."));
}

#[test]
fn a_team_keeps_its_one_owner() {
    let (panel, owner) = acme("saas", "agency");
    let (acme, ann) = (operator(&panel), owner.add(ANN, "viewer"));
    let (first, heir) = (UserId::from(owner.id.as_str()), UserId::from(ann.id.as_str()));
    changing_nothing(&panel, || {
        assert_eq!(refusal(acme.remove_member(&first)), "last_top_role");
        assert_eq!(refusal(acme.set_role(&first, "admin")), "last_top_role");
        assert_eq!(refusal(acme.set_role(&heir, "owner")), "single_top_role");
        assert_eq!(refusal(acme.add_member(invite(BOB).role("owner"))), "single_top_role");
        assert_eq!(refusal(acme.unassign_role(&heir, "viewer")), "last_role");
        assert_eq!(refusal(acme.invite(invite(BOB).role("emperor"))), "invalid");
        assert_eq!(refusal(acme.invite(invite(BOB).projects(["proj_none"]))), "invalid");
        assert_eq!(refusal(acme.invite(invite(BOB).until(panel.now()))), "invalid");
        assert_eq!(refusal(acme.invite(invite(ANN))), "already_member");
        assert_eq!(refusal(acme.remove_member(&"operator".into())), "not_found");
        acme.transfer_team(&first).unwrap();
    });
    acme.transfer_team(&heir).unwrap();
    assert_eq!([&ann, &owner].map(|it| it.get("/auth/me").json()["roles"][0].clone()), ["owner", "admin"]);
}

#[test]
fn seats_hold_even_against_a_race() {
    let (panel, _owner) = acme("workspace", "starter");
    let acme = &operator(&panel);
    let added = std::thread::scope(|scope| {
        let adding = |n| scope.spawn(move || acme.add_member(invite(&format!("{n}@example.test"))).is_ok());
        let threads: Vec<_> = (0..8).map(adding).collect();
        threads.into_iter().filter_map(|thread| thread.join().unwrap().then_some(())).count()
    });
    assert_eq!(added, 4);
    changing_nothing(&panel, || {
        assert_eq!(
            [refusal(acme.invite(invite(ANN))), refusal(acme.add_member(invite(ANN)))],
            ["limit_reached"; 2]
        );
    });

    let first = acme.list_members(&Paging::first(3)).unwrap();
    let rest = acme.list_members(&Paging { limit: 3, after: first.next }).unwrap();
    assert_eq!((first.items.len(), rest.items.len(), rest.next), (3, 2, None));
    assert_eq!(refusal(acme.list_members(&Paging::first(0))), "invalid");
}

#[test]
fn a_plan_without_the_feature_does_not_stop_the_operator() {
    let (panel, owner) = acme("saas", "agency");
    let (acme, ann) = (operator(&panel), owner.add(ANN, "viewer"));
    acme.set_plan("free").unwrap();
    owner.put(&format!("/api/v1/team/member/{}/role", ann.id), json!({ "role": "editor" })).expect(402);
    acme.set_role(&ann.id.as_str().into(), "editor").unwrap();
    assert!(ann.can("projects:create", None));
}

#[test]
fn a_key_acts_for_a_member_and_holds_no_more_than_they_do() {
    let (panel, owner) = acme("workspace", "enterprise");
    let (acme, _) = (operator(&panel), owner.add(ANN, "viewer"));
    let ann = acme.member_by_email(&address(ANN)).unwrap().unwrap().user.id;
    assert!(acme.member_by_email(&address(BOB)).unwrap().is_none());
    let key = |permission| NewKey::named("CI").permissions([permission]);
    changing_nothing(&panel, || {
        assert_eq!(refusal(acme.create_key(key("team:view"))), "invalid");
        assert_eq!(refusal(acme.create_key(key("users:list").for_member(ann.clone()))), "forbidden");
        assert_eq!(refusal(acme.create_key(key("team:view").for_member("user_none".into()))), "not_found");
    });

    let end = panel.now() + Duration::from_hours(1);
    let issued = acme.create_key(key("team:view").for_member(ann.clone()).rate_limit(60).until(end)).unwrap();
    let listed = acme.list_keys(&Paging::default()).unwrap().items.remove(0);
    assert_eq!((&listed.member.id, listed.rate_limit, listed.expires_at), (&ann, Some(60), Some(end)));
    let program =
        panel.stranger().with_header("authorization", &format!("Bearer {}", issued.secret.reveal()));
    program.get("/api/v1/team").expect(200);
    acme.remove_member(&ann).unwrap();
    program.get("/api/v1/team").expect(401);
}

#[test]
fn acting_before_the_panel_is_mounted_does_not_fix_its_mount_point() {
    let database = TestDatabase::new();
    let settings = format!(
        "database_url = '{}'\npublic_url = 'http://localhost'\nsecret_key = '{PASSWORD}, twice over'",
        database.url()
    );
    let panel = Wardroom::builder(Settings::from_toml(&settings).unwrap()).build().unwrap();
    panel.create_team(NewTeam::named("Acme").external_id("42"), OWNER, || Ok(PASSWORD.to_owned())).unwrap();
    assert_eq!(panel.team_by_external_id("42").unwrap().rename_team("Apex").unwrap().name, "Apex");
    drop(panel.mount("/admin"));
    assert_eq!(panel.background().absolute_url("/teams"), "http://localhost/admin/teams");
}
