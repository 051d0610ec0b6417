//! The record engine, from one of the host's guarded handlers.

use wardroom_store::Result;
use wardroom_teams::Caller;

use crate::{Can, Records, Scoped, Wardroom};

impl<P> Can<P> {
    /// Runs `work` on a resource's records as the member has them, off actix's thread.
    pub async fn with_records<T: Send + 'static>(
        &self,
        resource: &str,
        work: impl FnOnce(&Records) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        with_records(&self.panel, self, resource, work).await
    }
}

impl<P> Scoped<P> {
    /// Runs `work` on a resource's records as the member has them, off actix's thread. Each call keeps to the scope
    /// of the permission that it takes itself, which need not be `P`.
    pub async fn with_records<T: Send + 'static>(
        &self,
        resource: &str,
        work: impl FnOnce(&Records) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        with_records(&self.panel, &self.caller, resource, work).await
    }
}

async fn with_records<T: Send + 'static>(
    panel: &Wardroom,
    caller: &Caller,
    resource: &str,
    work: impl FnOnce(&Records) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (caller, resource) = (caller.clone(), resource.to_owned());
    panel.run(move |panel| work(&panel.records(&caller, &resource)?)).await
}
