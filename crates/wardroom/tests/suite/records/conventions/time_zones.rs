//! A PostgreSQL database whose sessions are not in UTC.

use wardroom_testkit::{TestPanel, json};

use super::{Data, Shop, create_each_way, filtered, on_postgres, prepare};

const SCHEMA: &str = "
    CREATE TABLE sales (id serial PRIMARY KEY, title text, instant timestamptz DEFAULT now(), rung timestamp DEFAULT now(),
        day date DEFAULT current_date, touched timestamp, updated_at timestamp DEFAULT now(), created_at timestamp NOT NULL);
    CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.touched := now(); RETURN NEW; END $$;
    CREATE TRIGGER touch BEFORE UPDATE ON sales FOR EACH ROW EXECUTE FUNCTION touch();";

fn shop_in(zone: &str) -> Shop {
    let (data, _) = prepare(SCHEMA);
    // The URL ends with its options. Altering the database would reach the other tests.
    let panel =
        TestPanel::setup().settings(&format!("[data]\nurl = '{}%20-ctimezone%3D{zone}'", data.url())).start();
    Shop { owner: panel.team("owner@example.test", "Acme"), panel, data }
}

#[test]
fn defaults_and_triggers_run_in_the_databases_zone() {
    if !on_postgres() {
        return;
    }
    // At any hour, one of these is on another day than UTC.
    for zone in ["Pacific/Kiritimati", "Pacific/Pago_Pago"] {
        let shop = shop_in(zone);
        create_each_way(&shop, &shop.owner.browser(), "sales", &[("title", "a")]);
        let hours_off = |column: &str, zone: &str| {
            shop.data.column(&format!(
                "SELECT round(extract(epoch FROM {column} - (instant AT TIME ZONE '{zone}')) / 3600)::int FROM sales"
            ))
        };
        assert_eq!(hours_off("rung", zone), ["0"; 3]);
        assert_eq!(hours_off("updated_at", zone), ["0"; 3]);
        assert_eq!(shop.data.value("SELECT count(*) FROM sales WHERE day = rung::date"), "3");
        // With no default it is the application's to set, and frameworks keep UTC.
        assert_eq!(hours_off("created_at", "UTC"), ["0"; 3]);

        shop.owner.import("sales/import", "id,title\n1,b\n2,b\n").expect(200);
        shop.owner.set("sales/3", json!({ "title": "b" })).expect(200);
        assert_eq!(hours_off("touched", zone), ["0"; 3]);
        assert_eq!(hours_off("updated_at", zone), ["0"; 3]);
    }
}

#[test]
fn what_is_typed_shown_and_filtered_stays_in_utc() {
    if !on_postgres() {
        return;
    }
    let (shop, time) = (shop_in("America/Denver"), "2023-06-10T02:00:00");
    create_each_way(&shop, &shop.owner.browser(), "sales", &[("instant", time), ("rung", time)]);
    let changed = shop.owner.set("sales/1", json!({ "title": "b" })).expect(200).json()["fields"].take();
    for fields in [changed, shop.owner.fields("sales/2"), shop.owner.fields("sales/3")] {
        assert_eq!([&fields["instant"], &fields["rung"]], ["2023-06-10T02:00:00Z", time]);
    }
    assert_eq!(shop.owner.ids(&filtered("sales", "instant", "eq", "2023-06-10")), ["1", "2", "3"]);
}
