//! What only the file as a whole shows.

use std::collections::HashSet;

use super::damage;
use super::layout::Layout;
use super::spelling::Spelling;
use super::totals::Totals;
use crate::{Given, Kind};

/// Honest numbers end in so many zeros between them only once in a hundred times.
const TELLING_ZEROS: usize = 2;

/// Signs of whether a column has been through a spreadsheet as numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    /// Some number has a digit other than zero where a spreadsheet would have lost it.
    pub has_long_number: bool,
    pub has_leading_zero: bool,
    zeroed: usize,
}

impl Signs {
    /// Whether its long numbers have all lost their last digits.
    pub fn is_zeroed(self) -> bool {
        !self.has_long_number && self.zeroed >= TELLING_ZEROS
    }

    fn see(&mut self, text: &str) {
        self.has_long_number |= damage::tail(text).is_some_and(|tail| tail.bytes().any(|byte| byte != b'0'));
        self.has_leading_zero |= text.len() > 1 && text.starts_with('0') && damage::is_digits(text);
        self.zeroed += damage::zeroed(text);
    }
}

pub(super) struct Survey {
    /// For each of the file's columns.
    pub signs: Vec<Signs>,
    /// The lines that add up the others.
    pub totals: HashSet<usize>,
}

impl Survey {
    pub fn of(layout: &Layout<'_>, spelling: &Spelling, text: &str) -> Self {
        let mut signs = vec![Signs::default(); layout.columns.len()];
        let mut totals = Totals::new(layout.columns.len());
        for row in layout.rows(text) {
            signs.iter_mut().zip(&row.cells).for_each(|(signs, cell)| signs.see(cell.text.trim()));
            totals.see(layout, &row, |place| {
                let (field, cell) = (layout.columns[place], &row.cells[place]);
                let amount = match field.filter(|field| field.column.kind.is_number()) {
                    Some(field) => match spelling.read(layout, place, field, cell) {
                        Ok(Given::Text(number)) => number,
                        _ => return None,
                    },
                    // SQLite keeps amounts in columns of any type.
                    None if field
                        .is_none_or(|field| matches!(field.column.kind, Kind::Text | Kind::Other))
                        && cell.text.len() < 30
                        && cell.text.chars().filter(|c| c.is_alphabetic()).count() <= 3 =>
                    {
                        super::typed_number(&cell.text)?
                    }
                    None => return None,
                };
                amount.parse().ok().filter(|amount: &f64| amount.is_finite())
            });
        }
        Self { signs, totals: totals.lines() }
    }
}
