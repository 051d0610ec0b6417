use std::ops::Deref;

use wardroom_rbac::ProjectId;
use wardroom_resources::engine::Answer;
use wardroom_store::audit::Filter;
use wardroom_store::{Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{Field, Header, Html, Link, Tone};

use super::{Call, Reply};
use crate::http::Request;
use crate::pages::audit;
use crate::view::FormBuilder;

/// A member's [`Call`], with what it takes to draw them a page. Paths are below the mount point.
pub struct Visit<'a> {
    call: Call<'a>,
    caller: &'a Caller,
}

impl<'a> Deref for Visit<'a> {
    type Target = Call<'a>;

    fn deref(&self) -> &Call<'a> {
        &self.call
    }
}

impl<'a> Visit<'a> {
    pub(super) fn new(request: &'a Request, caller: &'a Caller) -> Self {
        Self { call: Call { request }, caller }
    }

    /// Who is asking.
    pub fn caller(&self) -> &Caller {
        self.caller
    }

    /// Whether it asks for a page or sends a form, rather than JSON.
    pub fn is_page(&self) -> bool {
        !self.request.is_api()
    }

    /// The layout that its route is [in](crate::Route::in_layout).
    pub fn layout(&self) -> Option<&str> {
        self.request.route()?.layout.as_deref()
    }

    /// Answers with a page in the layout.
    pub fn page(&self, header: Header, content: impl Into<Html>) -> Reply {
        Reply(self.request.page(header, content))
    }

    /// Answers 303.
    pub fn redirect(&self, path: &str) -> Reply {
        Reply(self.request.redirect(path))
    }

    /// Answers 303, and has the next page say what was done.
    pub fn done(&self, path: &str, message: impl Into<Text>) -> Result<Reply> {
        self.request.done(path, message.into()).map(Reply)
    }

    /// As [`done`](Self::done), showing a secret to copy, this once.
    pub fn done_with_secret(&self, path: &str, message: impl Into<Text>, secret: String) -> Result<Reply> {
        self.request.done_with(path, message.into(), Some(secret)).map(Reply)
    }

    /// Answers a form as an action's own page would: with its file, its redirect, or else its message at `path`.
    pub fn answer(&self, path: &str, answer: Answer) -> Result<Reply> {
        crate::records::answer::page(self.request, answer, path).map(Reply)
    }

    /// A link.
    pub fn link(&self, path: &str, label: impl Into<Html>) -> Link {
        self.request.link(path, label)
    }

    /// A button that posts to the path.
    pub fn button(&self, path: &str, label: impl Into<Html>, tone: Tone) -> Html {
        self.request.post_button(path, label, tone).into()
    }

    /// Links to the first page of this list, and to the next.
    pub fn pager(&self, next: Option<&str>) -> Html {
        self.request.pager(&self.request.path, next).into()
    }

    /// A form that posts to this page, for [`Page::on_submit`](crate::Page::on_submit).
    pub fn form(&self, fields: impl IntoIterator<Item = Field>, button: impl Into<Text>) -> Html {
        fields
            .into_iter()
            .fold(self.form_to(&self.request.path), FormBuilder::field)
            .send(button, Tone::Primary)
            .into()
    }

    /// A form that posts to the path, in the team that the page is drawn for.
    pub fn form_to(&self, path: &str) -> FormBuilder<'a> {
        self.request.form_to(path)
    }

    /// A form that asks for the path by GET. Its fields show the query's values.
    pub fn search_at(&self, path: &str) -> FormBuilder<'a> {
        self.request.search_at(path)
    }

    /// A project's entries in the audit log, as far as they may read them, with links to further pages.
    pub fn activity(&self, project: &ProjectId) -> Result<Html> {
        let filter = Filter { project: Some(project.clone()), ..Filter::default() };
        let (table, next) = audit::table(self.request, self.caller, &filter, &self.paging()?)?;
        Ok(table.and(self.pager(next.as_deref())))
    }
}
