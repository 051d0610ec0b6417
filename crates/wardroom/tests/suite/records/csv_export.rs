use wardroom_testkit::json;

use super::{Data, Shop, api};

#[test]
fn an_export_is_safe_in_a_spreadsheet_and_imports_back_exactly() {
    let shop = Shop::with(
        "CREATE TABLE notes (id integer PRIMARY KEY, body text, amount double precision, price numeric(6, 3), bytes BYTES)",
    );
    let bodies = [
        json!("=1+1"),
        json!("'=1+1"),
        json!("-x"),
        json!(""),
        json!(null),
        json!(" a;b,\"c\"\r\nd "),
        json!("NULL"),
        json!("007"),
    ];
    for (id, body) in bodies.iter().enumerate() {
        shop.owner.create(
            "notes",
            json!({ "id": id, "body": body, "amount": -4.0, "price": "-1.234", "bytes": "+/8=" }),
        );
    }
    let (before, file) = (shop.data.dump(), shop.owner.get(&api("notes/export.csv")).expect(200));
    assert!(file.text.starts_with("id,body,amount,price,bytes\r\n0,'=1+1,-4"), "{}", file.text);
    assert!(file.header("content-disposition").contains("notes.csv"));

    shop.unchanged_by(|| {
        assert_eq!(
            shop.owner.import("notes/import", &file.text).json(),
            json!({ "created": 0, "updated": 8, "unchanged": 8 })
        )
    });
    shop.data.execute("DELETE FROM notes");
    assert_eq!(
        shop.owner.import("notes/import", &file.text).json(),
        json!({ "created": 8, "updated": 0, "unchanged": 0 })
    );
    assert_eq!(shop.data.dump(), before);
}

#[test]
fn an_export_is_streamed_and_follows_the_lists_filters() {
    let shop = Shop::with(
        "CREATE TABLE ns (id integer PRIMARY KEY);
         INSERT INTO ns WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3000) SELECT n FROM c",
    );
    let file = shop.owner.get(&api("ns/export.csv?filter[id][gt]=500&sort=-id")).expect(200);
    let expected: Vec<_> =
        ["id".to_owned()].into_iter().chain((501..=3000).rev().map(|id| id.to_string())).collect();
    assert_eq!(file.text.lines().collect::<Vec<_>>(), expected);
    assert_eq!(file.header("transfer-encoding"), "chunked");
    assert_eq!(shop.log("ns")[0]["action"], "ns.exported");

    shop.owner.get(&api("ns/export.csv?filter[id]=x")).expect(422);
    assert_eq!(shop.owner.browser().get("/data/ns/export.csv?filter[id]=0").text, "\u{feff}id\r\n");
}

#[test]
fn an_export_imports_back_without_a_change_however_the_database_spells_its_values() {
    let (uuid, time, text) = match super::on_postgres() {
        true => ("gen_random_uuid()", "'0044-03-15 10:00 BC'", "'a'"),
        false => ("x'00112233445566778899aabbccddeeff'", "'01/02/2024'", "'a' || char(0, 97, 0, 97, 0)"),
    };
    let shop = Shop::with(&format!(
        "CREATE TABLE slots (at timestamp PRIMARY KEY, ends time, made timestamp, day date);
         INSERT INTO slots VALUES ('2024-01-01 10:00', '10:30', {time}, '2024-1-5');
         CREATE TABLE things (id uuid PRIMARY KEY, note text); INSERT INTO things VALUES ({uuid}, {text})"
    ));
    for resource in ["slots", "things"] {
        let file = shop.owner.get(&api(&format!("{resource}/export.csv"))).text;
        shop.unchanged_by(|| {
            let counts = shop.owner.import(&format!("{resource}/import"), &file).json();
            assert_eq!(counts, json!({ "created": 0, "updated": 1, "unchanged": 1 }));
        });
    }
}
