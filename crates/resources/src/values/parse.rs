use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use wardroom_store::Text;
use wardroom_store::dynamic::Value;

use super::decimal::Decimal;
use super::{Form, time, uuid};
use crate::schema::{Column, Kind};

/// The most dimensions that a PostgreSQL array has.
const MAX_DIMENSIONS: usize = 6;

/// A value as a caller sent it, before its column's type is applied.
#[derive(Clone, Debug)]
pub enum Given {
    /// From a JSON body, unparsed so that a number keeps every digit.
    Json(Box<RawValue>),
    /// From a form or a file.
    Text(String),
    /// From an input or a cell that was left empty.
    Blank,
}

impl<'de> Deserialize<'de> for Given {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Box::deserialize(deserializer).map(Self::Json)
    }
}

impl Given {
    /// The text to read as a value of `kind`; `None` is `NULL`.
    pub(crate) fn text(&self, kind: Kind) -> Result<Option<Cow<'_, str>>, Text> {
        let json = match self {
            Self::Blank => return Ok(None),
            Self::Text(text) => return Ok(Some(text.into())),
            Self::Json(json) => json.get(),
        };
        match json.as_bytes().first() {
            Some(b'n') => Ok(None),
            _ if kind == Kind::Json => Ok(Some(json.into())),
            Some(b'"') => {
                serde_json::from_str::<String>(json).map(|text| Some(text.into())).map_err(|_| not_a(kind))
            }
            Some(b'[') if kind == Kind::Array => Ok(Some(json.into())),
            Some(b'[' | b'{') => Err(not_a(kind)),
            _ if matches!(kind, Kind::Text | Kind::Blob) => Err(not_a(kind)),
            _ => Ok(Some(json.into())),
        }
    }
}

/// Reads what a caller gave as a value to store in `column`.
pub(crate) fn parse(column: &Column, given: &Given) -> Result<Value, Text> {
    let Some(text) = given.text(column.kind)? else { return Ok(Value::Null) };
    let text = match given {
        Given::Json(_) if column.form != Form::Money => text,
        _ => as_typed(column, &text).map_or(text, Cow::from),
    };
    let value = parse_bound(column, &text)?;
    let stored = value.as_str().filter(|_| column.form.is_key()).unwrap_or(&text);
    if let Some(max) = column.max_length.filter(|max| stored.chars().count() > *max as usize) {
        return Err(Text::id("value-too-long").arg("max", max));
    }
    if let (Some((precision, scale)), Some(number)) = (column.digits, Decimal::parse(text.trim())) {
        let whole = precision.saturating_sub(scale);
        if number.whole.len() > whole as usize || number.fraction.len() > scale as usize {
            return Err(Text::id("value-too-many-digits").arg("whole", whole).arg("scale", scale));
        }
    }
    Ok(value)
}

/// A number with a currency sign, a decimal comma or groups of digits, as plain digits.
fn as_typed(column: &Column, text: &str) -> Option<String> {
    let is_dressed = column.kind.is_number() && Decimal::parse(text.trim()).is_none();
    is_dressed.then(|| crate::csv::typed_number(text)).flatten()
}

/// As [`parse_bound`], for what a person has typed.
pub(crate) fn parse_typed(column: &Column, text: &str) -> Result<Value, Text> {
    parse_bound(column, as_typed(column, text).as_deref().unwrap_or(text))
}

/// Reads text as a value to compare with `column`, which need not fit in it.
pub(crate) fn parse_bound(column: &Column, text: &str) -> Result<Value, Text> {
    match column.form.key(text) {
        Some(key) => Ok(key),
        None if column.form == Form::UuidBytes => parse_declared(column, text),
        None => parse_as(column, column.kind, &column.form, text),
    }
}

/// Reads text by the column's type alone. Ids go by this, so that no guess changes one.
pub(crate) fn parse_declared(column: &Column, text: &str) -> Result<Value, Text> {
    parse_as(column, column.declared, &Form::Declared, text)
}

fn parse_as(column: &Column, kind: Kind, form: &Form, text: &str) -> Result<Value, Text> {
    if text.contains('\0') {
        return Err(Text::id("value-has-nul"));
    }
    let trimmed = text.trim();
    let value = match kind {
        Kind::Text if column.choices.is_empty() => Some(text.into()),
        Kind::Text => return choice(column, text),
        Kind::Integer => return integer(column, trimmed),
        Kind::Decimal => return decimal(column, trimmed),
        Kind::Real => match trimmed.parse::<f64>() {
            Ok(number) if number.is_finite() => Some(number.into()),
            _ => is_postgres_word(column, trimmed).then(|| trimmed.into()),
        },
        Kind::Boolean => boolean(trimmed).map(Value::from),
        Kind::Date | Kind::Time | Kind::DateTime | Kind::Instant => time::parse(column, kind, form, trimmed),
        Kind::Uuid => uuid(trimmed).map(|id| id.to_string().into()),
        Kind::Json => serde_json::from_str::<IgnoredAny>(text).ok().map(|_| text.into()),
        Kind::Array => array_literal(text).map(|_| text.into()),
        Kind::Blob => STANDARD.decode(trimmed.split_whitespace().collect::<String>()).ok().map(Value::from),
        // An SQLite column with no type finds the number 1 only by a number.
        Kind::Other => match text.parse::<i64>() {
            Ok(number) if !column.is_postgres() && number.to_string() == text => Some(number.into()),
            _ => Some(text.into()),
        },
    };
    value.ok_or_else(|| not_a(kind))
}

fn not_a(kind: Kind) -> Text {
    Text::id(match kind {
        Kind::Text | Kind::Other => "value-not-text",
        Kind::Integer => "value-not-integer",
        Kind::Decimal | Kind::Real => "value-not-number",
        Kind::Boolean => "value-not-boolean",
        Kind::Date => "value-not-date",
        Kind::Time => "value-not-time",
        Kind::DateTime => "value-not-date-time",
        Kind::Instant => "value-not-instant",
        Kind::Uuid => "value-not-uuid",
        Kind::Json => "value-not-json",
        Kind::Array => "value-not-array",
        Kind::Blob => "value-not-base64",
    })
}

fn choice(column: &Column, text: &str) -> Result<Value, Text> {
    if column.choices.iter().any(|choice| choice == text) {
        return Ok(text.into());
    }
    Err(Text::id("value-not-a-choice").arg("choices", column.choices.join(", ")))
}

fn integer(column: &Column, text: &str) -> Result<Value, Text> {
    let number = Decimal::parse(text).filter(|number| number.fraction.is_empty());
    let number = number.ok_or_else(|| not_a(Kind::Integer))?.as_integer();
    number.filter(|number| column.range.contains(number)).map(Value::from).ok_or_else(|| {
        let (min, max) = (column.range.start().to_string(), column.range.end().to_string());
        Text::id("value-out-of-range").arg("min", min).arg("max", max)
    })
}

fn decimal(column: &Column, text: &str) -> Result<Value, Text> {
    if is_postgres_word(column, text) {
        return Ok(text.into());
    }
    let number = Decimal::parse(text).ok_or_else(|| not_a(Kind::Decimal))?;
    if column.keeps_digits {
        return Ok(if text.contains(['e', 'E', '+']) { number.to_string().into() } else { text.into() });
    }
    let exact = number.as_integer().map(Value::from).or_else(|| number.as_exact_real().map(Value::from));
    exact.ok_or_else(|| Text::id("value-would-be-rounded"))
}

fn is_postgres_word(column: &Column, text: &str) -> bool {
    column.is_postgres() && matches!(text, "NaN" | "Infinity" | "-Infinity")
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "t" | "yes" | "y" | "on" | "1" => Some(true),
        "false" | "f" | "no" | "n" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// A JSON array as PostgreSQL spells an array.
pub(crate) fn array_literal(json: &str) -> Option<String> {
    fn spell(json: &str, depth: usize) -> Option<String> {
        let element = |raw: &&RawValue| match raw.get().as_bytes().first()? {
            b'[' if depth < MAX_DIMENSIONS => spell(raw.get(), depth + 1),
            b'[' | b'{' => None,
            b'"' => {
                let text: String = serde_json::from_str(raw.get()).ok()?;
                Some(format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")))
            }
            _ => Some(raw.get().to_owned()),
        };
        let elements: Vec<&RawValue> = serde_json::from_str(json).ok()?;
        Some(format!("{{{}}}", elements.iter().map(element).collect::<Option<Vec<_>>>()?.join(",")))
    }
    spell(json, 1)
}
