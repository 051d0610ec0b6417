//! Amounts as people write them.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, by_database, every, filtered, on_postgres, schema_of};

fn kinds() -> Vec<&'static str> {
    by_database(vec!["decimal(12, 2)", "real", "money"], vec!["numeric(12, 2)", "double precision", "money"])
}

fn shop() -> Shop {
    Shop::with(&schema_of(&kinds(), |n, kind| {
        format!("CREATE TABLE t{n} (id SERIAL PRIMARY KEY, title text, price {kind})")
    }))
}

/// A value that was stored as text comes out as it is, and so matches no number.
fn cents(shop: &Shop, n: usize) -> Vec<String> {
    let cents = by_database(
        "iif(typeof(price) = 'text', price, CAST(round(price * 100) AS integer))",
        "round(price::numeric * 100)",
    );
    shop.data.column(&format!("SELECT {cents} FROM t{n} ORDER BY id"))
}

#[test]
fn signs_commas_and_groups_are_read_in_forms_imports_and_filters() {
    let amounts = [
        ("7,25", "725"),
        ("£3.10", "310"),
        ("$2,048.75", "204875"),
        ("4.096,50 €", "409650"),
        ("8 192,05", "819205"),
        ("CHF 1'024.00", "102400"),
        ("-$6.40", "-640"),
        ("12.80", "1280"),
    ];
    let shop = shop();
    let browser = shop.owner.browser();
    every(&kinds(), |n, _| {
        let table = format!("t{n}");
        for (typed, _) in amounts {
            browser.fill_in(&format!("{table}/new"), &[("price", typed)]).expect(303);
            shop.owner.import(&format!("{table}/import"), format!("title;price\na;{typed}\n")).expect(200);
        }
        assert_eq!(cents(&shop, n), amounts.map(|(_, cents)| [cents; 2]).concat());
        for (typed, _) in amounts {
            assert_eq!(shop.owner.ids(&filtered(&table, "price", "eq", typed)).len(), 2, "{typed}");
        }
        assert_eq!(shop.owner.ids(&filtered(&table, "price", "gt", "5.000,00 €")), ["9", "10"]);
    });
}

#[test]
fn what_could_mean_two_amounts_or_none_is_refused() {
    let shop = shop();
    let browser = shop.owner.browser();
    every(&kinds(), |n, _| {
        for typed in ["1,234", "1,2,3", "$", "5 apples", "$5 €"] {
            browser.fill_in(&format!("t{n}/new"), &[("price", typed)]).expect(422);
        }
        assert_eq!(cents(&shop, n), super::NONE);
    });
}

#[test]
fn a_whole_number_takes_groups_but_no_fraction_and_text_is_left_as_typed() {
    let shop = Shop::with("CREATE TABLE lots (id SERIAL PRIMARY KEY, title text, units integer)");
    let browser = shop.owner.browser();
    for typed in ["1,200,000", "1 200 000", "$1200000"] {
        browser.fill_in("lots/new", &[("title", "$7,25"), ("units", typed)]).expect(303);
    }
    browser.fill_in("lots/new", &[("units", "7,25")]).expect(422);
    assert_eq!(shop.data.column("SELECT title || '/' || units FROM lots"), ["$7,25/1200000"; 3]);
}

#[test]
fn a_money_column_sorts_and_takes_back_what_it_shows() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE t0 (id serial PRIMARY KEY, title text, price money); INSERT INTO t0 (price) VALUES (1500.25), (-3), (90)",
    );
    assert_eq!(shop.owner.ids("t0?sort=price&limit=1"), ["2", "3", "1"]);
    let file = shop.owner.get(&api("t0/export.csv")).text;
    assert_eq!(shop.owner.import("t0/import", file).expect(200).json()["unchanged"], 3);
    shop.owner.browser().fill_in("t0/1/edit", &[("title", "a")]).expect(303);
    for price in [shop.owner.fields("t0/1")["price"].take(), json!(0.5), json!("7,25")] {
        shop.owner.insert("t0", json!({ "price": price })).expect(201);
    }
    shop.owner.insert("t0", json!({ "price": "0.12345" })).expect_field("price");
    assert_eq!(cents(&shop, 0), ["150025", "-300", "9000", "150025", "50", "725"]);
}
