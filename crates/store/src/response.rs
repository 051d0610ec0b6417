//! An [`Error`] as an HTTP answer. The orphan rule puts this here, below the crate that has the words.

use std::sync::OnceLock;

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, ResponseError};

use crate::{Error, ErrorKind};

/// The code of a request whose path is right and whose method is not.
pub const WRONG_METHOD: &str = "method_not_allowed";

static RENDERER: OnceLock<fn(&Error) -> HttpResponse> = OnceLock::new();

/// Sets, once for the program, what makes an error's whole answer. Until then an answer has only its status.
pub fn set_renderer(render: fn(&Error) -> HttpResponse) {
    RENDERER.get_or_init(|| render);
}

impl ResponseError for Error {
    fn status_code(&self) -> StatusCode {
        match self.kind() {
            ErrorKind::Malformed if self.code() == WRONG_METHOD => StatusCode::METHOD_NOT_ALLOWED,
            ErrorKind::Malformed => StatusCode::BAD_REQUEST,
            ErrorKind::Unauthenticated => StatusCode::UNAUTHORIZED,
            ErrorKind::Plan => StatusCode::PAYMENT_REQUIRED,
            ErrorKind::Forbidden => StatusCode::FORBIDDEN,
            ErrorKind::NotFound => StatusCode::NOT_FOUND,
            ErrorKind::Conflict => StatusCode::CONFLICT,
            ErrorKind::Gone => StatusCode::GONE,
            ErrorKind::Stale => StatusCode::PRECONDITION_FAILED,
            ErrorKind::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            ErrorKind::Invalid => StatusCode::UNPROCESSABLE_ENTITY,
            ErrorKind::Throttled => StatusCode::TOO_MANY_REQUESTS,
            ErrorKind::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
            ErrorKind::Internal => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    // Never actix's default body, which is the `Display` form and may hold the cause.
    fn error_response(&self) -> HttpResponse {
        RENDERER.get().map_or_else(|| HttpResponse::new(self.status_code()), |render| render(self))
    }
}
