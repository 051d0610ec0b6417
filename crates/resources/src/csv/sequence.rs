//! The PostgreSQL sequence behind a key. It is moved before the rows are written, or meanwhile the application
//! would be given a key that the import has taken.

use std::collections::HashSet;

use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Result};

use super::cell::Read;
use super::file::File;
use crate::{Field, Kind, Records};

/// Where a file needs the sequence to be.
pub(super) struct Move {
    /// The greatest key that the file gives a new record.
    pub past: i64,
    /// Whether the sequence is known to be there already.
    pub is_made: bool,
    /// Whether some row looks as if it will be refused.
    pub is_doubtful: bool,
}

impl Records {
    /// The key, if it is a whole number that a file can set.
    pub(super) fn counted_key(&self) -> Option<&Field> {
        let resource = self.resource();
        let [key] = resource.key[..] else { return None };
        Some(&resource.fields[key]).filter(|key| {
            self.is_on_postgres()
                && key.column.kind == Kind::Integer
                && key.column.has_default
                && !key.read_only
        })
    }

    /// Appends the condition that picks the key's row of `pg_sequence`, if it may be moved.
    fn push_sequence(&self, sql: &mut Sql, key: &Field) {
        sql.push(" WHERE seqrelid = pg_get_serial_sequence(");
        sql.bind(self.resource().shape.sql.as_str()).push(", ").bind(key.name());
        sql.push(")::regclass AND seqincrement > 0 AND has_sequence_privilege(seqrelid, 'UPDATE')");
    }

    /// Keys beyond half of the sequence's range are passed over, so that no file can use it up.
    pub(super) fn plan_move(&self, file: &File<'_>) -> Result<Option<Move>> {
        let has_column =
            |key: &&Field| file.layout.columns.iter().flatten().any(|field| field.index == key.index);
        let Some(key) = self.counted_key().filter(has_column) else { return Ok(None) };
        let (mut keys, mut is_doubtful) = (HashSet::new(), false);
        let is_bad = |cell: &Read<'_>| {
            cell.flaw(false).is_some()
                || cell.value().map_or(true, |value| value.is_none() && cell.field.column.is_required())
        };
        for row in file.rows() {
            let cells = file.cells(&row).unwrap_or_default();
            let given =
                cells.iter().find(|cell| cell.field.is_key).and_then(|cell| cell.value().ok()??.as_i64());
            is_doubtful |= given.is_some_and(|given| !keys.insert(given));
            is_doubtful = is_doubtful || cells.is_empty() || file.is_total(&row) || cells.iter().any(is_bad);
        }
        let mut sql = Sql::new("SELECT (SELECT max(given::bigint) FROM json_array_elements_text(");
        sql.bind(serde_json::to_string(&keys)?)
            .push("::json) file (given) WHERE given::bigint <= seqmax / 2");
        sql.push(" AND NOT EXISTS (SELECT FROM ").push(&self.resource().shape.sql).push(" t WHERE ");
        key.column.push(&mut sql);
        sql.push(
            " = file.given::bigint))::text,
             CASE WHEN has_sequence_privilege(seqrelid, 'SELECT, USAGE') THEN pg_sequence_last_value(seqrelid)::text END
             FROM pg_sequence",
        );
        self.push_sequence(&mut sql, key);
        let rows = self.resource().database.read(|conn| Ok(sql.one_off().rows(conn)?))?;
        let number = |place: usize| rows.first()?.get(place)?.as_str()?.parse::<i64>().ok();
        Ok(number(0).map(|past| Move { past, is_made: number(1) >= Some(past), is_doubtful }))
    }

    /// Only `nextval` tells for certain where a sequence is, and it must never be moved back.
    pub(super) fn advance_sequence(&self, conn: &mut Connection, past: i64) -> Result<()> {
        let Some(key) = self.counted_key() else { return Ok(()) };
        let mut sql = Sql::new(
            "SELECT CASE WHEN past >= nextval(seqrelid) THEN setval(seqrelid, past)::text END
             FROM pg_sequence, CAST(",
        );
        self.push_sequence(sql.bind(past).push(" AS bigint) past"), key);
        Ok(sql.rows(conn).map(drop)?)
    }
}
