//! A file, with all that can be learnt of it before the database is asked anything.

use wardroom_store::{Result, Text};

use super::ImportOptions;
use super::cell::Read;
use super::layout::{Layout, unreadable};
use super::rows::{Cell, Row};
use super::spelling::Spelling;
use super::survey::Survey;
use crate::Records;

pub(super) struct File<'a> {
    text: &'a str,
    pub layout: Layout<'a>,
    spelling: Spelling,
    survey: Survey,
}

impl<'a> File<'a> {
    pub fn read(records: &'a Records, text: &'a str, options: &ImportOptions) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let layout = Layout::find(records, text, options)?;
        layout.check_size(text, records.caller.teams().store().limits())?;
        let spelling = Spelling::detect(&layout, text, options);
        let survey = Survey::of(&layout, &spelling, text);
        Ok(Self { text, layout, spelling, survey })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> + use<'a> {
        self.layout.rows(self.text)
    }

    /// Whether the row adds up the others.
    pub fn is_total(&self, row: &Row) -> bool {
        self.survey.totals.contains(&row.line)
    }

    /// The cells that can be imported, unless the row is malformed.
    pub fn cells<'r>(&'r self, row: &'r Row) -> Result<Vec<Read<'r>>> {
        let columns = &self.layout.columns;
        let width = columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if row.has_broken_quote {
            return Err(unreadable(Text::id("csv-broken-quote")));
        }

        let is_stray = |(place, cell): (usize, &Cell)| {
            !cell.is_blank()
                && columns.get(place).is_none_or(Option::is_none)
                && !self.layout.ignored.contains(&place)
        };
        if row.cells.len() < width || row.cells.iter().enumerate().any(is_stray) {
            return Err(unreadable(
                Text::id("csv-wrong-width").count("found", row.cells.len()).count("expected", width),
            ));
        }
        let cells = columns.iter().zip(&row.cells).enumerate().filter_map(|(place, (field, cell))| {
            let field = field.filter(|field| !field.read_only || field.is_key)?;
            Some(Read {
                field,
                written: &cell.text,
                given: self.spelling.read(&self.layout, place, field, cell),
                is_literal: self.layout.is_literal(cell),
                signs: self.survey.signs[place],
            })
        });
        Ok(cells.collect())
    }
}
