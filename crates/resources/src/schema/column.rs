use std::ops::RangeInclusive;

use wardroom_store::Dialect;
use wardroom_store::dynamic::quoted;

use super::Kind;
use crate::values::Form;

/// What the connection may do with a column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Privileges {
    pub select: bool,
    pub insert: bool,
    pub update: bool,
}

impl Privileges {
    const ALL: Self = Self { select: true, insert: true, update: true };
}

/// A column's type and limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Column {
    /// Its name in the database.
    pub name: String,
    /// Its type.
    pub kind: Kind,
    /// Whether it takes `NULL`.
    pub nullable: bool,
    /// Whether a new row gets a value without being given one.
    pub has_default: bool,
    /// The only values that it takes, if it is limited to a list.
    pub choices: Vec<String>,
    /// The most characters that it takes.
    pub max_length: Option<u32>,
    pub(crate) dialect: Option<Dialect>,
    /// Only the database may set it.
    pub(crate) generated: bool,
    pub(crate) range: RangeInclusive<i64>,
    /// A decimal's digits: in all, and after the point.
    pub(crate) digits: Option<(u32, u32)>,
    /// Whether a decimal is stored as written. SQLite turns most into floating-point numbers.
    pub(crate) keeps_digits: bool,
    /// What the database calls it, which `form` may refine into `kind`.
    pub(crate) declared: Kind,
    pub(crate) form: Form,
    /// What its default or its type's name suggests, for lack of values.
    pub(crate) form_of_default: Option<Form>,
    pub(crate) privileges: Privileges,
    pub(crate) is_credential: bool,
    /// Whether a trigger sets it in place of deleting the row.
    pub(crate) is_set_on_delete: bool,
    /// Declared a UUID, which SQLite keeps as text or bytes.
    pub(crate) holds_uuids: bool,
    /// Whether the database can compare two values; if not, their texts are compared.
    pub(crate) ordered: bool,
    /// PostgreSQL's base type without a length, since a cast to a length cuts text off silently.
    pub(crate) cast: String,
    /// A type whose values only PostgreSQL can judge, such as a domain.
    pub(crate) judged_as: Option<String>,
    pub(crate) sql: String,
}

impl Column {
    pub(crate) fn new(name: &str, kind: Kind, dialect: Option<Dialect>) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            nullable: true,
            has_default: false,
            choices: Vec::new(),
            max_length: None,
            dialect,
            generated: false,
            range: i64::MIN..=i64::MAX,
            digits: None,
            keeps_digits: true,
            declared: kind,
            form: Form::Declared,
            form_of_default: None,
            privileges: Privileges::ALL,
            is_credential: false,
            is_set_on_delete: false,
            holds_uuids: kind == Kind::Uuid,
            ordered: true,
            cast: String::new(),
            judged_as: None,
            sql: quoted(name),
        }
    }

    /// Whether a new record must be given a value.
    pub fn is_required(&self) -> bool {
        !self.nullable && !self.has_default && !self.generated
    }

    /// Has it read and written in that form. False if its type cannot hold that.
    pub(crate) fn store_as(&mut self, form: Form) -> bool {
        use Kind::{Blob, Boolean, Date, DateTime, Decimal, Instant, Integer, Other, Text, Uuid};
        self.kind = match (&form, self.declared, self.is_postgres()) {
            (Form::Declared, declared, _) => declared,
            (Form::Unix(_) | Form::Time(_), Date, false) => Date,
            (Form::Unix(_), Integer, _) | (Form::Unix(_), DateTime | Decimal | Other, false) => Instant,
            (Form::Time(_), DateTime | Text | Other, false) => DateTime,
            (Form::Bit, Integer, _) | (Form::Bit, Boolean | Other, false) => Boolean,
            (Form::Flag(..), Boolean | Text | Other, false) => Boolean,
            (Form::Uuid { .. } | Form::Ulid { .. }, Text, _) => Text,
            (Form::UuidBytes, Blob, _) | (Form::UuidBytes, Text | Other, false) => Uuid,
            _ => return false,
        };
        self.holds_uuids |= matches!(form, Form::Uuid { .. } | Form::UuidBytes);
        self.max_length = self.max_length.filter(|_| self.kind == Text);
        self.digits = self.digits.filter(|_| self.kind == Decimal);
        self.form = form;
        true
    }

    pub(crate) fn is_postgres(&self) -> bool {
        self.dialect == Some(Dialect::Postgres)
    }
}
