use std::sync::Arc;

use parking_lot::Mutex;
use serde::Serialize;
use wardroom_store::dynamic::Sql;
use wardroom_store::{Error, ErrorKind, Result, Text, writing_at_length};

use super::ImportOptions;
use super::decode::decode;
use super::file::File;
use super::layout::unreadable;
use super::upsert::Import;
use crate::resource::OUR_PREFIX;
use crate::write::{Work, refuse};
use crate::{Operation, Record, Records};

const MOST_PROBLEMS: usize = 100;
const PREVIEWED_ROWS: usize = 20;
/// Until the sequence is moved, the application may take a key that is in the file. So a rehearsal is short.
const REHEARSED_ROWS: usize = 200;

/// What an import did, or in a dry run would do.
#[derive(Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Imported {
    /// How many rows made a record.
    pub created: u64,
    /// How many rows named a record that exists, whether or not they changed it.
    pub updated: u64,
    /// How many of those left it as it was.
    pub unchanged: u64,
    /// Whether this dry run only read the table, and so has not met its triggers.
    #[serde(skip)]
    pub is_by_reading: bool,
    /// The encoding that the file was read in.
    #[serde(skip)]
    pub encoding: &'static str,
    /// The fields that the file has.
    #[serde(skip)]
    pub columns: Vec<String>,
    /// The first rows.
    #[serde(skip)]
    pub preview: Vec<Previewed>,
}

/// One row of a file, as it was understood.
#[derive(Clone)]
#[non_exhaustive]
pub struct Previewed {
    /// The line that it starts on.
    pub line: usize,
    /// The record as it was, unless the row made it.
    pub before: Option<Record>,
    /// The record as the row left it.
    pub after: Record,
}

impl Records {
    /// An import takes both permissions, and a database that allows at least one of the two writes.
    pub fn require_import(&self) -> Result<()> {
        let resource = self.resource();
        self.caller.require(resource.permission(Operation::Create))?;
        self.caller.require(resource.permission(Operation::Update))?;
        self.require(if resource.takes(Operation::Update) { Operation::Update } else { Operation::Create })
    }

    /// Creates or updates a record for each row of a CSV file: for all of them, or with an error for none.
    /// The error's fields are named `row 3, Total`, by the file's lines.
    pub fn import(
        &self,
        file: impl AsRef<[u8]> + Send + 'static,
        options: ImportOptions,
    ) -> Result<Imported> {
        self.require_import()?;
        let resource = self.resource();
        if options.dry_run && !(resource.is_local && resource.shape.name.starts_with(OUR_PREFIX)) {
            let (text, encoding) = decode(file.as_ref(), options.encoding).map_err(unreadable)?;
            let file = File::read(self, &text, &options)?;
            let tried = self.try_out(|work| self.import_rows(work, &file, usize::MAX))?;
            return Ok(Imported { encoding: encoding.name(), is_by_reading: true, ..tried });
        }
        let past = if options.dry_run { None } else { self.rehearse(file.as_ref(), &options)? };
        let tried = Arc::new(Mutex::new(None));
        let trying = Arc::clone(&tried);
        let import = move |records: &Self, work: &mut dyn Work| {
            let (text, encoding) = decode(file.as_ref(), options.encoding).map_err(unreadable)?;
            let file = File::read(records, &text, &options)?;
            past.map_or(Ok(()), |past| records.advance_sequence(work.conn(), past))?;
            records.await_other_imports(work.conn())?;
            let imported =
                Imported { encoding: encoding.name(), ..records.import_rows(work, &file, usize::MAX)? };
            if options.dry_run {
                *trying.lock() = Some(imported);
                return Err(Error::internal("a dry run is rolled back"));
            }
            Ok(imported)
        };
        writing_at_length(|| self.transact(import)).or_else(|error| tried.lock().take().ok_or(error))
    }

    /// The key that the sequence must be moved past, if any. That cannot be undone, so the file is tried first.
    fn rehearse(&self, file: &[u8], options: &ImportOptions) -> Result<Option<i64>> {
        if self.counted_key().is_none() {
            return Ok(None);
        }
        let (text, _) = decode(file, options.encoding).map_err(unreadable)?;
        let file = File::read(self, &text, options)?;
        let Some(planned) = self.plan_move(&file)? else { return Ok(None) };
        if !planned.is_made {
            let rows = if planned.is_doubtful { usize::MAX } else { REHEARSED_ROWS };
            self.try_out(|work| self.import_rows(work, &file, rows))?;
        }
        Ok(Some(planned.past))
    }

    fn import_rows(&self, work: &mut dyn Work, file: &File<'_>, most: usize) -> Result<Imported> {
        let columns = file.layout.columns.iter().flatten().map(|field| field.name().to_owned()).collect();
        let mut imported = Imported { columns, ..Imported::default() };
        let mut import = Import { records: self, file, seen: Default::default() };
        let mut problems = Vec::new();
        for row in file.rows().take(most) {
            match import.row(work, &row) {
                Ok(done) => {
                    *(if done.before.is_some() { &mut imported.updated } else { &mut imported.created }) += 1;
                    // It would confirm a guess at a record that the caller may not view.
                    let known = done.before.as_ref().filter(|before| self.may(Operation::View, before));
                    imported.unchanged +=
                        u64::from(known.is_some_and(|known| known.values == done.after.values));
                    let is_shown = imported.preview.len() < PREVIEWED_ROWS
                        && done
                            .before
                            .iter()
                            .chain([&done.after])
                            .all(|record| self.may(Operation::View, record));
                    imported.preview.extend(is_shown.then_some(done));
                }
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::Internal | ErrorKind::Unavailable | ErrorKind::Plan
                    ) =>
                {
                    return Err(error);
                }
                Err(error) => {
                    let named = error
                        .fields()
                        .iter()
                        .map(|(name, problem)| (format!("row {}, {name}", row.line), problem.clone()));
                    problems.extend(
                        named.chain(
                            error
                                .fields()
                                .is_empty()
                                .then(|| (format!("row {}", row.line), error.message().clone())),
                        ),
                    );
                    // Once PostgreSQL has refused a statement, it takes no more in that transaction.
                    if problems.len() >= MOST_PROBLEMS || Sql::new("SELECT ''").rows(work.conn()).is_err() {
                        break;
                    }
                }
            }
        }
        refuse(problems).map_err(|error| error.saying(Text::id("csv-rows-refused")))?;
        if imported.created > 0 {
            self.check_room(work)?;
        }
        Ok(imported)
    }
}
