//! Words, links and small pieces.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use wardroom_rbac::Timestamp;
use wardroom_resources::Resource;
use wardroom_store::Text;
use wardroom_templates::{Group, Html, Link, Post, Time, Tone, html};

use crate::http::Request;
use crate::pages::billing::names::named_refusal;
use crate::words::{self, Voice};

const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// An instant, for people.
pub fn time(at: Timestamp) -> Time {
    Time { exact: at.to_string(), shown: at.format("%Y-%m-%d %H:%M UTC") }
}

impl Request {
    /// The user's language, or else their browser's. Programs are answered in English.
    pub(crate) fn voice(&self) -> Voice<'_> {
        let words = &self.panel.words;
        let tag = self.language.get_or_init(|| {
            let chosen = self.session().and_then(|session| session.user.language.as_deref());
            let wanted =
                chosen.into_iter().chain(words::accepted(self.header("accept-language").unwrap_or_default()));
            if self.is_api() { words.english() } else { words.voice(wanted) }.tag.to_owned()
        });
        words.voice([tag.as_str()])
    }

    /// The catalogue's message with that id.
    pub fn t(&self, id: &str) -> String {
        self.voice().get(id)
    }

    pub fn say(&self, text: &Text) -> String {
        let named = if self.is_api() { None } else { named_refusal(self, text) };
        self.voice().say(named.as_ref().unwrap_or(text))
    }

    /// What the projects are called: by the preset's noun, or as the host's table is.
    pub fn projects_label(&self) -> String {
        let projects = self.catalog().projects();
        if projects.is_our_projects() { self.t("projects") } else { projects.label().to_owned() }
    }

    /// What a resource is called: by the message `resource-NAME` if there is one, or else by its label.
    pub fn label_of(&self, resource: &Resource) -> String {
        let id = format!("resource-{}", resource.name());
        match resource.is_projects() {
            true => self.projects_label(),
            false if self.panel.words.has(&id) => self.t(&id),
            false => resource.label().to_owned(),
        }
    }

    /// Escapes text for use as one segment of a path, or as a value in a query.
    pub fn segment(text: &str) -> String {
        utf8_percent_encode(text, SEGMENT).to_string()
    }

    /// The link to a path below the mount point.
    pub fn url(&self, path: &str) -> String {
        [self.panel.url().base(), path].concat()
    }

    /// As [`url`](Self::url), bound to the team that the page is drawn for.
    pub fn team_url(&self, path: &str) -> String {
        let Some(caller) = self.caller() else { return self.url(path) };
        self.url(&format!("{path}{}team={}", if path.contains('?') { '&' } else { '?' }, caller.team().id))
    }

    pub fn link(&self, path: &str, label: impl Into<Html>) -> Link {
        Link::new(self.url(path), label)
    }

    /// A button that posts to the path.
    pub fn post_button(&self, path: &str, label: impl Into<Html>, tone: Tone) -> Post {
        Post { action: self.team_url(path), label: label.into(), tone }
    }

    /// `path` with this request's query, in which `name` has that value or is left out.
    pub fn with_query(&self, path: &str, name: &str, value: Option<&str>) -> String {
        let kept =
            self.query.iter().filter(|(key, value)| *key != name && *key != "team" && !value.is_empty());
        let query = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(kept)
            .extend_pairs(value.map(|it| (name, it)))
            .finish();
        if query.is_empty() { path.to_owned() } else { format!("{path}?{query}") }
    }

    /// Links to the first page of the list at `path`, and to the next.
    pub fn pager(&self, path: &str, next: Option<&str>) -> Group {
        let to = |after, label| {
            self.link(&self.with_query(path, "after", after), self.t(label)).button(Tone::Plain)
        };
        let first = self.query.filled("after").map(|_| to(None, "page-first"));
        Group::actions(html![first, next.map(|next| to(Some(next), "page-next"))])
    }
}
