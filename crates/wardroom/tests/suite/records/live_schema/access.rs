//! A changed schema gives nobody more or less than they were granted.

use wardroom::ui::Card;
use wardroom::{Action, Error, NewTeam, Page, PermissionSpec, Plugin, Registrar, Result, Route, Table};

use super::*;
use crate::support::key;

struct Stock;

impl Plugin for Stock {
    fn register(&self, panel: &mut Registrar) -> Result<()> {
        panel.permission(PermissionSpec::team("stock:count"))?;
        panel.page(Page::new("/stock", "stock:count", "Stock", |_| Ok(Card::new("Counted").into())))?;
        panel.route(Route::get("/api/v1/stock").scoped("items:list", &[], |_| wardroom::Reply::json(&2)))?;
        panel.action(Action::new("items:bruise").run(|item| item.set("name", "bruised")))
    }
}

#[test]
fn roles_keys_and_plugins_mean_the_same_after_tables_come_and_go() {
    let schema = format!(
        "CREATE TABLE bins (id integer PRIMARY KEY); {ITEMS} CREATE TABLE wages (id integer PRIMARY KEY);"
    );
    let shop = Shop::set_up(&schema, |setup| setup.plugin(Stock));
    let granted = ["items:list", "items:view", "items:bruise", "stock:count"];
    let (clerk, binner) = (shop.holder("clerk", &granted), shop.holder("binner", &["bins:list"]));
    let [narrow, wide] =
        [&granted[..], &["data:read"]].map(|it| key(&shop.panel, &shop.owner, json!({ "permissions": it })));
    let is_as_granted = || {
        for caller in [&clerk, &narrow] {
            assert_eq!(offered(caller), ["items"]);
            caller.get("/api/v1/stock").expect(200);
            caller.post(&api("items/1/actions/bruise"), json!({})).expect(200);
            caller.delete(&api("items/1")).expect(403);
            caller.get(&api("wages")).expect(403);
        }
        clerk.get("/stock").shows("Counted");
        for path in ["/stock", "/api/v1/stock", &api("items")] {
            binner.get(path).expect(403);
        }
        wide.post(&api("items/1/actions/bruise"), json!({})).expect(403);
    };
    is_as_granted();

    // These sort before `items`, so whatever is numbered by position would shift.
    shop.data.execute(
        "DROP TABLE bins; CREATE TABLE alarms (id integer PRIMARY KEY); CREATE TABLE bonuses (id integer PRIMARY KEY)",
    );
    until_offered(&wide, &["alarms", "bonuses", "items", "wages"]);
    is_as_granted();
    assert_eq!(offered(&binner), [""; 0]);
    assert_eq!(offered(&shop.holder("newcomer", &["alarms:list"])), ["alarms"]);
    assert_eq!(
        offered(&key(&shop.panel, &shop.owner, json!({ "permissions": ["bonuses:list"] }))),
        ["bonuses"]
    );
    for page in ["/api/v1/roles", "/api/v1/keys", "/api/v1/audit", "/dashboard"] {
        shop.owner.get(page).expect(200);
    }

    shop.data.execute("CREATE TABLE bins (id integer PRIMARY KEY)");
    until_offered(&binner, &["bins"]);
    is_as_granted();
}

#[test]
fn what_arrives_later_is_judged_as_it_would_be_at_start_up() {
    let shop = Shop::with_settings(ITEMS, "exclude = ['tmp_*']");
    let viewer = shop.owner.add("vera@example.test", "viewer");
    shop.data.execute(
        "BEGIN; ALTER TABLE items ADD api_key text DEFAULT 'LEAK'; CREATE TABLE tmp_copy (id integer PRIMARY KEY);
         CREATE TABLE knex_migrations (id integer PRIMARY KEY); CREATE TABLE crates (id integer PRIMARY KEY); COMMIT",
    );
    until_offered(&viewer, &["crates", "items"]);
    viewer.get(&api("items")).shows("apple").hides("LEAK");
    shop.owner.get(&api("tmp_copy")).expect(404);
    assert_eq!(offered(&shop.panel.team("other@example.test", "Other")), [""; 0]);
}

const BILLS: &str = "CREATE TABLE bills (id integer PRIMARY KEY, org integer, name text, remark text);
    INSERT INTO bills VALUES (1, 7, 'ours', 'LEAK'), (2, 8, 'LEAK', 'LEAK');";

/// A column that appears last shows that the panel has seen the rest.
fn migrate(shop: &Shop, sql: &str, marker: &str) {
    shop.data.execute(&format!("{sql}; ALTER TABLE items ADD {marker} text"));
    until(marker, || shop.owner.fields("items/1").get(marker).map(drop));
}

#[track_caller]
fn assert_nothing_leaks(caller: &Client) {
    let mut paths = vec!["/search?q=ours".to_owned(), "/data/bills".into(), api("bills"), api("bills/2")];
    paths.extend(offered(caller).iter().map(|name| api(name)));
    for path in paths {
        assert_ne!(caller.get(&path).hides("LEAK").status, 500, "{path}");
    }
}

#[test]
fn a_setting_whose_column_is_renamed_withdraws_its_table_until_it_fits_again() {
    let settings = "[data.tables.bills]\nteam_column = 'org'\nhidden = ['remark']";
    let shop = Shop::with_settings(&format!("{ITEMS}{BILLS}"), settings);
    let customer = shop.panel.team_with("seven@example.test", NewTeam::named("Seven").external_id("7"));
    for column in ["remark", "org"] {
        migrate(
            &shop,
            &format!("ALTER TABLE bills RENAME COLUMN {column} TO moved"),
            &format!("no_{column}"),
        );
        assert_nothing_leaks(&customer);
        assert_nothing_leaks(&shop.owner);
        shop.unchanged_by(|| drop(customer.delete(&api("bills/2")).expect(404)));
        assert_eq!(shop.owner.ids("items"), ["1", "2"]);

        migrate(
            &shop,
            &format!("ALTER TABLE bills RENAME COLUMN moved TO {column}"),
            &format!("has_{column}"),
        );
        assert_eq!(customer.ids("bills"), ["1"]);
    }
}

#[test]
fn a_renamed_table_does_not_come_back_without_its_settings() {
    let shop = Shop::with_settings(
        &format!("{ITEMS}{BILLS}"),
        "[data.tables.bills]\nteam_column = 'org'\nhidden = ['remark']",
    );
    let viewer = shop.owner.add("vera@example.test", "viewer");
    migrate(&shop, "ALTER TABLE bills RENAME TO invoices", "seen");
    assert_nothing_leaks(&viewer);
}

#[test]
fn a_plugins_table_that_no_longer_fits_is_not_offered_without_its_rules() {
    let bills = Table::new("bills").team_column("org").hidden(["remark"]);
    let bills = bills.before_write(|_| Err(Error::conflict("read_only")));
    let shop = Shop::set_up(&format!("{ITEMS}{BILLS}"), |setup| setup.plugin(bills));
    migrate(&shop, "ALTER TABLE bills RENAME COLUMN remark TO moved", "seen");
    assert_nothing_leaks(&shop.owner);
    shop.unchanged_by(|| drop(shop.owner.delete(&api("bills/1")).expect(404)));
}
