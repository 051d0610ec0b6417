//! From what a caller sent to the values to write.

use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result, Text};

use super::change::Draft;
use crate::{Field, Given, Record, Records, values};

/// One error for all the fields at fault, if there are any.
pub(crate) fn refuse(problems: Vec<(String, Text)>) -> Result<()> {
    if problems.is_empty() {
        return Ok(());
    }
    Err(problems.into_iter().fold(Error::invalid(), |error, (name, problem)| error.field(name, problem)))
}

pub(super) fn required() -> Text {
    Text::id("value-required")
}

impl Records {
    /// Puts each field that differs into the draft, and returns the problems with the others.
    pub(super) fn assign(
        &self,
        draft: &mut Draft,
        before: Option<&Record>,
        fields: &[(String, Given)],
    ) -> Vec<(String, Text)> {
        // "You sent what it holds" must tell nothing to one who may not view the record.
        let known = before.filter(|before| self.may(crate::Operation::View, before));
        let mut assign = |name: &str, given: &Given| {
            let field = self.field(name).ok_or_else(|| self.unknown_field(name))?;
            if known.is_some_and(|known| spells(field, given, known)) {
                return Ok(());
            }
            let value = match given {
                Given::Blank if before.is_none() && field.column.has_default => return Ok(()),
                Given::Blank if field.takes_empty => {
                    values::parse(&field.column, &Given::Text(String::new()))?
                }
                _ => values::parse(&field.column, given)?,
            };
            let is_there_already =
                (before.is_none() || known.is_some() || field.is_key) && value == draft.values[field.index];
            match before {
                _ if field.read_only && is_there_already => {}
                _ if field.read_only => return Err(Text::id("value-read-only")),
                Some(_) if is_there_already => {}
                Some(_) if field.is_key => return Err(Text::id("value-key-is-fixed")),
                None if value.is_null()
                    && (field.is_key || field.is_automatic())
                    && field.column.has_default => {}
                None if is_there_already && !field.is_settable(true) => {}
                _ if !field.is_settable(before.is_none()) => return Err(Text::id("value-read-only")),
                _ if value.is_null() && !field.column.nullable => return Err(required()),
                _ => draft.put(field.index, value),
            }
            Ok(())
        };
        fields.iter().filter_map(|(name, given)| Some((name.clone(), assign(name, given).err()?))).collect()
    }

    /// The fields that a new record needs and the draft lacks.
    pub(super) fn missing<'a>(&'a self, draft: &'a Draft) -> impl Iterator<Item = &'a Field> {
        let is_needed = |field: &Field| {
            field.column.is_required()
                || (field.is_key && !field.column.has_default && !field.column.generated)
        };
        self.resource()
            .fields
            .iter()
            .filter(move |field| is_needed(field) && draft.values[field.index] == Value::Null)
    }
}

/// Whether the caller sent back just what they were shown, which SQLite may hold against the column's type.
fn spells(field: &Field, given: &Given, record: &Record) -> bool {
    let shown = || serde_json::to_string(&values::Json(&field.column, record.value(field)));
    if matches!(given, Given::Json(json) if shown().is_ok_and(|shown| compact(&shown).eq(compact(json.get()))))
    {
        return true;
    }
    match given.text(field.column.kind) {
        Ok(Some(text)) => {
            text == record.text(field) && (!record.value(field).is_null() || matches!(given, Given::Text(_)))
        }
        Ok(None) => {
            record.value(field).is_null() || (matches!(given, Given::Blank) && record.text(field).is_empty())
        }
        Err(_) => false,
    }
}

/// JSON without the spaces between its parts.
fn compact(json: &str) -> impl Iterator<Item = u8> {
    let (mut in_string, mut escaped) = (false, false);
    json.bytes().filter(move |byte| {
        in_string ^= *byte == b'"' && !escaped;
        escaped = in_string && *byte == b'\\' && !escaped;
        in_string || !byte.is_ascii_whitespace()
    })
}
