//! What can be said about one column.

use serde::{Deserialize, Serialize};
use wardroom_rbac::did_you_mean;

/// `[data.tables.NAME.fields]`. Each key does what the [`Table`](crate::Table) method of its name does, and
/// is guessed where it is unset.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FieldSettings {
    /// The table whose key it holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub references: Option<NameOrOff>,
    /// How its values are spelled.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stored_as: Option<StoredAs>,
    /// What it is given when nobody gives it a value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fill: Option<Fill>,
    /// Whether a form refuses to leave `NOT NULL` text empty.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub required: Option<bool>,
}

impl FieldSettings {
    /// These, with the guesses where they say nothing.
    pub(crate) fn over(self, guessed: Self) -> Self {
        Self {
            references: self.references.or(guessed.references),
            stored_as: self.stored_as.or(guessed.stored_as),
            fill: self.fill.or(guessed.fill),
            required: self.required.or(guessed.required),
        }
    }
}

/// A table's or column's name; or in its place `false`, which turns a guess off.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(from = "String")]
pub struct NameOrOff(pub(crate) Option<String>);

/// The settings' reader gives `false` as text when it is asked for text.
impl From<String> for NameOrOff {
    fn from(name: String) -> Self {
        Self(Some(name).filter(|name| !["", "false"].contains(&name.as_str())))
    }
}

/// What a column is given when nobody gives it a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case", try_from = "String")]
#[non_exhaustive]
pub enum Fill {
    /// A random UUID.
    Uuid4,
    /// A UUID that starts with the time.
    Uuid7,
    /// A cuid, as Prisma makes.
    Cuid,
    /// Its successor, of 24 random letters and digits.
    Cuid2,
    /// A ULID.
    Ulid,
    /// The time that the record is made.
    Created,
    /// The time that the record is made, and then that of each change.
    Updated,
    /// Whatever the database gives it, as by a trigger.
    Database,
    /// Nothing.
    None,
}

impl TryFrom<String> for Fill {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        const ALL: [(&str, Fill); 9] = [
            ("uuid4", Fill::Uuid4),
            ("uuid7", Fill::Uuid7),
            ("cuid", Fill::Cuid),
            ("cuid2", Fill::Cuid2),
            ("ulid", Fill::Ulid),
            ("created", Fill::Created),
            ("updated", Fill::Updated),
            ("database", Fill::Database),
            ("none", Fill::None),
        ];
        let names = ALL.map(|(name, _)| name);
        let unknown = || {
            format!("`{text}` is not one of {}.{}", names.join(", "), did_you_mean(&text, names.into_iter()))
        };
        ALL.into_iter().find(|(name, _)| *name == text).map(|(_, fill)| fill).ok_or_else(unknown)
    }
}

/// How a column spells its values.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case", from = "String")]
#[non_exhaustive]
pub enum StoredAs {
    /// As its type says, with no guess.
    Declared,
    /// A time, in seconds since 1970.
    Seconds,
    /// A time, in milliseconds since 1970.
    Milliseconds,
    /// A time, in microseconds since 1970.
    Microseconds,
    /// A UUID, in 16 bytes.
    Bytes,
    /// Like this time, boolean, UUID or ULID: `2024-03-25T14:30:00.000Z`, say, or `t`.
    #[serde(untagged)]
    Like(String),
}

impl From<String> for StoredAs {
    fn from(text: String) -> Self {
        match text.as_str() {
            "declared" => Self::Declared,
            "seconds" => Self::Seconds,
            "milliseconds" => Self::Milliseconds,
            "microseconds" => Self::Microseconds,
            "bytes" => Self::Bytes,
            _ => Self::Like(text),
        }
    }
}
