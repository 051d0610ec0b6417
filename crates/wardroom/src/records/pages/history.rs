//! A record's audit entries, as differences.

use std::collections::HashMap;

use serde_json::value::RawValue;
use serde_json::{Map, Value};
use wardroom_resources::{Field, Records};
use wardroom_store::Result;
use wardroom_store::audit::{Logged, Outcome};
use wardroom_teams::Caller;
use wardroom_templates::{Badge, Empty, Facts, Html, Icon, Span, Table, Tone, html};

use super::{header, owners};
use crate::http::{Request, Response};
use crate::records::open;
use crate::view::time;

type Values = Map<String, Value>;
/// Before, then after.
type Sides = [Values; 2];
/// What stands for each id that a field has held.
type Names = HashMap<String, Html>;

pub fn page(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let record = records.get(request.param("id"))?;
    let page = records.history(&record, &request.page_request()?)?;
    let content: Html = match page.items.is_empty() {
        true => Empty::new(Icon::Log, request.t("records-history-none")).into(),
        false => table(request, &records, &page.items)?.into(),
    };
    let header = header(request, &records, Some(&record), request.t("records-history"));
    Ok(request.page(header, html![content, request.pager(&request.path, page.next.as_deref())]))
}

pub fn table(request: &Request, records: &Records, entries: &[Logged]) -> Result<Table> {
    let sides: Vec<Sides> =
        entries.iter().map(|entry| [&entry.before, &entry.after].map(|side| read(side.as_deref()))).collect();
    let columns = records.fields().map(|field| Ok((field, names(request, records, field, &sides)?)));
    let columns = columns.collect::<Result<Vec<_>>>()?;
    let headings =
        ["when", "who", "what", "changes"].map(|name| request.t(&format!("records-history-{name}")));
    let mut table = Table::new(request.t("records-history"), headings);
    for (entry, sides) in entries.iter().zip(&sides) {
        let verb = entry.action.rsplit('.').next().unwrap_or_default();
        let doubt = match entry.outcome {
            Outcome::Applied => None,
            Outcome::Failed => Some(Badge::new(request.t("records-history-failed"), Tone::Danger)),
            Outcome::Unconfirmed => Some(Badge::new(request.t("records-history-unconfirmed"), Tone::Warning)),
        };
        let what = html![Badge::new(verb, Tone::Plain), " ", doubt];
        let is_whole = entry.before.is_none() || entry.after.is_none();
        let shown =
            columns.iter().filter(|(field, _)| !(is_whole && records.resource().is_bookkeeping(field)));
        let changes = shown.fold(Facts::default(), |facts, (field, names)| {
            facts.fact(&field.label, difference(field, sides, names))
        });
        table.row([
            time(entry.at).into(),
            entry.actor.email.as_ref().into(),
            what,
            with_input(request, records, verb, &sides[1], changes).into(),
        ]);
    }
    Ok(table)
}

fn read(side: Option<&RawValue>) -> Values {
    side.and_then(|json| serde_json::from_str(json.get()).ok()).unwrap_or_default()
}

fn names(request: &Request, records: &Records, field: &Field, sides: &[Sides]) -> Result<Names> {
    let texts: Vec<String> = sides.iter().flatten().filter_map(|side| text(side.get(field.name()))).collect();
    let ids = texts.iter().map(String::as_str);
    if records.resource().is_owner(field) {
        return owners::named(request, records.caller(), ids);
    }
    // The ids themselves are true too.
    Ok(records
        .referred(field, ids)
        .unwrap_or_default()
        .into_iter()
        .map(|(id, choice)| (id, choice.title.into()))
        .collect())
}

fn difference(field: &Field, sides: &Sides, names: &Names) -> Html {
    let named = |text: String| names.get(&text).cloned().unwrap_or_else(|| text.into());
    let [old, new] = sides.each_ref().map(|side| text(side.get(field.name())).map(named));
    let gap = (old.is_some() && new.is_some()).then_some(" ");
    html![old.map(Span::removed), gap, new.map(Span::added)]
}

/// Adds what was entered for an action. An input that the action no longer has goes by its name.
fn with_input(request: &Request, records: &Records, verb: &str, after: &Values, facts: Facts) -> Facts {
    let Some(given) = after.get(Records::INPUT).and_then(Value::as_object) else { return facts };
    let verb = records.resource().verbs().iter().find(|known| known.name == verb);
    let inputs = verb.map(|verb| verb.worded_inputs(|label| request.say(label))).unwrap_or_default();
    given.iter().fold(facts, |facts, (name, value)| {
        let label = inputs.iter().find(|input| input.name() == name).map_or(name, |input| &input.label);
        facts.fact(format!("{}: {label}", request.t("records-history-input")), text(Some(value)))
    })
}

fn text(value: Option<&Value>) -> Option<String> {
    match value? {
        Value::Null => None,
        Value::String(text) if text.is_empty() => Some("“”".to_owned()),
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    }
}
