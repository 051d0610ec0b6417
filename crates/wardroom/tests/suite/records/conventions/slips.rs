//! An override that cannot work stops start-up, and names its place.

use wardroom::{Fill, StoredAs, Table};
use wardroom_testkit::Setup;

use super::{every, prepare};

#[track_caller]
fn assert_stops(more: impl FnOnce(Setup) -> Setup, says: &[&str]) {
    let (_data, setup) = prepare(
        "CREATE TABLE makers (id integer PRIMARY KEY); CREATE TABLE pairs (a integer, b integer, PRIMARY KEY (a, b));
         CREATE TABLE kites (id integer PRIMARY KEY, title text, code varchar(8), span integer, flown boolean,
            born timestamp NOT NULL, gone_at timestamp, maker integer REFERENCES makers (id))",
    );
    let error = more(setup).try_start().err().map(|error| error.to_string()).unwrap_or_default();
    assert!(says.iter().all(|words| error.contains(words)), "{says:?} is not in {error:?}");
}

#[test]
fn a_slip_in_the_settings() {
    let slips: [(&str, &[&str]); 15] = [
        ("soft_delete = 'gone_att'", &["soft_delete", "Did you mean `gone_at`?"]),
        ("soft_delete = 'title'", &["soft_delete", "`title`"]),
        ("soft_delete = 'born'", &["soft_delete", "NULL"]),
        ("fields.spann = { fill = 'none' }", &["fields", "Did you mean `span`?"]),
        ("fields.span = { refrences = 'makers' }", &["fields.span.refrences", "references`"]),
        ("fields.span = { references = 'maker' }", &["fields.span.references", "Did you mean `makers`?"]),
        ("fields.span = { references = 'pairs' }", &["fields.span.references", "one column"]),
        ("fields.maker = { references = 'kites' }", &["fields.maker.references", "foreign key"]),
        (
            "fields.span = { stored_as = 'miliseconds' }",
            &["fields.span.stored_as", "Did you mean `milliseconds`?"],
        ),
        ("fields.flown = { stored_as = 'seconds' }", &["fields.flown.stored_as"]),
        ("fields.title = { fill = 'uuid' }", &["fields.title.fill", "uuid4"]),
        ("fields.span = { fill = 'ulid' }", &["fields.span.fill"]),
        ("fields.span = { fill = 'created' }", &["fields.span.fill", "stored_as"]),
        ("fields.code = { fill = 'uuid4' }", &["fields.code.fill"]),
        ("fields.title = { required = 'often' }", &["fields.title.required"]),
    ];
    every(&slips, |_, (slip, says)| {
        let says = [&["data.tables.kites"], *says].concat();
        assert_stops(|setup| setup.settings(&format!("[data.tables.kites]\n{slip}")), &says);
    });
    assert_stops(|setup| setup.settings("convention = false"), &["data.convention", "conventions`"]);
}

#[test]
fn a_slip_in_code() {
    let kites = || Table::new("kites").owned_by_first_team();
    for (table, says) in [
        (kites().soft_delete("gone_att"), "Did you mean `gone_at`?"),
        (kites().references("span", "maker"), "Did you mean `makers`?"),
        (kites().fill("flown", Fill::Updated), "flown"),
        (kites().stored_as("span", StoredAs::Bytes), "span"),
        (kites().required("titel", true), "Did you mean `title`?"),
    ] {
        assert_stops(|setup| setup.plugin(table), &["kites", says]);
    }
}
