//! Finds pages, members and records by a few words. The script shows it as a command palette.

use std::time::{Duration, Instant};

use wardroom_rbac::can;
use wardroom_resources::{Operation, Records};
use wardroom_store::{ErrorKind, PageRequest, Result, promptly};
use wardroom_teams::{Caller, members};
use wardroom_templates::{Card, Empty, Field, Group, Header, Html, Icon, Link, MenuItem, Span, Tone, html};

use crate::http::{Need, Request, Response, Route, get};
use crate::records::{record_path, unread_words};
use crate::view::menu;

const PATH: &str = "/search";
const OF_EACH: usize = 4;
/// One letter would find nearly everything.
const FEWEST_LETTERS: usize = 2;
/// No further table is started after this: a search that finds nothing reads each whole.
const PATIENCE: Duration = Duration::from_secs(1);

pub fn routes() -> Vec<Route> {
    vec![get(PATH).needs(Need::Membership, show)]
}

fn section(title: impl Into<Html>, links: Html) -> Html {
    if links.is_empty() { links } else { html![Span::heading(title), links] }
}

fn show(request: &Request, caller: &Caller) -> Result<Response> {
    let text = request.query.text("q").trim();
    let mut found = section(request.t("search-pages"), pages(request, caller, text));
    if text.chars().count() >= FEWEST_LETTERS {
        found = html![
            found,
            section(request.t("members"), people(request, caller, text)?),
            data(request, caller, text)?
        ];
    }
    if found.is_empty() {
        found = Empty::new(Icon::Search, request.t("nothing-found")).into();
    }
    let form = request
        .search_at(PATH)
        .field(Field::input("search", "q", request.t("search-label")))
        .submit("search", Tone::Plain);
    Ok(request.page(Header::new(request.t("search")), html![form, Card::new(Group::results(found))]))
}

fn pages(request: &Request, caller: &Caller, text: &str) -> Html {
    let (all, text) =
        (menu::sections(request, caller).into_iter().flat_map(|section| section.items), text.to_lowercase());
    let link = |item: MenuItem| item.icon.into_iter().fold(Link::new(item.href, item.label), Link::icon);
    all.filter(|item| item.label.to_lowercase().contains(&text)).map(link).collect()
}

fn people(request: &Request, caller: &Caller, text: &str) -> Result<Html> {
    if !caller.holds(can::USERS_LIST) || !caller.holds(can::USERS_VIEW) {
        return Ok(Html::default());
    }
    let link = |member: members::Member| {
        let label = html![member.user.name, Span::muted(member.user.email.as_str())];
        request.link(&format!("/settings/members/{}", member.user.id), label).icon(Icon::Users)
    };
    Ok(members::list(caller, text, &PageRequest::first(OF_EACH))?.items.into_iter().map(link).collect())
}

fn data(request: &Request, caller: &Caller, text: &str) -> Result<Html> {
    let (catalog, mut spent, mut slowest, mut found) =
        (request.catalog(), Duration::ZERO, Duration::ZERO, Html::default());
    for resource in catalog.listable(caller).filter(|resource| resource.has_ids()) {
        // One locked table must not use up the others' time.
        if spent - slowest > PATIENCE {
            return Ok(found.and(Span::muted(request.t("search-cut-short"))));
        }
        let started = Instant::now();
        found.push(section(
            request.label_of(resource),
            matches(request, &catalog.open(resource.name(), caller)?, text)?,
        ));
        let took = started.elapsed();
        (spent, slowest) = (spent + took, slowest.max(took));
    }
    Ok(found)
}

fn matches(request: &Request, records: &Records, text: &str) -> Result<Html> {
    if !records.offers(Operation::View) || !records.is_searchable() {
        return Ok(Html::default());
    }
    let found = records
        .query([("q", text)])
        .and_then(|query| promptly(|| records.list(&query, &PageRequest::first(OF_EACH))));
    let page = match found {
        Ok(page) => page,
        // Text that is too long to be looked for.
        Err(error) if error.kind() == ErrorKind::Invalid => return Ok(Html::default()),
        Err(error) => return Ok(Span::muted(unread_words(request, records.resource(), &error)).into()),
    };
    let (resource, viewable) =
        (records.resource(), page.items.iter().filter(|record| records.may(Operation::View, record)));
    Ok(viewable
        .map(|record| {
            request.link(&record_path(resource, record.id()), resource.title(record)).icon(Icon::Table)
        })
        .collect())
}
