use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::tz::Offset;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use uuid::Uuid;
use wardroom_store::dynamic::Value;

use super::Form;
use crate::schema::{Column, Kind};

/// A value as text, whatever its column.
pub(crate) fn plain(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Text(text) => text.into(),
        Value::Integer(number) => number.to_string().into(),
        Value::Real(number) => format!("{number:?}").into(),
        Value::Blob(bytes) => STANDARD.encode(bytes).into(),
        _ => "".into(),
    }
}

/// A value as forms, pages and files spell it. [`parse`](super::parse) reads it back.
pub(crate) fn display<'a>(column: &Column, value: &'a Value) -> Cow<'a, str> {
    match (column.kind, value) {
        (Kind::Boolean, Value::Integer(0)) => "false".into(),
        (Kind::Boolean, Value::Integer(1)) => "true".into(),
        (Kind::Decimal, Value::Integer(number)) => at_scale(column, number.to_string()).into(),
        (Kind::Decimal, Value::Real(number)) if number.is_finite() => {
            at_scale(column, number.to_string()).into()
        }
        (kind, Value::Integer(count)) if let Form::Unix(unit) = column.form => match unit.instant(*count) {
            Some(instant) if kind == Kind::Date => Offset::UTC.to_datetime(instant).date().to_string().into(),
            Some(instant) => instant.to_string().into(),
            None => plain(value),
        },
        (Kind::Uuid, Value::Blob(bytes)) => {
            Uuid::from_slice(bytes).map_or(plain(value), |id| id.to_string().into())
        }
        (Kind::Instant, Value::Text(text)) => {
            text.strip_suffix("+00:00").map_or(text.into(), |utc| format!("{utc}Z").into())
        }
        _ => plain(value),
    }
}

/// Pads a decimal to its declared scale, as PostgreSQL does.
fn at_scale(column: &Column, mut number: String) -> String {
    let scale = column.digits.map_or(0, |(_, scale)| scale as usize);
    let written = number.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    if written == 0 && scale > 0 {
        number.push('.');
    }
    number.extend(std::iter::repeat_n('0', scale.saturating_sub(written)));
    number
}

/// A value as the API spells it.
pub(crate) struct Json<'a>(pub &'a Column, pub &'a Value);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self(column, value) = *self;
        match (column.kind, value) {
            (_, Value::Null) => out.serialize_none(),
            (Kind::Decimal | Kind::Instant | Kind::Uuid, _) => out.serialize_str(&display(column, value)),
            _ if matches!(column.form, Form::Unix(_)) => out.serialize_str(&display(column, value)),
            (Kind::Boolean, Value::Integer(flag @ (0 | 1))) => out.serialize_bool(*flag == 1),
            (Kind::Json | Kind::Array, Value::Text(text)) => match serde_json::from_str::<&RawValue>(text) {
                Ok(json) => json.serialize(out),
                Err(_) => out.serialize_str(text),
            },
            (_, Value::Integer(number)) => out.serialize_i64(*number),
            (_, Value::Real(number)) if number.is_finite() => out.serialize_f64(*number),
            _ => out.serialize_str(&plain(value)),
        }
    }
}
