use wardroom_testkit::json;

use super::{Data, Shop};

const SCHEMA: &str = "CREATE TABLE orders (id integer PRIMARY KEY, full_name text NOT NULL, total numeric(8, 2), placed date, paid boolean, code text UNIQUE)";
const CLEAN: &str = "id,full_name,total,placed,paid,code\n1,Zoë Müller,1234.50,2024-03-25,true,007\n2,Ann,-4,2024-01-02,false,\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_file_as_people_save_it_reads_as_the_clean_one() {
    let shop = Shop::with(SCHEMA);
    shop.owner.import("orders/import", CLEAN).expect(200);
    let clean = shop.data.dump();
    assert_eq!(
        shop.owner.fields("orders/1"),
        json!({ "id": 1, "full_name": "Zoë Müller", "total": "1234.50", "placed": "2024-03-25", "paid": true, "code": "007" })
    );

    let variants: [(&str, Vec<u8>); 12] = [
        ("a byte-order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16 with tabs", utf16(&format!("\u{feff}{}", CLEAN.replace(',', "\t")), u16::to_le_bytes)),
        ("UTF-16 with no mark", utf16(CLEAN, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned()),
        ("old Mac line ends", CLEAN.replace('\n', "\r").into()),
        ("a title and blank rows", format!("Orders, March\n\n,,,\n{}", CLEAN.replace('\n', "\r\n\r\n")).into()),
        ("loose headings", CLEAN.replace("id,full_name", "ID , Full Name").into()),
        ("spaces after commas", CLEAN.replace(',', ", ").into()),
        ("an empty last column", CLEAN.replace('\n', ",\n").into()),
        ("all quoted", CLEAN.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect::<String>().into()),
        ("German", "sep=;\nid;full_name;total;placed;paid;code\n1;Zoë Müller;1.234,50;25.03.2024;1;007\n2;Ann;-4,00;02.01.2024;0;".into()),
        ("American", "id,full_name,total,placed,paid,code\n1,Zoë Müller,\"1,234.5\",3/25/2024,Yes,007\n2,Ann,(4.00),1/2/2024,NO,".into()),
    ];
    for (name, file) in variants {
        shop.data.execute("DELETE FROM orders");
        assert_eq!(
            shop.owner.import("orders/import", file).json(),
            json!({ "created": 2, "updated": 0, "unchanged": 0 }),
            "{name}"
        );
        assert_eq!(shop.data.dump(), clean, "{name}");
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_the_option_that_settles_it() {
    let shop = Shop::with(SCHEMA);
    let cyrillic = encoding_rs::WINDOWS_1251.encode("id,full_name\n1,Наталья").0.into_owned();
    for (file, option, field, read) in [
        ("id,full_name,placed\n1,Ann,05/03/2024".into(), "date_order=dmy", "placed", "2024-03-05"),
        ("id,full_name,placed\n1,Ann,05/03/2024".into(), "date_order=mdy", "placed", "2024-05-03"),
        ("id;full_name;total\n1;Ann;1.230".into(), "decimal=comma", "total", "1230.00"),
        ("id;full_name;total\n1;Ann;1.230".into(), "decimal=point", "total", "1.23"),
        ("id,full_name,total\n1,Ann,\"(1,230)\"".into(), "decimal=point", "total", "-1230.00"),
        ("id;full_name;total\n1;Ann;1.230-".into(), "decimal=comma", "total", "-1230.00"),
        ("id,remark,full_name\n1,hm,Bob".into(), "unknown_columns=skip", "full_name", "Bob"),
        (cyrillic, "encoding=windows-1251", "full_name", "Наталья"),
    ] {
        shop.owner.import("orders/import", &file).expect(422).shows(option.split('=').next().unwrap());
        shop.owner.import(&format!("orders/import?{option}"), &file).expect(200);
        assert_eq!(shop.owner.fields("orders/1")[field], read);
    }
}

#[test]
fn one_bad_row_stops_the_whole_file_and_is_named() {
    let shop = Shop::with(SCHEMA);
    shop.owner.import("orders/import", CLEAN).expect(200);
    shop.unchanged_by(|| {
        let file = "id,full_name,total,placed\n3,\"two\nlines\",1,\n4,Di,lots,2024-02-30\n\n5,Ed\n3,Again,1,\n6,\"Open,1,";
        let refused = shop.owner.import("orders/import", file).expect(422).json();
        let named: Vec<_> = refused["fields"].as_object().unwrap().keys().collect();
        assert_eq!(named, ["row 4, placed", "row 4, total", "row 6", "row 7", "row 8"]);
        shop.owner.import("orders/import", "id,full_name,code\n3,Cy,x\n4,Di,007\n5,Ed,y").expect_field("row 3, code");
        for file in [&b""[..], b"nothing,here\n1,2", b"PK\x03\x04", b"id,ID\n1,1"] {
            shop.owner.import("orders/import", file).expect_error(422, "unreadable_file");
        }
        shop.owner.import("orders/import?dry_run=maybe", CLEAN).expect_field("dry_run");
    });
}

#[test]
fn an_import_updates_by_key_and_can_be_tried_first() {
    let shop = Shop::with(SCHEMA);
    shop.owner.import("orders/import", CLEAN).expect(200);
    let (file, counts) =
        ("id,full_name\n2,Anne\n3,Cy", json!({ "created": 1, "updated": 1, "unchanged": 0 }));
    let maker = shop.holder("maker", &["orders:create"]);
    shop.unchanged_by(|| {
        assert_eq!(shop.owner.import("orders/import?dry_run=true", file).json(), counts);
        maker.import("orders/import", "id,full_name\n9,New").expect(403);
    });
    assert_eq!(shop.owner.import("orders/import", file).json(), counts);
    assert_eq!(shop.owner.fields("orders/2")["total"], "-4.00");
    assert_eq!(shop.log("orders")[2]["after"], json!({ "full_name": "Anne" }));
}

#[test]
fn the_page_previews_a_file_and_imports_it_when_told() {
    let shop = Shop::with(SCHEMA);
    let browser = shop.owner.browser();
    let upload = |parts: &[(&str, &str)]| {
        let part = |(name, value): &(&str, &str)| {
            format!("--edge\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{value}\r\n")
        };
        let body = format!("{}--edge--\r\n", parts.iter().map(part).collect::<String>());
        browser.send(
            "POST",
            &format!("/data/orders/import?team={}", browser.team),
            "multipart/form-data; boundary=edge",
            body.as_bytes(),
        )
    };
    upload(&[("file", "")]).expect(422).shows("Choose a file");
    let refused =
        upload(&[("file", "id,full_name,placed\n1,Ann,05/03/2024")]).expect(422).shows("row 2, placed");
    let kept = refused.attributes("value").pop().unwrap();
    shop.unchanged_by(|| {
        drop(
            upload(&[("kept", &kept), ("date_order", "dmy")])
                .expect(200)
                .shows("1 to create")
                .shows("2024-03-05"),
        )
    });
    browser
        .follow(upload(&[("kept", &kept), ("date_order", "dmy"), ("intent", "import")]))
        .shows("1 created");
    assert_eq!(shop.owner.ids("orders"), ["1"]);
}

#[test]
fn two_spellings_of_a_key_name_one_record() {
    let shop = Shop::with(
        "CREATE TABLE rates (rate numeric PRIMARY KEY, name text); INSERT INTO rates VALUES (1.50, 'low')",
    );
    assert_eq!(shop.owner.import("rates/import", "rate,name\n1.5,less").json()["updated"], 1);
    shop.owner.import("rates/import", "rate,name\n1.5,a\n1.50,b").expect_field("row 3");
}

#[test]
fn a_record_made_after_an_import_gets_a_key_that_is_free() {
    let shop = Shop::with("CREATE TABLE tags (id SERIAL PRIMARY KEY, name text)");
    let next = || shop.owner.create("tags", json!({ "name": "Next" })).parse::<i64>().unwrap();
    shop.owner.import("tags/import", "id,name\n7,Red\n1,Blue\n").expect(200);
    assert_eq!(next(), 8);
    shop.owner.import("tags/import", "id,name\n3,Green\n").expect(200);
    assert!((9..=10).contains(&next()));
    if shop.data.is_postgres() {
        shop.owner.import("tags/import", "id,name\n2147483647,Last\n").expect(200);
        assert_eq!(next(), 11);
    }
}

#[test]
fn imports_of_the_same_rows_in_opposite_orders_all_succeed() {
    let shop = Shop::with("CREATE TABLE tags (id integer PRIMARY KEY, name text)");
    let file =
        |ids: Vec<u32>| ids.iter().fold("id,name\n".to_owned(), |file, id| file + &format!("{id},Red\n"));
    let files = [file((1..=200).collect()), file((1..=200).rev().collect())];
    std::thread::scope(|threads| {
        for file in files.iter().chain(&files) {
            threads.spawn(|| shop.owner.import("tags/import", file.clone()).expect(200));
        }
    });
    assert_eq!(shop.owner.ids("tags").len(), 200);
}
