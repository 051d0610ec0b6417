//! Keys that the application makes.

use wardroom_testkit::json;

use super::{Data, Forms, Shop, api, by_database, create_each_way, encoded, every, filtered, schema_of};

const UUID: &str = "3b241101-e2bb-4255-8caf-4136c566a962";
const HEX: &str = "3b241101e2bb42558caf4136c566a962";
const ULID: &str = "01HZX5K8Q2M7N4P9R3S6T1V0WB";

fn bytes() -> String {
    by_database(format!("x'{HEX}'"), format!("'\\x{HEX}'"))
}

/// In `shape`, `x` is a hex digit, `a` a digit or letter, each in that case, and anything else is itself.
pub(super) fn has_shape(text: &str, shape: &str) -> bool {
    let fits = |(c, wanted): (char, char)| match wanted {
        'x' => c.is_ascii_hexdigit() && !c.is_ascii_uppercase(),
        'X' => c.is_ascii_hexdigit() && !c.is_ascii_lowercase(),
        'a' => c.is_ascii_digit() || c.is_ascii_lowercase(),
        'A' => c.is_ascii_digit() || c.is_ascii_uppercase(),
        _ => c == wanted,
    };
    text.len() == shape.len() && text.chars().zip(shape.chars()).all(fits)
}

pub(super) const UUID4: &str = "xxxxxxxx-xxxx-4xxx-xxxx-xxxxxxxxxxxx";
pub(super) const UUID7: &str = "xxxxxxxx-xxxx-7xxx-xxxx-xxxxxxxxxxxx";
pub(super) const CUID: &str = "caaaaaaaaaaaaaaaaaaaaaaaa";
pub(super) const UPPER_ULID: &str = "0AAAAAAAAAAAAAAAAAAAAAAAAA";

#[test]
fn a_new_key_is_of_the_same_sort_as_the_others() {
    let cases = [
        ("uuid", UUID.to_owned(), UUID4),
        ("text", UUID.to_owned(), UUID4),
        ("varchar(36)", UUID.to_uppercase(), "XXXXXXXX-XXXX-4XXX-XXXX-XXXXXXXXXXXX"),
        ("char(32)", HEX.to_owned(), "xxxxxxxxxxxx4xxxxxxxxxxxxxxxxxxx"),
        ("uuid", "018f3c5e-7a10-7cc3-9b1e-5d2f6a8b4c70".to_owned(), UUID7),
        ("text", "cm4z8h2kq0001l708x9y3f5ab".to_owned(), CUID),
        ("text", "tz4a98xxat96iws9zmbrgj3a".to_owned(), "aaaaaaaaaaaaaaaaaaaaaaaa"),
        ("text", ULID.to_owned(), UPPER_ULID),
        ("char(26)", ULID.to_lowercase(), "0aaaaaaaaaaaaaaaaaaaaaaaaa"),
    ];
    let shop = Shop::with(&schema_of(&cases, |n, (kind, key, _)| {
        format!(
            "CREATE TABLE t{n} (id {kind} NOT NULL PRIMARY KEY, title text); INSERT INTO t{n} VALUES ('{key}', 'old')"
        )
    }));
    let browser = shop.owner.browser();
    every(&cases, |n, (.., shape)| {
        create_each_way(&shop, &browser, &format!("t{n}"), &[("title", "new")]);
        let keys = shop.data.column(&format!("SELECT id FROM t{n} WHERE title = 'new'"));
        assert!(keys.len() == 3 && keys.iter().all(|key| has_shape(key, shape)), "{keys:?}");
        assert_eq!(shop.owner.ids(&format!("t{n}?limit=1")).len(), 4);
    });
}

#[test]
fn a_key_in_bytes_is_made_in_bytes_and_shown_as_a_uuid() {
    let shop = Shop::with(&format!(
        "CREATE TABLE crates (id BYTES NOT NULL PRIMARY KEY, title text); INSERT INTO crates VALUES ({}, 'old')",
        bytes()
    ));
    let browser = shop.owner.browser();
    create_each_way(&shop, &browser, "crates", &[("title", "new")]);
    assert_eq!(shop.data.column("SELECT length(id) FROM crates"), ["16"; 4]);
    browser.get("/data/crates").shows(UUID);
    let file = shop.owner.get(&api("crates/export.csv")).text;
    assert_eq!(shop.owner.import("crates/import", file).expect(200).json()["unchanged"], 4);
    for id in shop.owner.ids("crates?limit=1") {
        browser.fill_in(&format!("crates/{id}/edit"), &[("title", "seen")]).expect(303);
    }
    assert_eq!(shop.data.column("SELECT title FROM crates"), ["seen"; 4]);
}

#[test]
fn a_key_is_found_and_referred_to_in_any_usual_spelling() {
    let uuids = vec![UUID.to_owned(), UUID.to_uppercase(), HEX.to_owned(), HEX.to_uppercase()];
    let ulids = vec![ULID.to_owned(), ULID.to_lowercase()];
    let cases = [
        ("uuid", format!("'{UUID}'"), &uuids),
        ("text", format!("'{UUID}'"), &uuids),
        ("text", format!("'{}'", UUID.to_uppercase()), &uuids),
        ("char(32)", format!("'{HEX}'"), &uuids),
        ("BYTES", bytes(), &uuids),
        ("text", format!("'{ULID}'"), &ulids),
        ("char(26)", format!("'{}'", ULID.to_lowercase()), &ulids),
    ];
    let shop = Shop::with(&schema_of(&cases, |n, (kind, key, _)| {
        format!(
            "CREATE TABLE t{n} (id {kind} NOT NULL PRIMARY KEY, title text); INSERT INTO t{n} VALUES ({key}, 'sought');
             CREATE TABLE c{n} (id SERIAL PRIMARY KEY, holder {kind} REFERENCES t{n} (id))"
        )
    }));
    every(&cases, |n, (_, key, spellings)| {
        let (table, children) = (format!("t{n}"), format!("c{n}"));
        let id = shop.owner.ids(&table);
        for (earlier, spelling) in spellings.iter().enumerate() {
            assert_eq!(shop.owner.fields(&format!("{table}/{spelling}"))["title"], "sought");
            assert_eq!(shop.owner.ids(&format!("{table}?q={}", encoded(spelling))), id, "{spelling}");
            assert_eq!(shop.owner.ids(&filtered(&table, "id", "eq", spelling)), id, "{spelling}");
            assert_eq!(
                shop.owner.ids(&filtered(&table, "id", "eq", &format!(" {spelling} "))),
                id,
                "{spelling}"
            );
            let answer =
                shop.owner.import(&format!("{table}/import"), format!("id,title\n{spelling},sought\n"));
            assert_eq!(answer.expect(200).json()["unchanged"], 1, "{spelling}");
            shop.owner.insert(&table, json!({ "id": spelling })).expect(409);
            shop.owner.insert(&children, json!({ "holder": spelling })).expect(201);
            assert_eq!(shop.owner.ids(&filtered(&children, "holder", "eq", spelling)).len(), earlier + 1);
        }
        let linked = shop.data.value(&format!("SELECT count(*) FROM {children} WHERE holder = {key}"));
        assert_eq!(linked, spellings.len().to_string());
    });
}

#[test]
fn a_given_key_is_kept_a_public_one_is_made_and_a_natural_one_is_asked_for() {
    let shop = Shop::with(&format!(
        "CREATE TABLE tills (id char(32) NOT NULL PRIMARY KEY);
         CREATE TABLE sales (id SERIAL PRIMARY KEY, uuid char(36) NOT NULL UNIQUE, title text);
         CREATE TABLE countries (id text NOT NULL PRIMARY KEY, title text); INSERT INTO countries VALUES ('NZ', 'a');
         CREATE TABLE files (md5 char(32) NOT NULL PRIMARY KEY, title text); INSERT INTO files VALUES ('{HEX}', 'a');
         CREATE TABLE drawers (id char(32) NOT NULL PRIMARY KEY REFERENCES tills (id), title text)"
    ));
    shop.owner.insert("tills", json!({ "id": format!("{{{}}}", UUID.to_uppercase()) })).expect(201);
    assert_eq!(shop.data.value("SELECT id FROM tills"), HEX);
    shop.owner.insert("sales", json!({ "title": "a" })).expect(201);
    assert!(has_shape(&shop.data.value("SELECT uuid FROM sales"), UUID4));
    for (table, key) in [("countries", "id"), ("files", "md5"), ("drawers", "id")] {
        shop.owner.insert(table, json!({ "title": "b" })).expect_field(key);
    }
}
