//! A column in SQL: read, compared and bound.

use wardroom_store::dynamic::{Sql, Value};

use super::{Column, Kind};
use crate::values::{self, Form};

impl Column {
    fn words(&self) -> Option<(&'static str, &'static str)> {
        self.form.words().filter(|_| self.declared != Kind::Integer)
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
