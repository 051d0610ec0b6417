use wardroom_resources::{Children, Operation, Record, Records};
use wardroom_store::{PageRequest, Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{Card, Facts, Header, Html, Icon, Notice, Tone, html};

use super::cells::{self, Cells};
use super::{archived, base, filters, history, record_path};
use crate::http::{Request, Response};
use crate::records::open;

const CHILDREN_SHOWN: usize = 5;
const CHILD_COLUMNS: usize = 6;
const CHANGES_SHOWN: usize = 5;

pub fn page(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let (resource, record) = (records.resource(), records.get(request.param("id"))?);
    if resource.is_our_projects() {
        return Ok(request.redirect(&record_path(resource, record.id())));
    }
    let (mut facts, mut unread) = (Facts::default(), Html::default());
    for field in records.fields() {
        let cells = Cells::load(request, &records, field, std::slice::from_ref(&record))?;
        facts = facts.fact(&field.label, cells.full(&record));
        unread.push(cells.unread);
    }
    let children = records.children(&record, CHILDREN_SHOWN);
    let children = children.iter().map(|children| children_card(request, children));
    let project = record.project().filter(|_| resource.is_projects());
    let is_archived = archived(caller, std::slice::from_ref(&record))?.contains(record.project());
    let content = html![
        is_archived.then(|| Notice::new(Tone::Warning, request.t("records-archived"))),
        resource.is_deleted(&record).then(|| Notice::new(Tone::Warning, request.t("data-is-deleted"))),
        unread,
        project.map(|id| crate::pages::projects::overview_tabs(request, caller, id.into())),
        Card::new(facts),
        request.panel.extensions.record_widgets(request, &records, &record),
        children.collect::<Result<Html>>()?,
        history_card(request, &records, &record)?
    ];
    Ok(request.page(header(request, &records, &record, is_archived)?, content))
}

fn header(request: &Request, records: &Records, record: &Record, is_archived: bool) -> Result<Header> {
    let may = |operation| !is_archived && records.may(operation, record);
    let link = |rest: &str, label: String| {
        request.link(&format!("{}/{}/{rest}", base(records.resource()), record.id()), label)
    };
    let verbs = records.ready_verbs(record)?.into_iter().map(|verb| {
        link(&format!("actions/{}", Request::segment(&verb.name)), request.say(&verb.label))
            .button(Tone::Plain)
    });
    let delete = || link("delete", request.t("records-delete")).icon(Icon::Trash).button(Tone::Danger);
    let edit = || link("edit", request.t("records-edit")).icon(Icon::Pencil).button(Tone::Primary);
    Ok(super::header(request, records, None, records.resource().title(record))
        .action(verbs.collect::<Html>())
        .action((may(Operation::Delete) && !records.resource().is_deleted(record)).then(delete))
        .action(may(Operation::Update).then(edit)))
}

fn children_card(request: &Request, children: &Children) -> Result<Html> {
    let Children { records, by, page, .. } = children;
    let page = match page {
        Ok(page) if page.items.is_empty() => return Ok(Html::default()),
        Ok(page) => page,
        Err(error) => return Ok(super::unread(request, records.resource(), error).into()),
    };
    let others = cells::listed(records).filter(|field| by.iter().all(|(by, _)| by.name() != field.name()));
    let (table, unread) = cells::table(request, records, others.take(CHILD_COLUMNS), &page.items)?;
    let fields: Vec<_> = by.iter().map(|(field, _)| field.label.as_str()).collect();
    let title = Text::id("records-children")
        .arg("resource", request.label_of(records.resource()))
        .arg("field", fields.join(", "));
    let all = request.link(&filters::path_to_equal(records, by), request.t("records-see-all"));
    Ok(html![unread, Card::new(table).title(request.say(&title)).action(all)])
}

fn history_card(request: &Request, records: &Records, record: &Record) -> Result<Option<Card>> {
    if !records.may_read_history(record) {
        return Ok(None);
    }
    let page = records.history(record, &PageRequest::first(CHANGES_SHOWN))?;
    let path = format!("{}/{}/history", base(records.resource()), record.id());
    let all = page.next.map(|_| request.link(&path, request.t("records-see-all")));
    let table = history::table(request, records, &page.items)?;
    let card = || Card::new(table).title(request.t("records-history")).action(all);
    Ok((!page.items.is_empty()).then(card))
}
