//! ISO 8601 dates and times. Nothing here knows the server's time zone.

use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::Offset;
use wardroom_store::dynamic::Value;

use super::Form;
use super::stamp::{Stamp, TimeForm};
use crate::schema::{Column, Kind};

pub(super) fn parse(column: &Column, kind: Kind, form: &Form, text: &str) -> Option<Value> {
    let may_be_endless = column.is_postgres() && *form == Form::Declared && kind.has_date();
    if may_be_endless && matches!(text, "infinity" | "-infinity") {
        return Some(text.into());
    }
    if kind == Kind::Time {
        let is_plain = text.contains(':') && text.bytes().all(|b| b.is_ascii_digit() || b":.".contains(&b));
        return text.parse::<Time>().ok().filter(|_| is_plain).map(|time| time.to_string().into());
    }
    // A program may send the count itself. A shorter number is a year or a day that was typed.
    if let (Form::Unix(_), Ok(count @ (0 | 100_000_000..))) = (form, text.parse::<i64>()) {
        return Some(count.into());
    }
    let stamp = Stamp::read(text).filter(|stamp| kind != Kind::Date || stamp.civil.time() == Time::MIN)?;
    let (civil, date) = (stamp.civil, stamp.civil.date());
    match (form, kind) {
        (Form::Unix(unit), _) => Some(unit.count(stamp.instant()?).into()),
        (Form::Time(form), _) => form.write(&stamp).map(Value::from),
        (_, Kind::Date) => Some(date.to_string().into()),
        (_, Kind::Instant) => Some(stamp.instant()?.to_string().into()),
        // PostgreSQL would drop an offset without a word.
        _ if column.is_postgres() => {
            stamp.offset.is_none_or(|offset| offset == Offset::UTC).then(|| civil.to_string().into())
        }
        // Nothing shows how this column is spelled, so the writer's spelling stands.
        _ if is_sqlite_spelling(text) => Some(text.into()),
        _ => stamp.offset.is_none().then(|| format!("{date} {}", civil.time()).into()),
    }
}

fn is_sqlite_spelling(text: &str) -> bool {
    let has = |index: usize, marks: &[u8]| text.as_bytes().get(index).is_some_and(|b| marks.contains(b));
    has(7, b"-") && has(10, b" T") && has(16, b":") && !text.contains(',')
}

/// A moment as the column stores it. One with no time zone gets UTC, as the frameworks give it.
pub(crate) fn moment(column: &Column, moment: Timestamp) -> Value {
    let civil = Offset::UTC.to_datetime(moment);
    match (&column.form, column.kind) {
        (Form::Unix(unit), _) => unit.count(moment).into(),
        (Form::Time(form), _) => form.write_moment(moment).into(),
        (_, Kind::Date) => civil.date().to_string().into(),
        (_, Kind::Instant) => moment.to_string().into(),
        _ if column.is_postgres() => civil.to_string().into(),
        _ => TimeForm::SQLITE.write_moment(moment).into(),
    }
}

/// The start of the day after, if the text names a day and no time. After the calendar's last day it is `NULL`.
pub(crate) fn next_day(column: &Column, text: &str) -> Option<Value> {
    let next = Stamp::read(text.trim()).filter(Stamp::is_day)?.civil.date().tomorrow().ok();
    Some(next.and_then(|day| parse(column, column.kind, &column.form, &day.to_string())).unwrap_or_default())
}
