use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

macro_rules! sources {
    ($tag:literal) => {
        sources!($tag: "accounts", "billing", "dashboard", "data", "errors", "faults", "keys", "limits", "mail", "panel", "permissions", "records", "scripts", "sign_in", "team")
    };
    ($tag:literal: $($file:literal),*) => {
        ($tag, &[$(include_str!(concat!("../locales/", $tag, "/", $file, ".ftl"))),*])
    };
}

const BUILT_IN: &[(&str, &[&str])] = &[sources!("en"), sources!("de")];

/// A value for a message's argument.
#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    /// A number, which can choose a plural form.
    Number(i64),
    /// Text.
    Text(&'a str),
}

/// The messages of one language.
pub struct Catalogue(FluentBundle<FluentResource>);

impl Catalogue {
    /// Wardroom's own messages in English.
    pub fn english() -> Result<Self, String> {
        Self::new("en")
    }

    /// The languages that Wardroom's own messages are in, by their tags.
    pub fn languages() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(tag, _)| *tag)
    }

    /// Wardroom's own messages in the language with that tag, if it has any.
    pub fn new(tag: &str) -> Result<Self, String> {
        let language: unic_langid::LanguageIdentifier =
            tag.parse().map_err(|_| format!("`{tag}` is not a language's tag"))?;
        let mut catalogue = Self(FluentBundle::new_concurrent(vec![language]));
        // The marks that isolate arguments would end up in JSON and in mail subjects.
        catalogue.0.set_use_isolating(false);
        let mut sources =
            BUILT_IN.iter().filter(|(known, _)| *known == tag).flat_map(|(_, sources)| *sources);
        sources.try_for_each(|source| catalogue.add(source))?;
        Ok(catalogue)
    }

    /// Adds messages in Fluent's syntax. An id that is taken is an error.
    pub fn add(&mut self, source: &str) -> Result<(), String> {
        let resource = FluentResource::try_new(source.to_owned()).map_err(|(_, errors)| {
            let line = |at: usize| source.bytes().take(at).filter(|byte| *byte == b'\n').count() + 1;
            errors
                .iter()
                .map(|error| format!("line {}: {error}", line(error.pos.start)))
                .collect::<Vec<_>>()
                .join("; ")
        })?;
        self.0
            .add_resource(resource)
            .map_err(|errors| errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "))
    }

    /// Whether there is a message with that id.
    pub fn has(&self, id: &str) -> bool {
        self.0.has_message(id)
    }

    /// Words a message. One that is missing, or lacks an argument, shows as `⟦id⟧`, for tests to find.
    pub fn format<'a>(&self, id: &str, args: impl IntoIterator<Item = (&'a str, Value<'a>)>) -> String {
        let mut given = FluentArgs::new();
        for (name, value) in args {
            match value {
                Value::Number(number) => given.set(name, number),
                Value::Text(text) => given.set(name, text),
            }
        }
        let mut errors = Vec::new();
        let pattern = self.0.get_message(id).and_then(|message| message.value());
        match pattern.map(|pattern| self.0.format_pattern(pattern, Some(&given), &mut errors)) {
            Some(text) if errors.is_empty() => text.into_owned(),
            _ => {
                tracing::error!(id, ?errors, "a message cannot be worded");
                format!("⟦{id}⟧")
            }
        }
    }
}
