//! Any ordinary schema works untouched.

use wardroom_testkit::json;

use super::{Data, Shop, api, encoded, on_postgres};

#[test]
fn any_name_and_any_key_works() {
    let shop = Shop::with(
        r#"CREATE TABLE "Order ""Details"" $1?" ("select" text NOT NULL, "a][b" integer NOT NULL, "Größe; --" text, PRIMARY KEY ("select", "a][b"));
           CREATE TABLE "Заказы" (code text PRIMARY KEY);
           CREATE TABLE users (id integer PRIMARY KEY);"#,
    );
    let keys = [
        "",
        ".",
        "..",
        "a/b",
        "a.b",
        "50%",
        "~n",
        "new",
        "import",
        "export.csv",
        "bulk",
        " ",
        "ü?#",
        "'; --",
    ];
    for key in keys {
        let id = shop.owner.create("order_details_1", json!({ "select": key, "a][b": -1 }));
        let path = format!("order_details_1/{id}");
        shop.owner.set(&path, json!({ "Größe; --": key })).expect(200);
        assert_eq!(shop.owner.fields(&path), json!({ "select": key, "a][b": -1, "Größe; --": key }));

        let id = shop.owner.create(&encoded("заказы"), json!({ "code": key }));
        assert!(id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_~".contains(&byte)), "{id}");
        assert_eq!(shop.owner.fields(&format!("{}/{id}", encoded("заказы"))), json!({ "code": key }));
    }
    assert_eq!(
        shop.owner.ids(&format!("order_details_1?limit=3&{}=-1", encoded("filter[a][b]"))).len(),
        keys.len()
    );
    for id in shop.owner.ids(&format!("{}?limit=1", encoded("заказы"))) {
        shop.owner.delete(&api(&format!("{}/{id}", encoded("заказы")))).expect(204);
    }
    assert_eq!(shop.data.value(r#"SELECT count(*) FROM "Заказы""#), "0");
    shop.owner.get(&api("data_users")).expect(200);
}

#[test]
fn every_digit_survives_json_csv_and_the_audit_log() {
    let exact = if on_postgres() { "numeric(30, 5)" } else { "decimal text" };
    let shop = Shop::with(&format!("CREATE TABLE sums (id bigint PRIMARY KEY, amount {exact}, extra json)"));
    let body = r#"{"fields": {"id": 9007199254740993, "amount": 123456789123456.12345, "extra": {"n":0.12345678901234567890123}}}"#;
    shop.owner.send("POST", &api("sums"), "application/json", body.as_bytes()).expect(201);
    shop.owner
        .get(&api("sums/9007199254740993"))
        .shows(r#""id":9007199254740993,"amount":"123456789123456.12345""#);
    for path in [api("sums"), api("sums/export.csv"), "/api/v1/audit".to_owned()] {
        shop.owner
            .get(&path)
            .shows("9007199254740993")
            .shows("123456789123456.12345")
            .shows("0.12345678901234567890123");
    }
    let browser = shop.owner.browser();
    browser.submit("/data/sums/9007199254740993/edit", &[("amount", "123456789123456.12346")]).expect(303);
    browser.get("/data/sums/9007199254740993/edit").shows("123456789123456.12346");
}

#[test]
fn a_decimal_is_kept_whole_or_refused_but_never_rounded() {
    let shop = Shop::with("CREATE TABLE sums (id SERIAL PRIMARY KEY, amount numeric)");
    let reply = shop.owner.insert("sums", json!({ "amount": "123456789123456.12345" }));
    if on_postgres() {
        assert_eq!(reply.json()["fields"]["amount"], "123456789123456.12345");
    } else {
        reply.expect_field("amount");
    }
}

#[test]
fn the_common_types_read_back_as_they_were_written() {
    let shop = Shop::with(
        "CREATE TABLE things (id SERIAL PRIMARY KEY, ok boolean, ratio double precision, day date, at timestamp, clock time,
            doc json, bytes BYTES, twice integer GENERATED ALWAYS AS (id * 2) STORED)",
    );
    let mut fields = json!({
        "ok": true, "ratio": 0.1, "day": "2024-03-31", "at": "2024-03-31T02:30:00", "clock": "09:05:00",
        "doc": { "a": [1, "two"] }, "bytes": "AP8=",
    });
    shop.owner.create("things", fields.clone());
    (fields["id"], fields["twice"]) = (json!(1), json!(2));
    assert_eq!(shop.owner.fields("things/1"), fields);
    assert_eq!(shop.owner.all(&api("things"))[0]["fields"], fields);
    shop.unchanged_by(|| {
        shop.owner.set("things/1", fields).expect(200);
        shop.owner.set("things/1", json!({ "twice": 3 })).expect_field("twice");
    });
    assert_eq!(shop.owner.create("things", json!({})), "2");
}

#[test]
fn views_and_keyless_tables_are_read_only_and_page_through_equal_rows() {
    let shop = Shop::with_settings(
        "CREATE TABLE events (what text); INSERT INTO events VALUES ('a'), ('a'), (NULL), ('b'), ('a');
         CREATE VIEW seen AS SELECT what FROM events;
         CREATE VIEW totals AS SELECT what, count(*) AS times FROM events WHERE what IS NOT NULL GROUP BY what;",
        "[data.tables.totals]\nkey = ['what']",
    );
    shop.unchanged_by(|| {
        for resource in ["events", "seen"] {
            assert_eq!(shop.owner.ids(&format!("{resource}?limit=2&sort=-what")).len(), 5);
            shop.owner.insert(resource, json!({ "what": "c" })).expect_error(409, "read_only");
            shop.owner.import(&format!("{resource}/import"), "what\nc").expect_error(409, "read_only");
        }
        assert_eq!(shop.owner.fields("totals/a")["times"], 3);
        shop.owner.delete(&api("totals/a")).expect_error(409, "read_only");
    });
}

#[test]
fn a_unique_column_that_is_never_null_stands_in_for_a_key() {
    let shop = Shop::with("CREATE TABLE codes (code text NOT NULL UNIQUE, meaning text)");
    assert_eq!(shop.owner.create("codes", json!({ "code": "x" })), "x");
    shop.owner.set("codes/x", json!({ "meaning": "ten" })).expect(200);
}

#[test]
fn each_databases_own_oddities_work() {
    if on_postgres() { postgres_types() } else { sqlite_values() }
}

fn postgres_types() {
    let shop = Shop::with(
        "CREATE TYPE mood AS ENUM ('sad', 'glad'); CREATE DOMAIN code AS varchar(3) CHECK (VALUE <> 'bad');
         CREATE TABLE odd (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), n integer GENERATED ALWAYS AS IDENTITY, mood mood,
             code code, tags text[], big bigint[], at timestamptz, address inet, spot point, span interval, doc jsonb);
         CREATE TABLE parts (id integer, year integer, PRIMARY KEY (id, year)) PARTITION BY RANGE (year);
         CREATE TABLE parts_2024 PARTITION OF parts FOR VALUES FROM (2024) TO (2025);",
    );
    let fields = json!({
        "mood": "glad", "code": "abc", "tags": ["a,b", "\"", null, "NULL"], "big": [9_007_199_254_740_993_i64],
        "at": "2024-03-31T00:30:00Z", "address": "10.0.0.0/8", "spot": "(1,2)", "span": "1 day", "doc": [1],
    });
    let path = format!("odd/{}", shop.owner.create("odd", fields.clone()));
    shop.owner.create("odd", json!({}));
    for (name, value) in fields.as_object().into_iter().flatten() {
        assert_eq!(&shop.owner.fields(&path)[name], value);
        assert_eq!(shop.owner.ids(&format!("odd?limit=1&sort={name}")).len(), 2);
    }
    shop.unchanged_by(|| {
        shop.owner.set(&path, json!({ "at": "2024-03-31T02:30:00+02:00" })).expect(200);
        for (name, value) in [
            ("mood", "cross"),
            ("code", "bad"),
            ("code", "long"),
            ("address", "here"),
            ("big", "[\"x\"]"),
            ("n", "9"),
        ] {
            shop.owner.set(&path, json!({ name: value, "span": "2 days" })).expect_field(name);
        }
        shop.owner.get(&api("odd?filter[address]=here")).expect(422);
        shop.owner.insert("parts", json!({ "id": 1, "year": 1999 })).expect(422);
    });
    assert_eq!(shop.owner.create("parts", json!({ "id": 1, "year": 2024 })), "1.2024");
    shop.owner.get(&api("parts_2024")).expect(404);
}

fn sqlite_values() {
    let shop = Shop::with(
        "CREATE TABLE odd (id PRIMARY KEY, n integer, day date, note text, sku text UNIQUE ON CONFLICT REPLACE);
         INSERT INTO odd (id, n, day) VALUES (1, 'many', 'soon'), ('1', 1.5, 20240101), (x'00', NULL, NULL), (NULL, 1, NULL), (1.5, 1, NULL);
         UPDATE odd SET sku = 'taken' WHERE id = 1;
         CREATE TRIGGER no_shouting BEFORE UPDATE ON odd WHEN new.note = 'HEY' BEGIN SELECT RAISE(ABORT, 'inner words'); END;
         CREATE VIEW broken AS SELECT * FROM gone;",
    );
    let ids = shop.owner.ids("odd?limit=1");
    assert_eq!(ids.len(), 5);
    for id in &ids {
        let mut fields = shop.owner.fields(&format!("odd/{id}"));
        fields["note"] = json!(id);
        shop.owner.set(&format!("odd/{id}"), fields).expect(200);
    }
    assert_eq!(shop.data.value("SELECT count(DISTINCT note) FROM odd"), "5");
    assert_eq!(shop.owner.fields("odd/1")["n"], "many");
    shop.unchanged_by(|| {
        shop.owner.set("odd/1", json!({ "note": "HEY" })).expect_field("note").shows("inner words");
        shop.owner.insert("odd", json!({ "id": 9, "sku": "taken" })).expect(409);
    });
}

#[test]
fn json_that_is_sent_back_as_it_was_shown_is_left_alone() {
    let shop = Shop::with(
        r#"CREATE TABLE docs (id integer PRIMARY KEY, a json, b json NOT NULL, c json);
           INSERT INTO docs VALUES (1, 'null', 'null', '{"k": ["\" a b"]}')"#,
    );
    shop.unchanged_by(|| drop(shop.owner.set("docs/1", shop.owner.fields("docs/1")).expect(200)));
    shop.owner.set("docs/1", json!({ "c": { "k": ["\" ab"] } })).expect(200);
    assert_eq!(shop.owner.fields("docs/1")["c"], json!({ "k": ["\" ab"] }));
}

#[test]
fn a_key_that_inheritance_has_doubled_changes_neither_row() {
    if !on_postgres() {
        return;
    }
    let shop = Shop::with(
        "CREATE TABLE towns (id integer PRIMARY KEY, name text); CREATE TABLE capitals () INHERITS (towns);
         INSERT INTO towns VALUES (1, 'Leeds'); INSERT INTO capitals VALUES (1, 'Oslo')",
    );
    shop.unchanged_by(|| {
        shop.owner.set("towns/1", json!({ "name": "York" })).expect(409);
        shop.owner.delete(&api("towns/1")).expect(409);
    });
}
