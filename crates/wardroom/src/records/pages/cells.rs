//! Values as pages show them.

use std::borrow::Cow;
use std::collections::HashMap;

use wardroom_resources::{Choice, Field, Kind, Operation, Record, Records, Value};
use wardroom_store::{Result, Text};
use wardroom_templates::{
    Badge, Html, Notice, RecordHeading, RecordRow, RecordTable, Span, Tone, Verbatim, html,
};

use super::{owners, record_path};
use crate::http::Request;

const MOST_COLUMNS: usize = 10;
const LONGEST_CELL: usize = 100;

/// One field of some records, with what their values refer to.
pub struct Cells<'a> {
    request: &'a Request,
    pub field: &'a Field,
    target: Option<Records>,
    referred: HashMap<String, Choice>,
    /// Says so, if what they refer to could not be looked up.
    pub unread: Option<Notice>,
    owners: HashMap<String, Html>,
}

impl<'a> Cells<'a> {
    pub fn load(request: &'a Request, records: &Records, field: &'a Field, rows: &[Record]) -> Result<Self> {
        let (target, is_owner) = (records.target(field), records.resource().is_owner(field));
        let texts: Vec<_> = rows
            .iter()
            .filter(|row| (target.is_some() || is_owner) && !row.value(field).is_null())
            .map(|row| row.text(field))
            .collect();
        let ids = || texts.iter().map(AsRef::<str>::as_ref);
        let owners = if is_owner { owners::named(request, records.caller(), ids())? } else { HashMap::new() };
        let referred = records.referred(field, ids());
        let unread = referred
            .as_ref()
            .err()
            .zip(target.as_ref())
            .map(|(error, it)| super::unread(request, it.resource(), error));
        Ok(Self { request, field, target, referred: referred.unwrap_or_default(), unread, owners })
    }

    /// The whole value.
    pub fn full(&self, record: &Record) -> Html {
        let text = record.text(self.field);
        self.special(record, &text).unwrap_or_else(|| Verbatim(text.into_owned()).into())
    }

    /// The start of the value, for a table.
    pub fn brief(&self, record: &Record) -> Html {
        let text = record.text(self.field);
        self.special(record, &text).unwrap_or_else(|| (*shortened(&text)).into())
    }

    fn special(&self, record: &Record, text: &str) -> Option<Html> {
        let request = self.request;
        Some(match (record.value(self.field), self.target.as_ref().zip(self.referred.get(text))) {
            (Value::Null, _) => Span::muted("—").into(),
            (_, Some((target, choice))) if target.offers(Operation::View) => {
                request.link(&record_path(target.resource(), &choice.id), title_of(request, choice)).into()
            }
            (_, Some((_, choice))) => title_of(request, choice).into(),
            (Value::Blob(bytes), _) if self.field.column.kind != Kind::Uuid => {
                Span::muted(request.say(&Text::id("records-bytes").count("count", bytes.len()))).into()
            }
            (Value::Integer(1), _) if self.field.column.kind == Kind::Boolean => {
                request.t("records-yes").into()
            }
            (Value::Integer(0), _) if self.field.column.kind == Kind::Boolean => {
                request.t("records-no").into()
            }
            (Value::Text(choice), _) if self.field.column.choices.contains(choice) => {
                Badge::new(choice, Tone::Plain).into()
            }
            _ => return self.owners.get(text).cloned(),
        })
    }
}

/// A referred record's title, which says if it has been deleted.
pub fn title_of(request: &Request, choice: &Choice) -> String {
    match choice.is_deleted {
        true => request.say(&Text::id("data-title-deleted").arg("title", &choice.title)),
        false => choice.title.clone(),
    }
}

pub fn shortened(text: &str) -> Cow<'_, str> {
    match (text.len() > LONGEST_CELL).then(|| text.char_indices().nth(LONGEST_CELL)).flatten() {
        Some((cut, _)) => format!("{}…", &text[..cut]).into(),
        None => text.into(),
    }
}

/// The fields that a table of records shows. The others are on each record's page, if it has one.
pub fn listed(records: &Records) -> impl Iterator<Item = &Field> {
    let has_pages = records.resource().has_ids() && records.offers(Operation::View);
    let resource = records.resource();
    records
        .fields()
        .filter(|field| !resource.is_bookkeeping(field) && !resource.is_deletion_mark(field))
        .take(if has_pages { MOST_COLUMNS } else { usize::MAX })
}

/// Those that the query's `column` names, in the table's order; or if it names none, the [listed](listed) ones.
pub fn chosen<'a>(request: &Request, records: &'a Records) -> Vec<&'a Field> {
    let named: Vec<&str> = request.query.all("column");
    let chosen: Vec<&Field> = records.fields().filter(|field| named.contains(&field.name())).collect();
    if chosen.is_empty() { listed(records).collect() } else { chosen }
}

/// A table of the records, with one query for each field that refers to other records, and a notice for each
/// of those that failed.
pub fn table<'a>(
    request: &Request,
    records: &Records,
    fields: impl Iterator<Item = &'a Field>,
    rows: &[Record],
) -> Result<(RecordTable, Html)> {
    let resource = records.resource();
    let mut columns =
        fields.map(|field| Cells::load(request, records, field, rows)).collect::<Result<Vec<_>>>()?;
    let notices = columns.iter_mut().filter_map(|cells| cells.unread.take()).collect();
    let opens =
        |cells: &Cells<'_>| cells.target.is_none() && (cells.field.is_key || resource.is_title(cells.field));
    let needs_link = resource.has_ids() && records.offers(Operation::View) && !columns.iter().any(opens);
    let heading = |cells: &Cells<'_>| RecordHeading {
        label: cells.field.label.clone(),
        is_number: cells.field.column.kind.is_number() && cells.target.is_none() && !cells.field.is_key,
        ..RecordHeading::default()
    };
    let row = |record: &Record| {
        let path = (resource.has_ids() && records.may(Operation::View, record))
            .then(|| record_path(resource, record.id()));
        let cell = |cells: &Cells<'_>| match path.as_ref().filter(|_| opens(cells)) {
            Some(path) if record.text(cells.field).trim().is_empty() => request.link(path, "—").into(),
            Some(path) => request.link(path, cells.brief(record)).into(),
            None => cells.brief(record),
        };
        let link = needs_link
            .then(|| path.as_ref().map(|path| request.link(path, request.t("records-open"))).into());
        let mut cells: Vec<Html> = columns.iter().map(cell).chain(link).collect();
        if let Some(first) = cells.first_mut().filter(|_| resource.is_deleted(record)) {
            *first = html![std::mem::take(first), " ", Badge::new(request.t("data-deleted"), Tone::Danger)];
        }
        RecordRow { id: record.id().to_owned(), title: resource.title(record), selected: None, cells }
    };
    let link_heading =
        needs_link.then(|| RecordHeading { label: request.t("records-record"), ..RecordHeading::default() });
    let table = RecordTable {
        label: request.label_of(resource),
        headings: columns.iter().map(heading).chain(link_heading).collect(),
        rows: rows.iter().map(row).collect(),
        bulk: None,
    };
    Ok((table, notices))
}
