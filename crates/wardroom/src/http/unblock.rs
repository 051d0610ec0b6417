//! From an async handler to blocking code.

use actix_web::web;
use wardroom_store::{Error, Result};

/// Runs `work` on a blocking thread, within the current span.
pub async fn blocking<S: Send + 'static, T: Send + 'static>(
    subject: S,
    work: impl FnOnce(S) -> T + Send + 'static,
) -> Result<T> {
    let span = tracing::Span::current();
    web::block(move || span.in_scope(|| work(subject))).await.map_err(Error::internal)
}

/// As [`blocking`], for work that may fail.
pub async fn unblock<S: Send + 'static, T: Send + 'static>(
    subject: S,
    work: impl FnOnce(&S) -> Result<T> + Send + 'static,
) -> Result<T> {
    blocking(subject, |subject| work(&subject)).await?
}
