//! `NOT NULL` does not mean "not empty", and Django stores every optional text so.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, create_each_way};

const GUESTS: &str = "
    CREATE TABLE guests (id SERIAL PRIMARY KEY, name varchar(40) NOT NULL, floor varchar(9) NOT NULL, notes text NOT NULL,
        motto text, nights integer NOT NULL);
    INSERT INTO guests (name, floor, notes, motto, nights) VALUES ('Ida', '2', 'x', 'y', 1), ('Jon', '3', 'x', 'y', 1),
        ('Kay', '4', 'x', 'y', 1);";

#[test]
fn it_may_be_left_empty_or_emptied_by_every_route() {
    let shop = Shop::with(GUESTS);
    let browser = shop.owner.browser();
    create_each_way(
        &shop,
        &browser,
        "guests",
        &[("name", "Lee"), ("floor", ""), ("notes", ""), ("nights", "2")],
    );
    browser.fill_in("guests/1/edit", &[("floor", ""), ("notes", ""), ("motto", "")]).expect(303);
    shop.owner.set("guests/2", json!({ "floor": "", "notes": "", "motto": null })).expect(200);
    shop.owner.import("guests/import", "id,floor,notes,motto\n3,,,\n").expect(200);
    assert_eq!(shop.data.column("SELECT floor || notes || coalesce(motto, 'null') FROM guests"), ["null"; 6]);
    browser.fill_in("guests/1/edit", &[("nights", "5")]).expect(303);
}

#[test]
fn a_name_a_number_and_null_itself_are_still_refused() {
    let shop = Shop::with(GUESTS);
    let browser = shop.owner.browser();
    shop.unchanged_by(|| {
        browser.fill_in("guests/new", &[("nights", "1")]).expect(422).shows("Enter a value");
        browser.fill_in("guests/1/edit", &[("nights", "")]).expect(422).shows("Enter a value");
        shop.owner.set("guests/1", json!({ "notes": null })).expect_field("notes");
    });
}

#[test]
fn a_form_that_needs_a_column_it_cannot_show_is_not_offered() {
    let shop = Shop::with_settings(
        "CREATE TABLE logins (id SERIAL PRIMARY KEY, email text, password_digest text NOT NULL);
         CREATE TABLE boxes (id SERIAL PRIMARY KEY, title text, weight integer NOT NULL);
         CREATE TABLE bins (id SERIAL PRIMARY KEY, title text, weight integer NOT NULL);
         CREATE TABLE bags (id SERIAL PRIMARY KEY, title text, weight integer NOT NULL DEFAULT 1, created_at timestamp NOT NULL)",
        "tables.boxes.hidden = ['weight']\ntables.bins.read_only = ['weight']\ntables.bags.hidden = ['weight', 'created_at']",
    );
    let browser = shop.owner.browser();
    shop.unchanged_by(|| {
        for table in ["logins", "boxes", "bins"] {
            browser.get(&format!("/data/{table}")).expect(200).hides(&format!("/data/{table}/new"));
            shop.owner.insert(table, json!({})).expect(422);
        }
    });
    browser.get("/data/bags").shows("/data/bags/new");
    browser.fill_in("bags/new", &[("title", "a")]).expect(303);
}
