//! The control for each type of value, and what a browser sends back from it.

use std::hash::{DefaultHasher, Hash, Hasher};

use wardroom_resources::{Field as RecordField, Fields, Given, Kind, Verb};
use wardroom_templates::{Choice, Control, Field};

use crate::http::Request;

const LONGEST_LINE: usize = 120;
/// A text column with no limit gets several lines if its name ends in one of these.
const PROSE: [&str; 10] =
    ["bio", "body", "comment", "content", "description", "details", "message", "note", "notes", "text"];

fn has_shape(text: &str, shape: &str) -> bool {
    let fits = |(byte, wanted): (u8, u8)| match wanted {
        b'0' => byte.is_ascii_digit(),
        b'T' => b"T ".contains(&byte),
        _ => byte == wanted,
    };
    text.len() == shape.len() && text.bytes().zip(shape.bytes()).all(fits)
}

/// A date and time as `datetime-local` holds it, if it can without loss. Browsers leave out seconds of zero.
fn as_local_time(kind: Kind, text: &str) -> Option<String> {
    let text = match kind {
        Kind::Instant => text.strip_suffix('Z').unwrap_or(text),
        Kind::DateTime => text,
        _ => return None,
    };
    let seconds = [("0000-00-00T00:00:00", ""), ("0000-00-00T00:00", ":00")]
        .into_iter()
        .find(|(shape, _)| has_shape(text, shape))?
        .1;
    Some(format!("{}T{}{seconds}", &text[..10], &text[11..]))
}

/// The same for a value as it was drawn and as an untouched control sends it back.
pub fn fingerprint(field: &RecordField, text: &str) -> String {
    let as_sent = || text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "\u{fffd}");
    let mut hasher = DefaultHasher::new();
    as_local_time(field.column.kind, text).unwrap_or_else(as_sent).hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

/// What was typed, as a value to write over `current`.
pub fn given(field: &RecordField, typed: &str, current: &str) -> Given {
    if typed.is_empty() || (field.column.kind != Kind::Text && typed.trim().is_empty()) {
        return Given::Blank;
    }
    Given::Text(match as_local_time(field.column.kind, typed) {
        // SQLite compares times as text, so a table must keep to one spelling.
        Some(time) if !current.contains('T') => time.replace('T', " "),
        Some(time) => time,
        None if current.contains("\r\n") => typed.to_owned(),
        None => typed.replace("\r\n", "\n"),
    })
}

/// What an action's form sent.
pub fn sent_input(request: &Request, verb: &Verb) -> Fields {
    verb.inputs
        .iter()
        .map(|input| (input.name().to_owned(), given(input, request.form.text(input.name()), "")))
        .collect()
}

/// A list to choose from. A value that is not on it stays on offer, so that saving does not change it.
pub fn select(field: &RecordField, value: &str, mut choices: Vec<Choice>) -> Field {
    if !value.is_empty() && choices.iter().all(|choice| choice.value != value) {
        choices.insert(0, Choice::new(value, value));
    }
    if value.is_empty() || field.column.nullable {
        choices.insert(0, Choice::new("", "—"));
    }
    choices.iter_mut().for_each(|choice| choice.chosen = choice.value == value);
    Field::new(field.name(), &field.label, Control::Select(choices))
}

/// A browser's own date control empties a value that it cannot hold, so such a value gets a plain one.
pub fn control(request: &Request, field: &RecordField, value: &str) -> Field {
    let (column, kind) = (&field.column, field.column.kind);
    let input = |control| Field::new(field.name(), &field.label, control).value(value);
    let is_prose = || {
        column.max_length.is_none_or(|max| max > 255)
            && PROSE.iter().any(|word| field.name().to_lowercase().ends_with(word))
    };
    let local_time = as_local_time(kind, value);
    let control = match kind {
        _ if !column.choices.is_empty() => {
            select(field, value, column.choices.iter().map(|choice| Choice::new(choice, choice)).collect())
        }
        Kind::Boolean => select(
            field,
            value,
            vec![Choice::new(true, request.t("records-yes")), Choice::new(false, request.t("records-no"))],
        ),
        Kind::Date if value.is_empty() || has_shape(value, "0000-00-00") => {
            input(Control::Input(if is_real_day(value) { "date" } else { "text" }))
        }
        Kind::DateTime | Kind::Instant
            if is_real_day(value) && (value.is_empty() || local_time.is_some()) =>
        {
            input(Control::Input("datetime-local")).value(local_time.unwrap_or_default()).attribute("step", 1)
        }
        Kind::Json | Kind::Array | Kind::Blob => input(Control::Lines).attribute("spellcheck", false),
        _ if value.contains(['\n', '\r'])
            || value.len() > LONGEST_LINE
            || (kind == Kind::Text && is_prose()) =>
        {
            input(Control::Lines)
        }
        _ => input(Control::Input("text")).attribute("autocomplete", "off"),
    };
    match kind {
        Kind::Instant => control.hint(request.t("records-hint-utc")),
        Kind::Json => control.hint(request.t("records-hint-json")),
        Kind::Array => control.hint(request.t("records-hint-array")),
        Kind::Blob => control.hint(request.t("records-hint-base64")),
        _ => control,
    }
}

/// SQLite will hold `0000-00-00`, `2024-02-31 25:00` or a leap second, and a date control will not.
fn is_real_day(value: &str) -> bool {
    let is_real = |time: jiff::civil::DateTime| time.year() > 0 && value.get(16..19) != Some(":60");
    value.is_empty() || value.trim_end_matches('Z').parse().is_ok_and(is_real)
}
