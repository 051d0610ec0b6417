//! Resources as `GET /api/v1/data` describes them.

use schemars::JsonSchema;
use serde::Serialize;
use wardroom_resources::{Field, Kind, Records};
use wardroom_store::Result;
use wardroom_teams::Caller;

use crate::http::Request;

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Resource")]
pub struct ResourceShape {
    name: String,
    label: String,
    read_only: bool,
    fields: Vec<FieldShape>,
    actions: Vec<ActionShape>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Action")]
struct ActionShape {
    name: String,
    label: String,
    bulk: bool,
    inputs: Vec<FieldShape>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Field")]
struct FieldShape {
    name: String,
    label: String,
    /// Such as `text`, `integer`, `decimal` or `date_time`.
    #[schemars(with = "String")]
    r#type: Kind,
    required: bool,
    nullable: bool,
    read_only: bool,
    key: bool,
    choices: Option<Vec<String>>,
    /// The resource whose records it names.
    references: Option<String>,
}

/// The resources whose shapes the caller may know.
pub fn listable(request: &Request, caller: &Caller) -> Result<Vec<Records>> {
    let catalog = request.catalog();
    catalog.listable(caller).map(|resource| catalog.open(resource.name(), caller)).collect()
}

/// Whether a caller must give it.
pub fn is_required(field: &Field) -> bool {
    field.column.is_required() && !field.read_only
}

pub fn shape(request: &Request, records: &Records) -> ResourceShape {
    let actions = records.verbs(None).map(|verb| ActionShape {
        name: verb.name.clone(),
        label: request.say(&verb.label),
        bulk: verb.bulk,
        inputs: verb
            .worded_inputs(|label| request.say(label))
            .iter()
            .map(|input| shape_field(input, None))
            .collect(),
    });
    ResourceShape {
        name: records.resource().name().to_owned(),
        label: records.resource().label().to_owned(),
        read_only: records.resource().is_read_only(),
        fields: records.fields().map(|field| shape_field(field, records.target(field))).collect(),
        actions: actions.collect(),
    }
}

fn shape_field(field: &Field, references: Option<Records>) -> FieldShape {
    FieldShape {
        name: field.name().to_owned(),
        label: field.label.clone(),
        r#type: field.column.kind,
        required: is_required(field),
        nullable: field.column.nullable,
        read_only: field.read_only,
        key: field.is_key,
        choices: Some(field.column.choices.clone()).filter(|choices| !choices.is_empty()),
        references: references.map(|target| target.resource().name().to_owned()),
    }
}
