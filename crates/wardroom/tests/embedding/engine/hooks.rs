//! Other records, from a hook or an action.

use wardroom::{Action, Change, Input, Kind, Operation, Query, Registrar, Result, Table};
use wardroom_testkit::{Client, Reply, TestDatabase, TestPanel, Value, json};

use super::{Extra, Firm, HOMES, Home, code};
use crate::host::OWNER;

fn act(client: &Client, id: u8, action: &str, input: Value) -> Reply {
    client.post(&format!("/api/v1/data/rentals/{id}/actions/{action}"), json!({ "input": input }))
}

fn action(name: &str) -> Action {
    Action::new(format!("rentals:{name}")).permission("rentals:update")
}

fn inspect(rental: &mut Change<'_>, grade: impl serde::Serialize) -> Result<wardroom::Record> {
    let fields = json!({ "rental_id": rental.id(), "project_id": rental.project(), "grade": grade });
    rental.create("inspections", fields)
}

fn check_in(panel: &mut Registrar) -> Result<()> {
    panel.before_write("inspections", |inspection| match inspection.get("grade")?.as_i64() {
        Some(6..) => Err(inspection.invalid("grade", "Five is the best.")),
        _ => Ok(()),
    })?;
    panel.action(action("check_in").input(Input::new("grade", Kind::Integer)).run(|rental| {
        let grade = rental.input("grade")?.clone();
        let made = inspect(rental, &grade)?;
        // It is not committed yet, so only this change can see it.
        assert_eq!(rental.find("inspections", made.id())?.get::<i64>("grade")?, grade.as_i64().unwrap());
        assert_eq!(rental.count("inspections", Query::new().eq("rental_id", rental.id()))?, 1);
        if grade.as_i64() == Some(0) {
            return Err(rental.invalid("grade", "It is broken."));
        }
        rental.set("status", "in")
    }))
}

#[test]
fn an_action_makes_a_record_in_the_same_change_or_makes_nothing() {
    for home in HOMES {
        let firm = Firm::new(home, check_in);
        let role = json!({ "name": "Desk", "permissions": ["rentals:view", "rentals:update"] });
        let desk = firm.owner.add("desk@example.test", &firm.owner.create_role(role));
        firm.unchanged_by(|| {
            act(&firm.clerk, 1, "check_in", json!({ "grade": 0 }))
                .expect_field("grade")
                .shows("It is broken.");
            act(&firm.clerk, 1, "check_in", json!({ "grade": 6 }))
                .expect_field("grade")
                .shows("Five is the best.");
            act(&desk, 1, "check_in", json!({ "grade": 3 })).expect(403);
        });
        code(&firm.clerk, "rentals/check_in", json!({ "id": 1, "fields": { "grade": 3 } }))
            .shows(r#""status":"in""#);
        assert_eq!(firm.data().column("SELECT org_id FROM inspections"), [firm.owner.team.as_str()]);
        assert_eq!(firm.log(), ["inspections.created", "rentals.check_in"]);
    }
}

#[test]
fn an_action_reaches_no_record_or_field_that_its_caller_does_not() {
    for home in HOMES {
        let firm = Firm::new(home, |panel| {
            let other = |name| action(name).input(Input::new("other", Kind::Integer));
            let id = |rental: &Change<'_>| rental.input("other").cloned();
            panel.action(other("read").run(move |it| it.find("rentals", id(it)?).map(drop)))?;
            panel.action(
                other("rename").run(move |it| it.update("rentals", id(it)?, [("item", "x")]).map(drop)),
            )?;
            panel.action(other("drop").run(move |it| it.delete("rentals", id(it)?)))?;
            panel.action(
                other("chain").run(move |it| it.run("rentals", "rename", id(it)?, [("other", 1)]).map(drop)),
            )?;
            panel.action(other("link").run(move |it| {
                let fields = json!({ "rental_id": id(it)?, "project_id": it.project(), "grade": 1 });
                it.create("inspections", fields).map(drop)
            }))?;
            panel
                .action(action("unlock").run(|it| it.update("rentals", 1, [("door_code", "x")]).map(drop)))?;
            panel.action(action("tell").run(|it| {
                let seen = serde_json::to_string(&it.list("rentals", Query::new())?)?;
                it.answer(wardroom::Answer::message(seen))
            }))
        });
        act(&firm.clerk, 1, "tell", json!({}))
            .shows("answer")
            .hides("Saw")
            .hides("Crane")
            .hides("cost")
            .hides("sesame");
        firm.unchanged_by(|| {
            for (client, other) in [(&firm.clerk, 2), (&firm.owner, 3)] {
                for name in ["read", "rename", "drop", "chain"] {
                    act(client, 1, name, json!({ "other": other })).expect(404);
                }
                act(client, 1, "link", json!({ "other": other })).expect_field("inspections.rental_id");
            }
            act(&firm.owner, 1, "unlock", json!({})).expect_field("rentals.door_code");
        });
        act(&firm.owner, 1, "chain", json!({ "other": 2 })).expect(200).shows(r#""item":"x""#);
        act(&firm.owner, 1, "drop", json!({ "other": 2 })).expect(200);
        assert_eq!(
            firm.log()[1..],
            ["rentals.updated", "rentals.rename", "rentals.chain", "rentals.deleted", "rentals.drop"]
        );
    }
}

#[test]
fn a_failed_write_undoes_the_change_even_if_its_error_is_ignored() {
    for home in HOMES {
        let firm = Firm::new(home, |panel| {
            panel
                .after_write("inspections", |it| Err(it.invalid("grade", "Refused once it was written.")))?;
            panel.action(action("careless").run(|rental| {
                _ = inspect(rental, 1);
                rental.set("status", "in")
            }))?;
            panel.action(action("misspelt").run(|rental| rental.create("inspektions", ()).map(drop)))
        });
        firm.unchanged_by(|| {
            act(&firm.owner, 1, "careless", json!({})).expect(500);
            act(&firm.owner, 1, "misspelt", json!({})).expect(500);
        });
    }
}

#[test]
fn hooks_that_call_each_other_for_ever_are_stopped() {
    for home in HOMES {
        let firm = Firm::new(home, |panel| {
            panel.after_write("inspections", |inspection| match inspection.get("grade")?.as_i64().unwrap() {
                0 => Ok(()),
                grade => inspection.create("inspections", [("grade", grade - 1)]).map(drop),
            })
        });
        let start =
            |grade: i8| firm.owner.post("/api/v1/data/inspections", json!({ "fields": { "grade": grade } }));
        firm.unchanged_by(|| _ = start(-1).expect_error(409, "change_too_deep").shows("16"));
        start(16).expect(201);
        assert_eq!(firm.log().len(), 17);
    }
}

#[test]
fn the_answer_shows_what_a_hook_did_to_the_record_afterwards() {
    let firm = Firm::new(Home::Apart, |panel| {
        panel.after_write("rentals", |rental| {
            let id = rental.id().unwrap().to_owned();
            match rental.operation() {
                Operation::Create => rental.update("rentals", &id, [("status", format!("R-{id}"))]).map(drop),
                _ => Ok(()),
            }
        })
    });
    let made = firm.owner.post("/api/v1/data/rentals", json!({ "fields": { "item": "Pump" } })).shows("R-4");
    assert_eq!(made.header("etag"), firm.owner.get("/api/v1/data/rentals/4").header("etag"));
}

#[test]
fn a_form_shows_a_hooks_error_at_its_field_and_another_records_above() {
    let firm = Firm::new(Home::Ours, |panel| {
        panel.before_write("rentals", |rental| match rental.get("item")?.as_str() {
            Some("Tank") => Err(rental.invalid("item", "We rent no tanks.")),
            Some("Typo") => Err(rental.invalid("itm", "Never shown.")),
            _ => rental.create("inspections", json!({ "item": 7, "grade": 1 })).map(drop),
        })
    });
    let browser = firm.owner.browser();
    let submit = |item| browser.submit("/data/rentals/new", &[("item", item)]);
    firm.unchanged_by(|| {
        let page = submit("Tank").expect(422).shows("We rent no tanks.");
        let control = page.text.split('<').find(|tag| tag.contains("aria-invalid")).unwrap();
        assert!(control.contains(r#"name="item""#), "{control}");
        submit("Pump").expect(422).shows("This also changes Inspections").hides("aria-invalid");
        submit("Typo").expect(500);
    });
}

#[test]
fn an_action_deletes_softly_where_the_table_does_and_may_delete_its_own_record() {
    let firm = Firm::new(Home::Apart, |panel| {
        panel.action(action("retract").run(|rental| {
            let made = inspect(rental, 1)?;
            rental.delete("inspections", made.id())?;
            let queries = [Query::new(), Query::new().with_deleted(), Query::new().only_deleted()];
            assert_eq!(queries.map(|query| rental.count("inspections", query).unwrap()), [0, 1, 1]);
            Ok(())
        }))?;
        panel.action(action("scrap").run(|rental| rental.delete("rentals", 2)))
    });
    act(&firm.owner, 1, "retract", json!({})).expect(200);
    let scrapped = firm.owner.browser().submit("/data/rentals/2/actions/scrap", &[]).expect(303);
    assert_eq!(scrapped.header("location"), "/admin/data/rentals");
}

fn open_depot(panel: &mut Registrar) -> Result<()> {
    panel.action(action("open_depot").run(|rental| {
        let name = format!("After {}", rental.count("projects", Query::new())?);
        let depot = rental.create("projects", [("name", name)])?;
        rental.set("project_id", depot.id())
    }))
}

#[test]
fn a_table_in_another_database_can_be_read_but_not_written() {
    let firm = Firm::new(Home::Apart, open_depot);
    firm.unchanged_by(|| {
        act(&firm.owner, 1, "open_depot", json!({}))
            .expect_error(409, "other_database")
            .shows("different databases");
    });
}

#[test]
fn a_plans_limit_binds_what_an_action_makes() {
    let folder = tempfile::tempdir().unwrap();
    let preset = folder.path().join("preset.toml");
    let plan = "features = ['roles', 'audit_trail']\nlimits = { projects = 3 }";
    std::fs::write(&preset, format!("extends = 'workspace'\n[plans.only]\n{plan}")).unwrap();
    let firm =
        Firm::set_up(Home::Ours, |setup| setup.preset(preset.to_str().unwrap()).plugin(Extra(open_depot)));
    act(&firm.owner, 1, "open_depot", json!({})).expect(200);
    firm.owner.get("/api/v1/data/projects").shows("After 2");
    firm.unchanged_by(|| _ = act(&firm.owner, 2, "open_depot", json!({})).expect_error(402, "limit_reached"));
}

#[test]
fn a_hook_fills_a_project_that_is_not_committed_yet() {
    let data = TestDatabase::new();
    data.execute(
        "CREATE TABLE depots (id integer PRIMARY KEY, org_id text NOT NULL, name text);
         CREATE TABLE shelves (id integer PRIMARY KEY, org_id text NOT NULL, depot_id integer REFERENCES depots (id));",
    );
    let stock = |depot: &mut Change<'_>| {
        depot.create("shelves", json!({ "id": 1, "depot_id": depot.id() })).map(drop)
    };
    let panel = TestPanel::setup()
        .settings(&format!("[data]\nurl = '{}'", data.url()))
        .plugin(Table::new("depots").team_column("org_id").as_projects().after_write(stock))
        .plugin(Table::new("shelves").team_column("org_id").project_column("depot_id"))
        .start();
    panel.team(OWNER, "Acme").create("projects", json!({ "id": 7, "name": "North" }));
    assert_eq!(data.column("SELECT depot_id FROM shelves"), ["7"]);
}

#[test]
fn an_id_that_the_database_cannot_read_is_not_found_and_undoes_nothing() {
    for home in HOMES {
        let holidays = "CREATE TABLE holidays (day date PRIMARY KEY, org_id text NOT NULL);";
        let plan = Extra(|panel| {
            panel.table(Table::new("holidays").team_column("org_id"))?;
            panel.action(action("plan").run(|rental| {
                assert_eq!(rental.find("holidays", "soon").unwrap_err().code(), "not_found");
                rental.set("status", "planned")
            }))
        });
        let firm = Firm::set_up_with(home, holidays, |setup| setup.plugin(plan));
        act(&firm.owner, 1, "plan", json!({})).expect(200).shows("planned");
    }
}

#[test]
fn a_stored_key_is_found_by_a_query_where_it_is_no_id() {
    let codes = "CREATE TABLE codes (code text PRIMARY KEY, org_id text NOT NULL);";
    let look = Extra(|panel| {
        panel.table(Table::new("codes").team_column("org_id"))?;
        panel.action(action("look").run(|rental| {
            let id = rental.create("codes", [("code", "a~b")])?.id().to_owned();
            assert!(rental.find("codes", "a~b").is_err());
            assert_eq!(rental.list("codes", Query::new().eq("code", "a~b"))?.items[0].id(), id);
            rental.find("codes", id).map(drop)
        }))
    });
    let firm = Firm::set_up_with(Home::Apart, codes, |setup| setup.plugin(look));
    act(&firm.owner, 1, "look", json!({})).expect(200);
}
