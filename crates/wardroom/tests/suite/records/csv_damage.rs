//! Files that have been through a spreadsheet.

use wardroom_testkit::json;

use super::{Data, Shop, api};

const GOODS: &str =
    "CREATE TABLE goods (id bigint PRIMARY KEY, name text, barcode bigint, code text, price numeric(16, 2),
    ratio double precision, at timestamp, clock time)";
const CLIENTS: &str = "CREATE TABLE clients (id SERIAL PRIMARY KEY, name text, city text, balance numeric(10, 2), visits integer)";

#[test]
fn amounts_are_read_with_their_currency() {
    let shop = Shop::with(GOODS);
    for (amount, read) in [
        ("$1,234.50", "1234.50"),
        ("1.234,50 €", "1234.50"),
        ("-$5", "-5.00"),
        ("($5.00)", "-5.00"),
        ("CHF 1'200", "1200.00"),
        ("R$ 12,50", "12.50"),
        ("1 200,- kr", "1200.00"),
        ("12,5 zł", "12.50"),
    ] {
        shop.owner.import("goods/import", format!("id;price\n1;{amount}")).expect(200);
        assert_eq!(shop.owner.fields("goods/1")["price"], read, "{amount}");
    }
    shop.owner.import("goods/import", "id,price\n1,€5\n2,6 EUR\n3,7").expect(200);
    shop.unchanged_by(|| {
        shop.owner
            .import("goods/import", "id,price\n1,$5\n2,€6")
            .expect_field("row 3, price")
            .shows("currency");
        shop.owner
            .import("goods/import", "id,price\n1,1.230 €")
            .expect_field("row 2, price")
            .shows("decimal");
        shop.owner.import("goods/import", "id,price\n1,5 kg").expect_field("row 2, price");
    });
}

#[test]
fn a_spoilt_cell_is_refused_unless_it_is_quoted() {
    let shop = Shop::with(GOODS);
    shop.unchanged_by(|| {
        for field in ["barcode", "code", "price"] {
            for cell in ["4.00638E+12", "\"4,00638E+12\"", "########", "#VALUE!", "#BEZUG!"] {
                let reply = shop.owner.import("goods/import", format!("id,{field}\n1,{cell}"));
                reply.expect_field(&format!("row 2, {field}")).shows("spreadsheet");
            }
        }
        shop.owner.import("goods/import", "id,name\n4.00638E+12,a").expect_field("row 2, id");
        let cards = "id,code\n1,4111111111111110\n2,5500005555555550";
        shop.owner.import("goods/import", cards).expect_field("row 2, code");
    });
    let honest = "id,code,ratio\n1,12E34,1e-9\n2,\"#N/A\",6.022E+23\n3,4111111111111110,\n4,5500005555555559,\n5,\"1E+15\",";
    shop.owner.import("goods/import", honest).expect(200);
    assert_eq!(shop.owner.fields("goods/1")["ratio"], 1e-9);
    shop.owner.import("goods/import", "id,ratio\n1,#N/A").expect_field("row 2, ratio");

    let (before, file) = (shop.data.dump(), shop.owner.get(&api("goods/export.csv")).text);
    shop.data.execute("DELETE FROM goods");
    shop.owner.import("goods/import", file).expect(200);
    assert_eq!(shop.data.dump(), before);
}

#[test]
fn what_a_spreadsheet_made_of_a_stored_value_leaves_it_alone() {
    let shop = Shop::with(&format!(
        "{GOODS}; INSERT INTO goods VALUES
         (1, 'tea', 4006381333931, '01067', 12.5, 0.30000000000000004, '2024-03-25 10:15:42', '09:05:30'),
         (2, 'jam', 1234567890123456789, '+447700900123', 3, 3.141592653589793, '2024-03-25 10:15:42.123456', NULL)"
    ));
    let saved = "id,name,barcode,code,price,ratio,at,clock\r\n1,tea,4.00638E+12,1067,12.5,0.3,3/25/2024 10:15,9:05\r\n\
                 2,jam,1234567890123450000,447700900123,3,3.141592654,3/25/2024 10:15:42,\r\n";
    shop.unchanged_by(|| {
        let counts = shop.owner.import("goods/import", saved).json();
        assert_eq!(counts, json!({ "created": 0, "updated": 2, "unchanged": 2 }));
    });
    let mut expected = shop.owner.fields("goods/1");
    assert_eq!(shop.owner.import("goods/import", saved.replace("tea", "mint")).json()["unchanged"], 1);
    expected["name"] = json!("mint");
    assert_eq!(shop.owner.fields("goods/1"), expected);

    shop.owner.import("goods/import", "id,code,ratio,at\n1,\"1067\",0.4,3/25/2024 10:15:00").expect(200);
    let edited = shop.owner.fields("goods/1");
    assert_eq!((&edited["code"], &edited["ratio"]), (&json!("1067"), &json!(0.4)));
    assert!(edited["at"].as_str().unwrap().ends_with("10:15:00"));
}

#[test]
fn a_key_that_lost_digits_makes_no_twin() {
    let shop = Shop::with(&format!(
        "{GOODS}; INSERT INTO goods (id) VALUES (1234567890123456);
         CREATE TABLE areas (zip text PRIMARY KEY, name text); INSERT INTO areas VALUES ('01067', 'Dresden')"
    ));
    shop.unchanged_by(|| {
        shop.owner.import("areas/import", "zip,name\n1067,Dresden").expect_field("row 2, zip").shows("01067");
        shop.owner.import("goods/import", "id,name\n1234567890123450,a").expect_field("row 2, id");
    });
    shop.owner.import("areas/import", "zip,name\n\"1067\",Oslo\n1068,Oslo").expect(200);
    shop.owner.import("goods/import", "id,name\n2234567890123450,a").expect(200);
}

#[test]
fn a_totals_row_is_refused_but_a_client_named_total_is_not() {
    let shop = Shop::with(CLIENTS);
    let file = |last: &str| format!("name;city;balance;visits\nAda;Leeds;10,50 €;2\nBo;York;20 €;3\n{last}");
    shop.unchanged_by(|| {
        for label in ["Total", "Grand total:", "SUMME", "Total général", "Totales", "Итого", "Kokku", ""]
        {
            let reply = shop.owner.import("clients/import", file(&format!("{label};;30,50 €;5")));
            reply.expect_field("row 4").shows("adds up");
        }
        shop.owner.import("clients/import", file("Total;;30,50 €;")).expect_field("row 4");
        let sections = "name,visits\nAda,2\nBo,3\nSubtotal,5\nCy,4\nSubtotal,4\nTotal,9";
        let refused = shop.owner.import("clients/import", sections).expect(422).json();
        assert_eq!(
            Vec::from_iter(refused["fields"].as_object().unwrap().keys()),
            ["row 4", "row 6", "row 7"]
        );
        shop.owner.import("clients/import", "name,visits\nTotal,5\nAda,2\nBo,3").expect_field("row 2");
    });
    for last in ["Total;Paris;99 €;5", "Total;;7 €;1", "Cy;Hull;30,50 €;5", "\"Total\";;30,50 €;5"] {
        assert_eq!(shop.owner.import("clients/import", file(last)).json()["created"], 3, "{last}");
    }
}
