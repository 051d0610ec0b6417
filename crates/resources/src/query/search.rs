//! Case-blind search. Each letter's cases are spelled out in the pattern, so the result depends on neither
//! SQLite's ASCII-only `LIKE` nor PostgreSQL's locale.

use heck::ToSnakeCase;
use wardroom_store::dynamic::{Sql, Value};

use crate::schema::Column;
use crate::{Field, Kind, Records, values};

/// A shorter word would turn up in UUIDs by chance.
const SHORTEST_UUID_PART: usize = 8;
/// More columns are searched so many at a time as one text, which keeps a statement within SQLite's limits.
const MOST_APART: usize = 100;
/// How the name of a number that people look records up by ends.
const NUMBERS: [&str; 11] =
    ["number", "no", "nr", "num", "code", "barcode", "ean", "sku", "ref", "reference", "phone"];

impl Records {
    /// Whether a search has anything to look in.
    pub fn is_searchable(&self) -> bool {
        self.fields().any(|field| self.has_words(field) || self.is_looked_up(field))
    }

    /// Appends the condition that a record has the word in its text, or as its id or number.
    pub(super) fn push_word(&self, sql: &mut Sql, word: &str) {
        sql.push("(1 = 0");
        for field in self.fields().filter(|field| self.is_looked_up(field)) {
            whole(&field.column, word).inspect(|value| field.column.push_is(sql.push(" OR "), value));
        }
        let may_hold = |field: &&Field| {
            self.has_words(field) && (!field.column.holds_uuids || word.len() >= SHORTEST_UUID_PART)
        };
        let columns: Vec<_> = self.fields().filter(may_hold).map(|field| &field.column).collect();
        if columns.len() <= MOST_APART {
            columns.iter().for_each(|column| push_contains(sql.push(" OR "), column, word));
        } else {
            for some in columns.chunks(MOST_APART) {
                // No word has a line break, so none is found across two columns.
                let texts: Vec<_> =
                    some.iter().map(|it| format!("coalesce({}, '')", it.selected("t."))).collect();
                push_match(sql.push(" OR "), &texts.join(" || '\n' || "), some[0].is_postgres(), word);
            }
        }
        sql.push(")");
    }

    /// Wardroom's own ids are random letters, in which any short word would turn up.
    fn holds_our_id(&self, field: &Field) -> bool {
        let resource = self.resource();
        resource.is_bookkeeping(field)
            || resource.references.iter().any(|it| it.to_project && it.columns == [field.index])
    }

    fn has_words(&self, field: &Field) -> bool {
        let column = &field.column;
        let is_text = match column.kind {
            Kind::Uuid => column.declared == Kind::Uuid,
            // A SQLite column with no type.
            Kind::Other => !column.is_postgres(),
            kind => kind == Kind::Text,
        };
        is_text && !self.holds_our_id(field)
    }

    /// Whether records are known by it, as against a quantity or a price.
    fn is_looked_up(&self, field: &Field) -> bool {
        let (column, resource) = (&field.column, self.resource());
        let is_named =
            || field.name().to_snake_case().rsplit('_').next().is_some_and(|last| NUMBERS.contains(&last));
        match column.kind {
            _ if self.holds_our_id(field) => field.is_key && resource.id_prefix.is_some(),
            Kind::Integer => {
                field.is_key
                    || resource.is_title(field)
                    || resource.shape.is_unique(field.name())
                    || is_named()
            }
            Kind::Decimal => field.is_key || is_named(),
            kind => kind == Kind::Uuid || column.form.is_key(),
        }
    }
}

/// The word as a whole value of the column, with or without the `#` that people put before a number.
fn whole(column: &Column, word: &str) -> Option<Value> {
    let word = word.strip_prefix('#').unwrap_or(word);
    let is_fit = !column.kind.is_number() || word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    values::parse_bound(column, word).ok().filter(|_| is_fit)
}

/// Letters that are one another's cases beyond the usual pair.
const FAMILIES: [&str; 4] = ["iIİ", "ıI", "σςΣ", "ßẞ"];

/// Appends the condition that `column` contains `needle`.
pub(super) fn push_contains(sql: &mut Sql, column: &Column, needle: &str) {
    push_match(sql, &column.selected("t."), column.is_postgres(), needle);
}

fn push_match(sql: &mut Sql, text: &str, is_postgres: bool, needle: &str) {
    let letters: Vec<_> = needle.chars().map(cases).collect();
    if is_postgres {
        let pattern: String = letters.iter().map(|cases| regex_atom(cases)).collect();
        sql.push("(").push(text).push(") COLLATE \"default\" ~ ").bind(pattern);
        return;
    }
    // LIKE is several times faster than GLOB, and leaves it few rows to settle.
    let rough: String = letters.iter().map(|cases| like_atom(cases)).collect();
    let exact: String = letters.iter().map(|cases| glob_atom(cases)).collect();
    sql.push("((").push(text).push(") LIKE ").bind(format!("%{rough}%"));
    sql.push(" AND (").push(text).push(") GLOB ").bind(format!("*{exact}*")).push(")");
}

/// The character, then its other cases.
fn cases(c: char) -> Vec<char> {
    let mut cases = vec![c];
    let lower = Some(c.to_lowercase()).filter(|lower| lower.len() == 1).into_iter().flatten();
    let upper = Some(c.to_uppercase()).filter(|upper| upper.len() == 1).into_iter().flatten();
    let family = FAMILIES.iter().filter(|family| family.contains(c)).flat_map(|family| family.chars());
    for other in lower.chain(upper).chain(family) {
        if !cases.contains(&other) {
            cases.push(other);
        }
    }
    cases
}

fn class(cases: &[char]) -> String {
    format!("[{}]", String::from_iter(cases))
}

fn regex_atom(cases: &[char]) -> String {
    match cases {
        [c] if c.is_ascii_punctuation() => format!("\\{c}"),
        [c] => c.to_string(),
        _ => class(cases),
    }
}

fn glob_atom(cases: &[char]) -> String {
    match cases {
        [c] if !"*?[".contains(*c) => c.to_string(),
        _ => class(cases),
    }
}

/// Matches at least what the letter does. The wildcards of a needle only let more rows through to `GLOB`.
fn like_atom(cases: &[char]) -> char {
    match cases {
        ['%'] => '_',
        [c] => *c,
        [c, ..] if cases.iter().all(char::is_ascii) => *c,
        _ => '_',
    }
}
