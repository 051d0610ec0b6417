//! Keeps a request from failing, or writing, on a schema that has changed since the last look.

use wardroom_resources::{Catalog, SCHEMA_CHANGED};
use wardroom_store::{Error, ErrorKind, Result};

use super::{Request, dispatch};

/// Call it once the caller is known: a stranger must not make the panel ask the application's database.
pub fn catch_up(request: &mut Request) -> Result<()> {
    if request.caller().is_none() {
        return Ok(());
    }
    if request.panel.models.wake() {
        renew(request, Catalog::is_current)?;
    }
    let resource = request.params.text("resource").to_owned();
    if !request.is_safe() && request.catalog().has_more_to_learn(&resource)? {
        renew(request, |catalog| Ok(!catalog.has_more_to_learn(&resource)?))?;
    }
    Ok(())
}

/// Whether the error may come of a changed schema, and the request now has the new one and can be answered again.
pub fn recovers(request: &mut Request, error: &Error) -> bool {
    use ErrorKind::{Conflict, Internal, Invalid, NotFound};
    let (is_about_records, is_stale) =
        (request.route().is_some_and(|route| route.is_repeatable), error.code() == SCHEMA_CHANGED);
    let may_be_stale = match error.kind() {
        Internal => true,
        NotFound | Invalid | Conflict => is_about_records,
        _ => is_stale,
    };
    // A plugin's route may have done part of its work, but one for records does all or nothing.
    let can_repeat = request.is_safe() || is_about_records;
    let resource = request.params.text("resource").to_owned();
    let holds = |catalog: &Catalog| match error.kind() {
        NotFound | Invalid => catalog.is_current_for(&resource),
        _ => catalog.is_current(),
    };
    request.caller().is_some() && may_be_stale && renew(request, holds).unwrap_or(false) && can_repeat
}

/// Whether the request was given another model.
fn renew(request: &mut Request, holds: impl Fn(&Catalog) -> Result<bool>) -> Result<bool> {
    let model = request.panel.models.refresh(holds);
    if model.catalog.is(request.catalog()) {
        return Ok(false);
    }
    // The caller's roles were compiled for the permissions of the one before.
    (request.model, request.keyed, request.authenticated) = (model, None, None);
    dispatch::screen(request).map(|()| true)
}
