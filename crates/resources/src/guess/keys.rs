//! Keys that the application makes, since the database has no default for them.

use wardroom_store::dynamic::Value;

use super::plain_name;
use crate::schema::Shape;
use crate::values::{self, Form, commonest};
use crate::{Column, Fill, Kind};

/// What a record's second, public key is called.
const PUBLIC_KEYS: [&str; 5] = ["uuid", "guid", "ulid", "cuid", "public_id"];

fn is_key(table: &Shape, column: &Column) -> bool {
    table.primary_key == [column.name.as_str()]
}

/// Whether its name says that it identifies its record. A hash or a token may look like a UUID too.
fn is_id(table: &Shape, column: &Column) -> bool {
    let name = plain_name(column);
    PUBLIC_KEYS.contains(&name.as_str()) || (is_key(table, column) && name.ends_with("id"))
}

pub(super) fn may_be_one(table: &Shape, column: &Column) -> bool {
    matches!(column.kind, Kind::Text | Kind::Blob | Kind::Uuid)
        && (is_id(table, column) || column.holds_uuids)
}

pub(super) fn form(table: &Shape, column: &Column, values: &[Value]) -> Option<Form> {
    Form::of_keys(values).filter(|_| may_be_one(table, column) && column.kind != Kind::Uuid)
}

/// The form of one that has no values, by its type: Django's `char(32)`, Laravel's `char(36)` and `char(26)`.
pub(super) fn assumed(table: &Shape, column: &Column) -> Option<Form> {
    match (column.kind, column.max_length) {
        _ if !may_be_one(table, column) => None,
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
    let is_cuid = |text: &str| {
        text.len() == 25
            && text.starts_with('c')
            && text.bytes().all(|b| b.is_ascii_digit() || b.is_ascii_lowercase())
    };
    let maker = |value: &Value| match (value, Form::of_keys(std::slice::from_ref(value))) {
        (Value::Blob(bytes), _) => uuid::Uuid::from_slice(bytes).ok().map(of_uuid),
        (_, Some(Form::Ulid { .. })) => Some(Fill::Ulid),
        (Value::Text(text), _) => values::uuid(text).map(of_uuid).or(is_cuid(text).then_some(Fill::Cuid)),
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
    let is_needed =
        !column.has_default && (is_key(table, column) || (!column.nullable && table.is_unique(&column.name)));
    match form {
        _ if !is_needed || !is_id(table, column) || !may_be_one(table, column) => None,
        _ if !values.is_empty() => maker(values).or((column.kind == Kind::Uuid).then_some(Fill::Uuid4)),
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
