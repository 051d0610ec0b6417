//! How a column spells its values, where its type does not say.

use uuid::Uuid;
use wardroom_store::dynamic::Value;

use super::stamp::{Stamp, TimeForm, Unit};
use crate::StoredAs;

/// The words for yes and no that applications store.
const FLAGS: [(&str, &str); 7] =
    [("t", "f"), ("T", "F"), ("true", "false"), ("True", "False"), ("TRUE", "FALSE"), ("Y", "N"), ("y", "n")];

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Form {
    /// As its type has it.
    #[default]
    Declared,
    /// A time, counted from 1970.
    Unix(Unit),
    Time(TimeForm),
    /// A boolean as 1 or 0, in a column of whole numbers or among words from before.
    Bit,
    /// The words for yes and no.
    Flag(&'static str, &'static str),
    Uuid {
        has_dashes: bool,
        is_upper: bool,
    },
    UuidBytes,
    Ulid {
        is_upper: bool,
    },
    /// PostgreSQL's `money`, whose own text follows the server's locale.
    Money,
}

impl Form {
    /// The form that a setting names; `None` if its example shows none.
    pub fn named(stored_as: &StoredAs) -> Option<Self> {
        Some(match stored_as {
            StoredAs::Declared => Self::Declared,
            StoredAs::Seconds => Self::Unix(Unit::Seconds),
            StoredAs::Milliseconds => Self::Unix(Unit::Milliseconds),
            StoredAs::Microseconds => Self::Unix(Unit::Microseconds),
            StoredAs::Bytes => Self::UuidBytes,
            StoredAs::Like(example) if ["0", "1"].contains(&example.as_str()) => Self::Bit,
            StoredAs::Like(example) => {
                let sample = [example.as_str().into()];
                Self::of_times(&sample)
                    .or_else(|| Self::of_flags(&sample))
                    .or_else(|| Self::of_keys(&sample))?
            }
        })
    }

    /// The setting that [names](Self::named) it.
    pub fn setting(&self) -> Option<StoredAs> {
        let key = |example: &str| self.key(example)?.as_str().map(|text| StoredAs::Like(text.to_owned()));
        match self {
            Self::Declared | Self::Money => None,
            Self::Unix(Unit::Seconds) => Some(StoredAs::Seconds),
            Self::Unix(Unit::Milliseconds) => Some(StoredAs::Milliseconds),
            Self::Unix(Unit::Microseconds) => Some(StoredAs::Microseconds),
            Self::UuidBytes => Some(StoredAs::Bytes),
            Self::Time(form) => Some(StoredAs::Like(form.example())),
            Self::Bit => Some(StoredAs::Like("1".to_owned())),
            Self::Flag(yes, _) => Some(StoredAs::Like((*yes).to_owned())),
            Self::Uuid { .. } => key("0f8fad5b-d9cb-469f-a165-70867728950e"),
            Self::Ulid { .. } => key("01ARZ3NDEKTSV4RRFFQ69G5FAV"),
        }
    }

    /// The spelling that most of these times have.
    pub fn of_times(sample: &[Value]) -> Option<Self> {
        let units: Vec<_> = sample.iter().filter_map(|value| Unit::of(value.as_i64()?)).collect();
        let stamps: Vec<_> = sample.iter().filter_map(|value| Stamp::read(value.as_str()?)).collect();
        match commonest(&units) {
            Some(unit) if units.len() >= stamps.len() => Some(Self::Unix(*unit)),
            _ => TimeForm::of(&stamps).map(Self::Time),
        }
    }

    /// The words that most of these booleans are, unless none is a word.
    pub fn of_flags(sample: &[Value]) -> Option<Self> {
        let pair = |value: &Value| {
            FLAGS.into_iter().find(|(yes, no)| [Some(*yes), Some(*no)].contains(&value.as_str()))
        };
        let pairs: Vec<_> = sample.iter().map(pair).collect();
        match commonest(&pairs)? {
            Some((yes, no)) => Some(Self::Flag(yes, no)),
            None => pairs.iter().any(Option::is_some).then_some(Self::Bit),
        }
    }

    /// The words for yes and no that the column may hold. Rails wrote `t` and `f` until its version 6.
    pub fn words(&self) -> Option<(&'static str, &'static str)> {
        match *self {
            Self::Flag(yes, no) => Some((yes, no)),
            Self::Bit => Some(FLAGS[0]),
            _ => None,
        }
    }

    /// The spelling that most of these have, if all of them are UUIDs or ULIDs.
    pub fn of_keys(sample: &[Value]) -> Option<Self> {
        let form = |value: &Value| match value {
            Value::Blob(bytes) => (bytes.len() == 16).then_some(Self::UuidBytes),
            Value::Text(text) => {
                let is_upper = text.bytes().any(|byte| byte.is_ascii_uppercase());
                match text.len() {
                    32 | 36 => uuid(text).map(|_| Self::Uuid { has_dashes: text.len() == 36, is_upper }),
                    _ => ulid(text).map(|_| Self::Ulid { is_upper }),
                }
            }
            _ => None,
        };
        commonest(&sample.iter().map(form).collect::<Option<Vec<_>>>()?).cloned()
    }

    pub fn is_key(&self) -> bool {
        matches!(self, Self::Uuid { .. } | Self::UuidBytes | Self::Ulid { .. })
    }

    /// A UUID or ULID in any usual spelling, as the column stores it.
    pub fn key(&self, text: &str) -> Option<Value> {
        let (text, is_upper) = match *self {
            Self::UuidBytes => return uuid(text).map(|id| id.as_bytes().to_vec().into()),
            Self::Uuid { has_dashes: true, is_upper } => (uuid(text)?.hyphenated().to_string(), is_upper),
            Self::Uuid { is_upper, .. } => (uuid(text)?.simple().to_string(), is_upper),
            Self::Ulid { is_upper } => (ulid(text)?.to_owned(), is_upper),
            _ => return None,
        };
        Some(if is_upper { text.to_ascii_uppercase() } else { text.to_ascii_lowercase() }.into())
    }
}

/// With or without dashes, braces or `urn:uuid:`.
pub(crate) fn uuid(text: &str) -> Option<Uuid> {
    let text = text.trim();
    Uuid::try_parse(text).or_else(|_| Uuid::try_parse(&text.replace('-', ""))).ok()
}

fn ulid(text: &str) -> Option<&str> {
    // The first letter is the top of a count of milliseconds, and stays 0 for a thousand years.
    Some(text.trim()).filter(|text| text.starts_with('0') && ulid::Ulid::from_string(text).is_ok())
}

/// Of those that are as common, the first.
pub(crate) fn commonest<T: PartialEq>(items: &[T]) -> Option<&T> {
    let mut counts: Vec<(&T, usize)> = Vec::new();
    for item in items {
        match counts.iter_mut().find(|(known, _)| *known == item) {
            Some((_, count)) => *count += 1,
            None => counts.push((item, 1)),
        }
    }
    counts.into_iter().rev().max_by_key(|(_, count)| *count).map(|(item, _)| item)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_is_named_by_its_own_setting() {
        for example in [
            "2024-05-01 09:00:00",
            "2024-05-01T09:00",
            "2024-05-01T09:00:00.120Z",
            "2024-05-01 09:00:00.000000",
            "2024-05-01 09:00:00.123456",
            "2024-05-01 09:00:00.000 +00:00",
            "2024-05-01 09:00:00.12345+02:00",
            "2024-05-01 09:00:00 UTC",
            "f",
            "0F8FAD5BD9CB469FA16570867728950E",
            "01arz3ndektsv4rrffq69g5fav",
        ] {
            let form = Form::named(&StoredAs::Like(example.to_owned())).expect(example);
            assert_eq!(form.setting().as_ref().and_then(Form::named), Some(form), "{example}");
        }
        assert_eq!(Form::named(&StoredAs::Like("miliseconds".to_owned())), None);
    }
}
