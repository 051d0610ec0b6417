//! What people type to find a record.

use super::{Data, NONE, Shop, encoded, every};

#[test]
fn a_record_is_found_by_its_id_or_number_but_not_by_a_quantity() {
    let shop = Shop::with_settings(
        r#"CREATE TABLE bills (id integer PRIMARY KEY, payer text, number integer, "InvoiceNo" bigint, ticket integer UNIQUE,
            quantity integer, account_number integer);
           INSERT INTO bills VALUES (815, 'Ida', 20240001, 9007199254740993, 606, 33, 777), (8150, 'Jon', 2, 3, 4, 815, 5),
            (9, 'Flat 815', 6, 7, 8, 1, 10);
           CREATE TABLE seats (hall integer, place integer, PRIMARY KEY (hall, place)); INSERT INTO seats VALUES (3, 14), (3, 15)"#,
        "tables.bills.hidden = ['account_number']",
    );
    let searches = [
        ("815", "9 815"),
        ("#8150", "8150"),
        ("20240001", "815"),
        ("9007199254740993", "815"),
        ("606", "815"),
        ("ida 815", "815"),
        ("jon 815", ""),
        ("33", ""),
        ("777", ""),
        ("99999999999999999999999", ""),
        ("-", ""),
    ];
    every(&searches, |_, (words, ids)| {
        assert_eq!(shop.owner.ids(&format!("bills?q={}", encoded(words))).join(" "), *ids)
    });
    assert_eq!(shop.owner.ids("seats?q=3+15"), ["3.15"]);
    assert_eq!(shop.owner.ids("seats?q=word"), NONE);
    let browser = shop.owner.browser();
    browser.get("/data/bills?q=20240001").shows("Ida").hides("Jon");
    browser.get("/search?q=20240001").shows("/data/bills/815");
}

#[test]
fn every_text_column_of_a_wide_table_is_searched() {
    let columns: String = (1..=300).map(|n| format!(", c{n} text")).collect();
    let places = [1, 100, 101, 200, 201, 299];
    let rows = places.map(|n| format!("INSERT INTO surveys (id, c{n}) VALUES ({n}, 'Müsli{n}x');")).concat();
    let shop = Shop::with_settings(
        &format!(
            "CREATE TABLE surveys (id integer PRIMARY KEY{columns}); {rows}
             INSERT INTO surveys (id, c2, c3, c150, c300) VALUES (500, 'sun', 'flower', 'private', 'last')"
        ),
        "tables.surveys.hidden = ['c150']",
    );
    let found = |words: &str| shop.owner.ids(&format!("surveys?q={}", encoded(words)));
    for n in places {
        assert_eq!(found(&format!("MÜSLI{n}X")), [n.to_string()]);
    }
    assert_eq!(found("last sun flower la su fl as un ow st er 500"), ["500"]);
    assert_eq!(found("sunflower"), NONE);
    assert_eq!(found("private"), NONE);
}
