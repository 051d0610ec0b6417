use serde::Serialize;

/// The type of a field or of an action's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Text, or one of a list of choices.
    Text,
    /// A whole number of up to 64 bits.
    Integer,
    /// An exact decimal, a string in JSON.
    Decimal,
    /// A floating-point number.
    Real,
    /// Yes or no.
    Boolean,
    /// A day, in no time zone.
    Date,
    /// A time of day.
    Time,
    /// A day and a time, in no time zone.
    DateTime,
    /// A point in time, shown in UTC.
    Instant,
    /// A UUID.
    Uuid,
    /// Any JSON value.
    Json,
    /// A PostgreSQL array, an array in JSON.
    Array,
    /// Bytes, base64 in JSON.
    Blob,
    /// Any other type, read and written as the database's own text for it.
    Other,
}

impl Kind {
    /// Whether values are numbers.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal | Self::Real)
    }

    /// Whether values hold a day.
    pub fn has_date(self) -> bool {
        matches!(self, Self::Date | Self::DateTime | Self::Instant)
    }
}
