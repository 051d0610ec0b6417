use encoding_rs::Encoding;
use wardroom_store::{Error, Result, Text};

/// Which comes first in a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// `dmy`: the first of February.
    DayFirst,
    /// `mdy`: the second of January.
    MonthFirst,
}

/// What stands before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `point`: 1,234.5
    Point,
    /// `comma`: 1.234,5
    Comma,
}

/// How to read a file. Whatever is left unset is worked out from the file, or refused as ambiguous.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// Tries every row, and leaves all as it was.
    pub dry_run: bool,
    pub(super) skip_unknown: bool,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) delimiter: Option<u8>,
    pub(super) date_order: Option<DateOrder>,
    pub(super) decimal: Option<DecimalMark>,
}

impl ImportOptions {
    /// Reads `dry_run`, `encoding`, `delimiter`, `date_order`, `decimal` and `unknown_columns`.
    pub fn parse<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let mut options = Self::default();
        for (name, value) in pairs.into_iter().filter(|(name, value)| !value.is_empty() || *name == "dry_run")
        {
            match name {
                "dry_run" => options.dry_run = pick(name, value, &[("true", true), ("false", false)])?,
                "unknown_columns" => {
                    options.skip_unknown = pick(name, value, &[("refuse", false), ("skip", true)])?
                }
                "delimiter" => {
                    options.delimiter = Some(pick(
                        name,
                        value,
                        &[("comma", b','), ("semicolon", b';'), ("tab", b'\t'), ("pipe", b'|')],
                    )?);
                }
                "date_order" => {
                    options.date_order = Some(pick(
                        name,
                        value,
                        &[("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)],
                    )?)
                }
                "decimal" => {
                    options.decimal = Some(pick(
                        name,
                        value,
                        &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)],
                    )?)
                }
                "encoding" => {
                    let known = Encoding::for_label_no_replacement(value.as_bytes());
                    options.encoding = Some(
                        known.ok_or_else(|| Error::invalid_field(name, Text::id("csv-unknown-encoding")))?,
                    );
                }
                _ => {}
            }
        }
        Ok(options)
    }
}

fn pick<T: Copy>(name: &str, value: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|(spelling, _)| *spelling == value).map(|(_, choice)| *choice).ok_or_else(|| {
        let spellings: Vec<_> = choices.iter().map(|(spelling, _)| *spelling).collect();
        Error::invalid_field(name, Text::id("value-not-a-choice").arg("choices", spellings.join(", ")))
    })
}
