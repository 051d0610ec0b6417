//! SQLite has no type for booleans either.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, create_each_way, encoded, every, filtered, on_postgres, schema_of};

const SPELLINGS: [(&str, &str); 6] = [
    ("1", "0"),
    ("'t'", "'f'"),
    ("'true'", "'false'"),
    ("'True'", "'False'"),
    ("'Y'", "'N'"),
    ("'T'", "'F'"),
];

fn shop() -> Shop {
    Shop::with(&schema_of(&SPELLINGS, |n, (yes, no)| {
        format!(
            "CREATE TABLE t{n} (id integer PRIMARY KEY, title text, paid boolean);
             INSERT INTO t{n} VALUES (1, 'a', {yes}), (2, 'b', {no}), (3, 'c', {yes}), (4, 'd', NULL), (5, 'e', {no})"
        )
    }))
}

#[test]
fn each_spelling_is_read_filtered_sorted_and_paged() {
    if on_postgres() {
        return;
    }
    let shop = shop();
    every(&SPELLINGS, |n, _| {
        let table = format!("t{n}");
        let paid: Vec<_> =
            shop.owner.all(&api(&table)).iter().map(|it| it["fields"]["paid"].as_bool()).collect();
        assert_eq!(paid, [Some(true), Some(false), Some(true), None, Some(false)]);
        for (comparison, value, ids) in [
            ("eq", "true", "1 3"),
            ("eq", "t", "1 3"),
            ("eq", "0", "2 5"),
            ("ne", "true", "2 4 5"),
            ("null", "true", "4"),
        ] {
            assert_eq!(
                shop.owner.ids(&filtered(&table, "paid", comparison, value)).join(" "),
                ids,
                "{comparison} {value}"
            );
        }
        assert_eq!(shop.owner.ids(&format!("{table}?sort=paid&limit=1")), ["4", "2", "5", "1", "3"]);
        assert_eq!(shop.owner.ids(&format!("{table}?sort=-paid&limit=2")), ["3", "1", "5", "2", "4"]);
    });
}

#[test]
fn each_spelling_is_written() {
    if on_postgres() {
        return;
    }
    let shop = shop();
    let browser = shop.owner.browser();
    every(&SPELLINGS, |n, (yes, no)| {
        let table = format!("t{n}");
        let file = shop.owner.get(&api(&format!("{table}/export.csv"))).text;
        assert_eq!(shop.owner.import(&format!("{table}/import"), file).expect(200).json()["unchanged"], 5);
        browser.fill_in(&format!("{table}/1/edit"), &[("title", "renamed")]).expect(303);
        browser.fill_in(&format!("{table}/2/edit"), &[("paid", "true")]).expect(303);
        shop.owner.set(&format!("{table}/3"), json!({ "paid": false })).expect(200);
        shop.owner.import(&format!("{table}/import"), "id,paid\n4,no\n5,yes\n").expect(200);
        create_each_way(&shop, &browser, &table, &[("paid", "false")]);
        assert_eq!(
            shop.data.column(&format!("SELECT quote(paid) FROM {table}")),
            [*yes, yes, no, no, yes, no, no, no]
        );
    });
}

#[test]
fn a_column_with_both_spellings_is_filtered_and_paged_whole() {
    if on_postgres() {
        return;
    }
    // Rails changed from letters to digits, and left the old rows to a migration that few ran.
    let shop = Shop::with(
        "CREATE TABLE bills (id integer PRIMARY KEY, paid boolean); INSERT INTO bills (paid) VALUES ('t'), ('f'), (1), (0), (1)",
    );
    assert_eq!(shop.owner.ids("bills?filter[paid]=true"), ["1", "3", "5"]);
    assert_eq!(shop.owner.ids("bills?filter[paid]=false"), ["2", "4"]);

    // Page by page with a bound, since a cursor in the wrong spelling can go round for ever.
    let (mut seen, mut after) = (Vec::new(), String::new());
    for _ in 0..10 {
        let page = shop.owner.get(&api(&format!("bills?sort=paid&limit=1{after}"))).expect(200).json();
        seen.extend(page["items"][0]["id"].as_str().map(str::to_owned));
        let Some(next) = page["next"].as_str() else { break };
        after = format!("&after={}", encoded(next));
    }
    seen.sort();
    assert_eq!(seen, ["1", "2", "3", "4", "5"]);
}
