//! The pages that ask before a deletion or an action, on one record or on a selection.

use wardroom_resources::{Consequence, OnDelete, Operation, Record, Records};
use wardroom_store::{Error, PageRequest, Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{Badge, Card, Field, Html, Notice, Span, Submit, Table, Tone, html};

use super::edit::VERSION;
use super::{controls, header, title, way_back};
use crate::http::{Request, Response};
use crate::records::{answer, open};

const ID: &str = "_id";
const MOST_NAMED: usize = 20;

fn is_bulk(request: &Request) -> bool {
    request.params.get("id").is_none()
}

/// The path's record, or those that were ticked in the list.
fn ids(request: &Request) -> Vec<String> {
    match request.params.get("id") {
        Some(id) => vec![id.to_owned()],
        None if request.method.is_safe() => request.query.all("id"),
        None => request.form.all(ID),
    }
}

fn selection(request: &Request, get: impl Fn(&str) -> Result<Record>) -> Result<Vec<Record>> {
    let ids = ids(request);
    if !(1..=PageRequest::MAX_LIMIT).contains(&ids.len()) {
        return Err(Error::invalid().saying(Text::id("value-selection").count("max", PageRequest::MAX_LIMIT)));
    }
    ids.iter().map(|id| get(id)).collect()
}

/// Names the records, and carries their ids.
fn subjects(request: &Request, records: &Records, selected: &[Record]) -> Html {
    let mut titles: Vec<_> = selected.iter().take(MOST_NAMED).map(|record| title(records, record)).collect();
    titles.extend((selected.len() > MOST_NAMED).then(|| "…".to_owned()));
    let ids = selected.iter().filter(|_| is_bulk(request)).map(|record| Field::hidden(ID, record.id()));
    html![Span::paragraph(titles.join(" · ")), ids.collect::<Html>()]
}

pub fn deletion(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let selected = selection(request, |id| records.get_for(Operation::Delete, id))?;
    let only = selected.first().filter(|_| !is_bulk(request));
    let (consequences, obstacle) = records.foresee_delete(selected.clone())?;
    let mut form = request
        .form_to(&request.path)
        .part(subjects(request, &records, &selected))
        .field(only.map(|record| Field::hidden(VERSION, records.show_written(record).version())))
        .part((!consequences.is_empty()).then(|| effects(request, &consequences)));
    form = match obstacle {
        Some(obstacle) => form.part(
            request.failure.is_none().then(|| Notice::new(Tone::Danger, request.say(obstacle.message()))),
        ),
        None => form
            .part(match records.resource().has_soft_delete() {
                true => Notice::new(Tone::Primary, request.t("data-delete-is-soft")),
                false => Notice::new(Tone::Warning, request.t("records-delete-warning")),
            })
            .submit("records-delete", Tone::Danger),
    };
    let title = request.say(&Text::id("records-delete-title").count("count", selected.len()));
    Ok(request
        .page(header(request, &records, only, title), Card::new(form.cancel(&way_back(&records, only)))))
}

fn effects(request: &Request, consequences: &[Consequence]) -> Table {
    let headings =
        ["resource", "count", "what", "examples"].map(|name| request.t(&format!("records-effect-{name}")));
    let mut table = Table::new(request.t("records-effect-heading"), headings);
    for consequence in consequences {
        let (effect, tone) = match consequence.effect {
            OnDelete::Restrict => ("records-effect-restrict", Tone::Danger),
            OnDelete::Cascade => ("records-effect-cascade", Tone::Warning),
            OnDelete::Detach => ("records-effect-detach", Tone::Plain),
            OnDelete::Dangle => ("data-effect-dangle", Tone::Warning),
        };
        let effect = Badge::new(request.t(effect), tone);
        table.row([
            (&consequence.label).into(),
            if consequence.is_unread { request.t("data-effect-unread") } else { consequence.tally() }.into(),
            effect.into(),
            consequence.examples.join(" · ").into(),
        ]);
    }
    table
}

pub fn delete(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let count =
        records.delete(&ids(request), request.form.get(VERSION).map(|version| vec![version.to_owned()]))?;
    request.done(&way_back(&records, None), Text::id("records-deleted").count("count", count))
}

pub fn action(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let verb = Some(records.verb(request.param("action"))?)
        .filter(|verb| verb.bulk || !is_bulk(request))
        .ok_or_else(Error::not_found)?;
    let selected = selection(request, |id| records.get_for_verb(&verb.name, id))?;
    let only = selected.first().filter(|_| !is_bulk(request));
    let form = request.form_to(&request.path).part(subjects(request, &records, &selected));
    let inputs = verb.worded_inputs(|label| request.say(label));
    let form = inputs.iter().fold(form, |form, input| form.field(controls::control(request, input, "")));
    let form = form
        .button(Submit { label: request.say(&verb.label), tone: Tone::Primary, intent: None })
        .cancel(&way_back(&records, only));
    Ok(request.page(header(request, &records, only, request.say(&verb.label)), Card::new(form)))
}

pub fn act(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let verb = records.verb(request.param("action"))?;
    let input = controls::sent_input(request, verb);
    let (record, answered) = match request.params.get("id") {
        Some(id) => records.act(&verb.name, id, &input, None).map(|(record, it)| (Some(record), it))?,
        None => records.act_on_all(&verb.name, &ids(request), &input).map(|(_, it)| (None, it))?,
    };
    answer::page(request, answered, &way_back(&records, record.as_ref()))
}
