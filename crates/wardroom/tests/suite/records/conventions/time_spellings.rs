//! SQLite has no type for times, and compares whatever is stored.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, create_each_way, every, filtered, on_postgres, schema_of};

/// A column's type, and as SQL: 06:00 and 18:00 UTC on 10 June 2023, and the noon between them.
const SPELLINGS: [(&str, [&str; 3]); 15] = [
    ("datetime", ["'2023-06-10 06:00:00'", "'2023-06-10 18:00:00'", "'2023-06-10 12:00:00'"]),
    ("datetime", ["'2023-06-10T06:00:00'", "'2023-06-10T18:00:00'", "'2023-06-10T12:00:00'"]),
    ("datetime", ["'2023-06-10T06:00:00Z'", "'2023-06-10T18:00:00Z'", "'2023-06-10T12:00:00Z'"]),
    ("datetime", ["'2023-06-10T06:00:00.000Z'", "'2023-06-10T18:00:00.000Z'", "'2023-06-10T12:00:00.000Z'"]),
    (
        "datetime",
        ["'2023-06-10 06:00:00.000000'", "'2023-06-10 18:00:00.000000'", "'2023-06-10 12:00:00.000000'"],
    ),
    (
        "datetime",
        [
            "'2023-06-10 06:00:00.000 +00:00'",
            "'2023-06-10 18:00:00.000 +00:00'",
            "'2023-06-10 12:00:00.000 +00:00'",
        ],
    ),
    (
        "timestamp",
        ["'2023-06-10 06:00:00+00:00'", "'2023-06-10 18:00:00+00:00'", "'2023-06-10 12:00:00+00:00'"],
    ),
    (
        "datetime",
        [
            "'2023-06-10T06:00:00.000+00:00'",
            "'2023-06-10T18:00:00.000+00:00'",
            "'2023-06-10T12:00:00.000+00:00'",
        ],
    ),
    (
        "datetime",
        [
            "'2023-06-10 06:00:00 +0000 UTC'",
            "'2023-06-10 18:00:00 +0000 UTC'",
            "'2023-06-10 12:00:00 +0000 UTC'",
        ],
    ),
    ("text", ["'2023-06-10T06:00:00.000Z'", "'2023-06-10T18:00:00.000Z'", "'2023-06-10T12:00:00.000Z'"]),
    ("datetime", ["1686376800", "1686420000", "1686398400"]),
    ("datetime", ["1686376800000", "1686420000000", "1686398400000"]),
    ("integer", ["1686376800", "1686420000", "1686398400"]),
    ("integer", ["1686376800000", "1686420000000", "1686398400000"]),
    ("bigint", ["1686376800000000", "1686420000000000", "1686398400000000"]),
];

fn shop() -> Shop {
    Shop::with(&schema_of(&SPELLINGS, |n, (kind, [morning, evening, _])| {
        format!(
            "CREATE TABLE t{n} (id integer PRIMARY KEY, title text, starts_at {kind});
             INSERT INTO t{n} VALUES (1, 'a', {morning}), (2, 'b', {evening})"
        )
    }))
}

#[test]
fn forms_json_and_imports_write_the_columns_spelling() {
    if on_postgres() {
        return;
    }
    let shop = shop();
    let browser = shop.owner.browser();
    every(&SPELLINGS, |n, (_, [.., noon])| {
        let table = format!("t{n}");
        create_each_way(&shop, &browser, &table, &[("starts_at", "2023-06-10T12:00")]);
        for given in ["2023-06-10 12:00:00", "2023-06-10T12:00:00.000Z"] {
            shop.owner.insert(&table, json!({ "starts_at": given })).expect(201);
        }
        browser.fill_in(&format!("{table}/1/edit"), &[("starts_at", "2023-06-10T12:00")]).expect(303);
        shop.owner.set(&format!("{table}/2"), json!({ "starts_at": "2023-06-10T12:00:00" })).expect(200);
        assert_eq!(shop.data.column(&format!("SELECT quote(starts_at) FROM {table}")), [*noon; 7]);
        shop.owner.insert(&table, json!({ "starts_at": "teatime" })).expect_field("starts_at");
    });
}

#[test]
fn filters_sorts_and_pages_go_by_the_time() {
    if on_postgres() {
        return;
    }
    let shop = shop();
    every(&SPELLINGS, |n, _| {
        let table = format!("t{n}");
        for _ in 0..2 {
            shop.owner.insert(&table, json!({ "starts_at": "2023-06-10T12:00:00" })).expect(201);
        }
        assert_eq!(shop.owner.ids(&format!("{table}?sort=starts_at&limit=1")), ["1", "3", "4", "2"]);
        assert_eq!(shop.owner.ids(&format!("{table}?sort=-starts_at&limit=1")), ["2", "4", "3", "1"]);
        for (comparison, value, ids) in [
            ("eq", "2023-06-10T06:00:00", "1"),
            ("eq", "2023-06-10 18:00", "2"),
            ("ne", "2023-06-10T12:00:00", "1 2"),
            ("lt", "2023-06-10T12:00:00", "1"),
            ("lte", "2023-06-10T06:00:00", "1"),
            ("gt", "2023-06-10 12:00:00", "2"),
            ("gte", "2023-06-10T18:00:00Z", "2"),
            ("eq", "2023-06-10", "1 2 3 4"),
            ("lte", "2023-06-10", "1 2 3 4"),
            ("gt", "2023-06-10", ""),
        ] {
            let found = shop.owner.ids(&filtered(&table, "starts_at", comparison, value));
            assert_eq!(found.join(" "), ids, "{comparison} {value}");
        }
    });
}

#[test]
fn a_time_is_shown_as_one_and_what_is_shown_is_accepted() {
    if on_postgres() {
        return;
    }
    let shop = shop();
    let browser = shop.owner.browser();
    every(&SPELLINGS, |n, (_, [morning, evening, _])| {
        let table = format!("t{n}");
        browser.get(&format!("/data/{table}/1")).shows("2023").hides("1686376800");
        let shown = shop.owner.fields(&format!("{table}/1"))["starts_at"].take();
        assert!(shown.as_str().is_some_and(|time| time.starts_with("2023-06-10")), "{shown}");
        shop.owner.insert(&table, json!({ "starts_at": shown })).expect(201);

        let form = super::controls(&browser.get(&format!("/data/{table}/2/edit")));
        let shown = &form.iter().find(|(name, _)| name == "starts_at").unwrap().1;
        browser.fill_in(&format!("{table}/new"), &[("starts_at", shown)]).expect(303);
        browser.fill_in(&format!("{table}/2/edit"), &[("title", "renamed")]).expect(303);

        let file = shop.owner.get(&api(&format!("{table}/export.csv"))).text;
        assert_eq!(shop.owner.import(&format!("{table}/import"), file).expect(200).json()["unchanged"], 4);
        let stored = shop.data.column(&format!("SELECT quote(starts_at) FROM {table}"));
        assert_eq!(stored, [*morning, evening, morning, evening]);
    });
}

#[test]
fn neighbouring_columns_keep_their_own_spellings_and_offsets() {
    if on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE trips (id integer PRIMARY KEY, left_at datetime, seen_at datetime, paid_at datetime);
         INSERT INTO trips VALUES (1, '2023-01-05T08:00:00.250Z', '2023-01-05 08:00:00+02:00', 1672905600250)",
    );
    let time = "2023-06-10T07:00:00.5-05:00";
    shop.owner
        .insert("trips", json!({ "left_at": time, "paid_at": time, "seen_at": "2023-06-10T12:00:00Z" }))
        .expect(201);
    assert_eq!(
        shop.data.value("SELECT left_at || '/' || seen_at || '/' || paid_at FROM trips WHERE id = 2"),
        "2023-06-10T12:00:00.500Z/2023-06-10 14:00:00+02:00/1686398400500"
    );
}

#[test]
fn a_value_that_is_no_time_survives_a_save_of_its_form() {
    if on_postgres() {
        return;
    }
    let values = ["0000-00-00 00:00:00", "2015-06-30 23:59:60", "2023-02-30 10:00:00", "soon", ""];
    let rows = schema_of(&values, |n, value| format!("INSERT INTO visits VALUES ({n}, 'a', '{value}')"));
    let shop = Shop::with(&format!(
        "CREATE TABLE visits (id integer PRIMARY KEY, title text, seen_at datetime); {rows}"
    ));
    let browser = shop.owner.browser();
    every(&values, |n, value| {
        if !value.is_empty() {
            browser.get(&format!("/data/visits/{n}/edit")).hides("datetime-local");
        }
        browser.fill_in(&format!("visits/{n}/edit"), &[("title", "b")]).expect(303);
        assert_eq!(
            shop.data.value(&format!("SELECT title || seen_at FROM visits WHERE id = {n}")),
            format!("b{value}")
        );
    });
}

#[test]
fn a_number_that_is_only_named_like_a_time_stays_a_number() {
    let shop = Shop::with(
        "CREATE TABLE laps (id SERIAL PRIMARY KEY, lap_time integer, depends_on integer, bytes_sent bigint);
         INSERT INTO laps (lap_time, depends_on, bytes_sent) VALUES (93500, 7, 1686376800)",
    );
    assert_eq!(
        shop.owner.fields("laps/1"),
        json!({ "id": 1, "lap_time": 93500, "depends_on": 7, "bytes_sent": 1_686_376_800 })
    );
}
