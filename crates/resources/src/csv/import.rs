use std::sync::Arc;

use parking_lot::Mutex;
use serde::Serialize;
use wardroom_store::dynamic::Sql;
use wardroom_store::{Error, ErrorKind, Result, Text, writing_at_length};

use super::ImportOptions;
use super::decode::decode;
use super::layout::{Layout, unreadable};
use super::upsert::Import;
use super::spelling::Spelling;
use crate::write::{Work, refuse};
use crate::{Operation, Record, Records};

const MOST_PROBLEMS: usize = 100;
const PREVIEWED_ROWS: usize = 20;

/// What an import did, or in a dry run would do.
#[derive(Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Imported {
    /// How many rows made a record.
    pub created: u64,
    /// How many rows named a record that exists, whether or not they changed it.
    pub updated: u64,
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
    /// Creates or updates a record for each row of a CSV file: for all of them, or with an error for none.
    /// The error's fields are named `row 3, Total`, by the file's lines.
    pub fn import(
        &self,
        file: impl AsRef<[u8]> + Send + 'static,
        options: ImportOptions,
    ) -> Result<Imported> {
        self.require(Operation::Create)?;
        self.require(Operation::Update)?;
        let tried = Arc::new(Mutex::new(None));
        let trying = Arc::clone(&tried);
        let import = move |records: &Self, work: &mut dyn Work| {
            let imported = records.import_rows(work, file.as_ref(), &options)?;
            if imported.created > 0 {
                records.check_room(work)?;
            }
            if options.dry_run {
                *trying.lock() = Some(imported);
                return Err(Error::internal("a dry run is rolled back"));
            }
            Ok(imported)
        };
        writing_at_length(|| self.transact(import)).or_else(|error| tried.lock().take().ok_or(error))
    }

    fn import_rows(&self, work: &mut dyn Work, file: &[u8], options: &ImportOptions) -> Result<Imported> {
        let (text, encoding) = decode(file, options.encoding).map_err(unreadable)?;
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        let layout = Layout::find(self, text, options)?;
        layout.check_size(text, self.caller.teams().store().limits())?;
        let columns = layout.columns.iter().flatten().map(|field| field.name().to_owned()).collect();
        let mut imported = Imported { encoding: encoding.name(), columns, ..Imported::default() };
        let mut import = Import {
            records: self,
            spelling: Spelling::detect(&layout, text, options),
            layout,
            seen: Default::default(),
            greatest_key: None,
        };
        self.await_other_imports(work.conn())?;
        let mut problems = Vec::new();
        for row in import.layout.rows(text) {
            match import.row(work, &row) {
                Ok(done) => {
                    *(if done.before.is_some() { &mut imported.updated } else { &mut imported.created }) += 1;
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
        // A sequence is not rolled back.
        if let Some(key) = import.greatest_key.filter(|_| !options.dry_run) {
            self.advance_sequence(work.conn(), key)?;
        }
        Ok(imported)
    }
}
