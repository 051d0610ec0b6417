//! A table's checks and unique indexes, judged on a row that is not written.

use std::collections::HashSet;

use wardroom_store::dynamic::{Sql, Value, quoted};
use wardroom_store::{Connection, Dialect, Error, Result, Text};

use super::{Draft, postgres, sqlite, undone};
use crate::{Record, Records, Resource, values};

/// A constraint, in the database's own SQL.
pub(super) struct Rule {
    /// What must differ from row to row. A check has none.
    pub parts: Vec<String>,
    /// What a check demands, or which rows an index holds.
    pub condition: Option<String>,
}

struct Judged {
    rule: Rule,
    columns: Vec<usize>,
    /// The parts that earlier rows would have had.
    taken: HashSet<Vec<String>>,
    /// The records whose stored values earlier rows would have replaced.
    replaced: HashSet<String>,
}

pub(super) struct Rules(Vec<Judged>);

/// Whether the SQL has the name as a word.
fn mentions(sql: &str, name: &str) -> bool {
    let (sql, name) = (sql.to_lowercase(), name.to_lowercase());
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    sql.match_indices(&name)
        .any(|(at, _)| !sql[..at].ends_with(is_letter) && !sql[at + name.len()..].starts_with(is_letter))
}

impl Rules {
    /// Leaves out those that a trial could judge wrongly, since a false refusal would bar a good file.
    pub fn read(conn: &mut Connection, resource: &Resource) -> Result<Self> {
        let (mut rules, triggers) = match conn.dialect() {
            Dialect::Postgres => postgres::read(conn, &resource.shape.sql)?,
            Dialect::Sqlite => (sqlite::read(conn, &resource.shape.name)?, String::new()),
        };
        let parts: Vec<_> = resource.shape.primary_key.iter().map(|name| quoted(name)).collect();
        rules.extend((!parts.is_empty()).then_some(Rule { parts, condition: None }));
        let mut all = Vec::new();
        for rule in rules {
            let sql = Vec::from_iter(rule.parts.iter().chain(&rule.condition).map(String::as_str)).join(" ");
            let unquoted: String = sql.split('\'').step_by(2).collect();
            let fields = || resource.fields.iter().filter(|field| mentions(&unquoted, field.name()));
            // The database has the last word on what is generated, or set by a trigger.
            if fields().count() == 0
                || fields().any(|field| field.column.generated || mentions(&triggers, field.name()))
            {
                continue;
            }
            let columns = fields().map(|field| field.index).collect();
            let judged = Judged { rule, columns, taken: HashSet::new(), replaced: HashSet::new() };
            let mut probe = judged.select(resource, &vec![Value::Null; resource.fields.len()]);
            if undone(conn, |conn| conn, |conn| probe.one_off().rows(conn).is_ok())? {
                all.push(judged);
            }
        }
        Ok(Self(all))
    }

    /// Refuses the draft as the database would, and notes what it takes and frees.
    pub fn check(
        &mut self,
        records: &Records,
        conn: &mut Connection,
        before: Option<&Record>,
        draft: &Draft,
    ) -> Result<()> {
        let resource = records.resource();
        let is_set = |column: &usize| draft.set.contains(column);
        let is_known =
            |column: &usize| before.is_some() || is_set(column) || !resource.column(*column).has_default;
        let mut passed = Vec::new();
        for judged in &mut self.0 {
            if judged.columns.iter().all(is_known) && (before.is_none() || judged.columns.iter().any(is_set))
            {
                let parts = judged.judge(records, conn, before, &draft.values)?;
                passed.push((judged, parts));
            }
        }
        for (judged, parts) in passed.into_iter().filter(|(judged, _)| !judged.rule.parts.is_empty()) {
            judged.taken.extend(parts);
            judged.replaced.extend(before.map(|before| before.id.clone()));
        }
        Ok(())
    }
}

impl Judged {
    /// Appends a table of one row with these values. Its empty half lends them the columns' types and collations.
    fn push_row(&self, sql: &mut Sql, resource: &Resource, values: &[Value]) {
        let names: Vec<_> = self.columns.iter().map(|column| resource.column(*column).sql.as_str()).collect();
        sql.push(" FROM (SELECT ").push(&names.join(", ")).push(" FROM ").push(&resource.shape.sql);
        sql.push(" WHERE 1 = 0 UNION ALL SELECT ");
        for (place, column) in self.columns.iter().enumerate() {
            resource.column(*column).bind(sql.push(if place == 0 { "" } else { ", " }), &values[*column]);
        }
        sql.push(") AS ").push(&quoted(&resource.shape.name));
    }

    /// Gives a row if a check is broken, or the parts if an index would hold them.
    fn select(&self, resource: &Resource, values: &[Value]) -> Sql {
        let mut sql = Sql::new("SELECT ''");
        self.rule.parts.iter().for_each(|part| _ = sql.push(", CAST((").push(part).push(") AS TEXT)"));
        self.push_row(&mut sql, resource, values);
        if let Some(condition) = &self.rule.condition {
            sql.push(if self.rule.parts.is_empty() { " WHERE NOT (" } else { " WHERE (" })
                .push(condition)
                .push(")");
        }
        sql
    }

    /// The parts that the row takes, if any.
    fn judge(
        &self,
        records: &Records,
        conn: &mut Connection,
        before: Option<&Record>,
        values: &[Value],
    ) -> Result<Option<Vec<String>>> {
        let resource = records.resource();
        let refusal = |error| records.refusal(error, &self.columns);
        let Some(row) = self.select(resource, values).rows(conn).map_err(refusal)?.pop() else {
            return Ok(None);
        };
        if self.rule.parts.is_empty() {
            return Err(records.blame(&self.columns, Text::id("value-breaks-rule")));
        }
        if row.iter().any(Value::is_null) {
            return Ok(None);
        }
        let ignores_case = |part: &str| {
            part.to_uppercase().ends_with("COLLATE \"NOCASE\"")
                || resource
                    .fields
                    .iter()
                    .any(|field| field.column.cast.ends_with("citext") && mentions(part, field.name()))
        };
        let fold = |(part, value): (&String, &Value)| match values::plain(value) {
            text if ignores_case(part) => text.to_ascii_lowercase(),
            text => text.into_owned(),
        };
        let parts: Vec<_> = self.rule.parts.iter().zip(row.iter().skip(1)).map(fold).collect();
        let mut sql = Sql::new(&resource.select);
        sql.push("(").push(self.rule.condition.as_deref().unwrap_or("1 = 1")).push(")");
        for part in &self.rule.parts {
            self.push_row(sql.push(" AND (").push(part).push(") = (SELECT ").push(part), resource, values);
            sql.push(")");
        }
        let is_rival = |holder: &Record| {
            !self.replaced.contains(&holder.id) && before.is_none_or(|own| own.id != holder.id)
        };
        if self.taken.contains(&parts)
            || records.load(conn, sql.push(" LIMIT 1"), Error::not_found)?.iter().any(is_rival)
        {
            return Err(records.name_fields(
                Error::conflict("duplicate"),
                &self.columns,
                &Text::id("value-taken"),
            ));
        }
        Ok(Some(parts))
    }
}
