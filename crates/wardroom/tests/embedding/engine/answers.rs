//! An action's message, redirect or download.

use wardroom::{Action, Answer, Change, Input, Kind, Registrar, Result, Route};
use wardroom_testkit::json;

use super::{Firm, HOMES, Home, code};

fn labels(rental: &mut Change<'_>) -> Result<()> {
    let ids = rental.selection().to_vec();
    if rental.id() != ids.last().map(String::as_str) {
        return Ok(());
    }
    let titles = ids.iter().map(|id| Ok(rental.find("rentals", id)?.title().to_owned()));
    let text = titles.collect::<Result<Vec<_>>>()?.join(",");
    rental.answer(Answer::download("Größe \"1\".txt", "text/plain", text))
}

fn actions(panel: &mut Registrar) -> Result<()> {
    let action = |name: &str| Action::new(format!("rentals:{name}")).bulk();
    panel.action(action("quiet").run(|_| Ok(())))?;
    panel.action(action("thank").run(|rental| rental.answer(Answer::message("Thanks <all>"))))?;
    panel.action(action("go").input(Input::new("to", Kind::Text)).run(|rental| {
        rental.set("status", "gone")?;
        rental.answer(Answer::redirect(rental.input("to")?.to_string()).with_message("Off you go"))
    }))?;
    panel.action(action("labels").run(labels))?;
    panel.action(action("each").run(|rental| rental.answer(Answer::download("a", "text/plain", "a"))))?;
    panel.action(action("untyped").run(|rental| rental.answer(Answer::download("a", "text/\n", "a"))))?;
    panel.action(action("doomed").run(|rental| {
        rental.answer(Answer::download("a.txt", "text/plain", "The contract"))?;
        rental.set("status", "signed")?;
        rental.then(|_, _| Err(wardroom::Error::conflict("late").saying("Too late.".into())))
    }))?;
    panel.before_write("inspections", |inspection| inspection.answer(Answer::message("From a hook")))?;
    let astray = || Answer::redirect("javascript:alert(1)");
    panel.route(Route::post("/astray").members(move |visit| visit.answer("/dashboard", astray())))?;
    panel.route(
        Route::post("/desk").members(|visit| {
            visit.answer("/dashboard", visit.records("rentals")?.run("thank", 1, ())?.answer)
        }),
    )
}

#[test]
fn a_browser_is_told_led_or_sent_a_file() {
    let firm = Firm::new(Home::Ours, actions);
    let browser = firm.owner.browser();
    let run =
        |action: &str, fields: &[_]| browser.submit(&format!("/data/rentals/1/actions/{action}"), fields);
    browser.follow(run("thank", &[])).shows("Thanks").hides("<all>").shows("Drill");
    browser.submit("/astray", &[]).expect(500);
    browser.follow(browser.submit("/desk", &[])).shows("Thanks");
    browser.follow(run("go", &[("to", "/data/rentals/2")])).shows("Off you go").shows("Saw");
    let own = format!("{}/rentals", firm.panel.origin());
    assert_eq!(
        browser.submit("/data/rentals/1/actions/go", &[("to", &own)]).expect(303).header("location"),
        own
    );
    let away = run("go", &[("to", "https://pay.example.test/7")]).expect(200).shows("Off you go");
    assert!(away.attributes("href").contains(&"https://pay.example.test/7".to_owned()));

    let file =
        browser.submit("/data/rentals/bulk/labels", &[("_id", "2"), ("_id", "1"), ("_id", "2")]).expect(200);
    assert_eq!([file.text.as_str(), file.header("content-type")], ["Saw,Drill", "text/plain"]);
    assert!(
        file.header("content-disposition").starts_with(r#"attachment; filename="Gr__e__1_.txt"; filename*="#)
    );
}

#[test]
fn json_keeps_its_fields_and_gains_the_answer() {
    let firm = Firm::new(Home::Ours, actions);
    let post = |path: &str, body| firm.owner.post(&format!("/api/v1/data/rentals/{path}"), body).expect(200);
    let (mut record, ids) = (firm.owner.get("/api/v1/data/rentals/1").json(), json!({ "ids": ["1", "2"] }));
    assert_eq!(post("1/actions/quiet", json!({})).json(), record);
    assert_eq!(post("bulk/quiet", ids.clone()).json(), json!({ "count": 2 }));
    record["answer"] = json!({ "message": "Thanks <all>" });
    assert_eq!(post("1/actions/thank", json!({})).json(), record);
    let download =
        json!({ "file_name": "Größe \"1\".txt", "content_type": "text/plain", "base64": "RHJpbGwsU2F3" });
    assert_eq!(post("bulk/labels", ids).json(), json!({ "count": 2, "answer": { "download": download } }));
    let led = post("1/actions/go", json!({ "input": { "to": "/dashboard" } })).json();
    assert_eq!(led["answer"]["redirect"], format!("{}/admin/dashboard", firm.panel.origin()));

    let outcome = code(&firm.owner, "rentals/thank", json!({ "id": [1, 2] })).json();
    assert_eq!([&outcome[0][1]["id"], &outcome[1]], ["2", "Thanks <all>"]);
    firm.owner.get("/api/openapi.json").shows("ActionDownload");
}

#[test]
fn nothing_is_sent_unless_the_change_commits_and_a_bad_answer_undoes_it() {
    for home in HOMES {
        let firm = Firm::new(home, actions);
        let post = |path: &str, body| firm.owner.post(&format!("/api/v1/data/{path}"), body);
        let browser = firm.owner.browser();
        firm.unchanged_by(|| {
            post("rentals/1/actions/doomed", json!({})).expect_error(409, "late").hides("download");
            browser.submit("/data/rentals/1/actions/doomed", &[]).expect(409).hides("The contract");
            for to in ["javascript:alert(1)", "//example.test", "/\\example.test", "/a\r\nb", "rentals"] {
                post("rentals/1/actions/go", json!({ "input": { "to": to } })).expect(500);
            }
            post("rentals/1/actions/untyped", json!({})).expect(500);
            post("rentals/bulk/each", json!({ "ids": ["1", "2"] })).expect(500);
            post("inspections", json!({ "fields": { "grade": 1 } })).expect(500);
        });
    }
}

#[test]
fn a_bulk_actions_schema_keeps_the_name_that_generated_clients_have() {
    let firm = Firm::new(Home::Ours, actions);
    let document = firm.owner.get("/api/openapi.json").json();
    let paths = document["paths"].as_object().unwrap();
    let bulk: Vec<_> = paths.iter().filter(|(path, _)| path.contains("/bulk/")).collect();
    assert!(bulk.iter().any(|(path, _)| !path.ends_with("/delete")));
    for (path, item) in bulk {
        let schema = &item["post"]["responses"]["200"]["content"]["application/json"]["schema"];
        assert_eq!(schema["$ref"], "#/components/schemas/Count", "{path}");
    }
    let count = &document["components"]["schemas"]["Count"];
    assert_eq!(count["required"], json!(["count"]));
    assert!(count["properties"]["answer"].is_object());
}
