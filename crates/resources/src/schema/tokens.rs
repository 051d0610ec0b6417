//! Splits SQL into tokens.

/// Words, quoted texts and single signs. A comment becomes a space. `quotes` are the signs that open a quotation.
pub(crate) fn tokens<'a>(mut sql: &'a str, quotes: &[char]) -> Vec<&'a str> {
    let mut tokens = Vec::new();
    while let Some(first) = sql.chars().next() {
        let through =
            |from: usize, end: &str| sql[from..].find(end).map_or(sql.len(), |at| from + at + end.len());
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let (length, is_comment) = match first {
            _ if quotes.contains(&first) => (through(1, if first == '[' { "]" } else { &sql[..1] }), false),
            _ if sql.starts_with("--") => (through(2, "\n"), true),
            _ if sql.starts_with("/*") => (through(2, "*/"), true),
            _ if is_letter(first) => (sql.find(|c| !is_letter(c)).unwrap_or(sql.len()), false),
            _ => (first.len_utf8(), false),
        };
        tokens.push(if is_comment { " " } else { &sql[..length] });
        sql = &sql[length..];
    }
    tokens
}
