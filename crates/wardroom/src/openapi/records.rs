//! The bodies and parameters of the routes under `/api/v1/data`, for one resource or for any.

use serde_json::{Map, Value, json};
use wardroom_resources::Field;
use wardroom_store::PageRequest;

use super::about::page_of;
use super::parameters::{choice, flag, header, query, text};
use super::{Components, Subject, fields};
use crate::api::resources::is_required;

/// An object of exactly these fields.
fn object<'a>(
    all: impl Iterator<Item = &'a Field> + Clone,
    schema: impl Fn(&Field) -> Value,
    is_required: fn(&Field) -> bool,
) -> Value {
    let properties: Map<_, _> = all.clone().map(|field| (field.name().to_owned(), schema(field))).collect();
    let required: Vec<_> = all.filter(|field| is_required(field)).map(Field::name).collect();
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

/// Refers to one of a resource's objects of fields.
fn named_fields(
    components: &mut Components,
    subject: Subject<'_>,
    name: &str,
    schema: impl Fn(&Field) -> Value,
    is_required: fn(&Field) -> bool,
) -> Value {
    let Some(records) = subject.records else { return json!({ "type": "object" }) };
    let name = format!("{}.{name}", records.resource().name());
    components.named(&name, |_| object(records.fields(), schema, is_required))
}

fn shown_fields(components: &mut Components, subject: Subject<'_>) -> Value {
    named_fields(components, subject, "Fields", fields::shown, |_| true)
}

fn with_id(fields: Value) -> Value {
    json!({
        "type": "object",
        "required": ["id", "fields"],
        "properties": { "id": { "type": "string" }, "fields": fields },
    })
}

pub fn record(components: &mut Components, subject: Subject<'_>) -> Value {
    let name = subject
        .records
        .map_or("Record".to_owned(), |records| format!("{}.Record", records.resource().name()));
    components.named(&name, |components| with_id(shown_fields(components, subject)))
}

/// The answer to a write.
pub fn written(components: &mut Components, subject: Subject<'_>) -> Value {
    let withheld =
        json!({ "type": "object", "maxProperties": 0, "description": "For one who may not view it." });
    with_id(json!({ "anyOf": [shown_fields(components, subject), withheld] }))
}

pub fn page(components: &mut Components, subject: Subject<'_>) -> Value {
    let mut page = page_of(record(components, subject));
    page["properties"]["total"] =
        json!({ "type": "integer", "minimum": 0, "description": "With `count=true`." });
    page
}

/// A field that cannot be set is still named, since it may be sent back as it is.
fn settable(field: &Field, is_fixed: bool) -> Value {
    if !is_fixed {
        return fields::given(field);
    }
    let mut schema = fields::shown(field);
    schema["readOnly"] = true.into();
    schema
}

fn under_fields(fields: Value) -> Value {
    json!({ "type": "object", "required": ["fields"], "properties": { "fields": fields } })
}

pub fn new_record(components: &mut Components, subject: Subject<'_>) -> Value {
    under_fields(named_fields(
        components,
        subject,
        "New",
        |field| settable(field, !field.is_settable(true)),
        is_required,
    ))
}

pub fn changes(components: &mut Components, subject: Subject<'_>) -> Value {
    let schema = |field: &Field| settable(field, !field.is_settable(false));
    under_fields(named_fields(components, subject, "Changes", schema, |_| false))
}

fn ids() -> Value {
    json!({ "type": "array", "items": { "type": "string" }, "minItems": 1, "maxItems": PageRequest::MAX_LIMIT })
}

pub fn selection(_: &mut Components, _: Subject<'_>) -> Value {
    json!({ "type": "object", "required": ["ids"], "properties": { "ids": ids() } })
}

pub fn input(_: &mut Components, subject: Subject<'_>) -> Value {
    let Some(verb) = subject.verb else {
        return json!({ "type": "object", "properties": { "input": { "type": "object" } } });
    };
    let required = Vec::from_iter(verb.inputs.iter().any(is_required).then_some("input"));
    let input = object(verb.inputs.iter(), fields::given, is_required);
    json!({ "type": "object", "required": required, "properties": { "input": input } })
}

pub fn selection_and_input(components: &mut Components, subject: Subject<'_>) -> Value {
    json!({ "allOf": [selection(components, subject), input(components, subject)] })
}

/// Search, order and filters.
pub fn narrowing(components: &mut Components, subject: Subject<'_>) -> Vec<Value> {
    const SORT: &str = "The field to order by; with `-` in front, descending.";
    let search = text("q", "Words that must each be in some text field, or be a record's id or number.");
    let Some(records) = subject.records else {
        let any = json!({ "type": "object", "additionalProperties": { "type": "string" } });
        return vec![
            search,
            text("sort", SORT),
            nested("filter", any, "The value that each field must have."),
        ];
    };
    let orders = records.fields().flat_map(|field| [field.name().to_owned(), format!("-{}", field.name())]);
    let sort = query("sort", json!({ "type": "string", "enum": orders.collect::<Vec<_>>() }), SORT);
    let filters = records.fields().map(|field| {
        let column = &field.column;
        let schema = match column.choices.is_empty() {
            true => components.named(&format!("{:?}Filter", column.kind), |_| fields::comparisons(column)),
            false => fields::comparisons(column),
        };
        nested(&format!("filter[{}]", field.name()), schema, &field.label)
    });
    let deleted = records.resource().has_soft_delete().then(|| {
        choice(
            "deleted",
            &["false", "true", "only"],
            "Whether the records that are marked as deleted are listed too, or alone.",
        )
    });
    [search, sort].into_iter().chain(deleted).chain(filters).collect()
}

/// A parameter that is sent as `name[key]=value`.
fn nested(name: &str, schema: Value, meaning: &str) -> Value {
    let mut parameter = query(name, schema, meaning);
    parameter["style"] = "deepObject".into();
    parameter["explode"] = true.into();
    parameter
}

pub fn counting(_: &mut Components, _: Subject<'_>) -> Vec<Value> {
    vec![flag("count", "Adds the exact `total`.")]
}

pub fn precondition(_: &mut Components, _: Subject<'_>) -> Vec<Value> {
    vec![header("If-Match", "The record's `ETag`, as it was read.")]
}

pub fn import_options(_: &mut Components, _: Subject<'_>) -> Vec<Value> {
    vec![
        flag("dry_run", "Tries every row, and writes nothing."),
        text("encoding", "A WHATWG label, such as `windows-1251`."),
        choice("delimiter", &["comma", "semicolon", "tab", "pipe"], "What stands between cells."),
        choice("date_order", &["dmy", "mdy"], "How to read `05/03/2024`."),
        choice("decimal", &["point", "comma"], "What stands before a number's fraction."),
        choice("unknown_columns", &["refuse", "skip"], "What to do with a heading that names no field."),
    ]
}
