use std::ops::RangeInclusive;

use serde::Serialize;
use wardroom_store::Dialect;
use wardroom_store::dynamic::{Sql, Value, quoted};

use crate::values::{self, Form};

/// The type of a field or of an action's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Text, or one of a list of choices.
    Text,
    /// A whole number of up to 64 bits.
    Integer,
    /// An exact decimal, a string in JSON.
    Decimal,
    /// A floating-point number.
    Real,
    /// Yes or no.
    Boolean,
    /// A day, in no time zone.
    Date,
    /// A time of day.
    Time,
    /// A day and a time, in no time zone.
    DateTime,
    /// A point in time, shown in UTC.
    Instant,
    /// A UUID.
    Uuid,
    /// Any JSON value.
    Json,
    /// A PostgreSQL array, an array in JSON.
    Array,
    /// Bytes, base64 in JSON.
    Blob,
    /// Any other type, read and written as the database's own text for it.
    Other,
}

impl Kind {
    /// Whether values are numbers.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal | Self::Real)
    }

    /// Whether values hold a day.
    pub fn has_date(self) -> bool {
        matches!(self, Self::Date | Self::DateTime | Self::Instant)
    }
}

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

    fn words(&self) -> Option<(&'static str, &'static str)> {
        self.form.words().filter(|_| self.declared != Kind::Integer)
    }

    pub(crate) fn is_postgres(&self) -> bool {
        self.dialect == Some(Dialect::Postgres)
    }

    /// Appends the column of the table aliased `t`. Unqualified, `ORDER BY` would take the selected text.
    pub(crate) fn push(&self, sql: &mut Sql) {
        sql.push("t.").push(&self.sql);
    }

    /// The expression that reads the column, where `table` is `t.` or empty.
    pub(crate) fn selected(&self, table: &str) -> String {
        let name = &self.sql;
        match self.declared {
            _ if !self.is_postgres() => format!("{table}{name}"),
            _ if !self.privileges.select => "NULL::text".to_owned(),
            _ if self.form == Form::Money => format!("{table}{name}::numeric::text"),
            Kind::Blob => format!("{table}{name}::bytea"),
            Kind::Array => format!("to_json({table}{name})::text"),
            // JSON spells dates one way, whatever the server's DateStyle.
            kind if kind.has_date() => format!("to_json({table}{name})#>>'{{}}'"),
            _ => format!("{table}{name}::text"),
        }
    }

    /// Turns what [`selected`](Self::selected) read into the value that SQLite would have given.
    pub(crate) fn settle(&self, value: &mut Value) {
        let Value::Text(text) = value else { return };
        let settled = match self.declared {
            _ if let Some((yes, no)) = self.words() => {
                (text == yes || text == no).then(|| (text == yes).into())
            }
            _ if !self.is_postgres() => None,
            Kind::Integer => text.parse().ok().map(Value::Integer),
            Kind::Real => text.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Real),
            Kind::Boolean => Some((text == "true").into()),
            _ => None,
        };
        if let Some(settled) = settled {
            *value = settled;
        }
    }

    /// Appends `value` as a value of this column's type.
    pub(crate) fn bind(&self, sql: &mut Sql, value: &Value) {
        self.bind_as(sql, value, &self.cast);
    }

    pub(crate) fn bind_as(&self, sql: &mut Sql, value: &Value, type_name: &str) {
        if !self.is_postgres() {
            match (&self.form, value) {
                (Form::Flag(yes, _), Value::Integer(1)) => sql.bind(*yes),
                (Form::Flag(_, no), Value::Integer(0)) => sql.bind(*no),
                _ => sql.bind(value.clone()),
            };
            return;
        }
        let sent = match value {
            Value::Text(json) if self.kind == Kind::Array => values::array_literal(json).into(),
            Value::Integer(_) | Value::Real(_) => values::plain(value).as_ref().into(),
            _ => value.clone(),
        };
        let by_way_of = if self.form == Form::Money { "::numeric" } else { "" };
        sql.push("CAST(").bind(sent).push(by_way_of).push(" AS ").push(type_name).push(")");
    }

    /// Appends the column as it is sorted and filtered.
    pub(crate) fn push_compared(&self, sql: &mut Sql) {
        if let Some((yes, no)) = self.words() {
            // Words and numbers may be mixed, and are read alike.
            sql.push(&format!("CASE t.{0} WHEN '{yes}' THEN 1 WHEN '{no}' THEN 0 ELSE t.{0} END", self.sql));
        } else if self.ordered {
            self.push(sql);
        } else {
            sql.push(&self.selected("t."));
        }
    }

    /// Appends `value` so that it compares with [`push_compared`](Self::push_compared).
    pub(crate) fn bind_compared(&self, sql: &mut Sql, value: &Value) {
        if self.words().is_some() {
            sql.bind(value.clone());
        } else if self.declared == Kind::Integer {
            // The value may come from a wider column, at the other end of a foreign key.
            self.bind_as(sql, value, "bigint");
        } else if self.ordered {
            self.bind(sql, value);
        } else {
            sql.bind(values::plain(value).as_ref());
        }
    }

    /// Appends the condition that the column holds one of these ids. However many they are, they
    /// are bound as one value, so the statement can stay prepared.
    pub(crate) fn push_among(&self, sql: &mut Sql, ids: &[Value]) {
        let json = || serde_json::Value::from_iter(ids.iter().map(values::plain)).to_string();
        match ids {
            [] => _ = sql.push("1 = 0"),
            [only] => self.push_is(sql, only),
            _ if self.is_postgres() => {
                self.push_compared(sql);
                let type_name = if self.ordered { self.cast.as_str() } else { "text" };
                sql.push(" = ANY (ARRAY(SELECT CAST(asked.id AS ").push(type_name);
                sql.push(") FROM json_array_elements_text(").bind(json()).push("::json) asked (id)))");
            }
            _ => {
                self.push(sql);
                sql.push(" IN (SELECT value FROM json_each(").bind(json()).push("))");
            }
        }
    }

    /// Appends the condition that the column holds `value`.
    pub(crate) fn push_is(&self, sql: &mut Sql, value: &Value) {
        self.push_compared(sql);
        if value.is_null() {
            sql.push(" IS NULL");
        } else if let Some(other) = self.other_spelling(value) {
            self.bind_compared(sql.push(" IN ("), value);
            sql.push(", ").bind(other).push(")");
        } else {
            self.bind_compared(sql.push(" = "), value);
        }
    }

    /// A key as the column spells it, if it was given in another way.
    fn other_spelling(&self, value: &Value) -> Option<Value> {
        self.form.key(value.as_str()?).filter(|own| own != value)
    }
}
