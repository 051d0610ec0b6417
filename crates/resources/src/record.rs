use std::borrow::Cow;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};
use sha2::{Digest, Sha256};
use wardroom_store::dynamic::Value;

use crate::values::{self, Json};
use crate::{Field, Records};

/// One row. Its values are read through the [`Field`]s that [`Records`] hands out, so hidden ones stay out of reach.
#[derive(Clone)]
pub struct Record {
    pub(crate) id: String,
    pub(crate) values: Vec<Value>,
    pub(crate) project: Option<String>,
    /// Whether a trigger or a rule put it where its table does not show it.
    pub(crate) is_diverted: bool,
}

impl Record {
    /// The id of the project that it is in, or is.
    pub fn project(&self) -> Option<&str> {
        self.project.as_deref()
    }

    /// Whether the database took the write but kept the row elsewhere, so that it cannot be opened.
    pub fn is_diverted(&self) -> bool {
        self.is_diverted
    }

    /// Its key, as one segment of a path.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// What a field holds.
    pub fn value(&self, field: &Field) -> &Value {
        &self.values[field.index]
    }

    /// A field as forms and files spell it. `NULL` is empty.
    pub fn text(&self, field: &Field) -> Cow<'_, str> {
        values::display(&field.column, self.value(field))
    }
}

/// A record as one caller sees it. In JSON it is `{"id": …, "fields": {…}}`.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub(crate) records: &'a Records,
    pub(crate) record: &'a Record,
    /// False for one who may write the record but not view it.
    pub(crate) with_fields: bool,
}

impl Shown<'_> {
    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.records.fields().filter(|_| self.with_fields)
    }

    /// Changes whenever a field does. Hidden fields are left out, or guesses at them could be tested against it.
    pub fn version(&self) -> String {
        let mut hash = Sha256::new();
        // A column that a migration has just added changes nothing.
        let values = self.fields().map(|field| self.record.value(field)).enumerate();
        for (place, value) in values.filter(|(_, value)| !value.is_null()) {
            let text = values::plain(value);
            hash.update([place as u64, text.len() as u64].map(u64::to_le_bytes).as_flattened());
            hash.update(text.as_bytes());
        }
        hex::encode(&hash.finalize()[..12])
    }
}

impl Serialize for Shown<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut record = out.serialize_struct("Record", 2)?;
        record.serialize_field("id", &self.record.id)?;
        record.serialize_field("fields", &FieldMap(self))?;
        record.end()
    }
}

struct FieldMap<'a>(&'a Shown<'a>);

impl Serialize for FieldMap<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(
            self.0.fields().map(|field| (field.name(), Json(&field.column, self.0.record.value(field)))),
        )
    }
}
