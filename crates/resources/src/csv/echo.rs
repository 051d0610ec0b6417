//! Whether a cell is only what a spreadsheet makes of the value that a record holds, so that nobody edited it.

use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::damage::{KEPT_DIGITS, is_digits};
use super::{DateOrder, dates};
use crate::Kind;

/// A cell in the general format has room for about so many digits.
const SHOWN_DIGITS: i32 = 9;
/// Somebody who rounds a number on purpose leaves fewer digits than this.
const UNTYPED_DIGITS: usize = 6;

/// `cell` is as [`Spelling`](super::spelling::Spelling) read it, and `written` as the file has it.
pub(super) fn is_echo(kind: Kind, cell: &str, written: &str, held: &str) -> bool {
    match kind {
        _ if kind.is_number() => of_number(kind, cell, held),
        Kind::DateTime | Kind::Instant => of_time(cell, written, held),
        Kind::Time => of_time(&format!("2000-01-01 {cell}"), written, &format!("2000-01-01 {held}")),
        Kind::Text | Kind::Other => of_text(cell.trim(), held),
        _ => false,
    }
}

/// A spreadsheet takes text for a number, a date or a truth value wherever it can.
fn of_text(cell: &str, held: &str) -> bool {
    if matches!(cell, "TRUE" | "FALSE") {
        return held.eq_ignore_ascii_case(cell);
    }
    if let (Some(shown), Some(number)) = (Number::parse(&cell.replace(',', ".")), Number::parse(held)) {
        let is_padded = cell.starts_with('+') || cell.strip_prefix('0').is_some_and(is_digits);
        let is_tidied = cell.len() < held.len() && !is_padded && shown.equals(&number);
        return is_tidied || shown.shortens(&number);
    }
    let is_in = |order| dates::normalize(cell, Some(order)).is_ok_and(|read| of_time(&read, cell, held));
    held.as_bytes().get(4) == Some(&b'-') && (is_in(DateOrder::MonthFirst) || is_in(DateOrder::DayFirst))
}

fn of_number(kind: Kind, cell: &str, held: &str) -> bool {
    let (Some(shown), Some(number)) = (Number::parse(cell), Number::parse(held)) else { return false };
    let fills_the_cell = shown.point.max(1) - shown.last >= SHOWN_DIGITS;
    let is_long = shown.digits.len() >= UNTYPED_DIGITS && number.digits.len() > SHOWN_DIGITS as usize;
    let is_rounded = ((fills_the_cell || is_long) && shown.rounds(&number, shown.last))
        // The zeros that rounding leaves are not written, as when 0.30000000000000004 is 0.3.
        || shown.rounds(&number, (number.point.max(1) - SHOWN_DIGITS).min(shown.last).min(-2));
    shown.equals(&number) || shown.shortens(&number) || (kind != Kind::Integer && is_rounded)
}

/// A number as `0.digits` times ten to the power of `point`, with no zero at either end of the digits.
struct Number {
    is_negative: bool,
    digits: String,
    point: i32,
    /// The power of ten of the last digit that was written.
    last: i32,
    is_scientific: bool,
}

impl Number {
    fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = i32::from(exponent.parse::<i16>().ok()?);
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all = Some([whole, fraction].concat()).filter(|all| is_digits(all))?;
        let digits = all.trim_start_matches('0');
        let last = exponent - i32::from(i16::try_from(fraction.len()).ok()?);
        Some(Self {
            is_negative: mantissa.starts_with('-') && !digits.is_empty(),
            point: if digits.is_empty() { 0 } else { last + i32::from(i16::try_from(digits.len()).ok()?) },
            digits: digits.trim_end_matches('0').to_owned(),
            last,
            is_scientific: mantissa != text,
        })
    }

    fn equals(&self, other: &Self) -> bool {
        (self.is_negative, &self.digits, self.point) == (other.is_negative, &other.digits, other.point)
    }

    /// How many times ten to the power of `unit` it holds, and the digit after those.
    fn units(&self, unit: i32) -> Option<(u128, u8)> {
        let Ok(length) = usize::try_from(self.point - unit) else { return Some((0, 0)) };
        let digit = |place: usize| self.digits.as_bytes().get(place).map_or(0, |byte| byte - b'0');
        let push = |sum: u128, place| sum.checked_mul(10)?.checked_add(digit(place).into());
        Some(((0..length).try_fold(0, push)?, digit(length)))
    }

    /// Whether it is `held` rounded to that power of ten.
    fn rounds(&self, held: &Self, unit: i32) -> bool {
        let (Some((shown, 0)), Some((units, next))) = (self.units(unit), held.units(unit)) else {
            return false;
        };
        (self.is_negative == held.is_negative || shown == 0)
            && Some(shown) == units.checked_add((next >= 5).into())
    }

    /// Whether it is `held` in scientific notation, or with no more digits than a spreadsheet keeps.
    fn shortens(&self, held: &Self) -> bool {
        let unit = held.point - KEPT_DIGITS as i32;
        let is_cut = self.is_negative == held.is_negative
            && self.point == held.point
            && held.digits.get(..KEPT_DIGITS).is_some_and(|kept| kept.trim_end_matches('0') == self.digits);
        // It shows six digits, less any zeros at the end, or three in the scientific format.
        let shown = self.last.min(self.point - 3);
        is_cut
            || (self.digits.len() <= KEPT_DIGITS
                && held.digits.len() > KEPT_DIGITS
                && self.rounds(held, unit))
            || (self.is_scientific && self.rounds(held, shown))
    }
}

/// Whether the cell is the time that is held, to the precision that it was written with.
fn of_time(cell: &str, written: &str, held: &str) -> bool {
    let read = |text: &str| -> Option<(DateTime, Option<Offset>)> {
        let pieces = Pieces::parse(text.strip_suffix(" UTC").unwrap_or(text)).ok()?;
        Some((pieces.date().to_datetime(pieces.time().unwrap_or(Time::MIN)), pieces.to_numeric_offset()))
    };
    let (Some((shown, shown_offset)), Some((time, offset))) = (read(cell), read(held)) else { return false };
    let shift = shown_offset.map_or(0, |shown| shown.seconds() - offset.unwrap_or(Offset::UTC).seconds());
    let lost = time.duration_since(shown) + SignedDuration::from_secs(shift.into());
    let (unit, may_round_up) = precision(written);
    lost < unit && (!lost.is_negative() || (may_round_up && lost.abs() <= unit / 2))
}

/// The least unit of a time as it is written. Seconds and their fractions are rounded, and the rest cut off.
fn precision(written: &str) -> (SignedDuration, bool) {
    let Some((_, minutes)) = written.split_once(':') else { return (SignedDuration::from_hours(24), false) };
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let Some(seconds) = minutes[digits(minutes)..].strip_prefix(':') else {
        return (SignedDuration::from_mins(1), false);
    };
    let places = seconds[digits(seconds)..].strip_prefix(['.', ',']).map_or(0, digits).min(9);
    (SignedDuration::from_nanos(10_i64.pow(9 - places as u32)), true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_is_told_from_a_spreadsheets_rendering() {
        for (kind, held, echoes, edits) in [
            (
                Kind::Integer,
                "4006381333931",
                &["4.00638E+12", "4.01E+12"][..],
                &["4006381333930", "4E+12", "5E+12"][..],
            ),
            (
                Kind::Integer,
                "1234567890123456789",
                &["1234567890123450000", "1234567890123460000"],
                &["1234567890123456780"],
            ),
            (Kind::Real, "0.30000000000000004", &["0.3"], &["0.31", "0"]),
            (Kind::Real, "3.141592653589793", &["3.141592654", "3.14159"], &["3.14", "3", "-3.141592654"]),
            (Kind::Real, "1.23456789e-7", &["1.23457E-07"], &["1e-9"]),
            (Kind::Decimal, "12345.67", &["12345.670"], &["12345.7", "12346"]),
            (Kind::Text, "01067", &["1067"], &["1068", "001067"]),
            (Kind::Text, "+447700900123", &["447700900123", "4.47701E+11"], &["447700900124"]),
            (Kind::Text, "0012", &["12"], &["012"]),
            (Kind::Text, "7", &[], &["007", "7.0", "+7"]),
            (Kind::Text, "2024-03-05", &["3/5/2024", "05.03.2024"], &["2024-03-06", "soon"]),
            (
                Kind::DateTime,
                "2024-03-25T10:15:42.7",
                &["2024-03-25 10:15", "2024-03-25 10:15:43", "2024-03-25"],
                &["2024-03-25 10:15:00", "2024-03-25 10:16"],
            ),
            (Kind::Instant, "2024-03-25T10:15:42Z", &["2024-03-25 11:15+01:00"], &["2024-03-25 10:15+01:00"]),
            (Kind::Time, "10:15:42", &["10:15"], &["10:14"]),
        ] {
            echoes.iter().for_each(|cell| assert!(is_echo(kind, cell, cell, held), "{cell} of {held}"));
            edits.iter().for_each(|cell| assert!(!is_echo(kind, cell, cell, held), "{cell} for {held}"));
        }
    }
}
