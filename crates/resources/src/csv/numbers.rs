//! Numbers as spreadsheets write them: with either decimal mark, and with groups of digits.

use wardroom_store::Text;

use super::{DecimalMark, currency};

/// Spaces and apostrophes can only be grouping.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

impl DecimalMark {
    fn of(mark: char) -> Self {
        if mark == ',' { Self::Comma } else { Self::Point }
    }

    /// The decimal mark, and the mark that then groups digits.
    fn marks(self) -> (char, char) {
        if self == Self::Comma { (',', '.') } else { ('.', ',') }
    }
}

/// The decimal mark that this number proves. `1,234` proves none, and nor does `12`.
pub(super) fn evidence(text: &str) -> Option<DecimalMark> {
    let number = currency::split(text).number;
    // A sign, in any of its places, is no digit.
    let text = number.trim_matches(|c: char| c.is_whitespace() || "-+−–—()".contains(c));
    if text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E')) {
        return None;
    }
    let (place, last) = text.char_indices().rfind(|(_, c)| matches!(c, '.' | ','))?;
    let (before, after) = (&text[..place], &text[place + 1..]);
    let mark = DecimalMark::of(last);
    if !before.bytes().chain(after.bytes()).any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if before.contains(last) {
        return Some(DecimalMark::of(mark.marks().1));
    }
    let could_group = after.len() == 3 && (1..=3).contains(&before.len()) && !before.starts_with('0');
    (!could_group).then_some(mark)
}

/// One number as a person types it, as plain digits with a point. `None` if it is no number, or could be two.
pub(crate) fn typed_number(text: &str) -> Option<String> {
    let number = normalize(text, evidence(text)).ok()?;
    let number = number.strip_prefix('+').unwrap_or(&number);
    let is_plain = number.bytes().all(|byte| byte.is_ascii_digit() || b"-+.eE".contains(&byte));
    (is_plain && !number.starts_with('+') && number.parse::<f64>().is_ok()).then(|| number.to_owned())
}

/// The number with a decimal point, and no grouping or currency. What is no number is passed on, to be refused by
/// its type.
pub(super) fn normalize(text: &str, mark: Option<DecimalMark>) -> Result<String, Text> {
    let amount = currency::split(text);
    let mark =
        mark.or((amount.groups_by_comma && !amount.number.contains('.')).then_some(DecimalMark::Point));
    let mut text = amount.number.replace(['−', '–', '—'], "-");
    // In `12,-` the dash stands for no cents, and is no sign.
    if text.trim_end_matches('-').ends_with(['.', ',']) {
        text.truncate(text.trim_end_matches('-').len());
    }
    let text = match text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .or_else(|| text.strip_suffix('-'))
    {
        Some(debit) => format!("-{}", debit.trim()),
        None => text,
    };
    if !text.starts_with(|c: char| c.is_ascii_digit() || "+-.,".contains(c)) {
        return Ok(text);
    }
    let mark = match mark {
        Some(mark) => mark,
        None if text.contains(['.', ',']) => return Err(Text::id("csv-ambiguous-number").arg("value", &text)),
        None => DecimalMark::Point,
    };
    let (decimal, group) = mark.marks();
    let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
    let groups: Vec<_> = whole.split(|c| c == group || GROUPING.contains(&c)).collect();
    let is_grouped_well = match &groups[..] {
        [first, middle @ .., last] => {
            let first = first.trim_start_matches(['-', '+']);
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && middle.iter().all(|group| matches!(group.len(), 2 | 3))
        }
        _ => true,
    };
    if !is_grouped_well || fraction.contains(group) {
        return Err(Text::id("csv-number-mismatch").arg("value", &text).arg("mark", decimal));
    }
    Ok(if fraction.is_empty() { groups.concat() } else { format!("{}.{fraction}", groups.concat()) })
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn a_number_proves_its_decimal_mark_or_is_ambiguous() {
        for (text, mark, read) in [
            ("1.234,50", Some(Comma), Some("1234.50")),
            ("1,234.5", Some(Point), Some("1234.5")),
            ("1,234,567", Some(Point), Some("1234567")),
            ("−0,125", Some(Comma), Some("-0.125")),
            ("1\u{202f}234,567", Some(Comma), Some("1234.567")),
            ("12,34,567.5", Some(Point), Some("1234567.5")),
            ("1'234", None, Some("1234")),
            ("1,234", None, None),
            ("1.234", None, None),
            ("1 2", None, None),
            ("(1,234)", None, None),
            ("(123,456)", None, None),
            ("1.234-", None, None),
            ("( 1,23 )", Some(Comma), Some("-1.23")),
        ] {
            assert_eq!(evidence(text), mark, "{text}");
            assert_eq!(normalize(text, mark).ok().as_deref(), read, "{text}");
        }
    }

    #[test]
    fn a_typed_number_is_read_with_any_currency() {
        for (text, read) in [
            ("12,50", "12.50"),
            ("1 234,5", "1234.5"),
            ("$1,234.50", "1234.50"),
            ("$1,234", "1234"),
            ("1.234,50\u{a0}€", "1234.50"),
            ("-$5", "-5"),
            ("$-5", "-5"),
            ("($5.00)", "-5.00"),
            ("$ (5.00)", "-5.00"),
            ("5,00- €", "-5.00"),
            ("$.50", ".50"),
            ("$ -", "0"),
            ("$5 CAD", "5"),
            ("CHF 1'200", "1200"),
            ("Fr. 1’200.–", "1200"),
            ("1.200,- €", "1200"),
            ("12,-", "12"),
            ("R$ 1.234,56", "1234.56"),
            ("Rs.1,23,456.00", "123456.00"),
            ("1 234,50 kr.", "1234.50"),
            ("12,5zł", "12.5"),
            ("1e-9", "1e-9"),
        ] {
            assert_eq!(typed_number(text).as_deref(), Some(read), "{text}");
        }
        for text in
            ["1,234", "1.234", "1,234 €", "12 kg", "5 ft", "$5k", "$5 €", "5%", "$", "", "-", "NaN", "--5"]
        {
            assert_eq!(typed_number(text), None, "{text}");
        }
    }

    #[test]
    fn a_number_with_the_other_mark_is_refused_rather_than_multiplied() {
        assert!(normalize("1,5", Some(Point)).is_err());
        assert!(normalize("0.125", Some(Comma)).is_err());
    }
}
