//! A day in a filter is that whole day.

use super::{Data, Shop, api, by_database, every, filtered, schema_of};

#[test]
fn each_comparison_takes_the_day_from_its_first_moment_to_its_last() {
    let times = [
        "2024-02-28 23:59:59.999",
        "2024-02-29 00:00:00.000",
        "2024-02-29 23:59:59.999",
        "2024-03-01 00:00:00.000",
    ];
    let columns = by_database(
        vec![
            ("datetime", "'@'"),
            ("datetime", "replace('@', ' ', 'T') || 'Z'"),
            ("datetime", "'@ +00:00'"),
            ("datetime", "substr('@', 1, 19)"),
            ("integer", "strftime('%s', substr('@', 1, 19))"),
            ("datetime", "strftime('%s', substr('@', 1, 19)) || substr('@', 21)"),
            ("date", "substr('@', 1, 10)"),
        ],
        vec![
            ("timestamp", "'@'"),
            ("timestamptz", "'@Z'"),
            ("date", "'@'"),
            ("bigint", "extract(epoch FROM timestamp '@') * 1000"),
        ],
    );
    let shop = Shop::with(&schema_of(&columns, |n, (kind, spelling)| {
        let rows = times.map(|time| format!("({})", spelling.replace('@', time))).join(", ");
        format!(
            "CREATE TABLE t{n} (id SERIAL PRIMARY KEY, sold_at {kind}); INSERT INTO t{n} (sold_at) VALUES {rows}, (NULL)"
        )
    }));
    let browser = shop.owner.browser();
    every(&columns, |n, _| {
        let on = |comparison| filtered(&format!("t{n}"), "sold_at", comparison, "2024-02-29");
        for (comparison, ids) in
            [("eq", "2 3"), ("ne", "1 4 5"), ("lt", "1"), ("lte", "1 2 3"), ("gt", "4"), ("gte", "2 3 4")]
        {
            assert_eq!(shop.owner.ids(&on(comparison)).join(" "), ids, "{comparison}");
        }
        let range = "filter[sold_at][gte]=2024-02-28&filter[sold_at][lte]=2024-02-29";
        browser.get(&format!("/data/t{n}?{range}")).shows("3 records");
        assert_eq!(shop.owner.get(&api(&format!("t{n}/export.csv?{range}"))).text.lines().count(), 4);
    });
}

#[test]
fn midnight_is_a_moment_and_the_ends_of_the_calendar_are_days() {
    let shop = Shop::with(
        "CREATE TABLE sales (id SERIAL PRIMARY KEY, sold_at timestamp);
         INSERT INTO sales (sold_at) VALUES ('2023-12-31 00:00:00'), ('2023-12-31 17:00:00'), ('9999-12-31 23:59:59')",
    );
    for (comparison, value, ids) in [
        ("eq", "2023-12-31T00:00:00", "1"),
        ("lte", "2023-12-31 00:00", "1"),
        ("eq", " 2023-12-31 ", "1 2"),
        ("gte", "0001-01-01", "1 2 3"),
        ("lte", "9999-12-31", "1 2 3"),
    ] {
        assert_eq!(
            shop.owner.ids(&filtered("sales", "sold_at", comparison, value)).join(" "),
            ids,
            "{comparison} {value}"
        );
    }
    shop.owner.get(&api(&filtered("sales", "sold_at", "eq", "2023-02-29"))).expect(422);
}
