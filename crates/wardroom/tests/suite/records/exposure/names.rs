//! A resource's name, and so its grants and its history, stay with its table.

use super::*;

fn table(name: &str, note: &str) -> String {
    format!(
        "CREATE TABLE \"{name}\" (id integer PRIMARY KEY, note text); INSERT INTO \"{name}\" VALUES (1, '{note}');"
    )
}

/// Each resource, its first table, and a later table that would be given the same name.
const RIVALS: [(&str, &str, &str); 3] = [
    ("data_roles", "roles", "data_roles"),
    ("line_item", "line_item", "LineItem"),
    ("price_list", "price_list", "Price List"),
];

fn shop_with_a_clerk() -> (Shop, Client) {
    let shop = Shop::with(&RIVALS.map(|(_, first, _)| table(first, "new")).concat());
    for (resource, ..) in RIVALS {
        shop.owner.set(&format!("{resource}/1"), json!({ "note": "first" })).expect(200);
    }
    let clerk = shop.holder("clerk", &["data_roles:list", "line_item:list", "price_list:list"]);
    (shop, clerk)
}

#[track_caller]
fn assert_newcomers_inherit_nothing(shop: &Shop, clerk: &Client) {
    let mut newcomers = offered(&shop.owner);
    newcomers.retain(|name| shop.owner.fields(&format!("{name}/1"))["note"] == "later");
    assert_eq!(newcomers.len(), RIVALS.len());
    for name in newcomers {
        clerk.at(shop.panel.url()).get(&api(&name)).expect(403);
        shop.owner.get(&format!("/data/{name}/1/history")).expect(200).hides("first</ins>");
    }
}

#[test]
fn a_newcomer_takes_no_name_from_a_table_that_is_there() {
    let (shop, clerk) = shop_with_a_clerk();
    shop.data.execute(&RIVALS.map(|(.., later)| table(later, "later")).concat());
    let shop = restarted(shop, "");
    assert_newcomers_inherit_nothing(&shop, &clerk);
    for (resource, ..) in RIVALS {
        clerk.at(shop.panel.url()).get(&api(resource)).shows("first");
        shop.owner.get(&format!("/data/{resource}/1/history")).shows("first</ins>");
    }
}

#[test]
fn nor_from_one_that_was_dropped_which_has_its_grants_again_when_it_returns() {
    let (shop, clerk) = shop_with_a_clerk();
    shop.data.execute(&RIVALS.map(|(_, first, _)| format!("DROP TABLE {first};")).concat());
    let shop = restarted(shop, "");
    shop.data.execute(&RIVALS.map(|(.., later)| table(later, "later")).concat());
    let shop = restarted(shop, "");
    assert_newcomers_inherit_nothing(&shop, &clerk);
    assert_eq!(offered(&clerk.at(shop.panel.url())), [""; 0]);

    shop.data.execute(&table("line_item", "again"));
    let shop = restarted(shop, "");
    clerk.at(shop.panel.url()).get(&api("line_item")).shows("again");
}

#[test]
fn nor_from_one_that_is_excluded() {
    let (shop, clerk) = shop_with_a_clerk();
    shop.data.execute(&RIVALS.map(|(.., later)| table(later, "later")).concat());
    let shop = restarted(shop, "exclude = ['roles', 'line_item', 'price_list']");
    assert_newcomers_inherit_nothing(&shop, &clerk);
}
