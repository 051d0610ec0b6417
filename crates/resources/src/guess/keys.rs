//! Keys that the application makes, since the database has no default for them.

use heck::ToSnakeCase;
use wardroom_store::dynamic::Value;

use super::plain_name;
use super::references::names_for;
use crate::schema::Shape;
use crate::values::{self, Form, commonest};
use crate::{Column, Fill, Kind};

/// What a record's second, public key is called.
const PUBLIC_KEYS: [&str; 5] = ["uuid", "guid", "ulid", "cuid", "public_id"];

/// Whether its name says that it identifies its record. A hash or a token may look like a UUID too.
fn is_id(table: &Shape, column: &Column) -> bool {
    let name = plain_name(column);
    // `profiles.person_id` is a person's key, and not the profile's to make.
    let is_own = |noun: &str| names_for(noun).iter().any(|it| table.bare_name.to_snake_case().ends_with(it));
    let is_named = name == "id" || name.strip_suffix("_id").is_some_and(is_own);
    PUBLIC_KEYS.contains(&name.as_str()) || (table.is_key(&column.name) && is_named)
}

pub(super) fn may_be_one(table: &Shape, column: &Column) -> bool {
    matches!(column.kind, Kind::Text | Kind::Blob | Kind::Uuid)
        && (is_id(table, column) || column.holds_uuids)
}

pub(super) fn form(table: &Shape, column: &Column, values: &[Value]) -> Option<Form> {
    Form::of_keys(values).filter(|_| may_be_one(table, column) && column.kind != Kind::Uuid)
}

/// The form of one that has no values, by its type: Django's `char(32)`, Laravel's `char(36)` and `char(26)`.
/// Or else it is the `usual` one of the database's other keys.
pub(super) fn assumed(table: &Shape, column: &Column, usual: Option<&Form>) -> Option<Form> {
    let is_named_for_table = table.is_key(&column.name) && plain_name(column).ends_with("_id");
    match (column.kind, column.max_length) {
        _ if !may_be_one(table, column) || (is_named_for_table && !column.holds_uuids) => None,
        (Kind::Text, None) if usual.is_some_and(|form| *form != Form::UuidBytes) => usual.cloned(),
        (Kind::Blob, _) => usual.filter(|form| **form == Form::UuidBytes).cloned(),
        (Kind::Text, Some(26)) => Some(Form::Ulid { is_upper: false }),
        (Kind::Text, Some(32)) => Some(Form::Uuid { has_dashes: false, is_upper: false }),
        (Kind::Text, length) if length == Some(36) || column.holds_uuids => {
            Some(Form::Uuid { has_dashes: true, is_upper: false })
        }
        _ => None,
    }
}

/// What made most of these keys, if each is of a known sort.
pub(super) fn maker(values: &[Value]) -> Option<Fill> {
    let of_uuid = |id: uuid::Uuid| if id.get_version_num() == 7 { Fill::Uuid7 } else { Fill::Uuid4 };
    let of_letters = |text: &str| {
        let is_plain = text.bytes().all(|b| b.is_ascii_digit() || b.is_ascii_lowercase());
        // MongoDB's ids are as long as a cuid2, in hexadecimal.
        let is_hex = text.bytes().all(|b| b.is_ascii_hexdigit());
        match (text.len(), text.bytes().next()?) {
            (25, b'c') if is_plain => Some(Fill::Cuid),
            (24, b'a'..=b'z') if is_plain && !is_hex => Some(Fill::Cuid2),
            _ => None,
        }
    };
    let maker = |value: &Value| match (value, Form::of_keys(std::slice::from_ref(value))) {
        (Value::Blob(bytes), _) => uuid::Uuid::from_slice(bytes).ok().map(of_uuid),
        (_, Some(Form::Ulid { .. })) => Some(Fill::Ulid),
        (Value::Text(text), _) => values::uuid(text).map(of_uuid).or_else(|| of_letters(text)),
        _ => None,
    };
    commonest(&values.iter().map(maker).collect::<Option<Vec<_>>>()?).copied()
}

/// `usual` is how the database's other tables get their keys.
pub(super) fn fill(
    table: &Shape,
    column: &Column,
    form: &Form,
    values: &[Value],
    usual: Option<Fill>,
) -> Option<Fill> {
    let is_needed = !column.has_default
        && (table.is_key(&column.name) || (!column.nullable && table.is_unique(&column.name)));
    match form {
        _ if !is_needed || !is_id(table, column) || !may_be_one(table, column) => None,
        _ if !values.is_empty() => maker(values).or((column.kind == Kind::Uuid).then_some(Fill::Uuid4)),
        _ if matches!(usual, Some(Fill::Cuid | Fill::Cuid2))
            && column.max_length.is_none()
            && !column.holds_uuids =>
        {
            usual.filter(|_| plain_name(column) == "id")
        }
        Form::Ulid { .. } => Some(Fill::Ulid),
        _ if form.is_key() || column.kind == Kind::Uuid => {
            usual.filter(|it| *it == Fill::Uuid7).or(Some(Fill::Uuid4))
        }
        _ => usual.filter(|_| {
            column.kind == Kind::Text
                && plain_name(column) == "id"
                && column.max_length.is_none_or(|it| it >= 36)
        }),
    }
}
