use std::cell::{Cell, OnceCell};
use std::net::IpAddr;
use std::sync::Arc;

use actix_web::HttpRequest;
use actix_web::http::Method;
use actix_web::http::header::HeaderMap;
use actix_web::web::Bytes;
use serde::de::DeserializeOwned;
use serde_json::Value;
use wardroom_accounts::{Device, Session};
use wardroom_rbac::TeamId;
use wardroom_resources::Catalog;
use wardroom_store::{Error, Limits, PageRequest, Result, Text, Token};
use wardroom_teams::sign_in_rules::Barred;
use wardroom_teams::{Authenticated, Caller, Identity, Teams};

use super::feature::Asked;
use super::{Params, Route, cookies, origin, shape};
use crate::metrics;
use crate::model::Model;
use crate::panel::Panel;

/// A request that has been read whole, for a handler on a blocking thread.
pub struct Request {
    pub panel: Arc<Panel>,
    pub(super) model: Model,
    pub method: Method,
    /// Below the mount point, still percent-encoded.
    pub path: String,
    /// The index of its route.
    pub(super) route: Option<usize>,
    pub params: Params,
    pub query: Params,
    pub headers: HeaderMap,
    pub body: Bytes,
    /// The body of a page's form.
    pub form: Params,
    /// The caller's address, as far as trusted proxies vouch for it.
    pub address: Option<IpAddr>,
    /// Whom the host's own sign-in vouches for.
    pub(super) identity: Option<Identity>,
    pub(super) authenticated: Option<Authenticated>,
    /// Whom its API key stands for. It then has no session.
    pub(super) keyed: Option<Caller>,
    /// On a host's route: where its guard leaves word of the caller.
    pub(super) asked: Option<Arc<Asked>>,
    /// While a page is drawn again: why its form was refused.
    pub(crate) failure: Option<Error>,
    /// Whether a form has shown that error, so that the layout need not.
    pub(crate) failure_shown: Cell<bool>,
    /// The tag of the answer's language, once it has been worked out.
    pub(crate) language: OnceCell<String>,
}

impl Request {
    /// All but the body and the path's parameters. `path` is empty for one of the host's own routes.
    pub(super) fn new(panel: Arc<Panel>, http: &HttpRequest, path: String) -> Self {
        Self {
            method: if http.method() == Method::HEAD { Method::GET } else { http.method().clone() },
            asked: path.is_empty().then(|| Asked::of(http, &panel)),
            path,
            route: None,
            params: Params::default(),
            query: Params::parse(http.query_string().as_bytes()),
            headers: http.headers().clone(),
            body: Bytes::new(),
            form: Params::default(),
            address: origin::client_address(&panel.settings, http.peer_addr(), http.headers()),
            identity: panel.sign_in.as_ref().and_then(|sign_in| sign_in.identify(http)),
            authenticated: None,
            keyed: None,
            failure: None,
            failure_shown: false.into(),
            language: OnceCell::new(),
            model: panel.models.current(),
            panel,
        }
    }

    pub fn teams(&self) -> &Teams {
        &self.model.teams
    }

    pub fn catalog(&self) -> &Catalog {
        &self.model.catalog
    }

    pub fn limits(&self) -> &Limits {
        self.teams().store().limits()
    }

    /// `None` for a path that nothing takes, and for the host's own routes.
    pub fn route(&self) -> Option<&Route> {
        self.panel.routes.get(self.route?)
    }

    /// A `{name}` of the route's path.
    pub fn param<'a, T: From<&'a str>>(&'a self, name: &str) -> T {
        self.params.text(name).into()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// The session, on a public route too.
    pub fn session(&self) -> Option<&Session> {
        self.authenticated.as_ref().map(|found| &found.session)
    }

    /// The member, on any route.
    pub fn caller(&self) -> Option<&Caller> {
        self.keyed.as_ref().or_else(|| self.authenticated.as_ref()?.caller.as_ref())
    }

    /// In place of the member, if their session falls short of what their team requires.
    pub fn barred(&self) -> Option<&Barred> {
        self.authenticated.as_ref()?.barred.as_ref()
    }

    /// The session's current team.
    pub fn current_team(&self) -> Option<&TeamId> {
        self.authenticated.as_ref()?.current_team.as_ref()
    }

    pub fn device(&self) -> Device {
        Device::new(self.address, self.header("user-agent"))
    }

    /// Whether the answer is JSON rather than a page.
    pub fn is_api(&self) -> bool {
        if self.path.is_empty() || self.path == metrics::PATH {
            return self.header("accept").is_none_or(|accept| !accept.contains("text/html"));
        }
        is_api_path(&self.path) || self.protocol().is_some()
    }

    pub(super) fn is_safe(&self) -> bool {
        self.method.is_safe()
    }

    pub fn bearer(&self) -> Option<&str> {
        let (scheme, token) = self.header("authorization")?.split_once(' ')?;
        scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
    }

    pub(super) fn token(&self) -> Option<Token> {
        self.bearer().or_else(|| cookies::read(self, &self.session_cookie())).map(Token::from)
    }

    /// The team that the request names, in place of the session's current one.
    pub(super) fn asked_team(&self) -> Option<TeamId> {
        self.header("x-team").map(str::trim).or(self.query.filled("team")).map(TeamId::from)
    }

    /// The `limit` and `after` of the query string.
    pub fn page_request(&self) -> Result<PageRequest> {
        PageRequest::parse(self.query.get("limit"), self.query.get("after"), self.limits().page_size)
    }

    /// The body, if it is fit to be parsed as JSON. No body counts as `{}`.
    pub fn json_text(&self) -> Result<&[u8]> {
        shape::check_json(&self.body, self.limits())?;
        Ok(if self.body.trim_ascii().is_empty() { b"{}" } else { &self.body })
    }

    /// The JSON body. A value that does not fit is named in the error.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T> {
        let value: Value = serde_json::from_slice(self.json_text()?)
            .map_err(|error| Error::malformed("bad_json").arg("problem", error))?;
        let Some(fields) = value.as_object() else { return Err(Error::malformed("not_an_object")) };
        if let Some((name, _)) = fields.iter().find(|(_, value)| holds_nul(value)) {
            return Err(Error::invalid_field(name, Text::id("field-nul")));
        }
        serde_path_to_error::deserialize(value).map_err(|error| misfit(&error))
    }
}

pub fn is_api_path(path: &str) -> bool {
    ["/api/", "/auth/", "/admin/auth/", "/healthz", "/readyz", "/webhooks/stripe"]
        .iter()
        .any(|start| path.starts_with(start))
}

fn holds_nul(value: &Value) -> bool {
    match value {
        Value::String(text) => text.contains('\0'),
        Value::Array(items) => items.iter().any(holds_nul),
        Value::Object(fields) => fields.values().any(holds_nul),
        _ => false,
    }
}

fn misfit(error: &serde_path_to_error::Error<serde_json::Error>) -> Error {
    let (path, problem) = (error.path().to_string(), error.inner().to_string());
    let path = path.split('[').next().unwrap_or_default().trim_start_matches('.');
    match problem.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`')) {
        Some(name) if path.is_empty() => Error::invalid_field(name, Text::id("field-required")),
        Some(name) => Error::invalid_field(format!("{path}.{name}"), Text::id("field-required")),
        None => Error::invalid_field(path, Text::plain(problem)),
    }
}
