//! An entry's values before and after, for people.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::value::RawValue;
use wardroom_rbac::{Grant, ProjectId, Timestamp};
use wardroom_resources::Records;
use wardroom_store::Text;
use wardroom_store::audit::Logged;
use wardroom_teams::Caller;
use wardroom_templates::{Disclosure, Facts, Group, Html, Span, html};

use crate::http::Request;
use crate::pages::grants::GrantView;
use crate::view::time;

/// More changed values than this are folded away.
const VALUES_IN_SIGHT: usize = 2;
const LONGEST_VALUE: usize = 200;

type Values<'a> = BTreeMap<String, &'a RawValue>;

pub struct Changes<'a> {
    entry: &'a Logged,
    /// Before, then after.
    sides: [Values<'a>; 2],
    /// The resource, if the entry is about a record.
    records: Option<Records>,
}

/// Text, or a list of text, without its quotes.
fn texts(json: &RawValue) -> Option<Vec<String>> {
    serde_json::from_str(json.get()).map(|text| vec![text]).or_else(|_| serde_json::from_str(json.get())).ok()
}

impl<'a> Changes<'a> {
    pub fn of(request: &Request, caller: &Caller, entry: &'a Logged) -> Self {
        let values = |json: &'a Option<Box<RawValue>>| {
            json.as_ref().and_then(|json| serde_json::from_str(json.get()).ok())
        };
        let records =
            entry.is_record.then(|| request.catalog().open(&entry.target.kind, caller).ok()).flatten();
        Self {
            entry,
            records,
            sides: [&entry.before, &entry.after].map(|json| values(json).unwrap_or_default()),
        }
    }

    fn grants(&self, side: &Values<'_>) -> Option<Vec<Grant>> {
        serde_json::from_str(side.get("grants").filter(|_| !self.entry.is_record)?.get()).ok()
    }

    /// What was entered for a record's action.
    fn input(&self) -> Option<Values<'a>> {
        let json = *self.sides[1].get(Records::INPUT).filter(|_| self.entry.is_record)?;
        serde_json::from_str(json.get()).ok()
    }

    fn holds_projects(&self, name: &str) -> bool {
        if !self.entry.is_record {
            return name == "projects";
        }
        let target = self.records.as_ref().and_then(|records| records.target(records.field(name)?));
        target.is_some_and(|target| target.resource().is_projects())
    }

    /// The projects that its values name.
    pub fn projects(&self) -> Vec<ProjectId> {
        let grants = self.sides.iter().filter_map(|side| self.grants(side)).flatten();
        let granted = grants.filter_map(|grant| grant.scope.projects().cloned()).flatten();
        let values = self.sides.iter().flatten().filter(|(name, _)| self.holds_projects(name));
        granted.chain(values.filter_map(|(_, json)| texts(json)).flatten().map(ProjectId::from)).collect()
    }

    pub fn draw(&self, request: &Request, caller: &Caller, view: &GrantView<'_>) -> Html {
        if self.entry.is_record && self.entry.before.is_none() && self.entry.after.is_none() {
            return Span::muted(request.t("audit-withheld")).into();
        }
        let [before, after] = self.sides.each_ref().map(|side| self.grants(side));
        if before.is_some() || after.is_some() {
            let (before, after) = (before.unwrap_or_default(), after.unwrap_or_default());
            let only_in = |ours: &[Grant], theirs: &[Grant], style: fn(Html) -> Span| -> Html {
                ours.iter()
                    .filter(|grant| !theirs.contains(grant))
                    .map(|grant| style(view.text_with_end(grant)))
                    .collect()
            };
            return Group::row(html![
                only_in(&before, &after, Span::removed),
                only_in(&after, &before, Span::added)
            ])
            .into();
        }
        let (mut facts, mut count) = (Facts::default(), 0);
        let is_bookkeeping = |name: &str| {
            self.records
                .as_ref()
                .is_some_and(|it| it.field(name).is_some_and(|field| it.resource().is_bookkeeping(field)))
        };
        let is_whole = self.entry.before.is_none() || self.entry.after.is_none();
        let names =
            self.sides.iter().flat_map(Values::keys).filter(|name| !(is_whole && is_bookkeeping(name)));
        for name in names.collect::<BTreeSet<_>>() {
            if let Some(input) = self.input().filter(|_| name == Records::INPUT) {
                for (name, json) in input {
                    let Some(value) = self.shown(caller, view, &name, json) else { continue };
                    facts = facts.fact(format!("{}: {name}", request.t("records-history-input")), value);
                    count += 1;
                }
                continue;
            }
            let [old, new] =
                self.sides.each_ref().map(|side| self.shown(caller, view, name, side.get(name)?));
            if old != new {
                let [old, new] = [old, new].map(|text| text.map(|text| self.drawn(name, text)));
                facts = facts.fact(name, Group::row(html![old.map(Span::removed), new.map(Span::added)]));
                count += 1;
            }
        }
        if count <= VALUES_IN_SIGHT {
            return facts.into();
        }
        Disclosure {
            summary: request.say(&Text::id("audit-values").count("count", count)).into(),
            content: facts.into(),
        }
        .into()
    }

    /// Wardroom's own instants are times like any other. A record's stay as they are stored.
    fn drawn(&self, name: &str, text: String) -> Html {
        match text.parse::<Timestamp>() {
            Ok(at) if !self.entry.is_record && name.ends_with("_at") => time(at).into(),
            _ => text.into(),
        }
    }

    /// What is not text shows as it was written, so that no digit is lost.
    fn shown(&self, caller: &Caller, view: &GrantView<'_>, name: &str, json: &RawValue) -> Option<String> {
        let named = |text: String| match name {
            _ if self.holds_projects(name) => view.project(&text).cloned().unwrap_or(text),
            _ if self.entry.is_record => text,
            "role" | "assigns" => caller.roles().name(&text.as_str().into()).to_owned(),
            _ => text,
        };
        let text = match texts(json) {
            Some(texts) => texts.into_iter().map(named).collect::<Vec<_>>().join(", "),
            None => Some(json.get()).filter(|json| *json != "null")?.to_owned(),
        };
        match text.char_indices().nth(LONGEST_VALUE) {
            Some((end, _)) => Some(format!("{}…", &text[..end])),
            None => Some(text).filter(|text| !text.is_empty()),
        }
    }
}
