//! One cell of a row, and what is to become of it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result, Text};

use super::survey::Signs;
use super::{damage, echo};
use crate::{Field, Given, Kind, Record, values};

/// A cell of a row, as it was written and as it was understood.
pub(super) struct Read<'a> {
    pub field: &'a Field,
    pub written: &'a str,
    pub given: Result<Given, Text>,
    /// Quoted to say that it is meant, however much it looks like a spreadsheet's doing.
    pub is_literal: bool,
    /// Those of its column.
    pub signs: Signs,
}

impl Read<'_> {
    /// Times are respelled on the way in, which must not change or refuse what an export wrote.
    fn is_time(&self) -> bool {
        self.field.column.kind.has_date() || self.field.column.kind == Kind::Time
    }

    pub fn text(&self) -> Option<&str> {
        if let Ok(Given::Text(text)) = &self.given { Some(text) } else { None }
    }

    /// The cell as a value of its column, unless it is empty.
    pub fn value(&self) -> Result<Option<Value>> {
        let value = self.given.clone().and_then(|given| values::parse(&self.field.column, &given));
        let value = value.map_err(|problem| Error::invalid_field(self.field.name(), problem))?;
        Ok(Some(value).filter(|value| !value.is_null()))
    }

    /// What else SQLite may hold that an export would write as this cell.
    pub fn as_exported(&self) -> Option<Value> {
        match &self.field.column {
            column if column.is_postgres() => None,
            _ if self.is_time() => Some(self.written.into()),
            column if column.holds_uuids => STANDARD.decode(self.written).ok().map(Value::from),
            _ => None,
        }
    }

    /// Whether nobody has edited it: it is what the record holds, or what a spreadsheet makes of that.
    pub fn repeats(&self, record: &Record) -> bool {
        let (held, kind) = (record.text(self.field), self.field.column.kind);
        if held.is_empty() {
            return false;
        }
        // Some programs quote whatever has a space, as a time does.
        let may_echo = !self.field.is_key && (!self.is_literal || self.is_time());
        (self.is_time() && held == self.written)
            || self.text().is_some_and(|text| {
                text == held || (may_echo && echo::is_echo(kind, text, self.written, &held))
            })
    }

    /// Why it must not be stored, if a spreadsheet has spoilt it.
    pub fn flaw(&self, replaces_value: bool) -> Option<Text> {
        // `#N/A` is a way to write `NULL`, where it takes no value's place.
        let is_nothing = matches!(self.given, Ok(Given::Blank)) && !replaces_value;
        if self.is_literal || is_nothing {
            return None;
        }
        let kind = self.field.column.kind;
        let is_exact = kind != Kind::Real || self.field.is_key;
        // A key that names a record has lost nothing.
        let is_zeroed = is_exact
            && !(self.field.is_key && replaces_value)
            && self.signs.is_zeroed()
            && damage::zeroed(self.written) > 0;
        damage::flaw(self.written, kind, is_exact)
            .or_else(|| is_zeroed.then(|| Text::id("csv-zeroed-digits").arg("value", self.written.trim())))
    }
}
