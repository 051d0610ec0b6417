//! Finds the delimiter and the header, by which reading names the most fields.

use wardroom_store::{Error, ErrorKind, Limits, Result, Text, spreadsheet};

use super::ImportOptions;
use super::rows::{Cell, MOST_CELLS, Row, Rows};
use crate::{Field, Records};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// How far down the header may be, under titles and notes.
const HEADER_WITHIN: usize = 20;
/// No table has more. It bounds the work on a file that is no table.
const MOST_COLUMNS: usize = 2000;

pub(super) struct Layout<'a> {
    pub delimiter: u8,
    /// How many rows come before the first record.
    pub skipped: usize,
    /// Each column's field; `None` under an empty heading.
    pub columns: Vec<Option<&'a Field>>,
    /// Whether a space follows each delimiter, as the header shows.
    pub is_spaced: bool,
    /// Whether every cell is quoted, as the header shows, so that `""` is no more than an empty cell.
    pub quotes_all: bool,
    /// The places of the columns that name no field and are passed over.
    pub ignored: Vec<usize>,
}

pub(super) fn unreadable(problem: Text) -> Error {
    Error::new(ErrorKind::Invalid, "unreadable_file").saying(problem)
}

fn loosely(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The field that a heading names: exactly, or else whatever its case, spaces and punctuation.
fn field<'a>(records: &'a Records, heading: &str) -> Option<&'a Field> {
    let heading = spreadsheet::unguard(heading);
    let loose = Some(loosely(heading)).filter(|loose| !loose.is_empty());
    let only = |name: fn(&Field) -> &str| {
        let mut found = records.fields().filter(|field| Some(loosely(name(field))) == loose);
        found.next().filter(|_| found.next().is_none())
    };
    records.field(heading).or_else(|| only(Field::name)).or_else(|| only(|field| &field.label))
}

impl<'a> Layout<'a> {
    pub fn find(records: &'a Records, text: &str, options: &ImportOptions) -> Result<Self> {
        let delimiter = options.delimiter;
        let mut best: Option<(usize, u8, usize, Row)> = None;
        for delimiter in
            DELIMITERS.into_iter().filter(|candidate| delimiter.is_none_or(|asked| asked == *candidate))
        {
            for (place, row) in Rows::new(text, delimiter).read().take(HEADER_WITHIN).enumerate() {
                let named = row
                    .cells
                    .iter()
                    .take(MOST_COLUMNS)
                    .filter(|cell| field(records, &cell.text).is_some())
                    .count();
                if named > best.as_ref().map_or(0, |(most, ..)| *most) {
                    best = Some((named, delimiter, place, row));
                }
            }
        }
        let Some((_, delimiter, place, header)) = best else {
            let names: Vec<_> = records.fields().map(Field::name).collect();
            return Err(unreadable(Text::id("csv-no-header").arg("columns", names.join(", "))));
        };
        let (mut columns, mut error) = (Vec::<Option<&Field>>::new(), None::<Error>);
        let mut ignored = Vec::new();
        for cell in header.cells.iter().take(MOST_COLUMNS) {
            let (found, heading) = (field(records, &cell.text), cell.text.trim());
            let problem = match found {
                None if options.skip_unknown => {
                    ignored.push(columns.len());
                    None
                }
                None if cell.is_blank() => None,
                None => Some(records.unknown_field(heading)),
                Some(found) => columns
                    .iter()
                    .flatten()
                    .any(|other| other.index == found.index)
                    .then(|| Text::id("csv-column-twice")),
            };
            if let Some(problem) = problem {
                let so_far = error
                    .unwrap_or_else(|| unreadable(Text::id("csv-bad-header").count("line", header.line)));
                error = Some(so_far.field(heading, problem));
            }
            columns.push(found);
        }
        let is_spaced = header.cells.len() > 1
            && header.cells[1..].iter().all(|cell| cell.text.starts_with(' ') && !cell.is_quoted);
        let quotes_all = header.cells.iter().all(|cell| cell.is_quoted);
        error.map_or(Ok(Self { delimiter, skipped: place + 1, columns, is_spaced, quotes_all, ignored }), Err)
    }

    /// Refuses a file with too many rows or cells, or too long a cell, before any row is tried.
    pub fn check_size(&self, text: &str, limits: &Limits) -> Result<()> {
        let too_large = |problem| Error::too_large().saying(problem);
        for (count, row) in (1..).zip(Rows::new(text, self.delimiter).read()) {
            if row.is_too_wide {
                return Err(too_large(
                    Text::id("limit-csv-cells").count("max", MOST_CELLS).count("line", row.line),
                ));
            }
            if count > self.skipped + limits.csv_rows {
                return Err(too_large(Text::id("limit-csv-rows").count("max", limits.csv_rows)));
            }
            // A quote that is never closed makes a long cell too, and has a better message.
            if !row.has_broken_quote
                && row.cells.iter().any(|cell| cell.text.len() > limits.csv_field_kilobytes << 10)
            {
                let problem = Text::id("limit-csv-field").count("kilobytes", limits.csv_field_kilobytes);
                return Err(too_large(problem.count("line", row.line)));
            }
        }
        Ok(())
    }

    /// Whether the cell has quotes that it does not need. A spreadsheet puts none around what it has spoilt.
    pub fn is_literal(&self, cell: &Cell) -> bool {
        cell.is_quoted && !self.quotes_all && !cell.text.contains([char::from(self.delimiter), ','])
    }

    /// The rows under the header.
    pub fn rows<'t>(&self, text: &'t str) -> impl Iterator<Item = Row> + use<'t> {
        Rows::new(text, self.delimiter).read().skip(self.skipped)
    }
}
