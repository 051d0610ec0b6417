//! The part of a request that runs on actix's own threads.

use std::sync::Arc;
use std::time::Instant;

use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse, web};
use tracing::Instrument;
use wardroom_store::Result;

use super::unblock::blocking;
use super::{Request, Response, Takes, dispatch, failure, trace};
use crate::metrics::Metrics;
use crate::panel::Panel;

pub async fn serve(panel: Arc<Panel>, http: HttpRequest, payload: web::Payload) -> HttpResponse {
    let started = Instant::now();
    let mut request = Request::new(panel.clone(), &http, below_mount(&http));
    let index =
        panel.routes.iter().position(|route| route.method == request.method && route.matches(&request.path));
    let route = index.map(|index| &panel.routes[index]);
    // Anybody can make up a method or a path, so only those of a route are counted.
    let (method, path) = route.map_or(("", ""), |route| (route.method.as_str(), &route.path));
    let id = trace::id(&panel.settings, &http);
    let answer = async {
        let _in_flight = panel.metrics.as_ref().map(Metrics::in_flight);
        let response = match index {
            Some(index) => {
                (request.route, request.params) = (Some(index), panel.routes[index].params(&request.path));
                run(&panel, index, request, payload).await
            }
            None => blocking(request, dispatch::unrouted).await,
        };
        let response = response.unwrap_or_else(|error| {
            tracing::error!(%error, "a request could not be answered");
            Response::empty().status(StatusCode::INTERNAL_SERVER_ERROR)
        });
        trace::answered(response.status, started.elapsed());
        response
    };
    let response = answer.instrument(trace::span(&id, method, path)).await;
    if let Some(metrics) = &panel.metrics {
        metrics.note(method, path, response.status, started.elapsed());
    }
    response.header(trace::ID, &id).into_actix()
}

/// The path as it was sent, less the segments that the host's scopes have matched.
fn below_mount(http: &HttpRequest) -> String {
    let (path, segments) = (http.uri().path(), http.match_info().unprocessed().matches('/').count());
    let start = segments.checked_sub(1).and_then(|last| path.rmatch_indices('/').nth(last));
    format!("/{}", start.map_or("", |(at, _)| path[at + 1..].strip_suffix('/').unwrap_or(&path[at + 1..])))
}

async fn run(panel: &Panel, index: usize, mut request: Request, payload: web::Payload) -> Result<Response> {
    let route = &panel.routes[index];
    let mut admitted = Ok(());
    if route.takes != Takes::Fields {
        (admitted, request) =
            blocking(request, move |mut request| (dispatch::admit(&mut request, index), request)).await?;
    }
    let length = request.header(header::CONTENT_LENGTH.as_str()).and_then(|length| length.parse().ok());
    let mut share = panel.intake.share(panel.teams.store().limits());
    let body = match admitted {
        Ok(()) if route.method.is_safe() => Ok(web::Bytes::new()),
        Ok(()) => share.read(route.takes, length, payload).await,
        Err(error) => Err(error),
    };
    blocking(request, move |request| match body {
        Ok(body) => dispatch::run(Request { body, ..request }, index),
        Err(error) => failure::answer(&request, &error),
    })
    .await
}
