//! One row of a file, as a new record or a change to one.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result, Text};

use super::Previewed;
use super::layout::{Layout, unreadable};
use super::rows::Row;
use super::spelling::Spelling;
use crate::write::{Work, refuse};
use crate::{Field, Given, Kind, Operation, Records, values};

pub(super) struct Import<'a> {
    pub records: &'a Records,
    pub layout: Layout<'a>,
    pub spelling: Spelling,
    /// The line of each key so far: a second row with one would silently undo the first.
    pub seen: HashMap<String, usize>,
    /// The greatest whole number that a row has given a new record as its key.
    pub greatest_key: Option<i64>,
}

/// A cell of a row, as it was written and as it was understood.
struct Read<'a> {
    field: &'a Field,
    written: &'a str,
    given: Result<Given, Text>,
}

impl Read<'_> {
    /// Times are respelled on the way in, which must not change or refuse what an export wrote.
    fn is_time(&self) -> bool {
        self.field.column.kind.has_date() || self.field.column.kind == Kind::Time
    }

    /// The cell as part of a key, unless it is empty.
    fn value(&self) -> Result<Option<Value>> {
        let value = self.given.clone().and_then(|given| values::parse(&self.field.column, &given));
        let value = value.map_err(|problem| Error::invalid_field(self.field.name(), problem))?;
        Ok(Some(value).filter(|value| !value.is_null()))
    }

    /// What else SQLite may hold that an export would write as this cell.
    fn as_exported(&self) -> Option<Value> {
        match &self.field.column {
            column if column.is_postgres() => None,
            _ if self.is_time() => Some(self.written.into()),
            column if column.holds_uuids => STANDARD.decode(self.written).ok().map(Value::from),
            _ => None,
        }
    }
}

impl<'a> Import<'a> {
    pub fn row(&mut self, work: &mut dyn Work, row: &Row) -> Result<Previewed> {
        let (records, resource) = (self.records, self.records.resource());
        let cells = self.cells(row)?;
        let before = self
            .existing_key(work, &cells, row.line)?
            .map(|key| records.claim(work, resource.permission(Operation::Update), &key))
            .transpose()?;
        let known = before.as_ref().filter(|before| records.may(Operation::View, before));
        let new_key =
            cells.iter().find(|cell| before.is_none() && cell.field.is_key && !cell.field.read_only);
        self.greatest_key = self.greatest_key.max(new_key.and_then(|cell| cell.value().ok()??.as_i64()));
        let (mut fields, mut problems) = (Vec::new(), Vec::new());
        for cell in cells {
            let is_held = cell.is_time() && known.is_some_and(|known| known.text(cell.field) == cell.written);
            match cell.given {
                _ if is_held || (cell.field.is_key && before.is_some()) => {}
                Err(problem) => problems.push((cell.field.name().to_owned(), problem)),
                // An export holds what cannot be set, and must import as it is.
                Ok(_) if cell.field.read_only => {}
                Ok(given) => fields.push((cell.field.name().to_owned(), given)),
            }
        }
        refuse(problems)?;
        let after = match &before {
            Some(before) => records.amend(work, before, &fields)?,
            None => records.insert(work, &fields)?,
        };
        // A later row must not take a key that the database has just made for one that was there.
        self.seen.entry(after.id.clone()).or_insert(row.line);
        Ok(Previewed { line: row.line, before, after })
    }

    fn cells<'r>(&self, row: &'r Row) -> Result<Vec<Read<'r>>>
    where
        'a: 'r,
    {
        let columns = &self.layout.columns;
        let width = columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if row.has_broken_quote {
            return Err(unreadable(Text::id("csv-broken-quote")));
        }
        let is_stray = |(place, cell): (usize, &super::rows::Cell)| {
            !cell.is_blank()
                && columns.get(place).is_none_or(Option::is_none)
                && !self.layout.ignored.contains(&place)
        };
        if row.cells.len() < width || row.cells.iter().enumerate().any(is_stray) {
            return Err(unreadable(
                Text::id("csv-wrong-width").count("found", row.cells.len()).count("expected", width),
            ));
        }
        let cells = columns.iter().zip(&row.cells).enumerate().filter_map(|(place, (field, cell))| {
            let field = field.filter(|field| !field.read_only || field.is_key)?;
            Some(Read {
                field,
                written: &cell.text,
                given: self.spelling.read(&self.layout, place, field, cell),
            })
        });
        Ok(cells.collect())
    }

    /// The key that the row gives, if it gives all of it and the team has such a record.
    fn existing_key(
        &mut self,
        work: &mut dyn Work,
        cells: &[Read<'_>],
        line: usize,
    ) -> Result<Option<Vec<Value>>> {
        let (records, resource) = (self.records, self.records.resource());
        let parts = resource.key.iter().map(|index| cells.iter().find(|cell| cell.field.index == *index));
        let Some(parts) = parts.collect::<Option<Vec<_>>>() else { return Ok(None) };
        if parts.iter().any(|part| part.as_exported().is_some()) {
            let exported = parts.iter().map(|part| part.as_exported().or_else(|| part.value().ok()?));
            if let Some(key) = exported.collect::<Option<Vec<_>>>()
                && let Some(found) = records.find_in_team(work.conn(), &key)?
            {
                return self.see(found.id, line).map(|()| Some(key));
            }
        }
        let key = parts.iter().map(|part| part.value()).collect::<Result<Option<Vec<_>>>>()?;
        let Some(key) = key else { return Ok(None) };
        // The record's own id, since a database may take two spellings for one key.
        match records.find_in_team(work.conn(), &key)? {
            Some(found) => self.see(found.id, line).map(|()| Some(key)),
            None => {
                let id = values::id::encode(parts.iter().map(|part| &part.field.column).zip(&key));
                self.see(id, line).map(|()| None)
            }
        }
    }

    fn see(&mut self, id: String, line: usize) -> Result<()> {
        match self.seen.insert(id, line) {
            Some(first) => Err(unreadable(Text::id("csv-key-twice").count("line", first))),
            None => Ok(()),
        }
    }
}
