//! The part of a request that runs on a blocking thread.

use std::panic::{AssertUnwindSafe, catch_unwind};

use actix_web::http::{StatusCode, header};
use actix_web::web::Bytes;
use wardroom_accounts::{Session, sessions};
use wardroom_rbac::Place;
use wardroom_store::{Error, ErrorKind, Result, Text};
use wardroom_teams::Caller;

use super::{Handler, Need, Params, Request, Response, failure, origin, schema, shape, trace};
use crate::metrics;
use crate::records::body;

/// These answer even while the database is away.
const ANONYMOUS: [&str; 3] = ["/assets/", "/healthz", "/readyz"];

pub fn run(mut request: Request, route: usize) -> Response {
    let answer = catch_unwind(AssertUnwindSafe(|| answer(&mut request, route)));
    let answer = answer.unwrap_or_else(|_| Err(Error::internal("a handler panicked")));
    answer.unwrap_or_else(|error| failure::answer(&request, &error))
}

fn answer(request: &mut Request, route: usize) -> Result<Response> {
    screen(request)?;
    trace::name_caller(request);
    schema::catch_up(request)?;
    let panel = request.panel.clone();
    if let (Handler::Member(..), Some(caller)) = (&panel.routes[route].handler, request.caller())
        && let Some(response) = panel.extensions.intercept(request, caller)?
    {
        return Ok(response);
    }
    check_anew(request, &panel.routes[route].handler)?;
    request.form = read_form(request, panel.routes[route].takes_files)?;
    let (handler, redraw) = (&panel.routes[route].handler, panel.routes[route].redraw.as_ref());
    let mut answer = request.form.refuse_nul().and_then(|()| call(request, handler));
    if answer.as_ref().is_err_and(|error| schema::recovers(request, error)) {
        answer = check(request, handler)
            .and_then(|()| request.form.refuse_nul())
            .and_then(|()| call(request, handler));
    }
    let error = match answer {
        Ok(response) if matches!(handler, Handler::Member(..)) => {
            if let Some(Err(error)) = request.caller().map(Caller::note_visit) {
                tracing::warn!(%error, "could not note a visit");
            }
            return follow_team(request).map(|()| response);
        }
        Ok(response) => return Ok(response),
        Err(error) => error,
    };
    let Some(page) = redraw.filter(|_| can_be_mended(&error)) else { return Err(error) };
    request.failure = Some(error);
    request.authenticated.iter_mut().for_each(|found| found.set_changing(false));
    let drawn = check(request, page).and_then(|()| call(request, page));
    match (drawn, request.failure.take()) {
        (Ok(page), Some(error)) if page.status == StatusCode::OK => {
            failure::log(&error);
            Ok(failure::with_status(page, &error))
        }
        (_, Some(error)) => Err(error),
        (drawn, None) => drawn,
    }
}

fn read_form(request: &Request, takes_files: bool) -> Result<Params> {
    let is_multipart = request.header("content-type").is_some_and(|kind| kind.starts_with("multipart/"));
    if is_multipart && takes_files {
        let text = |(name, bytes): (String, Bytes)| Some((name, String::from_utf8(bytes.into()).ok()?));
        return Ok(body::parts(request)?.into_iter().filter_map(text).collect());
    }
    if is_multipart || request.is_api() {
        return Ok(Params::default());
    }
    shape::check_form(&request.body, request.limits()).map(|()| Params::parse(&request.body))
}

fn can_be_mended(error: &Error) -> bool {
    use ErrorKind::{Conflict, Forbidden, Invalid, Plan, Stale, Throttled, Unauthenticated, Unavailable};
    error.code() != sessions::NOT_FRESH
        && matches!(
            error.kind(),
            Conflict | Forbidden | Invalid | Plan | Stale | Throttled | Unauthenticated | Unavailable
        )
}

/// Authenticates, and checks the route's guard.
pub fn admit(request: &mut Request, route: usize) -> Result<()> {
    screen(request)?;
    check_anew(request, &request.panel.clone().routes[route].handler)
}

/// The resource may be a table that was made a moment ago.
fn check_anew(request: &mut Request, handler: &Handler) -> Result<()> {
    match check(request, handler) {
        Err(error) if schema::recovers(request, &error) => check(request, handler),
        checked => checked,
    }
}

/// Refuses what no route takes, and authenticates.
pub fn screen(request: &mut Request) -> Result<()> {
    request.params.refuse_nul().and(request.query.refuse_nul())?;
    // A browser adds a cookie by itself, and the host's sign-in may well go by one whatever the bearer.
    let is_ambient = request.bearer().is_none() || request.identity.is_some();
    if !request.is_safe() && is_ambient && origin::is_cross_site(request) {
        return Err(Error::new(ErrorKind::Forbidden, "cross_site"));
    }
    authenticate(request)?;
    if let (Some(asked), Some(caller)) = (&request.asked, request.caller()) {
        asked.note(caller);
    }
    Ok(())
}

fn authenticate(request: &mut Request) -> Result<()> {
    if request.path == metrics::PATH || ANONYMOUS.iter().any(|start| request.path.starts_with(start)) {
        return Ok(());
    }
    if request.bearer().is_some_and(wardroom_keys::is_key) {
        return authenticate_key(request);
    }
    if request.protocol().is_some() {
        return Ok(());
    }
    let (teams, asked) = (request.teams(), request.asked_team());
    request.authenticated = match (&request.identity, request.token()) {
        (Some(identity), _) => teams.recognise(identity, asked.as_ref(), request.address)?,
        (None, Some(token)) if request.panel.sign_in.is_none() => {
            teams.authenticate(&token, asked.as_ref(), request.address)?
        }
        (None, _) => None,
    };
    let can_ask_again = request.panel.sign_in.as_ref().is_none_or(|host| host.sign_in_again_url.is_some());
    let is_changing = can_ask_again && !request.is_safe();
    if let Some(found) = &mut request.authenticated {
        found.set_changing(is_changing);
        request.panel.teams.accounts().note_use(&found.session, request.address);
    }
    Ok(())
}

/// A key opens none of the panel's pages, and no team but its own.
fn authenticate_key(request: &mut Request) -> Result<()> {
    let is_page = !request.path.is_empty() && !request.is_api();
    // A request with a large body comes here twice, and counts once.
    if let (Some(secret), false, None) = (request.token(), is_page, &request.keyed) {
        request.keyed = request.panel.keys.admit(request.teams(), &secret, request.address)?;
    }
    match (&request.keyed, request.asked_team()) {
        (Some(caller), Some(asked)) if caller.team().id != asked => Err(Error::not_found()),
        _ => Ok(()),
    }
}

fn session(request: &Request) -> Result<&Session> {
    request.keyed.as_ref().map_or(Ok(()), Caller::require_in_person)?;
    request.session().ok_or_else(|| Error::new(ErrorKind::Unauthenticated, "unauthenticated"))
}

pub fn caller(request: &Request) -> Result<&Caller> {
    if request.keyed.is_none() {
        session(request)?;
    }
    request.caller().ok_or_else(|| match (request.barred(), request.asked_team()) {
        (Some(barred), _) => barred.error(),
        (None, Some(_)) => Error::not_found(),
        (None, None) => Error::forbidden(Text::id("reason-not-member")),
    })
}

fn check(request: &Request, handler: &Handler) -> Result<()> {
    let need = match handler {
        Handler::Public(_) => return Ok(()),
        Handler::Account(_) => return session(request).map(drop),
        Handler::Member(need, _) => *need,
    };
    let caller = caller(request)?;
    match need {
        Need::Membership => {}
        Need::TeamWide(permission) => caller.require_at(permission, Place::TEAM)?,
        Need::SelfOr(_)
            if caller.key().is_none() && request.params.text("id") == caller.user().id.as_str() => {}
        Need::Permission(permission) | Need::SelfOr(permission) => caller.require(permission)?,
        Need::AnyOf(any) if any.iter().any(|permission| caller.holds(*permission)) => {}
        Need::RegardlessOfPlan(any) if any.iter().any(|it| caller.holds_regardless_of_plan(*it)) => {}
        Need::AnyOf(any) | Need::RegardlessOfPlan(any) => {
            caller.require(*any.first().ok_or_else(Error::not_found)?)?
        }
        Need::Action => {
            _ = request.catalog().open(request.param("resource"), caller)?.verb(request.param("action"))?
        }
        Need::Resource(action) => {
            let name = format!("{}:{action}", request.params.text("resource"));
            request.catalog().open(request.params.text("resource"), caller)?;
            caller.require(request.teams().registry().find(&name).ok_or_else(Error::not_found)?)?;
        }
    }
    // Another tab may have switched the session's team since the form was drawn.
    if !request.is_safe() && !request.is_api() && request.asked_team().is_none() {
        return Err(Error::malformed("no_team"));
    }
    Ok(())
}

fn call(request: &Request, handler: &Handler) -> Result<Response> {
    match handler {
        Handler::Public(handler) => handler(request),
        Handler::Account(handler) => handler(request, session(request)?),
        Handler::Member(_, handler) => handler(request, caller(request)?),
    }
}

/// The links of a page that was asked for in another team must stay in that team.
fn follow_team(request: &Request) -> Result<()> {
    let (Some(found), Some(caller), false) = (&request.authenticated, request.caller(), request.is_api())
    else {
        return Ok(());
    };
    if found.current_team.as_ref() == Some(&caller.team().id) {
        return Ok(());
    }
    match request.teams().switch(&found.session, caller.team().id.clone()) {
        // They have just left it, or deleted it.
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        switched => switched,
    }
}

/// Answers a request that no route takes.
pub fn unrouted(mut request: Request) -> Response {
    let others = request.panel.routes.iter().filter(|route| route.matches(&request.path));
    let mut allowed: Vec<String> = others.map(|route| route.method.to_string()).collect();
    allowed.sort();
    allowed.dedup();
    if let Err(error) = request.query.refuse_nul().and_then(|()| authenticate(&mut request)) {
        return failure::answer(&request, &error);
    }
    if allowed.is_empty() {
        return failure::answer(&request, &Error::not_found());
    }
    let response = failure::answer(&request, &Error::malformed(failure::WRONG_METHOD));
    response.header(header::ALLOW, &allowed.join(", "))
}
