//! How one file spells its numbers and dates, and each cell read accordingly.

use wardroom_store::{Text, spreadsheet};

use super::layout::Layout;
use super::rows::Cell;
use super::{DateOrder, DecimalMark, ImportOptions, currency, dates, numbers};
use crate::{Field, Given, Kind};

/// What exports write for `NULL`. In a text column they are just text.
const NULL_WORDS: [&str; 6] = ["null", "\\n", "na", "n/a", "#n/a", "none"];

pub(super) struct Spelling {
    /// For each of the file's columns.
    marks: Vec<Option<DecimalMark>>,
    orders: Vec<Option<DateOrder>>,
    /// The first that each column names, and on which line.
    currencies: Vec<Option<(&'static str, usize)>>,
}

impl Spelling {
    /// An option settles it; or else the first value that proves it, in the same column or failing that in any.
    pub fn detect(layout: &Layout<'_>, text: &str, options: &ImportOptions) -> Self {
        let (mut marks, mut orders) =
            (vec![options.decimal; layout.columns.len()], vec![options.date_order; layout.columns.len()]);
        let mut currencies = vec![None; layout.columns.len()];
        for row in layout.rows(text) {
            for (place, (field, cell)) in layout.columns.iter().zip(&row.cells).enumerate() {
                match field.map(|field| field.column.kind) {
                    Some(kind) if kind.is_number() => {
                        marks[place] = marks[place].or_else(|| numbers::evidence(&cell.text));
                        let named =
                            || Some((currency::split(spreadsheet::unguard(&cell.text)).currency?, row.line));
                        currencies[place] = currencies[place].or_else(named);
                    }
                    Some(kind) if kind.has_date() => {
                        orders[place] = orders[place].or_else(|| dates::evidence(&cell.text))
                    }
                    _ => {}
                }
            }
        }
        Self { marks: filled(marks), orders: filled(orders), currencies }
    }

    pub fn read(&self, layout: &Layout<'_>, place: usize, field: &Field, cell: &Cell) -> Result<Given, Text> {
        let column = &field.column;
        let text =
            cell.text.strip_prefix(' ').filter(|_| layout.is_spaced && !cell.is_quoted).unwrap_or(&cell.text);
        let (text, trimmed) = (spreadsheet::unguard(text), text.trim());
        let is_empty_text = text.is_empty() && cell.is_quoted && !layout.quotes_all;
        let text = match column.kind {
            Kind::Text if !column.choices.is_empty() && trimmed.is_empty() => return Ok(Given::Blank),
            Kind::Text if !column.choices.is_empty() => {
                let exact = column.choices.iter().find(|choice| *choice == text);
                let loose =
                    || column.choices.iter().find(|choice| choice.to_lowercase() == trimmed.to_lowercase());
                exact.or_else(loose).map_or(text, String::as_str).to_owned()
            }
            Kind::Text if !text.is_empty() || is_empty_text || (column.is_required() && !field.is_key) => {
                text.to_owned()
            }
            Kind::Blob if is_empty_text => String::new(),
            _ if trimmed.is_empty() => return Ok(Given::Blank),
            Kind::Json | Kind::Other | Kind::Blob => text.to_owned(),
            _ if NULL_WORDS.contains(&trimmed.to_lowercase().as_str()) => return Ok(Given::Blank),
            kind if kind.is_number() => self.number(layout, place, text)?,
            kind if kind.has_date() => dates::normalize(text, self.orders[place])?,
            Kind::Time => dates::normalize_time(text),
            _ => text.to_owned(),
        };
        Ok(Given::Text(text))
    }

    fn number(&self, layout: &Layout<'_>, place: usize, text: &str) -> Result<String, Text> {
        let amount = currency::split(text);
        if let (Some(own), Some((first, line))) = (amount.currency, self.currencies[place])
            && own != first
        {
            return Err(Text::id("csv-mixed-currencies").arg("value", text.trim()).count("line", line));
        }
        // Where commas part the cells, a lone point is a decimal point; but `1.234 €` is written for people.
        let is_plain = amount.currency.is_none() || amount.groups_by_comma;
        let usual =
            (layout.delimiter == b',' && is_plain && !text.contains(',')).then_some(DecimalMark::Point);
        numbers::normalize(text, self.marks[place].or(usual))
    }
}

/// Gives the columns that prove nothing what the others agree on.
fn filled<T: Copy + PartialEq>(found: Vec<Option<T>>) -> Vec<Option<T>> {
    let first = found.iter().flatten().next().copied();
    let agreed = first.filter(|first| found.iter().flatten().all(|other| other == first));
    found.into_iter().map(|own| own.or(agreed)).collect()
}
