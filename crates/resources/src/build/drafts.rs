//! Which tables are offered, and what was said about each.

use std::collections::HashSet;

use wardroom_store::{Error, Result};

use super::{Misfits, names};
use crate::config::{Tenancy, pattern_names};
use crate::guess::{self, Guess};
use crate::resource::OUR_PREFIX;
use crate::schema::Shape;
use crate::source::Source;
use crate::{DataSettings, Table};

/// A table whose database is settled.
pub(super) struct Draft<'a> {
    /// Where it was asked for, to name in errors.
    pub origin: String,
    /// Empty for a table of `[data]` until [`names::settle`] gives it one.
    pub name: String,
    pub table: Table,
    pub shape: &'a Shape,
    pub source: &'a Source,
    pub is_projects: bool,
    /// What it is, if it is a framework's own and no setting has brought it in.
    pub housekeeping: Option<String>,
    /// `None` where nothing is guessed.
    pub guess: Option<Guess>,
    /// Whether the settings forbid writing it.
    pub is_frozen: bool,
    /// Whether the panel is running already.
    pub is_reloaded: bool,
}

impl<'a> Draft<'a> {
    fn new(origin: String, table: Table, shape: &'a Shape, source: &'a Source) -> Self {
        let housekeeping = table.settings.housekeeping.then(|| "marked as housekeeping".to_owned());
        let (name, is_projects, guess, is_frozen) = (String::new(), false, None, false);
        Self {
            origin,
            name,
            table,
            shape,
            source,
            is_projects,
            housekeeping,
            guess,
            is_frozen,
            is_reloaded: false,
        }
    }
}

/// The plugins' tables, of which the first is the projects.
pub(super) fn registered<'a>(
    tables: &[(String, Table)],
    data: Option<&'a Source>,
    local: &'a Source,
    misfits: &mut Misfits,
) -> Result<Vec<Draft<'a>>> {
    let mut drafts = Vec::new();
    for (plugin, table) in tables {
        let data = data.filter(|_| !table.table.starts_with(OUR_PREFIX));
        let found =
            data.into_iter().chain([local]).find_map(|source| Some((source, source.find(&table.table)?)));
        let found = found.ok_or_else(|| data.unwrap_or(local).lacks(plugin, &table.table));
        let is_projects = drafts.is_empty();
        let Some((source, shape)) = (if is_projects { Some(found?) } else { misfits.sift(found)? }) else {
            continue;
        };
        let name = table
            .name
            .clone()
            .unwrap_or_else(|| names::snake(shape.bare_name.trim_start_matches(OUR_PREFIX)));
        let origin = format!("the table `{}` of {plugin}", shape.name);
        drafts.push(Draft { name, is_projects, ..Draft::new(origin, table.clone(), shape, source) });
    }
    Ok(drafts)
}

/// The tables of `[data]` that no plugin has registered.
pub(super) fn discovered<'a>(
    source: &'a Source,
    data: &DataSettings,
    registered: &[Draft<'a>],
    misfits: &mut Misfits,
) -> Result<Vec<Draft<'a>>> {
    let claimed = |shape: &Shape| registered.iter().find(|draft| std::ptr::eq(draft.shape, shape));
    let (mut sections, mut configured) = (Vec::new(), HashSet::new());
    for (table, settings) in &data.tables {
        let origin = format!("data.tables.{table}");
        let found = source.find(table).filter(|it| !it.is_ours()).ok_or_else(|| source.lacks(&origin, table));
        let Some(shape) = misfits.sift(found)? else { continue };
        if let Some(other) = claimed(shape) {
            return Err(Error::setup(format!("{origin}: this is {}; set it up there.", other.origin)));
        }
        if !configured.insert(&shape.name) {
            return Err(Error::setup(format!(
                "{origin}: this table has a section under another spelling too."
            )));
        }
        sections.push((shape, settings));
    }
    let draft = |shape: &'a Shape| {
        let section =
            sections.iter().find(|(named, _)| std::ptr::eq(*named, shape)).map(|(_, it)| (*it).clone());
        let is_asked_for = section.is_some() || data.asks_for(shape);
        let owner = Some(data.team.clone().map_or(Tenancy::Operator, Tenancy::Team));
        let table = Table { owner, settings: section.unwrap_or_default(), ..Table::new(&shape.name) };
        let mut draft = Draft::new(format!("data.tables.{}", shape.name), table, shape, source);
        if !is_asked_for {
            draft.housekeeping = guess::housekeeping(shape);
        }
        draft
    };
    Ok(source.offered().filter(|shape| claimed(shape).is_none() && data.admits(shape)).map(draft).collect())
}

/// Whether a table that something guards is missing. A new table may be that one, under another name.
pub(super) fn has_lost_guard(
    source: &Source,
    data: &DataSettings,
    plugins: &[(String, Table)],
    found: &[Draft<'_>],
) -> bool {
    let is_matched =
        |pattern: &String| pattern.contains('*') || source.theirs().any(|it| pattern_names(pattern, it));
    !data.exclude.iter().all(is_matched)
        || data.tables.iter().any(|(name, section)| section.guards() && source.find(name).is_none())
        || found.len() < plugins.len()
}
