//! One row of a file, as a new record or a change to one.

use std::collections::HashMap;

use wardroom_store::dynamic::Value;
use wardroom_store::{ErrorKind, Result, Text};

use super::Previewed;
use super::cell::Read;
use super::file::File;
use super::layout::unreadable;
use super::rows::Row;
use crate::write::{Work, refuse};
use crate::{Fields, Operation, Record, Records, values};

pub(super) struct Import<'a> {
    pub records: &'a Records,
    pub file: &'a File<'a>,
    /// The line of each key so far: a second row with one would silently undo the first.
    pub seen: HashMap<String, usize>,
}

impl Import<'_> {
    pub fn row(&mut self, work: &mut dyn Work, row: &Row) -> Result<Previewed> {
        let (records, resource) = (self.records, self.records.resource());
        let cells = self.file.cells(row)?;
        let existing = self.existing(work, &cells, row.line);
        // A table may keep totals of its own.
        if self.file.is_total(row)
            && existing.as_ref().map_or_else(|error| error.kind() == ErrorKind::Invalid, Option::is_none)
        {
            return Err(unreadable(Text::id("csv-totals-row")));
        }
        let before = match existing? {
            Some((_, found)) if self.leaves(work, &cells, &found)? => {
                return Ok(Previewed { line: row.line, before: Some(found.clone()), after: found });
            }
            // It may have changed since it was found, so the cells are compared again under the lock.
            Some((key, _)) => Some(records.claim(work, resource.permission(Operation::Update), &key)?),
            None => None,
        };
        let after = records.save_row(work, before.as_ref(), &self.fields(&cells, before.as_ref())?)?;
        // A later row must not take a key that the database has just made for one that was there.
        self.seen.entry(after.id.clone()).or_insert(row.line);
        Ok(Previewed { line: row.line, before, after })
    }

    /// Whether the row leaves the record as it is, which then needs no lock.
    fn leaves(&self, work: &mut dyn Work, cells: &[Read<'_>], found: &Record) -> Result<bool> {
        match self.fields(cells, Some(found)) {
            Ok(fields) => self.records.pass_over(work, found, &fields),
            Err(_) => Ok(false),
        }
    }

    /// What the row asks to be written.
    fn fields(&self, cells: &[Read<'_>], before: Option<&Record>) -> Result<Fields> {
        // What a record holds must tell nothing to one who may not view it.
        let known = before.filter(|before| self.records.may(Operation::View, before));
        let (mut fields, mut problems) = (Vec::new(), Vec::new());
        for cell in cells.iter().filter(|cell| !known.is_some_and(|known| cell.repeats(known))) {
            let replaces_value =
                before.is_some() && known.is_none_or(|known| !known.value(cell.field).is_null());
            let name = cell.field.name().to_owned();
            match (cell.flaw(replaces_value), &cell.given) {
                (Some(flaw), _) => problems.push((name, flaw)),
                _ if cell.field.is_key && before.is_some() => {}
                (_, Err(problem)) => problems.push((name, problem.clone())),
                // An export holds what cannot be set, and must import as it is.
                _ if cell.field.read_only => {}
                (_, Ok(given)) => fields.push((name, given.clone())),
            }
        }
        refuse(problems).map(|()| fields)
    }

    /// The key that the row gives and its record, if it gives all of it and the team has such a record.
    fn existing(
        &mut self,
        work: &mut dyn Work,
        cells: &[Read<'_>],
        line: usize,
    ) -> Result<Option<(Vec<Value>, Record)>> {
        let (records, resource) = (self.records, self.records.resource());
        let parts = resource.key.iter().map(|index| cells.iter().find(|cell| cell.field.index == *index));
        let Some(parts) = parts.collect::<Option<Vec<_>>>() else { return Ok(None) };
        if parts.iter().any(|part| part.as_exported().is_some()) {
            let exported = parts.iter().map(|part| part.as_exported().or_else(|| part.value().ok()?));
            if let Some(key) = exported.collect::<Option<Vec<_>>>()
                && let Some(found) = records.find_in_team(work.conn(), &key)?
            {
                return self.see(found.id.clone(), line).map(|()| Some((key, found)));
            }
        }
        let key = parts.iter().map(|part| part.value()).collect::<Result<Option<Vec<_>>>>()?;
        let Some(key) = key else { return Ok(None) };
        // The record's own id, since a database may take two spellings for one key.
        if let Some(found) = records.find_in_team(work.conn(), &key)? {
            return self.see(found.id.clone(), line).map(|()| Some((key, found)));
        }
        // Keys that were shortened are often alike, which is not what is wrong with them.
        refuse(
            parts.iter().filter_map(|part| Some((part.field.name().to_owned(), part.flaw(false)?))).collect(),
        )?;
        records.check_near_key(work.conn(), &parts, &key)?;
        let id = values::id::encode(parts.iter().map(|part| &part.field.column).zip(&key));
        self.see(id, line).map(|()| None)
    }

    fn see(&mut self, id: String, line: usize) -> Result<()> {
        match self.seen.insert(id, line) {
            Some(first) => Err(unreadable(Text::id("csv-key-twice").count("line", first))),
            None => Ok(()),
        }
    }
}
