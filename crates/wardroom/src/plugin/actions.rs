//! Every plugin's actions, for a plugin that offers them in its own way.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use wardroom_rbac::ProjectId;
use wardroom_resources::{Fields, Given, Operation, Record, Records, Verb};
use wardroom_store::{Error, PageRequest, Result, Text};
use wardroom_templates::Field;

use super::Visit;
use crate::records::controls;

/// A record that the caller may view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subject {
    /// Its resource's name.
    pub resource: String,
    /// Its id.
    pub id: String,
    /// What people know it by.
    pub title: String,
    /// The project that it is, or is in.
    pub project: Option<ProjectId>,
}

impl Subject {
    pub(super) fn of(records: &Records, record: &Record) -> Self {
        let (resource, project) = (records.resource(), record.project().map(ProjectId::from));
        Self {
            resource: resource.name().to_owned(),
            id: record.id().to_owned(),
            title: resource.title(record),
            project,
        }
    }
}

/// An action's input exactly as it was given, in a form to store.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ActionInput(BTreeMap<String, Kept>);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Kept {
    Json(String),
    Text(String),
    Blank,
}

impl ActionInput {
    fn of(fields: Fields) -> Self {
        let keep = |given| match given {
            Given::Json(json) => Kept::Json(json.get().to_owned()),
            Given::Text(text) => Kept::Text(text),
            Given::Blank => Kept::Blank,
        };
        Self(fields.into_iter().map(|(name, given)| (name, keep(given))).collect())
    }

    fn fields(&self) -> Result<Fields> {
        let given = |kept: &Kept| match kept.clone() {
            Kept::Json(json) => RawValue::from_string(json).map(Given::Json),
            Kept::Text(text) => Ok(Given::Text(text)),
            Kept::Blank => Ok(Given::Blank),
        };
        self.0.iter().map(|(name, kept)| Ok((name.clone(), given(kept)?))).collect()
    }

    /// Each value that was given, as text, by its input's name.
    pub fn values(&self) -> BTreeMap<String, String> {
        let text = |kept: &Kept| match kept {
            Kept::Json(json) => serde_json::from_str(json).unwrap_or_else(|_| Some(json.clone())),
            Kept::Text(text) => Some(text.clone()),
            Kept::Blank => None,
        };
        self.0.iter().filter_map(|(name, kept)| Some((name.clone(), text(kept)?))).collect()
    }
}

/// An [`Action`](crate::Action) as one member has it, whether or not they may run it.
pub struct RecordAction {
    records: Records,
    verb: Verb,
    label: String,
}

impl Visit<'_> {
    /// The actions of each resource that the member may view.
    pub fn actions(&self) -> Vec<RecordAction> {
        let catalog = self.request.catalog();
        let all = catalog
            .iter()
            .flat_map(|resource| resource.verbs().iter().map(|verb| (resource.name(), &verb.name)));
        all.filter_map(|(resource, name)| self.action(resource, name)).collect()
    }

    /// One action, if the member may view its resource.
    pub fn action(&self, resource: &str, name: &str) -> Option<RecordAction> {
        let records = self.request.catalog().open(resource, self.caller()).ok()?;
        let mut verb = records.resource().verbs().iter().find(|verb| verb.name == name)?.clone();
        verb.inputs = verb.worded_inputs(|label| self.say(label));
        records.offers(Operation::View).then_some(RecordAction {
            label: self.say(&verb.label),
            records,
            verb,
        })
    }
}

impl RecordAction {
    /// Its resource's name.
    pub fn resource(&self) -> &str {
        self.records.resource().name()
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.verb.name
    }

    /// Its button's text.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Whether it was marked [requestable](crate::Action::requestable).
    pub fn is_requestable(&self) -> bool {
        self.verb.requestable
    }

    /// Whether it was marked [safe](crate::Action::safe).
    pub fn is_safe(&self) -> bool {
        self.verb.safe
    }

    /// The record with that id, if the member may view it.
    pub fn subject(&self, id: &str) -> Result<Subject> {
        Ok(Subject::of(&self.records, &self.records.get(id)?))
    }

    /// Of the first page of the records that the member may list, those on which it [could run](Self::check_ready),
    /// each with whether they may run it there.
    pub fn subjects(&self, paging: &PageRequest) -> Result<Vec<(Subject, bool)>> {
        if !self.records.offers(Operation::List) {
            return Ok(Vec::new());
        }
        let listed = self.records.list(&self.records.query(std::iter::empty())?, paging)?.items;
        let runs = |record| self.records.verbs(Some(record)).any(|verb| verb.name == self.verb.name);
        let ready = self.records.ready(&self.verb, &listed)?.into_iter();
        Ok(ready.map(|record| (Subject::of(&self.records, record), runs(record))).collect())
    }

    /// Refuses a record on which nobody could run it now: one that is in an archived project, or fails its
    /// [condition](crate::Action::only_if).
    pub fn check_ready(&self, id: &str) -> Result<()> {
        self.records.check_ready(&self.verb, &self.records.get(id)?)
    }

    /// Refuses a member who may not run it on that record.
    pub fn check(&self, id: &str) -> Result<()> {
        self.records.get_for_verb(&self.verb.name, id).map(drop)
    }

    /// The fields of its form.
    pub fn fields(&self, visit: &Visit<'_>) -> Vec<Field> {
        self.verb.inputs.iter().map(|input| controls::control(visit.request, input, "")).collect()
    }

    /// The text beside one of its inputs.
    pub fn input_label<'a>(&'a self, name: &'a str) -> &'a str {
        self.verb.inputs.iter().find(|input| input.name() == name).map_or(name, |input| &input.label)
    }

    /// What those fields sent, if it is valid.
    pub fn input_from_form(&self, visit: &Visit<'_>) -> Result<ActionInput> {
        self.checked(controls::sent_input(visit.request, &self.verb))
    }

    /// The input in a JSON object, if it is valid. No number loses a digit.
    pub fn input_from_json(&self, json: Option<&RawValue>) -> Result<ActionInput> {
        let object: Option<BTreeMap<String, Given>> =
            serde_json::from_str(json.map_or("null", RawValue::get))
                .map_err(|_| Error::invalid_field("input", Text::id("value-not-object")))?;
        self.checked(object.into_iter().flatten().collect())
    }

    fn checked(&self, fields: Fields) -> Result<ActionInput> {
        self.verb.check_input(&fields).map(|()| ActionInput::of(fields))
    }

    /// Runs it on that record, as the member. The action gets the key as [`Change::idempotency_key`](crate::Change::idempotency_key).
    pub fn run(&self, id: &str, input: &ActionInput, idempotency_key: Option<&str>) -> Result<()> {
        self.records.act(&self.verb.name, id, &input.fields()?, idempotency_key).map(drop)
    }
}
