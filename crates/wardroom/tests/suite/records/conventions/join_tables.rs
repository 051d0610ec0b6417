//! Tables with no key that only link two others.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, every};

const SCHEMA: &str = r#"
    CREATE TABLE cooks (id integer PRIMARY KEY, name text); INSERT INTO cooks VALUES (1, 'Ida'), (2, 'Jon');
    CREATE TABLE dishes (id integer PRIMARY KEY, name text); INSERT INTO dishes VALUES (1, 'Soup'), (2, 'Stew');
    CREATE TABLE cooks_dishes (cook_id integer NOT NULL, dish_id integer NOT NULL);
    CREATE TABLE cook_dish (cook_id integer, dish_id integer, created_at timestamp NOT NULL, updated_at timestamp NOT NULL);
    CREATE TABLE likes ("A" integer NOT NULL REFERENCES cooks (id), "B" integer NOT NULL REFERENCES dishes (id));
    CREATE TABLE servings (cook_id integer, dish_id integer, plates integer);"#;

#[test]
fn links_are_added_listed_and_removed_one_by_one() {
    let shop = Shop::with(SCHEMA);
    let browser = shop.owner.browser();
    let tables =
        [("cooks_dishes", "cook_id", "dish_id"), ("cook_dish", "cook_id", "dish_id"), ("likes", "A", "B")];
    every(&tables, |_, &(table, cook, dish)| {
        let id = shop.owner.create(table, json!({ cook: 1, dish: 1 }));
        browser.get(&format!("/data/{table}/new")).shows("Stew");
        browser.follow(browser.fill_in(&format!("{table}/new"), &[(cook, "1"), (dish, "2")])).shows("Stew");
        shop.owner.import(&format!("{table}/import"), format!("{cook},{dish}\n1,2\n2,1\n")).expect(200);
        shop.owner.insert(table, json!({ cook: 1, dish: 1 })).expect(409);
        shop.owner.insert(table, json!({ cook: 1, dish: 9 })).expect_field(dish);
        shop.owner.insert(table, json!({ cook: 2 })).expect_field(dish);
        assert_eq!(shop.owner.ids(&format!("{table}?limit=1")).len(), 3);
        shop.owner.delete(&api(&format!("{table}/{id}"))).expect(204);
        assert_eq!(
            shop.data.column(&format!(r#"SELECT "{cook}" || '-' || "{dish}" FROM {table} ORDER BY 1"#)),
            ["1-2", "2-1"]
        );
    });
    shop.owner.insert("servings", json!({ "cook_id": 1, "dish_id": 1 })).expect_error(409, "read_only");
}

#[test]
fn a_link_that_the_application_stored_twice_can_be_removed() {
    let shop = Shop::with(&format!("{SCHEMA} INSERT INTO cooks_dishes VALUES (1, 1), (1, 1), (1, 2)"));
    assert_eq!(shop.owner.ids("cooks_dishes?limit=1").len(), 3);
    while let Some(id) = shop.owner.ids("cooks_dishes?filter[dish_id]=1").pop() {
        shop.owner.delete(&api(&format!("cooks_dishes/{id}"))).expect(204);
    }
    assert_eq!(shop.data.column("SELECT dish_id FROM cooks_dishes"), ["2"]);
}
