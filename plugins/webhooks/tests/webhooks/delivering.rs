use std::collections::HashSet;
use std::io::Write;
use std::time::Duration;

use wardroom::internal::store::Tx;
use wardroom::internal::store::audit::{self, Actor, ChangeId, Entry, Outcome};
use wardroom::{TeamId, internal};
use wardroom_testkit::{json, until};
use wardroom_webhooks::Secret;

use crate::receiver::Receiver;
use crate::support::{Hook, WEBHOOKS, add_project, open, settle, start, types};

#[test]
fn an_event_arrives_signed_as_the_audit_log_has_it_and_no_secret_is_kept_in_the_clear() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[]));
    add_project(&owner, "Before");
    let hook = Hook::new(&owner, &receiver, &[]);
    add_project(&owner, "Zürich");
    settle(&panel);

    assert_eq!(types(&receiver), ["projects.created"]);
    let (request, entry) = (receiver.wait_for("projects.created"), owner.all("/api/v1/audit").remove(0));
    assert_eq!(
        request.json(),
        json!({ "type": "projects.created", "timestamp": entry["at"], "data": entry })
    );
    let (id, timestamp) =
        (&request.headers["webhook-id"], request.headers["webhook-timestamp"].parse().unwrap());
    let signature =
        Secret::parse("secret", &hook.secret).unwrap().sign(id, timestamp, request.body.as_bytes());
    assert_eq!(request.headers["webhook-signature"], signature.unwrap());
    assert_eq!(hook.latest(&owner, "delivered")["event_id"], **id);

    assert!(!panel.database().dump().concat().contains(&hook.secret["whsec_".len()..]));
    owner.get(WEBHOOKS).shows(&hook.id).hides("whsec_");
    owner.get("/api/v1/audit/export.csv").shows("webhook.created").hides("t0ken");
}

#[test]
fn a_change_that_failed_or_stays_unconfirmed_is_not_sent_and_holds_nothing_up_for_long() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[]));
    Hook::new(&owner, &receiver, &["projects.*"]);
    let team = TeamId::from(panel.database().value("SELECT id FROM wardroom_teams"));
    let record = move |tx: &mut Tx<'_>| {
        let (failed, unconfirmed) = (ChangeId::generate()?, ChangeId::generate()?);
        for change in [&failed, &unconfirmed, &unconfirmed] {
            let entry = Entry::event("projects", "deleted", "1").awaiting(change);
            audit::append(tx, &team, &Actor::default(), entry)?;
        }
        audit::settle(tx, &team, &failed, Outcome::Failed)
    };
    internal::teams(panel.wardroom()).store().write(record).unwrap();
    owner.get("/api/v1/audit").shows("unconfirmed");
    add_project(&owner, "Later");
    panel.advance(Duration::from_mins(2));
    settle(&panel);
    assert_eq!(types(&receiver), ["projects.created"]);
}

#[test]
fn only_the_subscribed_events_of_its_own_team_are_sent_until_it_is_deleted() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[]));
    let hook = Hook::new(&owner, &receiver, &["invitation.*", "projects.deleted"]);
    let rival = panel.team("rival@example.test", "Rival");
    for member in [&owner, &rival] {
        member.delete(&format!("/api/v1/data/projects/{}", add_project(member, "Brief"))).expect(204);
        member.invite(json!({ "email": "new@example.test", "role": "viewer" }));
    }
    settle(&panel);
    assert_eq!(types(&receiver), ["invitation.sent", "projects.deleted"]);

    owner.delete(&hook.path).expect(204);
    owner.invite(json!({ "email": "later@example.test", "role": "viewer" }));
    settle(&panel);
    assert_eq!(receiver.all().len(), 2);
    assert_eq!(panel.database().value("SELECT count(*) FROM wardroom_webhook_deliveries"), "0");
}

#[test]
fn a_failure_is_retried_under_the_same_id_and_a_resend_keeps_it_too() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[500]));
    let hook = Hook::new(&owner, &receiver, &["projects.*"]);
    add_project(&owner, "North");
    let delivery = hook.latest(&owner, "delivered");
    assert_eq!((&delivery["attempts"], &delivery["response_status"]), (&json!(2), &json!(200)));

    owner.post(&hook.resend_path(&delivery), json!({})).expect(201);
    settle(&panel);
    let sent: Vec<_> =
        receiver.all().into_iter().map(|it| (it.headers["webhook-id"].clone(), it.body)).collect();
    assert_eq!(sent, vec![sent[0].clone(); 3]);
    assert_eq!(owner.all(&format!("{}/deliveries?limit=1", hook.path)).len(), 2);
}

#[test]
fn a_redirect_is_not_followed_and_the_last_attempt_fails_the_delivery() {
    let ((panel, owner), elsewhere) = (start(), Receiver::answering(&[]));
    let redirect = format!("HTTP/1.1 307 X\r\nlocation: {}\r\ncontent-length: 0\r\n\r\n", elsewhere.url);
    let receiver = Receiver::with(move |stream, _, _| stream.write_all(redirect.as_bytes()).unwrap());
    let hook = Hook::new(&owner, &receiver, &[]);
    add_project(&owner, "North");
    receiver.wait_for("projects.created");
    panel.database().execute("UPDATE wardroom_webhook_deliveries SET attempts = 29");

    assert_eq!(hook.latest(&owner, "failed")["error"], "It answered 307, and redirects are not followed.");
    panel.finish_jobs();
    assert!(elsewhere.all().is_empty());
}

#[test]
fn gone_disables_it_until_it_is_enabled() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[410]));
    let hook = Hook::new(&owner, &receiver, &[]);
    add_project(&owner, "First");
    let delivery = hook.latest(&owner, "failed");
    assert_eq!(owner.get(&hook.path).string("status"), "disabled");
    assert_eq!(owner.all("/api/v1/audit?action=webhook.disabled").len(), 1);
    owner.post(&hook.resend_path(&delivery), json!({})).expect_error(409, "webhook_disabled");
    add_project(&owner, "Missed");

    assert_eq!(
        owner.post(&format!("{}/enable", hook.path), json!({})).expect(200).string("status"),
        "active"
    );
    add_project(&owner, "Third");
    settle(&panel);
    let names: Vec<_> = receiver.all().iter().map(|it| it.json()["data"]["after"]["name"].clone()).collect();
    assert_eq!(names, ["First", "Third"]);
}

#[test]
fn only_the_start_of_an_endless_answer_is_read() {
    let (_panel, owner) = start();
    let receiver = Receiver::with(|stream, _, _| {
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n\0").unwrap();
        while stream.write_all(&[b'x'; 4096]).is_ok() {}
    });
    let hook = Hook::new(&owner, &receiver, &[]);
    add_project(&owner, "North");
    assert_eq!(hook.latest(&owner, "delivered")["response_body"].as_str().unwrap().len(), 1024);
}

#[test]
fn two_nodes_send_each_event_of_a_burst_once() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[]));
    let _second = open(panel.node());
    Hook::new(&owner, &receiver, &[]);
    let rows: String = (0..120).map(|number| format!("Project {number}\n")).collect();
    owner
        .send("POST", "/api/v1/data/projects/import", "text/csv", format!("name\n{rows}").as_bytes())
        .expect(200);
    settle(&panel);
    let ids: HashSet<_> = receiver.all().iter().map(|it| it.headers["webhook-id"].clone()).collect();
    assert_eq!((ids.len(), receiver.all().len()), (120, 120));
}

#[test]
fn the_log_keeps_thirty_days() {
    let ((panel, owner), receiver) = (start(), Receiver::answering(&[]));
    Hook::new(&owner, &receiver, &[]);
    add_project(&owner, "Old");
    settle(&panel);
    panel.advance(Duration::from_hours(29 * 24));
    add_project(&panel.stranger().sign_in(&owner.email), "Recent");
    settle(&panel);
    let count = || panel.database().value("SELECT count(*) FROM wardroom_webhook_deliveries");
    assert_eq!(count(), "2");
    panel.advance(Duration::from_hours(2 * 24));
    until("the old delivery to go", || (count() == "1").then_some(()));
}

#[test]
fn a_changed_webhook_goes_on_at_its_new_url_with_its_new_events() {
    let ((panel, owner), old, new) = (start(), Receiver::answering(&[]), Receiver::answering(&[]));
    let hook = Hook::new(&owner, &old, &["member.*"]);
    owner.patch(&hook.path, json!({ "url": "ftp://localhost/" })).expect_field("url");
    owner.patch(&hook.path, json!({ "events": [] })).expect_field("events");
    assert_eq!(owner.patch(&hook.path, json!({ "url": new.url })).json()["events"], json!(["member.*"]));
    for _ in 0..2 {
        assert_eq!(owner.patch(&hook.path, json!({ "events": ["projects.*"] })).string("url"), new.url);
    }
    add_project(&owner, "North");
    settle(&panel);
    assert!(old.all().is_empty());
    assert_eq!(types(&new), ["projects.created"]);
    assert_eq!(owner.all("/api/v1/audit?action=webhook.updated").len(), 2);
}
