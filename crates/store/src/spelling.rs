//! A [`Value`] as text and as JSON, so that what a hook has read can be passed on to another record.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Serialize, Serializer};

use crate::dynamic::Value;

/// `NULL` is empty, and bytes are in Base64.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Blob(bytes) => STANDARD.encode(bytes).fmt(f),
        }
    }
}

/// As null, a number or a string. Bytes are in Base64.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => out.serialize_none(),
            Self::Integer(number) => out.serialize_i64(*number),
            // JSON would turn any other into null.
            Self::Real(number) if number.is_finite() => out.serialize_f64(*number),
            _ => out.collect_str(self),
        }
    }
}
