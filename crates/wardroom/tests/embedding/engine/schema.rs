//! Callers and handles that are older than the schema.

use std::sync::{Arc, Mutex};

use wardroom::{Caller, ErrorKind, Plugin, Query, Registrar, Reply, Result, Route};
use wardroom_testkit::{Client, json};

use super::{Firm, Home, code};

/// Keeps the caller of the last request to its route.
#[derive(Clone, Default)]
struct Keeper(Arc<Mutex<Option<Caller>>>);

impl Plugin for Keeper {
    fn register(&self, panel: &mut Registrar) -> Result<()> {
        let kept = self.0.clone();
        panel.route(Route::get("/api/v1/keep").members(move |visit| {
            *kept.lock().unwrap() = Some(visit.caller().clone());
            Ok(Reply::empty())
        }))
    }
}

impl Keeper {
    fn caller(&self, client: &Client) -> Caller {
        client.get("/api/v1/keep").expect(204);
        self.0.lock().unwrap().take().unwrap()
    }
}

#[test]
fn an_older_caller_has_what_their_roles_give_in_the_new_schema() {
    let keeper = Keeper::default();
    let firm = Firm::set_up(Home::Apart, |setup| setup.plugin(keeper.clone()));
    let (owner, clerk, panel) =
        (keeper.caller(&firm.owner), keeper.caller(&firm.clerk), firm.panel.wardroom());
    let rentals = panel.records(&clerk, "rentals").unwrap();
    firm.data().execute(
        "CREATE TABLE awards (id integer PRIMARY KEY, name text); ALTER TABLE rentals ADD COLUMN colour text",
    );
    let award = panel.records(&owner, "awards").unwrap().create(json!({ "id": 1, "name": "Best" })).unwrap();
    assert_eq!(award.get::<String>("name").unwrap(), "Best");
    let refusal = panel.records(&clerk, "awards").unwrap().list(Query::new()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Forbidden);
    assert!(rentals.update(1, [("colour", "red")]).unwrap().has("colour"));
    assert_eq!(rentals.count(Query::new()).unwrap(), 1);

    firm.owner.delete(&format!("/api/v1/team/member/{}", clerk.user().id)).expect(204);
    firm.unchanged_by(|| assert_eq!(rentals.delete(1).unwrap_err().kind(), ErrorKind::Forbidden));
}

#[test]
fn a_write_to_a_table_that_has_just_changed_is_made_once() {
    let firm = Firm::new(Home::Apart, |panel| {
        panel.after_write("rentals", |rental| rental.create("inspections", [("grade", 1)]).map(drop))
    });
    for table in ["rentals", "inspections"] {
        firm.data().execute(&format!("ALTER TABLE {table} ADD COLUMN colour text"));
        code(&firm.owner, "rentals/create", json!({ "fields": { "item": "Pump" } }))
            .expect(200)
            .shows("colour");
    }
    assert_eq!(firm.data().value("SELECT count(*) FROM inspections"), "2");
    assert_eq!(firm.log(), ["rentals.created", "inspections.created"].repeat(2));
}
