//! How an error is answered.

use actix_web::http::header;
use actix_web::{HttpResponse, ResponseError};
use serde::Serialize;
use serde_json::{Map, Value};
pub use wardroom_store::response::WRONG_METHOD;
use wardroom_store::{Error, ErrorKind, Text};

use super::{Request, Response, wording};
use crate::pages;

/// Fixed, and the same for every refusal, so that it tells nothing.
pub const FORBIDDEN: &str =
    r#"{"success": false, "message": "You do not have permission to perform this action."}"#;

#[derive(Serialize)]
struct Body<'a> {
    success: bool,
    message: String,
    code: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    plan: Option<&'a str>,
    #[serde(skip_serializing_if = "Map::is_empty")]
    fields: Map<String, Value>,
}

/// Tells the operator of a fault that is not the caller's.
pub fn log(error: &Error) {
    if matches!(error.kind(), ErrorKind::Internal | ErrorKind::Unavailable) {
        tracing::error!(%error, "a request failed");
    }
}

pub fn answer(request: &Request, error: &Error) -> Response {
    log(error);
    if let Some(protocol) = request.protocol() {
        let worded = protocol.refuse(request, error, with_status(Response::empty(), error).status);
        let status = worded.status;
        return with_status(worded, error).status(status);
    }
    if request.is_api() {
        return with_status(json(error, |text| request.say(text)), error);
    }
    match pages::refusal::detour(request, error) {
        Some(redirect) => redirect,
        None => with_status(pages::refusal::page(request, error), error),
    }
}

/// Answers an error that one of the host's own handlers has returned.
pub fn answer_for_host(error: &Error) -> HttpResponse {
    log(error);
    with_status(json(error, wording::say), error).into_actix()
}

fn json(error: &Error, say: impl Fn(&Text) -> String) -> Response {
    if error.code() == "forbidden" {
        return Response::new("application/json", FORBIDDEN);
    }
    let fields = error.fields().iter().map(|(name, problem)| (name.clone(), say(problem).into())).collect();
    let plan = error.shortfall().and_then(|shortfall| shortfall.plan.as_deref());
    let body = Body { success: false, message: say(error.message()), code: error.code(), plan, fields };
    let response = Response::json(&body).unwrap_or_else(|_| Response::empty());
    if error.kind() == ErrorKind::Unauthenticated {
        response.header(header::WWW_AUTHENTICATE, "Bearer")
    } else {
        response
    }
}

pub fn with_status(response: Response, error: &Error) -> Response {
    let response = response.status(error.status_code());
    match error.retry_after() {
        Some(wait) => response.header(header::RETRY_AFTER, &wait.as_secs().to_string()),
        None => response,
    }
}
