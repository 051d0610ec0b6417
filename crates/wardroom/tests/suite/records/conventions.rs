//! Writing as a table's own application does, and reading what people mean.

mod automatic_times;
mod booleans;
mod days;
mod empty_text;
mod first_rows;
mod join_tables;
mod keys;
mod marks;
mod numbers;
mod overreach;
mod overrides;
mod redirects;
mod references;
mod search;
mod slips;
mod soft_deletion;
mod time_spellings;
mod time_zones;
mod triggers;

use std::panic::{AssertUnwindSafe, catch_unwind};

use wardroom_testkit::{Client, Reply};

use super::{Data, Shop, api, encoded, on_postgres, prepare};

const NONE: [&str; 0] = [];

fn by_database<T>(sqlite: T, postgres: T) -> T {
    if on_postgres() { postgres } else { sqlite }
}

/// Checks each case with its place, and goes on past a failure, so that one run names them all.
#[track_caller]
fn every<T: std::fmt::Debug>(cases: &[T], check: impl Fn(usize, &T)) {
    let fails = |(n, case): &(usize, &T)| catch_unwind(AssertUnwindSafe(|| check(*n, case))).is_err();
    let failed: Vec<_> = cases.iter().enumerate().filter(fails).collect();
    assert!(failed.is_empty(), "these cases failed: {failed:?}");
}

/// The statements for each case and its place, as one schema.
fn schema_of<T>(cases: &[T], statements: impl Fn(usize, &T) -> String) -> String {
    cases.iter().enumerate().map(|(n, case)| statements(n, case) + ";").collect()
}

/// The path of a list under one filter.
fn filtered(resource: &str, field: &str, comparison: &str, value: &str) -> String {
    format!("{resource}?filter[{field}][{comparison}]={}", encoded(value))
}

fn unescaped(html: &str) -> String {
    let signs = [("&#34;", "\""), ("&#39;", "'"), ("&#60;", "<"), ("&#62;", ">"), ("&#38;", "&")];
    signs.iter().fold(html.to_owned(), |text, (entity, sign)| text.replace(entity, sign))
}

fn attribute(tag: &str, name: &str) -> Option<String> {
    Some(unescaped(tag.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0))
}

/// What a browser sends for a page's controls if nothing is touched.
fn controls(page: &Reply) -> Vec<(String, String)> {
    let main = page.text.split_once("<main").unwrap().1;
    let control = |(at, _): (usize, &str)| {
        let (tag, rest) = main[at + 1..].split_once('>')?;
        let value = match tag.split_whitespace().next()? {
            "input" => attribute(tag, "value").unwrap_or_default(),
            "textarea" => unescaped(rest.split_once("</textarea")?.0.trim_start_matches('\n')),
            "select" => {
                let options: Vec<_> = rest.split_once("</select")?.0.split("<option").skip(1).collect();
                let chosen = options.iter().find(|option| option.contains("selected>")).or(options.first());
                attribute(chosen?, "value")?
            }
            _ => return None,
        };
        Some((attribute(tag, "name").filter(|name| !name.starts_with("_find"))?, value))
    };
    main.match_indices('<').filter_map(control).collect()
}

trait Forms {
    /// Opens the form below `/data/`, types these values over what it shows, and sends it.
    fn fill_in(&self, path: &str, typed: &[(&str, &str)]) -> Reply;
}

impl Forms for Client {
    #[track_caller]
    fn fill_in(&self, path: &str, typed: &[(&str, &str)]) -> Reply {
        let path = format!("/data/{path}");
        let shown = controls(&self.get(&path).expect(200));
        let mut sent: Vec<_> = shown.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        for (name, value) in typed {
            let control = sent.iter_mut().find(|(shown, _)| shown == name);
            control.unwrap_or_else(|| panic!("{path} has no control for {name}")).1 = value;
        }
        self.submit(&path, &sent)
    }
}

/// Makes three records from the same values: by a form, by JSON and by an import.
#[track_caller]
fn create_each_way(shop: &Shop, browser: &Client, resource: &str, fields: &[(&str, &str)]) {
    browser.fill_in(&format!("{resource}/new"), fields).expect(303);
    shop.owner.insert(resource, fields.iter().copied().collect()).expect(201);
    let (names, values): (Vec<_>, Vec<_>) = fields.iter().copied().unzip();
    shop.owner
        .import(&format!("{resource}/import"), format!("{}\n{}\n", names.join(","), values.join(",")))
        .expect(200);
}
