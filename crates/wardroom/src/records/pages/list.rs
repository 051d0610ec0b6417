use actix_web::http::StatusCode;
use wardroom_resources::{Deleted, ListQuery, Operation, Record, Records};
use wardroom_store::{Error, ErrorKind, Page, Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{
    Badge, Bulk, Choice, Empty, Group, Header, Html, Icon, Link, Notice, Span, Tabs, Tone, html,
};

use super::{base, cells, filters, list_path};
use crate::http::{Request, Response};
use crate::records::open;

/// Counting stops here. A search or a filter may have to read many rows for each that it finds, so it stops sooner.
const MOST_COUNTED: u32 = 10_000;
const MOST_COUNTED_NARROWED: u32 = 1000;

pub fn page(request: &Request, caller: &Caller) -> Result<Response> {
    let records = open(request, caller)?;
    let resource = records.resource();
    if resource.is_our_projects() {
        return Ok(request.redirect(&list_path(resource)));
    }
    if let Some(path) = filters::added(request, &records) {
        return Ok(request.redirect(&path));
    }
    let listed = records
        .query(request.query.iter())
        .and_then(|query| Ok((records.list(&query, &request.page_request()?)?, query)));
    let (page, query) = match listed {
        Err(error) if error.kind() == ErrorKind::Invalid => return Ok(refused(request, &records, &error)),
        listed => listed?,
    };
    let header = header(request, &records).subtitle(html![
        tally(request, &records, &query, &page)?,
        resource.is_read_only().then(|| html![" ", Badge::new(request.t("records-read-only"), Tone::Plain)]),
    ]);
    let content: Html = match (page.items.is_empty(), query.is_narrowed()) {
        (false, _) => table(request, &records, &query, &page.items)?,
        (true, true) => {
            Empty::new(Icon::Search, request.t("records-none-found")).with(clear(request, &records)).into()
        }
        (true, false) if query.deleted == Deleted::Only => {
            Empty::new(Icon::Trash, request.t("data-none-deleted")).into()
        }
        (true, false) if resource.has_row_security() => {
            Empty::new(Icon::Lock, request.t("data-none-shown")).with(new_button(request, &records)).into()
        }
        (true, false) => {
            Empty::new(Icon::Inbox, request.t("records-none")).with(new_button(request, &records)).into()
        }
    };
    let pager = request.pager(&base(resource), page.next.as_deref());
    Ok(request.page(
        header,
        html![
            limits(request, &records),
            tabs(request, &records, &query),
            filters::bar(request, &records),
            content,
            pager
        ],
    ))
}

/// Says why there is less to see or do here than the caller's role would allow.
fn limits(request: &Request, records: &Records) -> Html {
    let resource = records.resource();
    let is_held = |operation: &Operation| records.caller().holds(resource.permission(*operation));
    let mut writes = [Operation::Create, Operation::Update, Operation::Delete].into_iter().filter(is_held);
    let reason = match writes.find_map(|operation| resource.obstacle(operation)) {
        Some(error) if resource.is_read_only() && error.code() == "read_only" => {
            Some(request.say(error.message()))
        }
        Some(_) if resource.is_read_only() => Some(request.t("data-only-reads")),
        Some(_) => Some(request.t("data-partly-barred")),
        None => records
            .require_new()
            .err()
            .filter(|it| it.kind() == ErrorKind::Invalid)
            .map(|_| request.t("data-no-new")),
    };
    html![
        resource.has_row_security().then(|| Notice::new(Tone::Warning, request.t("data-row-security"))),
        reason.map(Span::muted)
    ]
}

fn tabs(request: &Request, records: &Records, query: &ListQuery) -> Option<Tabs> {
    let tab = |tabs: Tabs, (deleted, value, label): (Deleted, Option<&str>, &str)| {
        let path = filters::path(request, records, &["deleted"], value.map(|value| ("deleted", value)));
        tabs.tab(request.url(&path), request.t(label), query.deleted == deleted)
    };
    let all = [
        (Deleted::Without, None, "data-tab-current"),
        (Deleted::Only, Some("only"), "data-tab-deleted"),
        (Deleted::With, Some("true"), "data-tab-all"),
    ];
    records.resource().has_soft_delete().then(|| all.into_iter().fold(Tabs::new(request.t("data-tabs")), tab))
}

/// The search and filters stay, so that the one at fault can be removed.
fn refused(request: &Request, records: &Records, error: &Error) -> Response {
    let problems = error.fields().iter().map(|(name, problem)| {
        let name = records.filter_target(name).map_or(name, |(field, _)| &field.label);
        Notice::new(Tone::Danger, format!("{name}: {}", request.say(problem)))
    });
    let content = html![
        filters::bar(request, records),
        problems.collect::<Html>(),
        Group::row(clear(request, records))
    ];
    request
        .page(Header::new(request.label_of(records.resource())), content)
        .status(StatusCode::UNPROCESSABLE_ENTITY)
}

fn clear(request: &Request, records: &Records) -> Link {
    request.link(&base(records.resource()), request.t("records-clear")).button(Tone::Plain)
}

fn new_button(request: &Request, records: &Records) -> Option<Link> {
    let link = || request.link(&format!("{}/new", base(records.resource())), request.t("records-new"));
    records.require_new().is_ok().then(|| link().icon(Icon::Plus).button(Tone::Primary))
}

fn header(request: &Request, records: &Records) -> Header {
    let base = base(records.resource());
    let button =
        |path: &str, label, icon| request.link(path, request.t(label)).icon(icon).button(Tone::Plain);
    let imports = records.require_import().is_ok();
    let export = || format!("{base}/export.csv{}", filters::query(request, &["limit", "column"], None));
    Header::new(request.label_of(records.resource()))
        .action(
            records.offers(Operation::Export).then(|| button(&export(), "records-export", Icon::Download)),
        )
        .action(imports.then(|| button(&format!("{base}/import"), "records-import", Icon::Upload)))
        .action(new_button(request, records))
}

fn tally(request: &Request, records: &Records, query: &ListQuery, page: &Page<Record>) -> Result<String> {
    let cap = if query.is_narrowed() { MOST_COUNTED_NARROWED } else { MOST_COUNTED };
    let is_whole = page.next.is_none() && request.query.filled("after").is_none();
    let count = if is_whole { page.items.len() as u64 } else { records.count(query, Some(cap + 1))? };
    let message = if count > cap.into() { "records-count-capped" } else { "records-count" };
    Ok(request.say(&Text::id(message).count("count", count.min(cap.into()))))
}

fn table(request: &Request, records: &Records, query: &ListQuery, rows: &[Record]) -> Result<Html> {
    let (fields, selected) = (cells::chosen(request, records), request.query.all::<&str>("id"));
    let (mut table, unread) = cells::table(request, records, fields.iter().copied(), rows)?;
    let archived = super::archived(records.caller(), rows)?;
    for (row, record) in table.rows.iter_mut().zip(rows) {
        let takes_action =
            records.may(Operation::Delete, record) || records.verbs(Some(record)).any(|verb| verb.bulk);
        row.selected = (takes_action && !archived.contains(record.project()))
            .then(|| selected.contains(&row.id.as_str()));
    }
    for (heading, field) in table.headings.iter_mut().zip(fields) {
        heading.descending = query.sort.filter(|sort| sort.is_by(field)).map(|sort| sort.descending);
        let sort = format!("{}{}", if heading.descending == Some(false) { "-" } else { "" }, field.name());
        heading.href = Some(request.url(&filters::path(request, records, &["sort"], Some(("sort", &sort)))));
    }
    let verbs = records
        .verbs(None)
        .filter(|verb| verb.bulk && !(verb.is_restore() && query.deleted == Deleted::Without))
        .map(|verb| (verb.name.as_str(), request.say(&verb.label)));
    let delete = (records.offers(Operation::Delete) && query.deleted != Deleted::Only)
        .then(|| ("delete", request.t("records-delete")));
    let to_confirm = |(name, label)| {
        Choice::new(
            request.url(&format!("{}/bulk/{}", base(records.resource()), Request::segment(name))),
            label,
        )
    };
    let actions: Vec<_> = verbs.chain(delete).map(to_confirm).collect();
    table.bulk = table.rows.iter().any(|row| row.selected.is_some()).then(|| Bulk {
        select: request.t("records-select"),
        prompt: request.t("records-with-selected"),
        actions,
    });
    Ok(html![unread, table])
}
