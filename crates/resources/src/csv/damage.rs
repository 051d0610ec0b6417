//! Cells that a spreadsheet has spoilt, as far as the cell alone shows it.

use wardroom_store::Text;

use super::currency;
use crate::Kind;

/// A spreadsheet keeps so many of a number's digits.
pub(super) const KEPT_DIGITS: usize = 15;
/// From here a spreadsheet shortens a number however wide its column is.
const ALWAYS_SHORTENED: usize = 11;
/// From here it does so in a narrow column.
const SOMETIMES_SHORTENED: usize = 5;

/// What a failed formula shows after its `#`, in the commonest languages, without punctuation.
const ERRORS: &str = "VALUE REF DIV/0 NAME NUM NULL N/A SPILL CALC FIELD BLOCKED CONNECT BUSY UNKNOWN ERROR \
    GETTING_DATA WERT BEZUG ZAHL NV ÜBERLAUF KALK VALEUR NOM NOMBRE NUL EPARS PROPAGATION VALOR NULO N/D \
    DESBORDAMIENTO NOME NÚM VALORE RIF NULLO WAARDE VERW DEEL/0 NAAM GETAL LEEG N/B ARG ADR DZIEL/0 NAZWA LICZBA \
    VÄRDEFEL REFERENS DIVISION/0 NAMN SAKNAS ЗНАЧ ССЫЛКА ДЕЛ/0 ИМЯ ЧИСЛО ПУСТО Н/Д";

/// Whether it is a failed formula, or the row of `#` in a column that is too narrow.
fn is_error(text: &str) -> bool {
    if let Some(code) = text.strip_prefix("Err:").or_else(|| text.strip_prefix("Fehler:")) {
        return code.len() == 3 && code.starts_with('5') && is_digits(code);
    }
    let Some(rest) = text.strip_prefix('#') else { return false };
    let word = rest.trim_matches(['!', '?', '¡', '¿']);
    // `#NAME` alone is a hashtag.
    let is_marked = word != rest || word.contains(['/', '_']) || matches!(word, "NV" | "SAKNAS");
    (rest.len() >= 2 && rest.bytes().all(|byte| byte == b'#'))
        || (is_marked && ERRORS.split(' ').any(|error| error == word))
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether it is a long number in scientific notation. As text, `12E34` is somebody's part number.
pub(super) fn is_shortened(text: &str, is_number: bool) -> bool {
    let Some((mantissa, exponent)) = text.split_once(['E', 'e']) else { return false };
    let mantissa = mantissa.trim_start_matches('-');
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let is_scientific = whole.len() == 1 && is_digits(whole) && (fraction.is_empty() || is_digits(fraction));
    let Some(power) = exponent.parse::<usize>().ok().filter(|_| is_scientific) else { return false };
    let is_signed = exponent.starts_with('+') && exponent.len() > 2;
    let is_spreadsheets = is_signed && text.contains('E');
    if is_number {
        fraction.len() < power
            && power >= if is_spreadsheets { SOMETIMES_SHORTENED } else { ALWAYS_SHORTENED }
    } else {
        is_spreadsheets || (power >= ALWAYS_SHORTENED && (is_signed || !fraction.is_empty()))
    }
}

/// Why the cell must not be stored, if it must not. `is_exact` is false for a float, which may be written any way.
pub(super) fn flaw(text: &str, kind: Kind, is_exact: bool) -> Option<Text> {
    let text = text.trim();
    let is_short = || match kind {
        _ if kind.is_number() => is_shortened(&currency::split(text).number, true),
        _ => is_shortened(text, false),
    };
    let problem = match kind {
        Kind::Blob => return None,
        _ if is_error(text) => "csv-spreadsheet-error",
        _ if is_exact && kind != Kind::Json && text.contains(['E', 'e']) && is_short() => {
            "csv-shortened-number"
        }
        _ => return None,
    };
    Some(Text::id(problem).arg("value", text))
}

/// The digits of a whole number past those that a spreadsheet keeps, if it has any.
pub(super) fn tail(number: &str) -> Option<&str> {
    let digits = number.trim().trim_start_matches(['-', '0']);
    (digits.len() > KEPT_DIGITS && is_digits(digits)).then(|| &digits[KEPT_DIGITS..])
}

/// How many digits may have been turned to zeros. A round number, whose zeros start sooner, has lost none.
pub(super) fn zeroed(number: &str) -> usize {
    let Some(tail) = tail(number) else { return 0 };
    let zeros = number.trim().bytes().rev().take_while(|byte| *byte == b'0').count();
    if (tail.len()..tail.len() + 3).contains(&zeros) { tail.len() } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_only_resembles_damage_is_no_flaw() {
        for text in ["4.00638E+12", "4,00638E+12", "1E+15", "4.00638e+12", "########", "#¡VALOR!", "Err:502"]
        {
            assert!(flaw(text, Kind::Text, true).is_some(), "{text}");
            assert!(flaw(text, Kind::Integer, true).is_some(), "{text}");
        }
        for text in ["12E34", "1E5", "#1", "##", "#NAME", "#YOLO!", "E+12", "Err:ok"] {
            assert!(flaw(text, Kind::Text, true).is_none(), "{text}");
        }
        for text in ["1.5e3", "1e+06", "1e-9", "4.006381333931E+12"] {
            assert!(flaw(text, Kind::Decimal, true).is_none(), "{text}");
        }
    }
}
