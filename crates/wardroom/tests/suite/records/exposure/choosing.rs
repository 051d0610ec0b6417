//! `include`, `exclude`, `schemas` and `read_only`.

use wardroom::{Action, Table};

use super::*;

const SCHEMA: &str = r#"
    CREATE TABLE clients (id integer PRIMARY KEY, name text);
    CREATE TABLE orders (id integer PRIMARY KEY, note text, client_id integer REFERENCES clients (id));
    CREATE TABLE order_drafts (id integer PRIMARY KEY, note text, order_id integer REFERENCES orders (id));
    CREATE TABLE "PayRoll" (id integer PRIMARY KEY);
    CREATE VIEW order_notes AS SELECT note FROM orders;
    INSERT INTO clients VALUES (1, 'Quiet Ltd'); INSERT INTO orders VALUES (1, 'Rush', 1);
    INSERT INTO order_drafts VALUES (1, 'Quiet draft', 1);"#;

#[test]
fn include_and_exclude_take_names_and_patterns_and_exclude_wins() {
    let mut shop = Shop::with(SCHEMA);
    for (settings, expected) in [
        ("include = ['order*']", &["order_drafts", "order_notes", "orders"][..]),
        ("exclude = ['*_*', 'payroll']", &["clients", "orders"]),
        ("include = ['order*', 'PayRoll']\nexclude = ['*drafts', 'order_notes']", &["orders", "pay_roll"]),
        ("include = ['clients', 'later_*']\nexclude = ['clients']", &[]),
        ("exclude = ['*']\n[data.tables.orders]\nlabel = 'Sales'", &[]),
    ] {
        shop = restarted(shop, settings);
        assert_eq!(offered(&shop.owner), expected, "{settings}");
    }
}

#[test]
fn an_empty_include_offers_only_what_code_registers() {
    let shop = Shop::set_up(SCHEMA, |setup| {
        setup.settings("include = []").plugin(Table::new("orders").owned_by_first_team())
    });
    assert_eq!(offered(&shop.owner), ["orders"]);
}

#[test]
fn a_table_left_out_is_not_reached_through_its_neighbours() {
    let shop = Shop::with_settings(SCHEMA, "exclude = ['clients', '*_drafts']");
    shop.unchanged_by(|| {
        for table in ["clients", "order_drafts"] {
            for path in ["", "/1", "/export.csv"] {
                shop.owner.get(&api(&format!("{table}{path}"))).expect(404);
            }
            shop.owner.insert(table, json!({ "id": 2 })).expect(404);
            shop.owner.import(&format!("{table}/import"), "id\n2").expect(404);
            shop.owner.delete(&api(&format!("{table}/1"))).expect(404);
        }
        shop.owner.post("/api/v1/roles", json!({ "name": "X", "permissions": ["clients:list"] })).expect(422);
    });
    for page in ["", "/1", "/1/edit", "/new", "/1/delete", "/export.csv"] {
        shop.owner.get(&format!("/data/orders{page}")).expect(200).hides("Quiet").hides("/data/clients");
    }
    shop.owner.get("/search?q=quiet").shows("Nothing matches");
    shop.owner.set("orders/1", json!({ "client_id": null })).expect(200);
    assert!([409, 422].contains(&shop.owner.set("orders/1", json!({ "client_id": 9 })).status));
}

#[test]
fn a_slip_in_a_choice_stops_start_up() {
    for (settings, says) in [
        ("exclude = ['client']", &["data.exclude", "Did you mean `clients`?"]),
        ("include = ['orders', 'clints']", &["data.include", "Did you mean `clients`?"]),
        ("schemas = ['nowhere_at_all']", &["data.schemas", "schema"]),
        ("read_only = 'perhaps'", &["read_only", "perhaps"]),
        ("exlude = ['clients']", &["data.exlude", "exclude"]),
    ] {
        let (_data, setup) = prepare(SCHEMA);
        let error = setup.settings(settings).try_start().err().map(|it| it.to_string()).unwrap_or_default();
        assert!(says.iter().all(|words| error.contains(words)), "{says:?} in {error:?}");
    }
}

#[test]
fn read_only_stops_every_write_to_the_application_and_none_to_the_panel() {
    let shop = Shop::set_up(SCHEMA, |setup| {
        setup
            .settings("read_only = true")
            .plugin(Table::new("clients").owned_by_first_team())
            .plugin(Action::new("orders:clear").run(|order| order.set("note", "")))
    });
    let (owner, browser) = (&shop.owner, shop.owner.browser());
    shop.unchanged_by(|| {
        for table in ["orders", "clients"] {
            owner.insert(table, json!({ "id": 2 })).expect_error(409, "read_only").shows("only to read");
            owner.import(&format!("{table}/import"), "id\n2").expect(409);
            browser.submit(&format!("/data/{table}/new"), &[("id", "2")]).expect(409);
        }
        owner.set("orders/1", json!({ "note": "Slow" })).expect_error(409, "read_only");
        owner.delete(&api("order_drafts/1")).expect_error(409, "read_only");
        owner.post(&api("order_drafts/bulk/delete"), json!({ "ids": ["1"] })).expect(409);
        owner.post(&api("orders/1/actions/clear"), json!({})).expect(409);
    });
    browser.get("/data/orders").shows("Rush").hides("/orders/new").hides("/orders/import");
    browser.get("/data/orders/1").hides("/1/edit").hides("/1/delete").hides("/actions/clear");
    owner.get(&api("orders/export.csv")).shows("Rush");
    shop.project("Still possible");
}

#[test]
fn schemas_replaces_the_search_path_and_keeps_namesakes_apart() {
    if !on_postgres() {
        return;
    }
    let other = TestDatabase::new();
    other.execute(
        "CREATE TABLE orders (id integer PRIMARY KEY, note text); INSERT INTO orders VALUES (1, 'Far');
         CREATE TABLE depots (id serial PRIMARY KEY, order_id integer REFERENCES orders);",
    );
    let shop = Shop::with("CREATE TABLE orders (id integer PRIMARY KEY, note text)");
    let [near, far] = [&shop.data, &other].map(|it| it.value("SELECT current_schema()"));
    assert_eq!(offered(&shop.owner), ["orders"]);

    let shop = restarted(shop, &format!("schemas = ['{near}', '{far}']"));
    let far_orders = offered(&shop.owner).into_iter().find(|it| it.ends_with("_orders")).unwrap();
    assert_eq!(offered(&shop.owner), ["depots", "orders", &far_orders]);
    shop.owner.set(&format!("{far_orders}/1"), json!({ "note": "Farther" })).expect(200);
    assert_eq!(other.value("SELECT note FROM orders"), "Farther");
    assert!(shop.owner.ids("orders").is_empty());
    shop.owner.create("depots", json!({ "order_id": 1 }));
    shop.owner.get("/data/depots/1").shows(&format!("/data/{far_orders}/1"));

    let shop = restarted(shop, &format!("schemas = ['{far}']\nexclude = ['{far}.depots']"));
    assert_eq!(offered(&shop.owner), [far_orders]);
}

#[test]
fn prismas_url_chooses_the_schema() {
    if !on_postgres() {
        return;
    }
    let data = TestDatabase::new();
    data.execute(r#"CREATE TABLE "Post" (id serial PRIMARY KEY, title text)"#);
    let server = data.url().split("options=").next().unwrap();
    let schema = data.value("SELECT current_schema()");
    for more in ["", "&connection_limit=5&pool_timeout=10", "&pgbouncer=true&connect_timeout=10"] {
        let panel = TestPanel::setup().settings(&format!("[data]\nurl = '{server}schema={schema}{more}'"));
        let panel = panel.start();
        panel.team("owner@example.test", "Acme").create("post", json!({ "title": "Hello" }));
    }
    assert_eq!(data.value(r#"SELECT count(*) FROM "Post""#), "3");
}
