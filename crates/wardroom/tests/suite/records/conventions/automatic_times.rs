//! Creation and update times fill themselves.

use wardroom::Action;
use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, create_each_way, every, on_postgres, schema_of};

const NAMES: [(&str, &str, &str); 14] = [
    ("Rails, Laravel, GORM", "created_at", "updated_at"),
    ("Prisma, Sequelize", "createdAt", "updatedAt"),
    ("Entity Framework", "CreatedAt", "UpdatedAt"),
    ("Ecto", "inserted_at", "updated_at"),
    ("django-extensions, CakePHP", "created", "modified"),
    ("early Rails", "created_on", "updated_on"),
    ("Spring Data", "created_date", "last_modified_date"),
    ("Grails", "date_created", "last_updated"),
    ("Directus", "date_created", "date_updated"),
    ("Odoo", "create_date", "write_date"),
    ("ent", "create_time", "update_time"),
    ("ABP", "CreationTime", "LastModificationTime"),
    ("TypeORM", "createdDate", "updatedDate"),
    ("Sakila", "create_date", "last_update"),
];

const MEMOS: &str = "
    CREATE TABLE memos (id SERIAL PRIMARY KEY, title text, created_at timestamp NOT NULL, updated_at timestamp NOT NULL);
    INSERT INTO memos (title, created_at, updated_at) VALUES ('a', '2001-02-03 04:05:06', '2001-02-03 04:05:06'),
        ('b', '2001-02-03 04:05:06', '2001-02-03 04:05:06'), ('c', '2001-02-03 04:05:06', '2001-02-03 04:05:06'),
        ('d', '2001-02-03 04:05:06', '2001-02-03 04:05:06'), ('e', '2001-02-03 04:05:06', '2001-02-03 04:05:06');";

#[test]
fn each_frameworks_times_fill_themselves_and_an_edit_moves_only_one() {
    let shop = Shop::with(&schema_of(&NAMES, |n, (_, created, updated)| {
        format!(
            r#"CREATE TABLE t{n} (id SERIAL PRIMARY KEY, title text, "{created}" timestamp NOT NULL, "{updated}" timestamp NOT NULL);
               INSERT INTO t{n} (title, "{created}", "{updated}") VALUES ('old', '2001-02-03 04:05:06', '2001-02-03 04:05:06')"#
        )
    }));
    let browser = shop.owner.browser();
    every(&NAMES, |n, (_, created, updated)| {
        create_each_way(&shop, &browser, &format!("t{n}"), &[("title", "new")]);
        let fresh = format!(
            r#"SELECT count(*) FROM t{n} WHERE "{created}" > '2020-01-01' AND "{created}" = "{updated}""#
        );
        assert_eq!(shop.data.value(&fresh), "3");
        browser.fill_in(&format!("t{n}/1/edit"), &[("title", "edited")]).expect(303);
        let moved = format!(r#"SELECT "{created}" FROM t{n} WHERE id = 1 AND "{updated}" > '2020-01-01'"#);
        assert_eq!(shop.data.column(&moved), ["2001-02-03 04:05:06"]);
    });
}

#[test]
fn every_way_to_edit_moves_the_update_time_and_a_save_of_nothing_does_not() {
    let shout = Action::new("memos:shout").run(|memo| memo.set("title", "LOUD"));
    let shop = Shop::set_up(MEMOS, |setup| setup.plugin(shout));
    shop.unchanged_by(|| {
        shop.owner.browser().fill_in("memos/1/edit", &[]).expect(303);
        shop.owner.set("memos/1", shop.owner.fields("memos/1")).expect(200);
    });
    shop.owner.set("memos/1", json!({ "title": "patched" })).expect(200);
    shop.owner.post(&api("memos/2/actions/shout"), json!({ "input": {} })).expect(200);
    // An export that is edited and imported brings the old times back with it.
    let file = shop.owner.get(&api("memos/export.csv")).text.replace("3,c,", "3,imported,");
    let answer = shop.owner.import("memos/import", file).expect(200).json();
    assert_eq!(answer, json!({ "created": 0, "updated": 5, "unchanged": 4 }));
    assert_eq!(
        shop.data.column("SELECT id FROM memos WHERE updated_at > '2020-01-01' ORDER BY id"),
        ["1", "2", "3"]
    );
}

#[test]
fn a_time_that_is_given_is_kept() {
    let shop = Shop::with(MEMOS);
    let times = json!({ "created_at": "2011-01-01T01:00:00", "updated_at": "2012-01-01T02:00:00" });
    shop.owner.insert("memos", times).expect(201);
    shop.owner.set("memos/6", json!({ "title": "f", "updated_at": "2013-01-01T03:00:00" })).expect(200);
    assert_eq!(
        shop.data.value("SELECT created_at || '/' || updated_at FROM memos WHERE id = 6"),
        "2011-01-01 01:00:00/2013-01-01 03:00:00"
    );
}

#[test]
fn other_times_and_other_types_are_left_alone() {
    let shop = Shop::with(
        "CREATE TABLE runs (id SERIAL PRIMARY KEY, title text, published_at timestamp, due_on date, created integer,
            updated integer, modified boolean, created_by text, starts_at timestamp NOT NULL);
         INSERT INTO runs (created, updated, starts_at) VALUES (12, 3, '2001-02-03 04:05:06')",
    );
    shop.owner.insert("runs", json!({ "title": "a" })).expect_field("starts_at");
    let made = shop.owner.insert("runs", json!({ "starts_at": "2024-01-01T09:00:00" })).expect(201).json();
    let filled = made["fields"].as_object().unwrap().iter().filter(|(_, value)| !value.is_null());
    assert_eq!(filled.map(|(name, _)| name).collect::<Vec<_>>(), ["id", "starts_at"]);
    assert_eq!(shop.owner.set("runs/1", json!({ "title": "b" })).expect(200).json()["fields"]["updated"], 3);
}

#[test]
fn times_in_whole_numbers_fill_in_their_own_unit() {
    let units = [1_000_000_000_i64, 1_000_000_000_000, 1_000_000_000_000_000];
    let shop = Shop::with(&schema_of(&units, |n, old| {
        format!(
            "CREATE TABLE t{n} (id SERIAL PRIMARY KEY, title text, created_at bigint NOT NULL, updated_at bigint NOT NULL);
             INSERT INTO t{n} (created_at, updated_at) VALUES ({old}, {old})"
        )
    }));
    every(&units, |n, old| {
        shop.owner.insert(&format!("t{n}"), json!({ "title": "a" })).expect(201);
        shop.owner.set(&format!("t{n}/1"), json!({ "title": "b" })).expect(200);
        let later = format!(
            "SELECT count(*) FROM t{n} WHERE updated_at > {old} AND updated_at < 9 * CAST({old} AS bigint)"
        );
        assert_eq!(shop.data.value(&later), "2");
    });
}

#[test]
fn a_filled_time_has_its_columns_spelling_even_against_the_default() {
    if on_postgres() {
        return;
    }
    let cases = [
        ("datetime NOT NULL", "'2001-02-03T04:05:06.789Z'", "????-??-??T??:??:??.???Z"),
        ("text NOT NULL", "'2001-02-03T04:05:06Z'", "????-??-??T??:??:??Z"),
        ("datetime NOT NULL", "'2001-02-03 04:05:06'", "????-??-?? ??:??:??"),
        ("datetime NOT NULL", "'2001-02-03 04:05:06.789 +00:00'", "????-??-?? ??:??:??.??? +00:00"),
        ("datetime NOT NULL DEFAULT CURRENT_TIMESTAMP", "1000000000123", "?????????????"),
    ];
    let shop = Shop::with(&schema_of(&cases, |n, (kind, old, _)| {
        format!(
            "CREATE TABLE t{n} (id integer PRIMARY KEY, title text, createdAt {kind}, updatedAt {kind});
             INSERT INTO t{n} VALUES (1, 'old', {old}, {old})"
        )
    }));
    every(&cases, |n, (_, old, shape)| {
        shop.owner.insert(&format!("t{n}"), json!({ "title": "a" })).expect(201);
        shop.owner.set(&format!("t{n}/1"), json!({ "title": "b" })).expect(200);
        let odd = format!(
            "SELECT createdAt || '/' || updatedAt FROM t{n} WHERE NOT (createdAt GLOB '{shape}' AND updatedAt GLOB '{shape}' AND updatedAt > {old})"
        );
        assert_eq!(shop.data.column(&odd), super::NONE);
    });
}
