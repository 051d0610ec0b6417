//! An action's answer, for a browser and in JSON.

use actix_web::http::header::CONTENT_DISPOSITION;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use schemars::JsonSchema;
use serde::Serialize;
use wardroom_resources::engine::{Answer, Download, check_answer};
use wardroom_store::{Result, Text};
use wardroom_templates::{Card, Header, Link, Tone};

use crate::http::{Request, Response};

/// For a browser. With neither a file nor a redirect, it leads to `back`.
pub fn page(request: &Request, answer: Answer, back: &str) -> Result<Response> {
    check_answer(&answer)?;
    if let Some(file) = answer.download {
        return Ok(attachment(file));
    }
    let message = answer.message.unwrap_or_else(|| Text::id("done"));
    match answer.redirect {
        None => request.done(back, message),
        Some(path) if path.starts_with('/') => request.done(&path, message),
        Some(url) if is_of_our_origin(request, &url) => Ok(Response::see_other(&url)),
        // The content security policy keeps a form from being redirected to another site.
        Some(url) => {
            let onward = Link::new(url, request.t("data-continue")).button(Tone::Primary);
            Ok(request.page(Header::new(request.say(&message)), Card::new(onward)))
        }
    }
}

fn is_of_our_origin(request: &Request, url: &str) -> bool {
    url.strip_prefix(request.panel.url().origin())
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn attachment(Download { file_name, content_type, bytes, .. }: Download) -> Response {
    let plain = file_name.replace(|c: char| !c.is_ascii_alphanumeric() && !".-".contains(c), "_");
    let exact = utf8_percent_encode(&file_name, NON_ALPHANUMERIC);
    Response::new(content_type, bytes)
        .header(CONTENT_DISPOSITION, &format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{exact}"))
}

/// What the action answered.
#[derive(Serialize, JsonSchema)]
pub struct ActionAnswer {
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    /// The URL that a person would be led to.
    #[serde(skip_serializing_if = "Option::is_none")]
    redirect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    download: Option<ActionDownload>,
}

/// A file to save.
#[derive(Serialize, JsonSchema)]
struct ActionDownload {
    file_name: String,
    content_type: &'static str,
    /// Its content, in Base64.
    base64: String,
}

/// `None` if the action said nothing.
pub fn json(request: &Request, answer: Answer) -> Option<ActionAnswer> {
    let whole = |to: String| if to.starts_with('/') { request.panel.url().absolute(&to) } else { to };
    let encoded = |Download { file_name, content_type, bytes, .. }| ActionDownload {
        file_name,
        content_type,
        base64: STANDARD.encode(bytes),
    };
    (!answer.is_empty()).then(|| ActionAnswer {
        message: answer.message.map(|message| request.say(&message)),
        redirect: answer.redirect.map(whole),
        download: answer.download.map(encoded),
    })
}
