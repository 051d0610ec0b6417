//! The forms that create and edit a record.
//!
//! Beside each control goes a fingerprint of what it was drawn with. So only what the person touched is saved,
//! and after somebody else's save, their changes and the person's can be shown together.

use wardroom_resources::{Field as RecordField, Fields, Given, Operation, Record, Records};
use wardroom_store::{ErrorKind, Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{
    Badge, Card, Choice, DefaultButton, Field, Form, Html, Notice, RecordPicker, Submit, Tone, html,
};

use super::controls::{self, fingerprint};
use super::{cells, header, way_back};
use crate::http::{Params, Request, Response};
use crate::records::open;

pub const VERSION: &str = "_version";
/// The names of the fields that the form was drawn with.
const DRAWN: &str = "_fields";
const FIND: &str = "_find";
const MOST_CHOICES: usize = 100;
/// A longer value is left out of the form, whose body is limited.
const LONGEST_EDITED: usize = 100_000;

fn was(field: &RecordField) -> String {
    format!("_was.{}", field.name())
}

fn search(field: &RecordField) -> String {
    format!("{FIND}.{}", field.name())
}

/// What the form sent for the field, unless that is what it was drawn with.
fn touched<'a>(form: &'a Params, field: &RecordField) -> Option<&'a str> {
    form.get(field.name()).filter(|typed| form.get(&was(field)) != Some(&fingerprint(field, typed)))
}

fn typed(form: &Params, records: &Records, record: Option<&Record>) -> Fields {
    let given = |field: &RecordField| {
        let current = record.map(|record| record.text(field)).unwrap_or_default();
        Some((field.name().to_owned(), controls::given(field, touched(form, field)?, &current)))
    };
    // A migration may have taken a field away meanwhile. What was typed in it must be refused, not dropped.
    let gone = form.text(DRAWN).split(',').filter(|name| records.field(name).is_none());
    let gone = gone.filter_map(|name| Some((name.to_owned(), Given::Text(form.get(name)?.to_owned()))));
    records.fields().filter_map(given).chain(gone).collect()
}

/// Whether the form was sent to search a picker, by its button or by the Enter key.
fn is_search(form: &Params) -> bool {
    form.iter().any(|(name, value)| name.starts_with(FIND) && (name == FIND || !value.trim().is_empty()))
}

pub fn new_form(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    records.require_new()?;
    let form = Editor { request, records: &records, record: None }.form("records-create")?;
    let title = request.t(if records.resource().is_our_projects() { "project-new" } else { "records-new" });
    Ok(request.page(header(request, &records, None, title), Card::new(form)))
}

pub fn create(request: &Request, caller: &Caller) -> Result<Response> {
    if is_search(&request.form) {
        return new_form(request, caller);
    }
    let records = open(request, caller)?;
    let record = records.create(typed(&request.form, &records, None))?;
    request.done(&way_back(&records, Some(&record)), Text::id("records-created"))
}

/// The form shows the record, so it takes viewing it too.
fn editable(request: &Request, records: &Records) -> Result<Record> {
    records.get_for(Operation::Update, request.param("id"))?;
    records.get(request.param("id"))
}

pub fn edit_form(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let record = editable(request, &records)?;
    let form = Editor { request, records: &records, record: Some(&record) }.form("records-save")?;
    Ok(request.page(header(request, &records, Some(&record), request.t("records-edit")), Card::new(form)))
}

pub fn update(request: &Request, caller: &Caller) -> Result<Response> {
    if is_search(&request.form) {
        return edit_form(request, caller);
    }
    let records = open(request, caller)?;
    let fields = typed(&request.form, &records, Some(&editable(request, &records)?));
    let record = records.update(
        request.param("id"),
        fields,
        request.form.get(VERSION).map(|version| vec![version.to_owned()]),
    )?;
    request.done(&way_back(&records, Some(&record)), Text::id("records-saved"))
}

struct Editor<'a> {
    request: &'a Request,
    records: &'a Records,
    record: Option<&'a Record>,
}

impl Editor<'_> {
    fn form(&self, button: &str) -> Result<Form> {
        let Self { request, records, record } = *self;
        let is_offered = |field: &&RecordField| match record {
            _ if !field.is_settable(record.is_none()) => false,
            _ if field.is_automatic()
                || (records.resource().is_deletion_mark(field) && !field.column.is_required()) =>
            {
                false
            }
            Some(record) => record.text(field).len() <= LONGEST_EDITED,
            None => !(field.is_key && field.column.has_default),
        };
        let fields: Vec<_> = records.fields().filter(is_offered).collect();
        let version = record.map(|record| records.show(record).version());
        let is_stale = request.form.get(VERSION).is_some_and(|sent| Some(sent) != version.as_deref());
        let names: Vec<_> = fields.iter().map(|field| field.name().to_owned()).collect();
        let failure =
            request.failure.as_ref().filter(|error| !(is_stale && error.kind() == ErrorKind::Stale));
        request.failure_shown.set(true);
        Ok(Form {
            action: request.team_url(&request.path),
            fields: html![
                DefaultButton,
                is_stale.then(|| Notice::new(Tone::Warning, request.t("records-stale"))),
                failure.map(|error| request.failure_notice(error, &names)),
                version.map(|version| Field::hidden(VERSION, version)),
                Field::hidden(DRAWN, names.join(",")),
                fields.into_iter().map(|field| self.field(field)).collect::<Result<Html>>()?,
            ],
            buttons: html![
                Submit { label: request.t(button), tone: Tone::Primary, intent: None },
                request.link(&way_back(records, record), request.t("cancel")).button(Tone::Plain),
            ],
            ..Form::default()
        })
    }

    fn field(&self, field: &RecordField) -> Result<Html> {
        let Self { request, records, record } = *self;
        let current = record.map(|record| record.text(field));
        let suggested = || request.query.get(field.name()).filter(|_| field.name() != "team");
        let typed = touched(&request.form, field);
        let value = typed.or(current.as_deref()).or_else(suggested).unwrap_or_default();

        let wanted = request.form.filled(&search(field)).unwrap_or_default();
        // Without its choices, it is still a box for the value itself.
        let (found, unread) =
            match (records.choices(field, &cells::shortened(wanted), MOST_CHOICES), records.target(field)) {
                (Err(error), Some(target)) => {
                    (None, Some(super::unread_words(request, target.resource(), &error)))
                }
                (found, _) => (found?, None),
            };
        let mut control = match &found {
            Some(found) => {
                let chosen = found
                    .items
                    .iter()
                    .all(|choice| choice.value != value)
                    .then(|| records.referred(field, [value]).unwrap_or_default());
                let choices = chosen.iter().flat_map(|chosen| chosen.values()).chain(&found.items);
                controls::select(
                    field,
                    value,
                    choices
                        .map(|choice| Choice::new(&choice.value, cells::title_of(request, choice)))
                        .collect(),
                )
            }
            None => controls::control(request, field, value),
        };
        let drawn_with = current.as_deref().map(|current| fingerprint(field, current));
        let was_changed = typed.is_some()
            && request.form.get(&was(field)).is_some_and(|was| Some(was) != drawn_with.as_deref());
        let hint = match (&found, &current) {
            (_, Some(current)) if was_changed => {
                Some(Text::id("records-hint-changed").arg("value", cells::shortened(current)))
            }
            (Some(found), _) if found.items.is_empty() && !wanted.is_empty() => {
                Some(Text::id("records-find-none").arg("search", wanted))
            }
            (Some(found), _) if found.next.is_some() => Some(Text::id("records-find-more")),
            (Some(found), _) if !wanted.is_empty() => {
                Some(Text::id("records-find-some").count("count", found.items.len()).arg("search", wanted))
            }
            (_, None) if field.column.has_default => Some(Text::id("records-hint-default")),
            _ => None,
        };
        if let Some(hint) = unread.or(hint.map(|hint| request.say(&hint))) {
            control = match was_changed {
                true => control.hint(Badge::new(hint, Tone::Warning)),
                false => control.hint(hint),
            };
        }
        let problem =
            request.failure.iter().flat_map(|error| error.fields()).find(|(name, _)| name == field.name());
        control.error = problem.map(|(_, problem)| request.say(problem));

        let searched = found
            .filter(|found| found.next.is_some() || !wanted.is_empty())
            .and_then(|_| records.target(field));
        let control: Html = match searched {
            Some(target) => {
                let search_label = request
                    .say(&Text::id("records-find-in").arg("resource", request.label_of(target.resource())));
                RecordPicker {
                    choice: control.into(),
                    search_name: search(field),
                    search_label,
                    button_name: FIND,
                    find: request.t("records-find"),
                }
                .into()
            }
            None => control.into(),
        };
        Ok(html![control, drawn_with.map(|drawn_with| Field::hidden(was(field), drawn_with))])
    }
}
