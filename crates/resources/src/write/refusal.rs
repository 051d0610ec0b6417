//! A database's refusal as an error that names fields. Its own words may hold SQL or others' values, so they
//! go only to the log, unless a trigger wrote them for people to read.

use diesel::result::{DatabaseErrorInformation, DatabaseErrorKind, Error as DieselError};
use wardroom_store::{Dialect, Error, ErrorKind, Text};

use crate::Records;
use crate::obstacle::Obstacle;
use crate::query::is_of_class;

/// How SQLite's messages start when the fault is not the caller's. Any other unclassed one is a trigger's.
const SQLITE_FAULTS: &[&str] = &[
    "attempt to write a readonly",
    "database disk image",
    "database is locked",
    "database or disk is full",
    "database schema",
    "database table is locked",
    "disk I/O error",
    "file is not",
    "foreign key mismatch",
    "interrupted",
    "no such collation sequence:",
    "no such column:",
    "no such function:",
    "no such module:",
    "no such table:",
    "out of memory",
    "unable to open",
    "unknown function",
];

/// How SQLite's own complaints about a value start.
const SQLITE_COMPLAINTS: [&str; 8] = [
    "bad JSON",
    "cannot store",
    "constraint failed",
    "datatype mismatch",
    "integer overflow",
    "malformed JSON",
    "string or blob too big",
    "too many levels",
];
/// So much of a message is looked for in a trigger's source. The rest may have values put in.
const OPENING: usize = 12;
const LONGEST_REASON: usize = 300;

fn in_its_words(message: &str) -> Text {
    Text::id("data-refused-with").arg("reason", message.chars().take(LONGEST_REASON).collect::<String>())
}

impl Records {
    /// What a trigger said in refusing, if it was one that refused.
    fn reason(&self, error: &DieselError) -> Option<Text> {
        let DieselError::DatabaseError(kind, info) = error else { return None };
        let is_raised = match info.sqlstate() {
            // PostgreSQL's own complaints name what they are about, and use none of the classes left to applications.
            Some(state) => {
                let is_anonymous =
                    info.constraint_name().or(info.table_name()).or(info.column_name()).is_none();
                let is_of_a_trigger =
                    is_of_class(error, &["23"]) && !self.resource().shape.triggers.is_empty();
                matches!(state.as_str(), "P0001" | "45000")
                    || state
                        .as_str()
                        .starts_with(|class| matches!(class, '8' | '9' | 'I'..='O' | 'Q'..='W' | 'Y' | 'Z'))
                    || (is_anonymous && (is_of_a_trigger || self.is_in_a_trigger(info.message())))
            }
            None => {
                let is_sqlites = SQLITE_COMPLAINTS.iter().any(|start| info.message().starts_with(start));
                *kind == DatabaseErrorKind::Unknown && self.is_callers_fault(error) && !is_sqlites
            }
        };
        is_raised.then(|| in_its_words(info.message()))
    }

    /// A 422 that names those of the columns that the caller may see.
    pub(super) fn blame(&self, columns: &[usize], problem: Text) -> Error {
        let blamed = self.name_fields(Error::invalid(), columns, &problem);
        if blamed.fields().is_empty() { Error::new(ErrorKind::Invalid, "database_refused") } else { blamed }
    }

    pub(super) fn name_fields(&self, error: Error, columns: &[usize], problem: &Text) -> Error {
        let fields = self.fields().filter(|field| {
            columns.contains(&field.index) && self.resource().team_column() != Some(field.index)
        });
        fields.fold(error, |error, field| error.field(field.name(), problem.clone()))
    }

    /// `written` are the columns that the statement set.
    pub(super) fn refusal(&self, error: DieselError, written: &[usize]) -> Error {
        let DieselError::DatabaseError(kind, info) = &error else { return error.into() };
        tracing::debug!(resource = self.resource().name, %error, "the database refused a write");
        if let Some(reason) = self.reason(&error) {
            let blamed = self.blame(if written.len() == 1 { written } else { &[] }, reason.clone());
            return blamed.saying(reason);
        }
        if let Some(failure) = self.failed_policy(&error) {
            return failure;
        }
        if is_of_class(&error, &["42501"]) && self.resource().has_row_security() {
            return Obstacle::RowSecurity.error();
        }
        let named = self.named_in(info.as_ref());
        let only_suspect = if written.len() == 1 { written } else { &[] };
        let suspects = if named.is_empty() { only_suspect } else { &named };
        match kind {
            DatabaseErrorKind::UniqueViolation | DatabaseErrorKind::ExclusionViolation => {
                let taken = match self.resource().has_soft_delete() {
                    true => Text::id("data-taken-perhaps-deleted"),
                    false => Text::id("value-taken"),
                };
                self.name_fields(Error::conflict("duplicate"), suspects, &taken)
            }
            DatabaseErrorKind::ForeignKeyViolation | DatabaseErrorKind::RestrictViolation => {
                self.name_fields(Error::conflict("broken_reference"), suspects, &Text::id("value-refused"))
            }
            DatabaseErrorKind::NotNullViolation => self.blame(suspects, Text::id("value-required")),
            DatabaseErrorKind::CheckViolation => self.blame(suspects, Text::id("value-breaks-rule")),
            _ if self.is_callers_fault(&error) => self.blame(suspects, Text::id("value-refused")),
            _ => error.into(),
        }
    }

    /// A deferred constraint or trigger refuses only at the commit, of whose error just the words are left.
    pub(super) fn refusal_to_commit(&self, error: &Error) -> Error {
        let refused = Error::conflict("database_refused");
        match error.cause().filter(|message| self.is_in_a_trigger(message)) {
            Some(message) => refused.saying(in_its_words(message)),
            None => refused,
        }
    }

    fn is_in_a_trigger(&self, message: &str) -> bool {
        let opening: String = message.chars().take(OPENING).collect();
        let quoted = format!("'{}", opening.replace('\'', "''"));
        self.resource().shape.triggers.iter().any(|source| source.contains(&quoted))
    }

    pub(super) fn refusal_to_delete(&self, error: DieselError) -> Error {
        match &error {
            _ if let Some(reason) = self.reason(&error) => Error::conflict("database_refused").saying(reason),
            DieselError::DatabaseError(
                DatabaseErrorKind::ForeignKeyViolation | DatabaseErrorKind::RestrictViolation,
                _,
            ) => Error::conflict("referred_to_by_others"),
            _ if self.is_callers_fault(&error) => Error::conflict("database_refused"),
            _ => error.into(),
        }
    }

    fn is_callers_fault(&self, error: &DieselError) -> bool {
        match (self.resource().database.dialect(), error) {
            // Bad data, a broken constraint, a limit such as an index's row size, a view's check, a trigger's RAISE.
            (Dialect::Postgres, _) => is_of_class(error, &["22", "23", "27", "2F", "54", "44", "P0"]),
            (Dialect::Sqlite, DieselError::DatabaseError(_, info)) => {
                !SQLITE_FAULTS.iter().any(|fault| info.message().starts_with(fault))
            }
            _ => false,
        }
    }

    /// The columns that the database's error is about.
    fn named_in(&self, info: &dyn DatabaseErrorInformation) -> Vec<usize> {
        let (resource, shape) = (self.resource(), &self.resource().shape);
        let constraint = shape
            .unique
            .iter()
            .chain(&shape.checks)
            .find(|(name, _)| Some(name.as_str()) == info.constraint_name());
        // SQLite ends its message with `table.column, table.column`, or with a check's expression.
        let tail = info.message().split_once(" constraint failed: ").map_or("", |(_, tail)| tail);
        let is_named = |name: &str| {
            info.column_name() == Some(name)
                || constraint.is_some_and(|(_, columns)| columns.iter().any(|column| column == name))
                || tail.split(", ").any(|part| {
                    part.strip_prefix(&shape.name).and_then(|rest| rest.strip_prefix('.')) == Some(name)
                })
                || (info.message().starts_with("CHECK")
                    && tail
                        .split(|c: char| !c.is_alphanumeric() && c != '_')
                        .any(|word| word.eq_ignore_ascii_case(name)))
                || (info.message().starts_with("cannot store")
                    && info.message().ends_with(&format!(".{name}")))
        };
        resource.fields.iter().filter(|field| is_named(field.name())).map(|field| field.index).collect()
    }
}
