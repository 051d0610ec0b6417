//! A key as one path segment: its parts joined by `.`, with any unusual byte as `~` and two hex digits.
//!
//! A part that its column's type would read as another value starts with `~` and a lower-case tag, since
//! SQLite lets any column hold any type.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use wardroom_store::dynamic::Value;

use super::{Form, parse_declared, plain};
use crate::schema::{Column, Kind};

/// The routes that sit beside a resource's records.
const ROUTES: [&str; 4] = ["new", "import", "bulk", "export.csv"];

pub(crate) fn encode<'a>(parts: impl IntoIterator<Item = (&'a Column, &'a Value)>) -> String {
    let mut id = String::new();
    for (column, value) in parts {
        if !id.is_empty() {
            id.push('.');
        }
        encode_part(&mut id, column, value);
    }
    if ROUTES.contains(&id.as_str()) { format!("~{:02X}{}", id.as_bytes()[0], &id[1..]) } else { id }
}

fn encode_part(id: &mut String, column: &Column, value: &Value) {
    let text = plain(value);
    let reads_back = match (column.declared, value) {
        (Kind::Integer, Value::Integer(_)) => true,
        (_, Value::Null) => false,
        _ => !text.is_empty() && (column.is_postgres() || untagged(column, &text).as_ref() == Some(value)),
    };
    if !reads_back {
        id.push_str(match value {
            Value::Text(_) => "~t",
            Value::Integer(_) => "~i",
            Value::Real(_) => "~r",
            Value::Blob(_) => "~x",
            _ => "~n",
        });
    }
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_".contains(&byte) {
            id.push(byte.into());
        } else {
            let _ = write!(id, "~{byte:02X}");
        }
    }
}

pub(crate) fn decode<'a>(id: &str, columns: impl ExactSizeIterator<Item = &'a Column>) -> Option<Vec<Value>> {
    let count = columns.len();
    let parts: Vec<_> =
        columns.zip(id.splitn(count, '.')).map(|(column, part)| decode_part(column, part)).collect();
    parts.into_iter().collect::<Option<Vec<_>>>().filter(|values| count > 0 && values.len() == count)
}

fn decode_part(column: &Column, part: &str) -> Option<Value> {
    let Some((tag @ ("~t" | "~i" | "~r" | "~x" | "~n"), rest)) = part.split_at_checked(2) else {
        let text = unescape(part)?;
        return column
            .form
            .key(&text)
            .filter(|_| column.form == Form::UuidBytes)
            .or_else(|| untagged(column, &text));
    };
    let text = unescape(rest)?;
    match tag {
        "~n" => Some(Value::Null),
        _ if column.is_postgres() => untagged(column, &text),
        "~i" => text.parse().ok().map(Value::Integer),
        "~r" => text.parse().ok().map(Value::Real),
        "~x" => STANDARD.decode(text).ok().map(Value::Blob),
        _ => Some(text.into()),
    }
}

fn untagged(column: &Column, text: &str) -> Option<Value> {
    match column.declared {
        Kind::Integer | Kind::Blob | Kind::Uuid => parse_declared(column, text).ok(),
        // PostgreSQL reads back whatever it printed, which is more than we parse.
        _ if column.is_postgres() => (!text.contains('\0')).then(|| text.into()),
        _ => parse_declared(column, text).ok(),
    }
}

fn unescape(part: &str) -> Option<String> {
    let mut pieces = part.split('~');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (hex, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(hex, 16).ok()?);
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8(bytes).ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use wardroom_store::Dialect;

    use super::*;

    fn part() -> impl Strategy<Value = (Column, Value)> {
        let kinds = vec![Kind::Text, Kind::Integer, Kind::Decimal, Kind::Date, Kind::Blob, Kind::Other];
        let value = prop_oneof![
            Just(Value::Null),
            any::<i64>().prop_map(Value::from),
            any::<f64>().prop_map(Value::from),
            any::<String>().prop_map(Value::from),
            "new|import|export|csv|[.~/%0-9tn]{0,3}".prop_map(Value::from),
            any::<Vec<u8>>().prop_map(Value::from),
        ];
        (prop::sample::select(kinds).prop_map(|kind| Column::new("key", kind, Some(Dialect::Sqlite))), value)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::with_cases(1000) })]

        #[test]
        fn any_key_is_safe_in_a_path_and_reads_back(parts in prop::collection::vec(part(), 1..4)) {
            let id = encode(parts.iter().map(|(column, value)| (column, value)));
            prop_assert!(id.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_.~".contains(&b)), "{id}");
            prop_assert!(!id.starts_with('.') && !id.is_empty() && !ROUTES.contains(&id.as_str()), "{id}");
            let values: Vec<_> = parts.iter().map(|(_, value)| value.clone()).collect();
            prop_assert_eq!(decode(&id, parts.iter().map(|(column, _)| column)), Some(values));
        }
    }
}
