//! Routes. One cannot be made without saying whom it admits.

use std::sync::Arc;

use actix_web::http::Method;
use percent_encoding::percent_decode_str;
use wardroom_accounts::Session;
use wardroom_rbac::PermissionId;
use wardroom_store::Result;
use wardroom_teams::Caller;

use super::{Params, Request, Response, Takes};

pub type ForAnybody = dyn Fn(&Request) -> Result<Response> + Send + Sync;
type ForAccount = fn(&Request, &Session) -> Result<Response>;
pub type ForAnyMember = dyn Fn(&Request, &Caller) -> Result<Response> + Send + Sync;
type ForMember = fn(&Request, &Caller) -> Result<Response>;

/// What a member must hold to reach a handler. The domain function checks again, under the team's lock.
#[derive(Clone, Copy)]
pub enum Need {
    /// Nothing: the handler shows only what they may see.
    Membership,
    /// Held somewhere.
    Permission(PermissionId),
    /// Any of these, whatever the plan: the route takes access away, or shows what there is to take.
    RegardlessOfPlan(&'static [PermissionId]),
    TeamWide(PermissionId),
    AnyOf(&'static [PermissionId]),
    /// Nothing if the path's `{id}` is their own.
    SelfOr(PermissionId),
    /// This action on the path's `{resource}`.
    Resource(&'static str),
    /// What guards the path's `{action}` of its `{resource}`.
    Action,
}

impl From<PermissionId> for Need {
    fn from(permission: PermissionId) -> Self {
        Self::Permission(permission)
    }
}

#[derive(Clone)]
pub enum Handler {
    Public(Arc<ForAnybody>),
    Account(ForAccount),
    Member(Need, Arc<ForAnyMember>),
}

pub struct Route {
    pub method: Method,
    /// Segments, of which `{name}` matches any. The first route that matches wins.
    pub path: String,
    pub handler: Handler,
    /// Draws the page that the form was on, when what it sent is refused.
    pub redraw: Option<Handler>,
    pub takes: Takes,
    pub about: Option<crate::openapi::About>,
    /// The plugin's layout that it is drawn in.
    pub layout: Option<String>,
    /// Whether the text of a multipart body is read as its form.
    pub takes_files: bool,
    /// Whether it does all or nothing to a resource, and so can be run again after a schema change has failed it.
    pub is_repeatable: bool,
}

/// A method and a path that wait for their guard.
pub struct Unguarded(pub Method, pub String);

pub fn get(path: impl Into<String>) -> Unguarded {
    Unguarded(Method::GET, path.into())
}

pub fn post(path: impl Into<String>) -> Unguarded {
    Unguarded(Method::POST, path.into())
}

pub fn put(path: impl Into<String>) -> Unguarded {
    Unguarded(Method::PUT, path.into())
}

pub fn patch(path: impl Into<String>) -> Unguarded {
    Unguarded(Method::PATCH, path.into())
}

pub fn delete(path: impl Into<String>) -> Unguarded {
    Unguarded(Method::DELETE, path.into())
}

impl Unguarded {
    /// Admits anybody.
    pub fn public(self, handler: fn(&Request) -> Result<Response>) -> Route {
        self.route(Handler::Public(Arc::new(handler)))
    }

    /// Admits anybody who is signed in.
    pub fn account(self, handler: ForAccount) -> Route {
        self.route(Handler::Account(handler))
    }

    /// Admits members of the team in question.
    pub fn needs(self, need: impl Into<Need>, handler: ForMember) -> Route {
        self.route(Handler::Member(need.into(), Arc::new(handler)))
    }

    pub fn route(self, handler: Handler) -> Route {
        Route {
            method: self.0,
            path: self.1,
            handler,
            redraw: None,
            takes: Takes::Fields,
            about: None,
            layout: None,
            takes_files: false,
            is_repeatable: false,
        }
    }
}

impl Route {
    /// When the form is refused, answers with the page that `page` draws, with the error and what was typed.
    pub fn redraws(self, page: &Self) -> Self {
        Self { redraw: Some(page.handler.clone()), ..self }
    }

    /// Takes a file, which is read only once the caller has been admitted.
    pub fn taking(self, takes: Takes) -> Self {
        Self { takes, ..self }
    }

    /// Whether some path would match both.
    pub fn overlaps(&self, other: &Self) -> bool {
        agree(&self.path, &other.path, |ours, theirs| fits(ours, theirs) || fits(theirs, ours))
    }

    pub fn matches(&self, path: &str) -> bool {
        agree(&self.path, path, fits)
    }

    pub(super) fn params(&self, path: &str) -> Params {
        let named = self.path.split('/').zip(path.split('/')).filter_map(|(wanted, given)| {
            let name = wanted.strip_prefix('{')?.strip_suffix('}')?;
            Some((name.to_owned(), percent_decode_str(given).decode_utf8_lossy().into_owned()))
        });
        named.collect()
    }
}

fn fits(wanted: &[u8], given: &[u8]) -> bool {
    wanted == given || (wanted.starts_with(b"{") && !given.is_empty())
}

/// Whether two paths have as many segments, and each pair passes. Bytes split several times faster than text.
fn agree(one: &str, other: &str, passes: impl Fn(&[u8], &[u8]) -> bool) -> bool {
    let [mut one, mut other] = [one, other].map(|path| path.as_bytes().split(|byte| *byte == b'/'));
    one.all(|ours| other.next().is_some_and(|theirs| passes(ours, theirs))) && other.next().is_none()
}
