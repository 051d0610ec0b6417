//! The shop's credit notes, through real HTTP.

#![cfg(test)]

use shop::{BackOffice, CreditNotes, Database};
use wardroom_testkit::{Client, Reply, TestPanel, json};

/// The orders 1 and 2 are of the stores 1 and 2, and the clerk has the first.
fn shop() -> (TestPanel, Client, Client) {
    let setup = TestPanel::setup().plugin(BackOffice).plugin(CreditNotes).mount("/admin");
    let database = Database::open(setup.database().url()).unwrap();
    let panel = setup.app(move |config, panel| shop::configure(config, &database, panel)).start();
    let owner = panel.team("owner@example.test", "Acme");
    for name in ["North", "South"] {
        let store = owner.create("projects", json!({ "name": name }));
        owner.create("orders", json!({ "store_id": store, "item": "Kettle", "cents": 3000 }));
    }
    let clerk = owner.add_with(json!({ "email": "clerk@example.test", "role": "editor", "projects": ["1"] }));
    (panel, owner, clerk)
}

fn credit(client: &Client, order: u8, cents: u32) -> Reply {
    client
        .post(&format!("/api/v1/data/orders/{order}/actions/credit"), json!({ "input": { "cents": cents } }))
}

#[test]
fn a_clerk_credits_an_order_once_and_prints_the_note() {
    let (_panel, owner, clerk) = shop();
    let browser = clerk.browser();
    let submit = |cents| browser.submit("/data/orders/1/actions/credit", &[("cents", cents)]);
    submit("3001").expect(422).shows("Credit from 1 to 3000 cents.");
    browser.follow(submit("500")).shows("The order is credited.").shows("500");
    credit(&clerk, 1, 100).expect_error(409, "duplicate");
    credit(&clerk, 2, 100).expect(404);

    let log = owner.all("/api/v1/audit");
    assert_eq!([&log[1]["action"], &log[0]["action"]], ["credit_notes.created", "orders.credit"]);
    let print = format!("/data/credit_notes/{}/actions/print", log[1]["target"]["id"].as_str().unwrap());
    assert_eq!(browser.submit(&print, &[]).expect(200).text, "Order 1: 500 cents credited\n");
}

#[test]
fn the_page_and_the_shops_route_keep_to_the_members_stores() {
    let (panel, owner, clerk) = shop();
    credit(&owner, 1, 500).expect(200);
    credit(&owner, 2, 2000).expect(200);
    owner.browser().get("/credits").shows("Credit notes: 2. Of 1,000 cents or more: 1.");
    clerk.browser().get("/credits").shows("Credit notes: 1. Of 1,000 cents or more: 0.");
    let cents = |client: &Client| -> Vec<_> {
        let notes = client.at(panel.origin()).all("/staff/credit-notes");
        notes.iter().map(|note| note["fields"]["cents"].as_i64().unwrap()).collect()
    };
    assert_eq!(cents(&owner), [2000, 500]);
    assert_eq!(cents(&clerk), [500]);
    assert!(cents(&panel.team("rival@example.test", "Rival")).is_empty());
}
