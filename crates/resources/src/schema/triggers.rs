//! What a trigger's source says that it does. A wrong guess costs little: the database has the last word.

use super::tokens;

/// Words in lower case, and single signs, without comments, quotes around names, or text in quotes.
pub(super) struct Source(Vec<String>);

impl Source {
    pub fn new(source: &str) -> Self {
        let counts = |token: &&str| !token.trim().is_empty() && !token.starts_with('\'');
        let words = tokens(source, &['\'', '"']).into_iter().filter(counts);
        Self(words.map(|word| word.trim_matches('"').to_lowercase()).collect())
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
