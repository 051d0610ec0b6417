//! Values that have not passed the panel's own reading of requests. PostgreSQL answers a NUL with a fault.

use std::borrow::Borrow;

use wardroom_rbac::ProjectId;
use wardroom_store::{Error, PageRequest, Result, Text};

pub fn id<T: Borrow<str> + ?Sized>(id: &T) -> Result<&T> {
    if id.borrow().contains('\0') { Err(Error::not_found()) } else { Ok(id) }
}

pub fn projects(field: &str, projects: Option<Vec<ProjectId>>) -> Result<Option<Vec<ProjectId>>> {
    if projects.iter().flatten().any(|project| project.as_str().contains('\0')) {
        return Err(Error::invalid_field(field, Text::id("field-nul")));
    }
    Ok(projects)
}

pub fn paging(paging: &PageRequest) -> Result<PageRequest> {
    let after = paging.after.as_deref();
    if after.is_some_and(|after| after.contains('\0')) {
        return Err(Error::invalid_field("after", Text::id("field-nul")));
    }
    PageRequest::parse(Some(&paging.limit.to_string()), after, PageRequest::MAX_LIMIT)
}
