//! The shop's own routes for staff, tills and plans.

#![cfg(test)]

use shop::{BackOffice, Database};
use wardroom::NewTeam;
use wardroom_testkit::{Client, TestPanel, json};

const CLERK: &str = "clerk@example.test";

/// The shop's own team, and Acme, which has an order in each of the stores 1 and 2.
fn shop() -> (TestPanel, Client, Client) {
    let setup = TestPanel::setup().plugin(BackOffice).mount("/admin");
    let database = Database::open(setup.database().url()).unwrap();
    let panel = setup.app(move |config, panel| shop::configure(config, &database, panel)).start();
    let ours = panel.team("us@example.test", "The shop");
    let acme =
        panel.team_with("owner@example.test", NewTeam::named("Acme").external_id("acme").plan("starter"));
    for (store, item) in [("North", "Kettle"), ("South", "Teapot")] {
        let store = acme.create("projects", json!({ "name": store }));
        acme.create("orders", json!({ "store_id": store, "item": item, "cents": 1000 }));
    }
    (panel, ours, acme)
}

#[test]
fn a_clerk_is_hired_for_one_store_and_dismissed() {
    let (panel, ours, acme) = shop();
    let hire = |who: &Client, email| {
        who.at(panel.origin()).post("/staff/stores/1/clerks", json!({ "email": email }))
    };
    hire(&acme, "no address").expect_field("email");
    hire(&ours, CLERK).expect_field("projects");
    hire(&acme, CLERK).expect(200);
    acme.accept(&panel.inbox().take(CLERK, "invited").token()).expect(200);
    let clerk = acme.sign_in(CLERK).at(panel.origin());
    clerk.get("/staff/orders").shows("Kettle").hides("Teapot");
    hire(&clerk, "friend@example.test").expect(403);

    let dismiss = |who: &Client| acme.at(panel.origin()).delete(&format!("/staff/clerks/{}", who.id));
    dismiss(&acme).expect_error(409, "last_top_role");
    dismiss(&clerk).expect(204);
    clerk.get("/staff/orders").expect(403);
}

#[test]
fn a_till_reads_its_own_stores_orders() {
    let (panel, _, acme) = shop();
    let key = acme.at(panel.origin()).post("/staff/stores/2/tills", json!({})).expect(200).text;
    let till = panel.stranger().at(panel.origin()).with_header("authorization", &format!("Bearer {key}"));
    till.get("/staff/orders").shows("Teapot").hides("Kettle");
}

#[test]
fn only_the_shops_own_team_sets_a_merchants_plan() {
    let (panel, ours, acme) = shop();
    let set = |who: &Client, merchant, plan| {
        who.at(panel.origin()).put(&format!("/merchants/{merchant}/plan"), json!({ "plan": plan }))
    };
    set(&acme, "acme", "enterprise").expect(403);
    set(&ours, "nobody", "enterprise").expect(404);
    set(&ours, "acme", "gold").expect_field("plan");
    set(&ours, "acme", "professional").expect(204);
    assert_eq!(acme.get("/api/v1/team").string("plan"), "professional");
    assert_eq!(acme.all("/api/v1/audit")[0]["actor"]["roles"], json!(["operator"]));
}
