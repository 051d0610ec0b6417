use actix_web::http::{StatusCode, header};
use schemars::JsonSchema;
use serde::Serialize;
use wardroom_resources::{ImportOptions, Imported, Operation, Record, Records, Shown};
use wardroom_store::{Error, Result, Text};
use wardroom_teams::Caller;

use super::answer::{self, ActionAnswer};
use super::body::JsonBody;
use super::open;
use crate::api::resources::{self, ResourceShape};
use crate::http::{Need, Request, Response, Route, Takes, delete, get, patch, post};
use crate::openapi::{About, Components, Subject, Tag, records as schema};

const TAG: Tag = Tag("Resources");

pub fn routes() -> Vec<Route> {
    let path = |rest: &str| format!("/api/v1/data/{{resource}}{rest}");
    let versioned = |about: About| about.sends("ETag", "The record's version, for `If-Match`.");
    let conditional =
        |about: About| about.reads(schema::precondition).may_fail(StatusCode::PRECONDITION_FAILED);
    vec![
        get("/api/v1/data").needs(Need::Membership, index).about(
            TAG.about("listResources", "List the resources that one may list").lists::<ResourceShape>(),
        ),
        get(path("")).needs(Need::Resource("list"), list).about(
            TAG.about("listRecords", "List records")
                .paged()
                .reads(schema::counting)
                .reads(schema::narrowing)
                .answers_json(schema::page),
        ),
        post(path("")).needs(Need::Resource("create"), create).about(
            versioned(TAG.about("createRecord", "Make a record"))
                .takes_json(schema::new_record)
                .answers_json(schema::written)
                .status(StatusCode::CREATED)
                .sends("Location", "The record's path.")
                .only_if(|subject| takes(subject, Operation::Create)),
        ),
        get(path("/export.csv"))
            .needs(Need::Resource("export"), |request, caller| super::export(request, caller, ""))
            .about(TAG.about("exportRecords", "Export records").reads(schema::narrowing).answers_csv()),
        post(path("/import")).needs(Need::Resource("create"), import).taking(Takes::Csv).about(
            TAG.about("importRecords", "Import records, all or none")
                .noting("A row whose key exists is updated, so it takes the resource's `update` too.")
                .reads(schema::import_options)
                .takes_csv()
                .answers::<ImportCounts>()
                .only_if(|subject| takes(subject, Operation::Create) || takes(subject, Operation::Update)),
        ),
        post(path("/bulk/delete")).needs(Need::Resource("delete"), destroy_all).about(
            TAG.about("deleteRecords", "Delete records, all or none")
                .takes_json(schema::selection)
                .answers::<Count>()
                .only_if(|subject| takes(subject, Operation::Delete)),
        ),
        post(path("/bulk/{action}")).needs(Need::Action, act_on_all).about(
            TAG.about("runBulkAction", "Run an action on records, all or none")
                .takes_json(schema::selection_and_input)
                .answers::<Count>()
                .only_if(|subject| has_ids(subject) && subject.verb.is_some_and(|verb| verb.bulk)),
        ),
        get(path("/{id}")).needs(Need::Resource("view"), show).about(
            versioned(TAG.about("getRecord", "Read a record")).answers_json(schema::record).only_if(has_ids),
        ),
        patch(path("/{id}")).needs(Need::Resource("update"), update).about(
            conditional(versioned(TAG.about("updateRecord", "Change a record")))
                .takes_json(schema::changes)
                .answers_json(schema::written)
                .only_if(|subject| takes(subject, Operation::Update)),
        ),
        delete(path("/{id}")).needs(Need::Resource("delete"), destroy).about(
            conditional(TAG.about("deleteRecord", "Delete a record"))
                .only_if(|subject| takes(subject, Operation::Delete)),
        ),
        post(path("/{id}/actions/{action}")).needs(Need::Action, act).about(
            versioned(TAG.about("runAction", "Run an action on a record"))
                .takes_json(schema::input)
                .answers_json(acted)
                .only_if(has_ids),
        ),
    ]
}

fn has_ids(subject: Subject<'_>) -> bool {
    subject.records.is_some_and(|records| records.resource().has_ids())
}

fn takes(subject: Subject<'_>, operation: Operation) -> bool {
    subject.records.is_some_and(|records| records.resource().obstacle(operation).is_none())
}

fn index(request: &Request, caller: &Caller) -> Result<Response> {
    let all = resources::listable(request, caller)?;
    let page = request.page_request()?.slice(all, |records| records.resource().name().to_owned());
    Response::json(&page.map(|records| resources::shape(request, &records)))
}

#[derive(Serialize)]
struct List<'a> {
    items: Vec<Shown<'a>>,
    next: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total: Option<u64>,
}

fn list(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let query = records.query(request.query.iter())?;
    let total = match request.query.filled("count") {
        None | Some("false") => None,
        Some("true") => Some(records.count(&query, None)?),
        Some(_) => return Err(Error::invalid_field("count", Text::id("value-not-boolean"))),
    };
    let page = records.list(&query, &request.page_request()?)?;
    let items = page.items.iter().map(|record| records.show(record)).collect();
    Response::json(&List { items, next: page.next.as_deref(), total })
}

fn answer(records: &Records, record: &Record) -> Result<Response> {
    let shown = records.show_written(record);
    Ok(tagged(Response::json(&shown)?, shown))
}

fn tagged(response: Response, shown: Shown<'_>) -> Response {
    response.header(header::ETAG, &format!("\"{}\"", shown.version()))
}

/// The versions that `If-Match` accepts; `None` for any. A proxy that compresses may have weakened the tag.
fn accepted_versions(request: &Request) -> Option<Vec<String>> {
    let lines: Vec<_> =
        request.headers.get_all(header::IF_MATCH).map(|line| line.to_str().unwrap_or_default()).collect();
    let tags: Vec<_> = lines.iter().flat_map(|line| line.split(',')).map(str::trim).collect();
    let version = |tag: &&str| tag.trim_start_matches("W/").trim_matches('"').to_owned();
    (!tags.is_empty() && !tags.contains(&"*")).then(|| tags.iter().map(version).collect())
}

fn show(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    answer(&records, &records.get(request.param("id"))?)
}

fn create(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let record = records.create(JsonBody::of(request)?.fields()?)?;
    let location = request.url(&format!("{}/{}", request.path, record.id()));
    Ok(answer(&records, &record)?.status(StatusCode::CREATED).header(header::LOCATION, &location))
}

fn update(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let fields = JsonBody::of(request)?.fields()?;
    answer(&records, &records.update(request.param("id"), fields, accepted_versions(request))?)
}

fn destroy(request: &Request, caller: &Caller) -> Result<Response> {
    open(request, caller)?.delete(&[request.param("id")], accepted_versions(request))?;
    Ok(Response::empty())
}

/// How many records it was done to.
#[derive(Serialize, JsonSchema)]
struct Count {
    count: usize,
    /// Only from an action that gave one.
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<ActionAnswer>,
}

fn destroy_all(request: &Request, caller: &Caller) -> Result<Response> {
    let count = open(request, caller)?.delete(&JsonBody::of(request)?.ids()?, None)?;
    Response::json(&Count { count, answer: None })
}

#[derive(Serialize)]
struct Acted<'a> {
    #[serde(flatten)]
    record: Shown<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<ActionAnswer>,
}

fn acted(components: &mut Components, subject: Subject<'_>) -> serde_json::Value {
    let mut acted = schema::written(components, subject);
    acted["properties"]["answer"] = components.written::<ActionAnswer>();
    acted
}

fn act(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let input = JsonBody::of(request)?.input()?;
    let (record, answered) = records.act(request.param("action"), request.param("id"), &input, None)?;
    let record = records.show_written(&record);
    Ok(tagged(Response::json(&Acted { record, answer: answer::json(request, answered) })?, record))
}

fn act_on_all(request: &Request, caller: &Caller) -> Result<Response> {
    let body = JsonBody::of(request)?;
    let (records, answered) =
        open(request, caller)?.act_on_all(request.param("action"), &body.ids()?, &body.input()?)?;
    Response::json(&Count { count: records.len(), answer: answer::json(request, answered) })
}

#[derive(Serialize, JsonSchema)]
struct ImportCounts {
    created: u64,
    /// Rows that named a record that exists, whether or not they changed it.
    updated: u64,
    /// Those of `updated` that left their record as it was.
    unchanged: u64,
}

fn import(request: &Request, caller: &Caller) -> Result<Response> {
    let options = ImportOptions::parse(request.query.iter())?;
    let Imported { created, updated, unchanged, .. } =
        open(request, caller)?.import(request.body.clone(), options)?;
    Response::json(&ImportCounts { created, updated, unchanged })
}
