//! The currency sign or code beside an amount.

/// ISO 4217. Other letters beside a number are a unit, such as `kg`, which must not be dropped.
const CODES: &str = "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP \
    BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD \
    GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK \
    LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB \
    PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS \
    TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";

/// Each currency's other spellings, in lower case and without a closing point.
const SIGNS: [(&str, &[&str]); 40] = [
    ("USD", &["$", "＄", "us$", "$us", "u$s", "usd"]),
    ("EUR", &["€", "eur", "euro", "euros"]),
    ("GBP", &["£", "￡", "gbp"]),
    ("JPY", &["¥", "￥", "円", "jp¥"]),
    ("CNY", &["元", "cn¥", "rmb"]),
    ("CHF", &["fr", "sfr", "chf"]),
    ("BRL", &["r$"]),
    ("CAD", &["c$", "ca$", "can$", "$ca"]),
    ("AUD", &["a$", "au$"]),
    ("NZD", &["nz$"]),
    ("HKD", &["hk$"]),
    ("SGD", &["s$"]),
    ("TWD", &["nt$"]),
    ("MXN", &["mx$", "mex$"]),
    ("kr", &["kr"]),
    ("DKK", &["dkr"]),
    ("NOK", &["nkr"]),
    ("SEK", &["skr"]),
    ("PLN", &["zł", "zl"]),
    ("CZK", &["kč"]),
    ("RON", &["lei"]),
    ("BGN", &["лв"]),
    ("RSD", &["дин", "din"]),
    ("RUB", &["₽", "руб", "р"]),
    ("UAH", &["₴", "грн"]),
    ("TRY", &["₺", "tl"]),
    ("INR", &["₹", "₨", "rs"]),
    ("KRW", &["₩", "￦", "원"]),
    ("ILS", &["₪"]),
    ("THB", &["฿"]),
    ("VND", &["₫", "đ"]),
    ("PHP", &["₱"]),
    ("NGN", &["₦"]),
    ("KZT", &["₸"]),
    ("IDR", &["rp"]),
    ("MYR", &["rm"]),
    ("PEN", &["s/"]),
    ("KES", &["ksh"]),
    ("BDT", &["৳"]),
    ("SAR", &["﷼", "ر.س"]),
];

/// A number's text with its currency taken off.
pub(super) struct Amount {
    /// The digits, with any sign and parentheses.
    pub number: String,
    /// One name for all of a currency's spellings.
    pub currency: Option<&'static str>,
    /// A sign in front that is written only where commas group thousands, as in `$1,234`.
    pub groups_by_comma: bool,
}

fn named(word: &str) -> Option<&'static str> {
    match word {
        // In another case these are feet and a radius.
        "Ft" | "Ft." => return Some("HUF"),
        "R" => return Some("ZAR"),
        _ => {}
    }
    let loose = word.trim_end_matches('.').to_lowercase();
    let by_sign = SIGNS.iter().find(|(_, signs)| signs.contains(&loose.as_str())).map(|(code, _)| *code);
    by_sign.or_else(|| CODES.split(' ').find(|code| *code == word))
}

/// Whether it may stand between an amount and its currency. Right-to-left locales add marks of direction.
fn is_filler(c: char) -> bool {
    c.is_whitespace() || "-+−–—()\u{200e}\u{200f}\u{61c}".contains(c)
}

/// What is no amount is passed on whole.
pub(super) fn split(text: &str) -> Amount {
    let text = text.trim();
    let is_bare = text.bytes().all(|byte| byte.is_ascii_digit() || b"-.,".contains(&byte));
    let amount = if is_bare { None } else { with_currency(text) };
    amount.unwrap_or_else(|| Amount { number: text.to_owned(), currency: None, groups_by_comma: false })
}

fn with_currency(text: &str) -> Option<Amount> {
    let Some(first) = text.find(|c: char| c.is_ascii_digit()) else {
        // Accounting formats write nought as a dash.
        let currency = named(text.trim_matches(is_filler)).filter(|_| text.contains(['-', '–', '—']))?;
        return Some(Amount { number: "0".to_owned(), currency: Some(currency), groups_by_comma: false });
    };
    // The point is the number's in `$.50`, and the abbreviation's in `Rs.50`.
    let before_mark =
        text[..first].strip_suffix(['.', ',']).filter(|rest| !rest.ends_with(char::is_alphabetic));
    let start = before_mark.map_or(first, str::len);
    let last = text.rfind(|c: char| c.is_ascii_digit())?;
    let end = last + 1 + usize::from(text[last + 1..].starts_with(['.', ',']));
    let (front, back) = (text[..start].trim_matches(is_filler), text[end..].trim_matches(is_filler));
    let currency = match (front, back) {
        (only, "") | ("", only) => named(only)?,
        // The code says which dollar it is.
        ("$", code) => named(code).filter(|_| code.is_ascii() && code.len() == 3 && code != "EUR")?,
        (sign, code) => named(sign).filter(|currency| Some(*currency) == named(code))?,
    };
    let signs = |part: &str, word: &str| -> String {
        part.replacen(word, "", 1).chars().filter(|c| "-+−–—()".contains(*c)).collect()
    };
    Some(Amount {
        number: [&signs(&text[..start], front), &text[start..end], &signs(&text[end..], back)].concat(),
        currency: Some(currency),
        groups_by_comma: !front.is_empty() && ["USD", "GBP", "JPY", "INR", "KRW"].contains(&currency),
    })
}
