//! Whose the tables with no team column are.

use wardroom::{NewTeam, Table};

use super::*;

const SCHEMA: &str = "
    CREATE TABLE bills (id integer PRIMARY KEY, org integer, lead_id integer);
    CREATE TABLE leads (id integer PRIMARY KEY, name text);
    CREATE TABLE rates (id integer PRIMARY KEY);
    INSERT INTO bills VALUES (1, 7, NULL), (2, 8, NULL); INSERT INTO leads VALUES (1, 'Rival Ltd');
    INSERT INTO rates VALUES (1);";
const BILLS: &str = "[data.tables.bills]\nteam_column = 'org'";

fn with_a_customer_first(more: impl FnOnce(Setup) -> Setup) -> Shop {
    let (data, setup) = prepare(SCHEMA);
    let panel = more(setup.settings(BILLS)).start();
    let owner = panel.team_with("seven@example.test", NewTeam::named("Seven").external_id("7"));
    Shop { owner, panel, data }
}

#[test]
fn a_customer_who_came_first_gets_none_and_they_wait_for_the_setting() {
    let shop = with_a_customer_first(|setup| setup);
    let staff = shop.panel.team("staff@example.test", "Staff");
    assert_eq!(shop.owner.ids("bills"), ["1"]);
    shop.unchanged_by(|| {
        for team in [&shop.owner, &staff] {
            assert_eq!(offered(team), ["bills"]);
            for path in ["leads", "leads/1", "leads/export.csv"] {
                team.get(&api(path)).expect(404);
            }
            team.insert("leads", json!({ "id": 2 })).expect(404);
            team.delete(&api("leads/1")).expect(404);
            team.get("/search?q=rival").shows("Nothing matches");
            team.get("/dashboard").hides("/data/leads");
        }
    });
    shop.owner.get("/data/bills/new").expect(200).hides("Rival");

    let shop = restarted(shop, &format!("team = '{}'\n{BILLS}", staff.team));
    assert_eq!(staff.at(shop.panel.url()).ids("leads"), ["1"]);
    assert_eq!(offered(&shop.owner), ["bills"]);

    let settings = format!("team = '{}'\n{BILLS}", shop.owner.team);
    assert_eq!(offered(&restarted(shop, &settings).owner), ["bills", "leads", "rates"]);
}

#[test]
fn code_that_gives_a_table_to_the_first_team_is_obeyed() {
    let shop = with_a_customer_first(|setup| setup.plugin(Table::new("rates").owned_by_first_team()));
    assert_eq!(offered(&shop.owner), ["bills", "rates"]);
    assert_eq!(shop.owner.ids("rates"), ["1"]);
}

#[test]
fn a_first_team_with_no_external_id_keeps_them_when_customers_come() {
    let shop = Shop::with_settings(SCHEMA, BILLS);
    let customer = shop.panel.team_with("seven@example.test", NewTeam::named("Seven").external_id("7"));
    assert_eq!(offered(&shop.owner), ["bills", "leads", "rates"]);
    assert_eq!(offered(&customer), ["bills"]);
}
