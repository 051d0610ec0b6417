use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;
use wardroom_rbac::{ProjectId, RoleId, Timestamp, UserId, can};
use wardroom_store::Result;
use wardroom_store::audit::Logged;
use wardroom_teams::Caller;

use crate::audit;
use crate::http::{Need, Request, Response, Route, get};
use crate::openapi::parameters::text;
use crate::openapi::{Components, Subject, Tag, Time};

const TAG: Tag = Tag("Audit log");

pub fn routes() -> Vec<Route> {
    vec![
        get("/api/v1/audit").needs(Need::AnyOf(&[can::AUDIT_VIEW, can::PROJECTS_AUDIT]), list).about(
            TAG.about("listAuditEntries", "List the log, newest first").reads(filters).lists::<AuditEntry>(),
        ),
        get("/api/v1/audit/export.csv")
            .needs(can::AUDIT_EXPORT, export)
            .about(TAG.about("exportAuditEntries", "Export the log").reads(filters).answers_csv()),
    ]
}

fn filters(_: &mut Components, _: Subject<'_>) -> Vec<Value> {
    vec![
        text("member", "By that user, or about their membership."),
        text("actor", "By that user."),
        text("key", "With that API key."),
        text("role", "By somebody who held that role then."),
        text("action", "With that action, or for a word with no dot, with that type of target."),
        text("project", "In that project."),
        text("target", "About that id."),
        text("from", "From that time, or the start of that day in UTC."),
        text("to", "Before that time, or the end of that day in UTC."),
    ]
}

#[derive(Serialize, JsonSchema)]
pub struct AuditEntry {
    id: String,
    #[schemars(with = "Time")]
    at: Timestamp,
    actor: Actor,
    action: String,
    target: Target,
    #[schemars(with = "Option<String>")]
    project: Option<ProjectId>,
    #[schemars(with = "Value")]
    before: Option<Box<RawValue>>,
    #[schemars(with = "Value")]
    after: Option<Box<RawValue>>,
    /// `applied`, `failed` or `unconfirmed`.
    outcome: &'static str,
}

/// With no id, the operator or Wardroom itself.
#[derive(Serialize, JsonSchema)]
struct Actor {
    #[schemars(with = "Option<String>")]
    id: Option<UserId>,
    email: Option<String>,
    #[schemars(with = "Vec<String>")]
    roles: Vec<RoleId>,
    /// The API key of theirs that it was done with, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    key: Option<ActorKey>,
}

#[derive(Serialize, JsonSchema)]
struct ActorKey {
    id: String,
    name: String,
}

#[derive(Serialize, JsonSchema)]
struct Target {
    r#type: String,
    id: String,
}

pub fn shape(
    Logged { id, at, actor, action, target, project, before, after, outcome, .. }: Logged,
) -> AuditEntry {
    let key = actor.key.map(|key| ActorKey { id: key.id.to_string(), name: key.name });
    let actor = Actor { id: actor.id, email: actor.email, roles: actor.roles, key };
    let target = Target { r#type: target.kind, id: target.id };
    AuditEntry { id, at, actor, action, target, project, before, after, outcome: outcome.code() }
}

fn list(request: &Request, caller: &Caller) -> Result<Response> {
    let filter = audit::filter(&request.query)?;
    Response::json(&audit::entries(request.catalog(), caller, &filter, &request.page_request()?)?.map(shape))
}

fn export(request: &Request, caller: &Caller) -> Result<Response> {
    Ok(Response::csv("audit.csv", audit::export(request.catalog(), caller, audit::filter(&request.query)?)?))
}
