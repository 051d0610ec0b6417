//! `Records`, from a route, a page, a job and the host's handlers.

use serde::{Deserialize, Serialize};
use wardroom::{Job, Page, Principal, Query, Reply, Route};
use wardroom_testkit::json;

use super::{Firm, HOMES, Home, code};

#[test]
fn reads_keep_to_the_team_the_scope_and_the_fields() {
    for home in HOMES {
        let firm = Firm::new(home, |_| Ok(()));
        code(&firm.owner, "rentals/list", json!({})).shows("Saw").shows("700").hides("Crane").hides("sesame");
        code(&firm.clerk, "rentals/list", json!({})).shows("Drill").hides("Saw").hides("cost");
        assert_eq!(code(&firm.owner, "rentals/count", json!({})).json(), 2);
        assert_eq!(code(&firm.clerk, "rentals/count", json!({})).json(), 1);
        let drill = code(&firm.clerk, "rentals/get", json!({ "id": 1 })).json();
        assert_eq!(drill, firm.clerk.get("/api/v1/data/rentals/1").json());
        code(&firm.clerk, "rentals/get", json!({ "id": 2 })).expect(404);
        code(&firm.owner, "rentals/get", json!({ "id": 3 })).expect(404);
        code(&firm.owner, "rentls/list", json!({})).expect(404);
        code(&firm.owner, "rentals/count", json!({ "fields": { "door_code": "sesame" } })).expect(422);
        code(&firm.clerk, "rentals/list", json!({ "fields": { "cost": 700 } })).expect(422);
    }
}

#[test]
fn writes_are_checked_and_audited_and_a_refusal_changes_nothing() {
    for home in HOMES {
        let firm = Firm::new(home, |_| Ok(()));
        let (owner, clerk) = (&firm.owner, &firm.clerk);
        let new = |project: &str| json!({ "fields": { "item": "Pump", "project_id": project } });
        let set = |id: u8, fields| json!({ "id": id, "fields": fields });
        firm.unchanged_by(|| {
            code(clerk, "rentals/create", new(&firm.south)).expect(403);
            code(owner, "rentals/create", json!({})).expect_field("item");
            code(owner, "rentals/create", json!({ "fields": "Pump" })).expect(500);
            code(owner, "rentals/update", set(1, json!({ "due_on": "soon" }))).expect_field("due_on");
            code(owner, "rentals/update", set(1, json!({ "door_code": "x" }))).expect_field("door_code");
            code(clerk, "rentals/update", set(1, json!({ "cost": 1 }))).expect_field("cost");
            code(clerk, "rentals/update", set(2, json!({ "item": "x" }))).expect(404);
            code(owner, "rentals/update", set(3, json!({ "item": "x" }))).expect(404);
            code(owner, "rentals/delete", json!({ "id": 3 })).expect(404);
            code(clerk, "rentals/delete_many", json!({ "id": [1, 2] })).expect(404);
            code(clerk, "inspections/update", set(1, json!({ "grade": 1 }))).expect(403);
        });
        assert_eq!(
            code(clerk, "rentals/create", new(&firm.north)).expect(200).hides("sesame").string("id"),
            "4"
        );
        let version = code(clerk, "rentals/version", json!({ "id": 4 })).json();
        let rename = |item| json!({ "id": 4, "version": version, "fields": [["item", item]] });
        code(clerk, "rentals/update", rename("Hose")).expect(200).shows("Hose");
        code(clerk, "rentals/update", rename("Tap")).expect(412);
        code(clerk, "rentals/delete", json!({ "id": 4 })).expect(200);
        assert_eq!(firm.log(), ["rentals.created", "rentals.updated", "rentals.deleted"]);
        owner.get("/api/v1/audit?action=rentals").shows("clerk@example.test").hides("sesame");
    }
}

#[test]
fn one_who_may_only_create_gets_no_fields_back() {
    let firm = Firm::new(Home::Ours, |_| Ok(()));
    let role = firm.owner.create_role(json!({ "name": "Intake", "permissions": ["rentals:create"] }));
    let intake = firm.owner.add("intake@example.test", &role);
    let made = code(&intake, "rentals/create", json!({ "fields": { "item": "Pump" } }));
    assert_eq!(made.json(), json!({ "id": "4", "fields": {} }));
    code(&intake, "rentals/list", json!({ "fields": { "itm": "x" } })).expect(403);
}

#[test]
fn a_page_queries_pages_and_reads_typed_values() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Rental {
        item: String,
        due_on: Option<String>,
    }
    let firm = Firm::new(Home::Apart, |panel| {
        panel.page(Page::new("/calendar", "rentals:list", "Calendar", |visit| {
            let rentals = visit.records("rentals")?;
            let titles = |query| {
                let items = rentals.list(query).unwrap().items;
                items.iter().map(|rental| rental.title()).collect::<Vec<_>>().join(" ")
            };
            assert_eq!(titles(Query::new().sort("-cost")), "Saw Drill");
            assert_eq!(titles(Query::new().gt("cost", 700).lte("cost", 900)), "Saw");
            assert_eq!(titles(Query::new().gte("due_on", "2030-01-10").lt("due_on", "2030-02-01")), "Drill");
            assert_eq!(titles(Query::new().eq("due_on", None::<&str>)), "Saw");
            assert_eq!(titles(Query::new().is_not_null("due_on").ne("item", "Saw")), "Drill");
            assert_eq!(titles(Query::new().contains("item", "RIL")), "Drill");
            assert_eq!(titles(Query::new().search("saw")), "Saw");
            let first = rentals.list(Query::new().limit(1))?;
            assert_eq!(titles(Query::new().after(first.next.as_deref())), "Saw");
            assert!(rentals.list(Query::new().limit(0)).is_err());
            assert!(rentals.list(Query::new().lt("cost", ())).is_err());

            let saw = rentals.get(2)?;
            assert_eq!(saw.deserialize::<Rental>()?, Rental { item: "Saw".into(), due_on: None });
            assert!(!saw.has("door_code") && saw.get::<String>("door_code").is_err());
            assert!(saw.get::<i64>("cst").unwrap_err().to_string().contains("`cost`"));
            Ok(format!("The saw costs {}.", saw.get::<i64>("cost")?).into())
        }))
    });
    firm.owner.browser().get("/calendar").expect(200).shows("The saw costs 900.");
}

#[test]
fn the_hosts_handlers_act_as_their_callers() {
    let firm = Firm::new(Home::Apart, |_| Ok(()));
    let (owner, clerk) = (firm.owner.at(firm.panel.origin()), firm.clerk.at(firm.panel.origin()));
    clerk.get("/rentals").expect(200).shows("Drill").hides("Saw").hides("Crane").hides("cost");
    firm.unchanged_by(|| {
        _ = owner.post("/rentals", json!({ "item": "Pump", "cost": "much" })).expect_field("cost")
    });
    owner.post("/rentals", json!({ "item": "Pump" })).expect(200).shows("Pump");
    assert_eq!(firm.log(), ["rentals.created"]);
}

#[test]
fn a_job_acts_for_a_member_within_their_scope() {
    #[derive(Serialize, Deserialize)]
    struct Recall(Principal);

    impl Job for Recall {
        const KIND: &'static str = "rentals.recall";
    }
    let firm = Firm::new(Home::Apart, |panel| {
        panel.job(|Recall(principal), background| {
            let rentals = background.records(&background.resume(&principal)?.unwrap(), "rentals")?;
            let all = rentals.list(Query::new())?.items;
            all.iter().try_for_each(|rental| rentals.update(rental.id(), [("status", "recalled")]).map(drop))
        })?;
        panel.route(Route::post("/api/v1/recall").members(|visit| {
            visit.caller().write(|tx, caller| caller.enqueue(tx, &Recall(caller.principal())))?;
            Ok(Reply::empty())
        }))
    });
    firm.clerk.post("/api/v1/recall", json!({})).expect(204);
    firm.panel.finish_jobs();
    assert_eq!(firm.data().column("SELECT status FROM rentals ORDER BY id"), ["recalled", "out", "out"]);
    firm.owner.get("/api/v1/audit?action=rentals").shows("clerk@example.test");
}
