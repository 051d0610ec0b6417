//! Hooks that write other records, in an import and in its preview.

use wardroom::{Operation, Registrar, Result};
use wardroom_testkit::{Reply, json};

use super::{Firm, HOMES};

fn import(firm: &Firm, path: &str, file: &str) -> Reply {
    firm.owner.send("POST", &format!("/api/v1/data/{path}"), "text/csv", file.as_bytes())
}

/// Each rental that is written gets an inspection, with its status as the grade.
fn inspect_each(panel: &mut Registrar) -> Result<()> {
    panel.after_write("rentals", |rental| {
        let fields = json!({ "rental_id": rental.id(), "project_id": rental.project(), "grade": rental.get("status")? });
        rental.create("inspections", fields).map(drop)
    })
}

#[test]
fn a_preview_judges_what_follows_a_write_and_keeps_none_of_it() {
    for home in HOMES {
        let firm = Firm::new(home, inspect_each);
        let (good, bad) = ("id,item,status\n1,Drill,5\n,Pump,4\n,Hose,3", "item,status\nPump,4\nHose,fair");
        firm.unchanged_by(|| {
            let counts = import(&firm, "rentals/import?dry_run=true", good).expect(200).json();
            assert_eq!(counts, json!({ "created": 2, "updated": 1, "unchanged": 0 }));
            for path in ["rentals/import?dry_run=true", "rentals/import"] {
                import(&firm, path, bad).expect_field("row 3, inspections.grade").hides("row 2");
            }
        });
        import(&firm, "rentals/import", good).expect(200);
        let graded = "SELECT r.item FROM inspections i JOIN rentals r ON r.id = i.rental_id ORDER BY grade";
        assert_eq!(firm.data().column(graded), ["Hose", "Pump", "Drill"]);
    }
}

#[test]
fn a_previewed_row_may_refer_to_what_its_hook_has_made() {
    for home in HOMES {
        let firm = Firm::new(home, |panel| {
            panel.before_write("inspections", |inspection| {
                assert_eq!(inspection.operation(), Operation::Create);
                let rental = inspection.create("rentals", json!({ "item": inspection.get("item")? }))?;
                inspection.set("rental_id", rental.id())
            })
        });
        let file = "item,grade\nPump,4\nHose,3";
        firm.unchanged_by(|| {
            assert_eq!(
                import(&firm, "inspections/import?dry_run=true", file).expect(200).json()["created"],
                2
            );
        });
        import(&firm, "inspections/import", file).expect(200);
        assert_eq!(firm.log(), ["rentals.created", "inspections.created"].repeat(2));
    }
}
