//! The spellings that applications give a time in SQLite, which has no type for one.

use jiff::Timestamp;
use jiff::civil::{DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use super::form::commonest;

/// What a count from 1970 counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Unit {
    Seconds,
    Milliseconds,
    Microseconds,
}

impl Unit {
    /// The one in which the count falls between 1973 and 2286.
    pub fn of(count: i64) -> Option<Self> {
        [Self::Seconds, Self::Milliseconds, Self::Microseconds]
            .into_iter()
            .find(|unit| (100_000_000..10_000_000_000).contains(&(count / unit.per_second())))
    }

    pub fn per_second(self) -> i64 {
        match self {
            Self::Seconds => 1,
            Self::Milliseconds => 1000,
            Self::Microseconds => 1_000_000,
        }
    }

    pub fn count(self, instant: Timestamp) -> i64 {
        instant.as_microsecond().div_euclid(1_000_000 / self.per_second())
    }

    pub fn instant(self, count: i64) -> Option<Timestamp> {
        Timestamp::from_microsecond(count.checked_mul(1_000_000 / self.per_second())?).ok()
    }
}

/// A time as it was written.
pub(crate) struct Stamp<'a> {
    pub civil: DateTime,
    pub offset: Option<Offset>,
    /// From the `T` or space on. Empty for a day alone.
    clock: &'a str,
    /// All that follows the clock.
    zone: &'a str,
}

impl<'a> Stamp<'a> {
    /// Reads ISO 8601, and the offset after a space, or `UTC`, that some libraries write.
    pub fn read(text: &'a str) -> Option<Self> {
        let zone_at = |colon: usize| text[colon..].find([' ', '+', '-', 'Z', 'z']).map(|at| colon + at);
        let (start, zone) = text.split_at(text.find(':').and_then(zone_at).unwrap_or(text.len()));
        let offset = zone.trim().strip_suffix("UTC").map_or(zone.trim(), |_| "Z");
        let iso = [start, offset].concat();
        let pieces = Pieces::parse(&iso).ok().filter(|pieces| pieces.time_zone_annotation().is_none())?;
        let date = Some(pieces.date()).filter(|date| date.year() > 0)?;
        Some(Self {
            civil: date.to_datetime(pieces.time().unwrap_or(Time::MIN)),
            offset: pieces.to_numeric_offset(),
            clock: start.find([' ', 'T', 't']).map_or("", |at| &start[at..]),
            zone,
        })
    }

    pub fn is_day(&self) -> bool {
        self.clock.is_empty()
    }

    /// With no offset it is read as UTC.
    pub fn instant(&self) -> Option<Timestamp> {
        self.offset.unwrap_or(Offset::UTC).to_timestamp(self.civil).ok()
    }

    fn fraction(&self) -> &'a str {
        self.clock.split_once('.').map_or("", |(_, fraction)| fraction)
    }
}

/// How finely a column writes its times. A finer one that is typed keeps its digits.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Precision {
    Minutes,
    Seconds,
    /// Always so many digits after the seconds.
    Fixed(usize),
    /// Six digits, unless all are zeros, as Django and Rails write.
    Microseconds,
    /// No zeros at the end.
    Trimmed,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimeForm {
    separator: char,
    precision: Precision,
    /// The offset, and how it is written.
    zone: Option<(Offset, String)>,
}

impl TimeForm {
    /// As `CURRENT_TIMESTAMP` is written.
    pub const SQLITE: Self = Self { separator: ' ', precision: Precision::Seconds, zone: None };

    pub fn of(stamps: &[Stamp<'_>]) -> Option<Self> {
        let stamps: Vec<_> = stamps.iter().filter(|stamp| !stamp.is_day()).collect();
        let styles: Vec<_> =
            stamps.iter().map(|it| (it.clock.starts_with(' '), it.offset, it.zone)).collect();
        let (has_space, offset, zone) = *commonest(&styles)?;
        let fractions: Vec<_> = stamps.iter().map(|it| it.fraction()).filter(|it| !it.is_empty()).collect();
        let is_uniform = fractions.windows(2).all(|pair| pair[0].len() == pair[1].len());
        let has_zeros = fractions.iter().any(|digits| digits.bytes().all(|digit| digit == b'0'));
        let precision = match fractions.first().map(|digits| digits.len()) {
            None if stamps.iter().all(|stamp| stamp.clock.len() == " 00:00".len()) => Precision::Minutes,
            None => Precision::Seconds,
            Some(digits) if is_uniform && (has_zeros || digits == 3) => Precision::Fixed(digits),
            Some(6) if is_uniform => Precision::Microseconds,
            Some(_) => Precision::Trimmed,
        };
        let zone = offset.map(|offset| (offset, zone.to_owned()));
        Some(Self { separator: if has_space { ' ' } else { 'T' }, precision, zone })
    }

    /// A time with an offset is moved to the column's, or to UTC, so that the column sorts.
    pub fn write(&self, stamp: &Stamp<'_>) -> Option<String> {
        Some(self.spell(match stamp.offset {
            Some(_) => self.offset().to_datetime(stamp.instant()?),
            None => stamp.civil,
        }))
    }

    /// A moment, no finer than the column's own.
    pub fn write_moment(&self, moment: Timestamp) -> String {
        let step = match self.precision {
            Precision::Minutes => 60_000_000,
            Precision::Seconds => 1_000_000,
            Precision::Fixed(digits) => (digits..6).fold(1, |step, _| step * 10),
            Precision::Microseconds | Precision::Trimmed => 1,
        };
        let cut = Timestamp::from_microsecond(moment.as_microsecond() / step * step).unwrap_or(moment);
        self.spell(self.offset().to_datetime(cut))
    }

    /// A time from which [`of`](Self::of) learns this form.
    pub fn example(&self) -> String {
        let nanoseconds = match self.precision {
            Precision::Microseconds => 123_456_000,
            Precision::Trimmed => 123_456_789,
            _ => 0,
        };
        self.spell(jiff::civil::date(2024, 3, 25).at(14, 30, 0, nanoseconds))
    }

    fn offset(&self) -> Offset {
        self.zone.as_ref().map_or(Offset::UTC, |(offset, _)| *offset)
    }

    fn spell(&self, at: DateTime) -> String {
        let digits = format!("{:09}", at.subsec_nanosecond());
        let digits = digits.trim_end_matches('0');
        let width = match self.precision {
            Precision::Fixed(width) => width,
            Precision::Minutes | Precision::Seconds | Precision::Microseconds if !digits.is_empty() => 6,
            _ => 0,
        };
        let seconds = match format!("{digits:0<width$}").as_str() {
            "" if self.precision == Precision::Minutes && at.second() == 0 => String::new(),
            "" => format!(":{:02}", at.second()),
            fraction => format!(":{:02}.{fraction}", at.second()),
        };
        let zone = self.zone.as_ref().map_or("", |(_, zone)| zone);
        format!("{}{}{:02}:{:02}{seconds}{zone}", at.date(), self.separator, at.hour(), at.minute())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_written_as_its_neighbours_are() {
        for (neighbour, given, stored) in [
            ("2020-01-01 00:00:00", "2024-05-01T08:00", "2024-05-01 08:00:00"),
            ("2020-01-01 00:00:00", "2024-05-01T08:00:00.5+02:00", "2024-05-01 06:00:00.500000"),
            ("2020-01-01 00:00:00.100001", "2024-05-01T08:00:00", "2024-05-01 08:00:00"),
            ("2020-01-01 00:00:00.100001", "2024-05-01T08:00:00.5", "2024-05-01 08:00:00.500000"),
            ("2020-01-01 00:00:00.000000", "2024-05-01", "2024-05-01 00:00:00.000000"),
            ("2020-01-01T00:00:00.123Z", "2024-05-01 08:00", "2024-05-01T08:00:00.000Z"),
            ("2020-01-01 00:00:00.000 +00:00", "2024-05-01T08:00:00Z", "2024-05-01 08:00:00.000 +00:00"),
            ("2020-01-01T00:00:00+09:00", "2024-05-01T20:00:00Z", "2024-05-02T05:00:00+09:00"),
            ("2020-01-01 00:00", "2024-05-01T08:00:00", "2024-05-01 08:00"),
        ] {
            let form = TimeForm::of(&[Stamp::read(neighbour).unwrap()]).unwrap();
            assert_eq!(form.write(&Stamp::read(given).unwrap()).as_deref(), Some(stored), "{neighbour}");
        }
    }
}
