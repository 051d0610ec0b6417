//! What the operator is told about their tables, at start-up and by `wardroom check`.

use wardroom_rbac::did_you_mean;
use wardroom_store::{Connection, Dialect, Error, Result};
use wardroom_teams::team;

use super::Misfits;
use super::drafts::Draft;
use crate::config::{Tenancy, pattern_names};
use crate::obstacle::Obstacle;
use crate::schema::Shape;
use crate::source::Source;
use crate::{Catalog, DataSettings, Field, Operation, Resource, schema};

const MOST_NAMED: usize = 12;

/// One finding. It starts with the setting that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// Whether something that the operator is likely to expect does not work.
    pub is_warning: bool,
    /// What was found, and what to do about it.
    pub text: String,
}

fn remark(text: String) -> Note {
    Note { is_warning: false, text }
}

fn warning(text: String) -> Note {
    Note { is_warning: true, text }
}

fn listed(names: &[impl AsRef<str>]) -> String {
    let first: Vec<_> = names.iter().take(MOST_NAMED).map(AsRef::as_ref).collect();
    match names.len().saturating_sub(MOST_NAMED) {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// A name that is not there is a misfit: a slip in `exclude` would offer the table.
pub(super) fn of_source(source: &Source, data: &DataSettings, misfits: &mut Misfits) -> Result<Vec<Note>> {
    let (unseen, mut notes) = (source.database.read(|conn| schema::unseen(conn, &data.schemas))?, Vec::new());
    for name in data.schemas.iter().filter(|name| unseen.schemas.iter().all(|(known, _)| known != *name)) {
        let problem = match source.database.dialect() {
            Dialect::Sqlite => "SQLite has no schemas.".to_owned(),
            Dialect::Postgres => {
                let suggestion = did_you_mean(name, unseen.schemas.iter().map(|(known, _)| known.as_str()));
                format!("there is no schema `{name}`.{suggestion}")
            }
        };
        misfits.sift::<()>(Err(Error::setup(format!("data.schemas: {problem}"))))?;
    }
    let included = data.include.iter().flatten().map(|pattern| ("data.include", pattern));
    for (setting, pattern) in included.chain(data.exclude.iter().map(|pattern| ("data.exclude", pattern))) {
        if source.theirs().any(|table| pattern_names(pattern, table)) || unseen.unreadable.contains(pattern) {
            continue;
        }
        match pattern.contains('*') {
            true => notes.push(warning(format!("{setting}: `{pattern}` matches no table."))),
            false => _ = misfits.sift::<()>(Err(source.lacks(setting, pattern)))?,
        }
    }
    let others = unseen.schemas.iter().filter(|(_, tables)| *tables > 0);
    let others: Vec<_> = others.map(|(name, tables)| format!("{name} ({tables})")).collect();
    if !others.is_empty() {
        let text = format!(
            "data.schemas: tables in these schemas are not offered: {}. List the schemas to offer.",
            listed(&others)
        );
        notes.push(Note { is_warning: source.offered().next().is_none(), text });
    }
    if !unseen.unreadable.is_empty() {
        notes.push(remark(format!(
            "data.url: its role may not read these, so they are not offered: {}.",
            listed(&unseen.unreadable)
        )));
    }
    let left_out: Vec<_> =
        source.offered().filter(|it| !data.admits(it)).map(|it| it.name.as_str()).collect();
    if !left_out.is_empty() {
        notes.push(remark(format!(
            "data.include, data.exclude: these are not offered: {}.",
            listed(&left_out)
        )));
    }
    if data.read_only {
        notes.push(remark("data.read_only: no table of data.url is written.".to_owned()));
    }
    if source.schema.is_read_only {
        notes.push(remark(
            "data.url: it is a replica or takes no writes, so its tables are read-only.".to_owned(),
        ));
    }
    Ok(notes)
}

pub(super) fn of_table(draft: &Draft<'_>, resource: &Resource) -> Vec<Note> {
    let (origin, shape) = (&draft.origin, draft.shape);
    if shape.is_ours() {
        return Vec::new();
    }
    let is_secret = |it: &&Field| it.hidden && (it.column.is_credential || !it.column.privileges.select);
    let columns = || resource.fields.iter().filter(is_secret);
    let names = |is_readable: bool| {
        let names: Vec<_> =
            columns().filter(|it| it.column.privileges.select == is_readable).map(|it| it.name()).collect();
        (!names.is_empty()).then(|| names.join(", "))
    };
    let words = [(Operation::Create, "create"), (Operation::Update, "change"), (Operation::Delete, "delete")];
    let denied = words.into_iter().filter(|(it, _)| resource.obstacles.contains(&(*it, Obstacle::Privilege)));
    let denied = match &denied.map(|(_, word)| word).collect::<Vec<_>>()[..] {
        [] => None,
        [_, _, _] => Some("only read".to_owned()),
        some => Some(format!("not {}", some.join(" or "))),
    };
    [
        draft
            .housekeeping
            .as_ref()
            .map(|what| remark(format!("{origin}: out of `data:*` and the menu ({what})."))),
        names(true).map(|names| remark(format!("{origin}: hidden as credentials: {names}."))),
        names(false)
            .map(|names| remark(format!("{origin}: hidden, since the role may not read them: {names}."))),
        denied.map(|words| remark(format!("{origin}: the role may {words} its records."))),
        shape.has_row_security.then(|| {
            warning(format!(
                "{origin}: row-level security applies to the role of data.url, so rows may be missing. \
                 Give the role a policy, or BYPASSRLS."
            ))
        }),
    ]
    .into_iter()
    .flatten()
    .collect()
}

impl Catalog {
    /// That some tables wait for `data.team`, if they do. `conn` is to Wardroom's own database.
    pub fn note_on_owner(&self, conn: &mut Connection) -> Result<Option<Note>> {
        let waits =
            |resource: &&Resource| matches!(resource.tenancy, Tenancy::Operator) && !resource.is_housekeeping;
        let waiting: Vec<_> =
            self.iter().filter(waits).map(|resource| resource.shape.name.as_str()).collect();
        if waiting.is_empty() {
            return Ok(None);
        }
        let is_customer = team::founding(conn)?.map(|first| first.external_id.is_some());
        let has_customers = self.iter().any(|it| it.team_column().is_some() && !it.shape.is_ours());
        let text = format!(
            "data.team: it is not set, and a team with an external id gets no table that lacks a team column: {}. \
         Set it to the id of your own team.",
            listed(&waiting)
        );
        Ok(match is_customer {
            Some(true) => Some(warning(text)),
            None if has_customers => Some(warning(text)),
            _ => None,
        })
    }
}

pub(super) fn of_held_back(tables: &[&Shape]) -> Option<Note> {
    let names: Vec<_> = tables.iter().map(|table| table.name.as_str()).collect();
    (!names.is_empty()).then(|| {
        warning(format!(
            "data: a table that the settings guard is gone and may have been renamed, so these new ones are not offered: {}. \
             Mend the settings and restart.",
            listed(&names)
        ))
    })
}

pub(super) fn of_misfits(misfits: Misfits) -> Vec<Note> {
    let Misfits::Withdraw(problems) = misfits else { return Vec::new() };
    let note = |problem| {
        warning(format!(
            "{problem} The schema has changed: what this names is withdrawn until it fits again."
        ))
    };
    problems.into_iter().map(note).collect()
}
