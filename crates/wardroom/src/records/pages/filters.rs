//! A list's search box, filters and columns. They live in the query string, as the API spells them.

use wardroom_resources::{Comparison, Field as RecordField, Kind, Records};
use wardroom_templates::{Chip, Choice, Control, Dialog, Field, Form, Group, Html, Icon, Submit, Tone, html};

use super::{base, cells};
use crate::http::Request;

/// What the form for a new filter sends.
const NEW_FILTER: [&str; 3] = ["field", "is", "value"];
const NOT_NULL: &str = "not-null";

/// The parameters that say which list it is, less those named.
fn kept<'a>(request: &'a Request, without: &'a [&str]) -> impl Iterator<Item = (&'a str, &'a str)> {
    let shapes_list = |name: &str, value: &str| {
        name.starts_with("filter[")
            || (["q", "sort", "limit", "column", "deleted"].contains(&name) && !value.is_empty())
    };
    request.query.iter().filter(move |(name, value)| shapes_list(name, value) && !without.contains(name))
}

/// The first page of this list, with those parameters taken out and this one put in.
pub fn path(request: &Request, records: &Records, without: &[&str], with: Option<(&str, &str)>) -> String {
    base(records.resource()) + &query(request, without, with)
}

/// The query string of that [`path`], with its question mark.
pub fn query(request: &Request, without: &[&str], with: Option<(&str, &str)>) -> String {
    let query = form_urlencoded::Serializer::new(String::new())
        .extend_pairs(kept(request, without))
        .extend_pairs(with)
        .finish();
    if query.is_empty() { query } else { format!("?{query}") }
}

/// The list of the records whose fields hold these values.
pub fn path_to_equal(records: &Records, values: &[(RecordField, String)]) -> String {
    let pairs = values.iter().map(|(field, value)| (format!("filter[{}]", field.name()), value));
    format!(
        "{}?{}",
        base(records.resource()),
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    )
}

/// Where the form for a new filter leads, if that is what was sent.
pub fn added(request: &Request, records: &Records) -> Option<String> {
    let [field, comparison, value] = NEW_FILTER.map(|name| request.query.get(name));
    let (comparison, value) = match comparison? {
        NOT_NULL => ("null", "false"),
        "null" => ("null", "true"),
        other => (other, value?),
    };
    let name = format!("filter[{}][{comparison}]", field?);
    Some(path(request, records, &[&name], Some((&name, value))))
}

pub fn bar(request: &Request, records: &Records) -> Html {
    let form = |fields: Html, without: &[&str], button: &str, tone| Form {
        action: request.url(&base(records.resource())),
        is_search: true,
        fields: fields
            .and(kept(request, without).map(|(name, value)| Field::hidden(name, value)).collect::<Html>()),
        buttons: Submit { label: request.t(button), tone, intent: None }.into(),
        ..Form::default()
    };
    let search = Field::input("search", "q", request.t("records-search")).value(request.query.text("q"));

    let fields = records
        .fields()
        .filter(|field| field.column.kind != Kind::Blob)
        .map(|field| Choice::new(field.name(), &field.label));
    let comparisons = Comparison::ALL.map(Comparison::name).into_iter().chain([NOT_NULL]);
    let comparisons =
        comparisons.map(|name| Choice::new(name, request.t(&format!("records-comparison-{name}"))));
    let [field, comparison, value] = NEW_FILTER;
    let new = html![
        Field::new(field, request.t("records-filter-field"), Control::Select(fields.collect())),
        Field::new(
            comparison,
            request.t("records-filter-comparison"),
            Control::Select(comparisons.collect())
        ),
        Field::input("text", value, request.t("records-filter-value")),
    ];
    let chips =
        request.query.iter().filter(|(name, _)| name.starts_with("filter[")).map(|(name, value)| Chip {
            text: describe(request, records, name, value),
            without: request.url(&path(request, records, &[name], None)),
            remove: request.t("records-filter-remove"),
        });
    let shown = cells::chosen(request, records);
    let column = |field: &RecordField| {
        Choice::new(field.name(), &field.label).chosen(shown.iter().any(|it| it.name() == field.name()))
    };
    let columns = Field::new(
        "column",
        request.t("records-columns-shown"),
        Control::Checks(records.fields().map(column).collect()),
    );
    let tools = html![
        records.is_searchable().then(|| form(search.into(), &["q"], "records-search", Tone::Plain)),
        Dialog::new(
            Icon::Filter,
            request.t("records-add-filter"),
            form(new, &[], "records-filter-apply", Tone::Primary)
        ),
        Dialog::new(
            Icon::Columns,
            request.t("records-columns"),
            form(columns.into(), &["column"], "save", Tone::Primary)
        ),
    ];
    html![Group::toolbar(tools), Group::row(chips.collect::<Html>())]
}

fn describe(request: &Request, records: &Records, name: &str, value: &str) -> String {
    let Ok((field, comparison)) = records.filter_target(name) else { return name.to_owned() };
    let word = |name: &str| request.t(&format!("records-comparison-{name}"));
    if comparison == Comparison::Null {
        return format!("{} {}", field.label, word(if value == "false" { NOT_NULL } else { "null" }));
    }
    let referred = records.referred(field, [value]).ok().and_then(|found| found.into_values().next());
    let value = referred
        .filter(|_| matches!(comparison, Comparison::Eq | Comparison::Ne))
        .map_or_else(|| cells::shortened(value).into_owned(), |choice| choice.title);
    format!("{} {} {value}", field.label, word(comparison.name()))
}
