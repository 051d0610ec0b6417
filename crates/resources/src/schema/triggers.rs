//! What a trigger's source says that it does. A wrong guess costs little: the database has the last word.

/// Words in lower case, and single signs, without comments, quotes around names, or text in quotes.
fn tokens(source: &str) -> Vec<String> {
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let past =
            |start: usize, end: &str| rest[start..].find(end).map_or(rest.len(), |at| start + at + end.len());
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let (length, counts) = match first {
            '-' if rest.starts_with("--") => (past(2, "\n"), false),
            '/' if rest.starts_with("/*") => (past(2, "*/"), false),
            '\'' => (past(1, "'"), false),
            '"' => (past(1, "\""), true),
            _ if is_letter(first) => (rest.find(|c| !is_letter(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        tokens.extend(counts.then(|| rest[..length].trim_matches('"').to_lowercase()));
        rest = rest[length..].trim_start();
    }
    tokens
}

pub(super) struct Source(Vec<String>);

impl Source {
    pub fn new(source: &str) -> Self {
        Self(tokens(source))
    }

    pub fn says(&self, phrase: &[&str]) -> bool {
        self.0.windows(phrase.len()).any(|words| words == phrase)
    }

    /// Whether PL/pgSQL gives `NEW.column` a value.
    pub fn assigns(&self, column: &str) -> bool {
        let column = column.to_lowercase();
        let is_target = |list: &[String]| {
            let mut targets = list.split(|word| ["from", ";"].contains(&word.as_str())).take(1);
            targets.any(|targets| {
                targets.windows(3).any(|words| words == ["new", ".", &column])
                    && !targets.contains(&"(".to_owned())
            })
        };
        self.says(&["new", ".", &column, ":", "="])
            || self.0.split(|word| word == "into").skip(1).any(is_target)
            || [";", "begin", "then", "else"]
                .iter()
                .any(|start| self.says(&[start, "new", ".", &column, "="]))
    }

    /// Whether an `UPDATE` gives the column a value.
    pub fn sets(&self, column: &str) -> bool {
        ["set", ","].iter().any(|start| self.says(&[start, &column.to_lowercase(), "="]))
    }
}

#[cfg(test)]
mod tests {
    use super::Source;

    #[test]
    fn an_assignment_is_told_from_a_comparison() {
        let source = Source::new(
            r#"BEGIN NEW."Code" := 'new.quoted := 1'; -- new.noted := 1
               IF new.kind = 'x' THEN new.slug = lower(new.name); END IF;
               SELECT max(n) INTO new.position FROM t; RETURN NEW; END"#,
        );
        let names = ["Code", "quoted", "noted", "kind", "slug", "name", "position"];
        assert_eq!(
            Vec::from_iter(names.into_iter().filter(|it| source.assigns(it))),
            ["Code", "slug", "position"]
        );
    }
}
