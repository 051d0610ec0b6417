//! Writes that a trigger or a rule may turn into something else, such as a row in another table.

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Dialect, Error, Result};

use super::change::Draft;
use crate::{Record, Records};

/// How many rows the connection has written. A redirected statement itself reports none.
pub(super) fn rows_written(conn: &mut Connection) -> Result<Value> {
    let sql = match conn.dialect() {
        Dialect::Sqlite => "SELECT total_changes()",
        Dialect::Postgres => {
            "SELECT sum(pg_stat_get_xact_tuples_inserted(oid) + pg_stat_get_xact_tuples_updated(oid) \
             + pg_stat_get_xact_tuples_deleted(oid))::text FROM pg_class WHERE relkind = 'r'"
        }
    };
    Ok(Sql::new(sql).rows(conn)?.concat().pop().unwrap_or_default())
}

impl Records {
    /// Takes a new row's key from its default beforehand, since PostgreSQL will not say what it was.
    pub(super) fn draw_key(&self, conn: &mut Connection, draft: &mut Draft) -> Result<()> {
        let resource = self.resource();
        for index in &resource.key {
            let column = resource.column(*index);
            if !column.is_postgres() || column.generated || draft.set.contains(index) {
                continue;
            }
            let mut sql = Sql::new(
                "SELECT coalesce(pg_get_expr(adbin, adrelid), 'nextval(' || quote_literal(pg_get_serial_sequence(attrelid::regclass::text, attname)) || ')') \
                 FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum WHERE attrelid = ",
            );
            sql.bind(resource.shape.sql.as_str())
                .push("::regclass AND attname = ")
                .bind(column.name.as_str());
            if let Some(Value::Text(default)) = sql.rows(conn)?.concat().pop() {
                let drawn =
                    Sql::new(&format!("SELECT ({default})::text")).one_off().rows(conn)?.concat().pop();
                draft.put(*index, drawn.unwrap_or_default());
            }
        }
        Ok(())
    }

    /// Runs the statement, and gives the record as the table now shows it, or else as it was sent.
    pub(super) fn write_redirected(&self, conn: &mut Connection, sql: &Sql, draft: &Draft) -> Result<Record> {
        let (resource, before) = (self.resource(), rows_written(conn)?);
        let count = self.in_its_time_zone(conn, |conn| {
            sql.execute(conn).map_err(|it| self.refusal(it, &draft.columns()))
        })?;
        if count > 1 || (count == 0 && rows_written(conn)? == before) {
            return Err(Error::conflict("database_refused"));
        }
        let mut sent = resource.record(draft.values.clone())?;
        if let (Dialect::Sqlite, 1, [only]) = (conn.dialect(), count, &resource.order[..])
            && sent.values[*only].is_null()
        {
            sent.values[*only] =
                Sql::new("SELECT last_insert_rowid()").rows(conn)?.concat().pop().unwrap_or_default();
        }
        Ok(self.reload(conn, &sent)?.unwrap_or(Record { is_diverted: true, ..sent }))
    }
}
