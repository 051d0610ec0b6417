//! A key that names no record may be one whose digits a spreadsheet has lost, and would then make a twin.

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Error, Result, Text};

use super::cell::Read;
use super::damage::{self, KEPT_DIGITS};
use crate::{Kind, Operation, Records};

const MOST_LOST_ZEROS: usize = 12;

/// Appends the condition that the column holds what a spreadsheet would turn into the cell, if there can be such.
fn push_original(sql: &mut Sql, cell: &Read<'_>) -> Option<()> {
    let column = &cell.field.column;
    let digits = cell.text().filter(|text| !cell.is_literal && damage::is_digits(text))?;
    if damage::zeroed(digits) > 0 && !cell.signs.has_long_number {
        let greatest = format!("{:9<1$}", &digits[..KEPT_DIGITS], digits.len());
        let bound = |text: &str| crate::values::parse_bound(column, text).ok();
        let (least, greatest) = (bound(digits)?, bound(&greatest)?);
        column.push_compared(sql);
        column.bind_compared(sql.push(" BETWEEN "), &least);
        column.bind_compared(sql.push(" AND "), &greatest);
        return Some(());
    }
    (column.kind == Kind::Text
        && column.choices.is_empty()
        && !column.holds_uuids
        && !cell.signs.has_leading_zero)
        .then(|| {
            let fronts = (1..=MOST_LOST_ZEROS).map(|zeros| "0".repeat(zeros)).chain(["+".to_owned()]);
            column.push_among(sql, &Vec::from_iter(fronts.map(|front| Value::from(front + digits))));
        })
}

impl Records {
    /// Refuses a new key that is what a spreadsheet makes of a record's.
    pub(super) fn check_near_key(
        &self,
        conn: &mut Connection,
        parts: &[&Read<'_>],
        key: &[Value],
    ) -> Result<()> {
        for part in parts.iter().filter(|part| part.text().is_some_and(damage::is_digits)) {
            if part.field.column.kind != Kind::Text && damage::zeroed(part.written) == 0 {
                continue;
            }
            let mut sql = self.select(&[self.resource().permission(Operation::View)]);
            if push_original(sql.push(" AND "), part).is_none() {
                continue;
            }
            for (other, value) in
                parts.iter().zip(key).filter(|(other, _)| other.field.index != part.field.index)
            {
                other.field.column.push_is(sql.push(" AND "), value);
            }
            if let Some(near) = self.load(conn, sql.push(" LIMIT 1"), Error::not_found)?.first() {
                let problem =
                    Text::id("csv-near-key").arg("value", part.written).arg("key", near.text(part.field));
                return Err(Error::invalid_field(part.field.name(), problem));
            }
        }
        Ok(())
    }
}
