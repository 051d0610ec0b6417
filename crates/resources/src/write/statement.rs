//! The `INSERT`, `UPDATE` and `DELETE` themselves.

use diesel::connection::SimpleConnection;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Error, Result, Text};

use super::change::Draft;
use super::redirect::rows_written;
use crate::query::is_of_class;
use crate::{Field, Operation, Record, Records};

/// How many different sets of columns a resource keeps statements prepared for.
const PREPARED_SETS: usize = 16;

impl Records {
    /// `OR ABORT` overrides a table's `ON CONFLICT REPLACE`, which would delete somebody else's row. It overrides
    /// those of its triggers' statements too, so no other table gets it.
    fn start(&self, verb: &str, draft: &Draft) -> Sql {
        let resource = self.resource();
        let mut sql = Sql::new(verb);
        sql.push(if resource.shape.has_conflict_clause { " OR ABORT " } else { " " });
        let (columns, mut prepared) = (draft.columns(), resource.prepared.lock());
        if prepared.len() < PREPARED_SETS {
            prepared.insert(columns);
        } else if !prepared.contains(&columns) {
            sql.one_off();
        }
        sql
    }

    pub(super) fn write_new(&self, conn: &mut Connection, draft: &Draft) -> Result<Record> {
        if !self.is_redirected(Operation::Create) {
            return self.written(conn, self.insertion(draft), draft);
        }
        let mut draft = draft.clone();
        self.draw_key(conn, &mut draft)?;
        self.write_redirected(conn, &self.insertion(&draft), &draft)
    }

    pub(super) fn is_redirected(&self, operation: Operation) -> bool {
        self.resource().shape.redirected.contains(&operation)
    }

    /// Defaults and triggers run in the zone that they do for the application. All else is read in UTC.
    pub(super) fn in_its_time_zone<T>(
        &self,
        conn: &mut Connection,
        write: impl FnOnce(&mut Connection) -> Result<T>,
    ) -> Result<T> {
        if !self.resource().has_own_time_zone {
            return write(conn);
        }
        conn.batch_execute("SET LOCAL timezone TO DEFAULT")?;
        let written = write(conn)?;
        conn.batch_execute("SET LOCAL timezone TO 'UTC'")?;
        Ok(written)
    }

    fn insertion(&self, draft: &Draft) -> Sql {
        let resource = self.resource();
        let mut sql = self.start("INSERT", draft);
        sql.push("INTO ").push(&resource.shape.sql);
        for (place, index) in draft.set.iter().enumerate() {
            sql.push(if place == 0 { " (" } else { ", " }).push(&resource.column(*index).sql);
        }
        for (place, index) in draft.set.iter().enumerate() {
            resource
                .column(*index)
                .bind(sql.push(if place == 0 { ") VALUES (" } else { ", " }), &draft.values[*index]);
        }
        sql.push(if draft.set.is_empty() { " DEFAULT VALUES" } else { ")" });
        sql
    }

    pub(super) fn write_changes(
        &self,
        conn: &mut Connection,
        before: &Record,
        draft: &Draft,
    ) -> Result<Record> {
        let resource = self.resource();
        let mut sql = self.start("UPDATE", draft);
        sql.push(&resource.shape.sql);
        for (place, index) in draft.set.iter().enumerate() {
            let column = resource.column(*index);
            column.bind(
                sql.push(if place == 0 { " AS t SET " } else { ", " }).push(&column.sql).push(" = "),
                &draft.values[*index],
            );
        }
        self.push_row(sql.push(" WHERE "), before);
        match self.is_redirected(Operation::Update) {
            true => self.write_redirected(conn, &sql, draft),
            false => self.written(conn, sql, draft),
        }
    }

    pub(super) fn write_deletion(&self, conn: &mut Connection, record: &Record) -> Result<()> {
        let mut sql = Sql::new("DELETE FROM ");
        self.push_row(sql.push(&self.resource().shape.sql).push(" AS t WHERE "), record);
        let before = self.is_redirected(Operation::Delete).then(|| rows_written(conn)).transpose()?;
        let deleted =
            self.in_its_time_zone(conn, |conn| sql.execute(conn).map_err(|it| self.refusal_to_delete(it)))?;
        if deleted == 0 && before.is_some() && before != Some(rows_written(conn)?) {
            return Ok(());
        }
        // An earlier deletion may have taken it along; if it is still there, a trigger kept it.
        if deleted > 1 || (deleted == 0 && self.reload(conn, record)?.is_some()) {
            return Err(Error::conflict("database_refused"));
        }
        Ok(())
    }

    /// Appends the condition that picks out this very row.
    pub(super) fn push_row(&self, sql: &mut Sql, record: &Record) {
        let order = &self.resource().order;
        self.push_team(sql);
        self.push_equal(sql, order, order.iter().map(|index| &record.values[*index]));
    }

    pub(super) fn reload(&self, conn: &mut Connection, record: &Record) -> Result<Option<Record>> {
        let mut sql = Sql::new(&self.resource().select);
        self.push_row(&mut sql, record);
        Ok(self.load(conn, &sql, Error::not_found)?.pop())
    }

    /// Runs a write and reads the row back as its triggers left it, which `RETURNING` alone does not show.
    fn written(&self, conn: &mut Connection, mut sql: Sql, draft: &Draft) -> Result<Record> {
        let resource = self.resource();
        let returned: Vec<_> =
            resource.order.iter().map(|index| resource.column(*index).selected("")).collect();
        sql.push(" RETURNING ").push(&returned.join(", "));
        let rows = self
            .in_its_time_zone(conn, |conn| sql.rows(conn).map_err(|it| self.refusal(it, &draft.columns())))?;
        let mut values = vec![Value::Null; resource.fields.len()];
        // A key does not hold across the tables that inherit from its own, so it may have named several rows.
        let [row] = <[_; 1]>::try_from(rows).map_err(|_| Error::conflict("database_refused"))?;
        resource.order.iter().zip(row).for_each(|(index, value)| values[*index] = value);
        self.reload(conn, &resource.record(values)?)?.ok_or_else(|| Error::conflict("database_refused"))
    }

    /// Has PostgreSQL read a value that only it can judge, since a failed write would not say which field it was.
    pub(super) fn have_judged(&self, conn: &mut Connection, field: &Field, value: &Value) -> Result<()> {
        let Some(declared) = field.column.judged_as.as_deref().filter(|_| !value.is_null()) else {
            return Ok(());
        };
        let mut sql = Sql::new("SELECT (");
        field.column.bind_as(&mut sql, value, declared);
        match sql.push(" IS NULL)::text").rows(conn) {
            Err(error) if is_of_class(&error, &["22", "23", "42", "54"]) => {
                Err(self.blame(&[field.index], Text::id("value-not-of-type").arg("type", declared)))
            }
            judged => Ok(judged.map(drop)?),
        }
    }
}
