use serde::de::DeserializeOwned;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};
use serde_json::value::{RawValue, to_raw_value};
use wardroom_rbac::did_you_mean;
use wardroom_store::{Error, Result};

use crate::values::Json;
use crate::{Field, Shown};

/// A record as one caller sees it. It holds no field that is hidden from them, so it is safe to send as it is:
/// it serializes to the API's `{"id": …, "fields": {…}}`.
///
/// One who may write a record but not view it gets its id and no fields.
#[derive(Clone, Debug)]
pub struct Record {
    id: String,
    title: String,
    project: Option<String>,
    version: String,
    fields: Fields,
}

/// In the table's order, and unparsed, so that a number keeps every digit.
#[derive(Clone, Debug)]
struct Fields(Vec<(String, Box<RawValue>)>);

impl Record {
    pub(crate) fn read(records: &crate::Records, record: &crate::Record) -> Result<Self> {
        Self::of(records.show(record))
    }

    pub(crate) fn written(records: &crate::Records, record: &crate::Record) -> Result<Self> {
        Self::of(records.show_written(record))
    }

    fn of(shown: Shown<'_>) -> Result<Self> {
        let Shown { records, record, with_fields, .. } = shown;
        let spell = |field: &Field| {
            Ok((field.name().to_owned(), to_raw_value(&Json(&field.column, record.value(field)))?))
        };
        Ok(Self {
            id: record.id().to_owned(),
            title: if with_fields { records.resource().title(record) } else { record.id().to_owned() },
            project: record.project().filter(|_| with_fields).map(str::to_owned),
            version: shown.version(),
            fields: Fields(records.fields().filter(|_| with_fields).map(spell).collect::<Result<_>>()?),
        })
    }

    /// Its id, as in its path.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// What people know it by.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The id of the project that it is in, or is.
    pub fn project(&self) -> Option<&str> {
        self.project.as_deref()
    }

    /// Changes whenever one of its fields does. It is the API's `ETag`, without the quotes.
    pub fn version(&self) -> &str {
        &self.version
    }

    /// Whether it has that field, and the caller may see it.
    pub fn has(&self, field: &str) -> bool {
        self.fields.0.iter().any(|(name, _)| name == field)
    }

    /// A field, read from its JSON: a decimal or a date is a string, and `NULL` takes an `Option`.
    /// A field that it [lacks](Self::has), or that is no `T`, is an internal error.
    pub fn get<T: DeserializeOwned>(&self, field: &str) -> Result<T> {
        let (_, json) = self.fields.0.iter().find(|(name, _)| name == field).ok_or_else(|| {
            let hint = did_you_mean(field, self.fields.0.iter().map(|(name, _)| name.as_str()));
            Error::internal(format!("the record has no field `{field}` that the caller may see.{hint}"))
        })?;
        serde_json::from_str(json.get())
            .map_err(|error| Error::internal(format!("the field `{field}`: {error}")))
    }

    /// Its fields as a type of yours.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&serde_json::to_string(&self.fields)?).map_err(|error| {
            Error::internal(format!("a record is no `{}`: {error}", std::any::type_name::<T>()))
        })
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut record = out.serialize_struct("Record", 2)?;
        record.serialize_field("id", &self.id)?;
        record.serialize_field("fields", &self.fields)?;
        record.end()
    }
}

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(name, json)| (name, json)))
    }
}
