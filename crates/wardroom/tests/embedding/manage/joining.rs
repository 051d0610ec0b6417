//! How somebody gets in who has been invited or added.

use wardroom::manage::{Added, ManageTeam};
use wardroom::{NewTeam, Paging, Table};
use wardroom_testkit::{PASSWORD, TestPanel, json};

use super::{ANN, BOB, acme, changing_nothing, invite, operator, refusal};
use crate::host::OWNER;

#[test]
fn the_operators_invitation_rests_on_no_member() {
    let (panel, owner) = acme("workspace", "enterprise");
    assert_eq!(operator(&panel).invite(invite(ANN).role("super_admin")).unwrap().path, None);
    let mail = panel.inbox().take(ANN, "invited");
    assert!(mail.text.contains("You are invited to join Acme") && mail.link().starts_with(panel.url()));
    owner.browser().get("/settings/members").shows(ANN);
    panel.stranger().get(&format!("/invite/{}", mail.token())).shows("You are invited, with the role");
    owner.accept(&mail.token()).expect(200);
    assert!(panel.stranger().sign_in(ANN).can("team:delete", None));
}

#[test]
fn with_no_mail_server_the_link_is_handed_back() {
    let panel = TestPanel::setup().without_mail_server().start();
    panel.team_with(OWNER, NewTeam::named("Acme").external_id("42"));
    let path = operator(&panel).invite(invite(ANN)).unwrap().path.unwrap();
    panel.stranger().at("").get(&panel.wardroom().background().absolute_url(&path)).shows("Acme");
}

#[test]
fn a_new_address_is_a_member_at_once_and_sets_a_password_by_mail() {
    let (panel, owner) = acme("workspace", "enterprise");
    let earlier = owner.invite(json!({ "email": ANN }));
    let asked = json!({ "email": ANN, "role": "editor", "name": "Ann Lee" });
    let id = owner.at(panel.origin()).post("/do/add", asked).expect(200).json();
    owner.accept(&earlier).expect(410);
    let mail = panel.inbox().take(ANN, "added");
    assert!(mail.text.contains("You are now a member of Acme."));
    panel.stranger().post_form(&format!("/reset/{}", mail.token()), &[("password", PASSWORD)]).expect(303);
    let me = panel.stranger().sign_in(ANN).get("/auth/me").json();
    assert_eq!(json!([me["id"], me["name"], me["roles"]]), json!([id, "Ann Lee", ["editor"]]));
}

#[test]
fn an_account_is_asked_by_a_caller_and_not_by_the_operator() {
    let (panel, owner) = acme("workspace", "enterprise");
    let ann = panel.team(ANN, "Other");
    let added = owner.at(panel.origin()).post("/do/add", json!({ "email": ANN, "role": "viewer" }));
    assert_eq!(added.expect(200).json(), json!(null));
    panel.inbox().take(ANN, "invited");
    assert_eq!(ann.all("/api/v1/teams").len(), 1);

    assert!(matches!(operator(&panel).add_member(invite(ANN)).unwrap(), Added::Member(_)));
    assert_eq!(ann.all("/api/v1/teams").len(), 2);
    assert!(operator(&panel).list_invitations(&Paging::default()).unwrap().items.is_empty());
}

#[test]
fn whoever_registered_an_address_without_proving_it_is_not_added() {
    let panel = TestPanel::setup().settings("signup = true").start();
    panel.team_with(OWNER, NewTeam::named("Acme").external_id("42"));
    let form = [("team_name", "Mine"), ("name", "Not Bob"), ("email", BOB), ("password", PASSWORD)];
    panel.stranger().post_form("/signup", &form).expect(303);
    assert!(matches!(operator(&panel).add_member(invite(BOB)).unwrap(), Added::Invited(_)));
    assert_eq!(panel.stranger().sign_in(BOB).all("/api/v1/teams").len(), 1);
}

#[test]
fn nobody_is_added_to_a_second_team_where_the_preset_allows_one() {
    let folder = tempfile::tempdir().unwrap();
    let preset = folder.path().join("preset.toml");
    std::fs::write(&preset, "extends = 'workspace'\nteams_per_user = 'one'").unwrap();
    let (panel, _owner) = acme(preset.to_str().unwrap(), "enterprise");
    panel.team(ANN, "Other");
    changing_nothing(&panel, || {
        assert_eq!(refusal(operator(&panel).add_member(invite(ANN))), "one_team_only")
    });
}

#[test]
fn the_operator_scopes_a_member_by_the_hosts_own_keys() {
    let setup = TestPanel::setup().plugin(Table::new("depots").team_column("org").as_projects());
    setup.database().execute(
        "CREATE TABLE depots (id INTEGER PRIMARY KEY, org TEXT NOT NULL, name TEXT NOT NULL);
         INSERT INTO depots VALUES (1, '42', 'North'), (2, '42', 'South'), (3, '43', 'West')",
    );
    let panel = setup.start();
    panel.team_with(OWNER, NewTeam::named("Acme").external_id("42"));
    let acme = operator(&panel);
    changing_nothing(&panel, || assert_eq!(refusal(acme.add_member(invite(ANN).projects([3]))), "invalid"));
    let ann = acme.add_member(invite(ANN).role("editor").projects([1])).unwrap().member().unwrap();
    assert_eq!(ann.grants[0].projects, Some(vec!["1".into()]));
}
