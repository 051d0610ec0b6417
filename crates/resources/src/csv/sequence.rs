//! The PostgreSQL sequence behind a key. It is moved before the rows are written, or meanwhile the application
//! would be given a key that the import has taken.

use std::collections::HashSet;

use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Error, Result, Text};

use super::cell::Read;
use super::file::File;
use crate::{Field, Kind, Records};

/// How far a sequence is moved one number at a time.
const MOST_STEPS: i64 = 1_000_000;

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

    /// Appends the condition that picks the key's row of `pg_sequence`. A default may use a sequence that it does not own.
    fn push_sequence(&self, sql: &mut Sql, key: &Field) {
        let table = self.resource().shape.sql.as_str();
        sql.push(" WHERE seqincrement > 0 AND seqrelid IN (SELECT pg_get_serial_sequence(");
        sql.bind(table).push(", ").bind(key.name()).push(
            ")::regclass::oid UNION SELECT refobjid FROM pg_attribute
             JOIN pg_attrdef d ON adrelid = attrelid AND adnum = attnum
             JOIN pg_depend ON classid = 'pg_attrdef'::regclass AND objid = d.oid AND refclassid = 'pg_class'::regclass
             WHERE attrelid = ",
        );
        sql.bind(table).push("::regclass AND attname = ").bind(key.name()).push(")");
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
        // A role that may not read the sequence can still tell that it has passed the table's own keys.
        sql.push(&format!(
            " = file.given::bigint))::text,
             CASE WHEN has_sequence_privilege(seqrelid, 'SELECT, USAGE') THEN pg_sequence_last_value(seqrelid)
                  ELSE (SELECT max({}) FROM {}) END::text,
             has_sequence_privilege(seqrelid, 'UPDATE')::int::text, has_sequence_privilege(seqrelid, 'USAGE')::int::text
             FROM pg_sequence",
            key.column.sql,
            self.resource().shape.sql
        ));
        self.push_sequence(&mut sql, key);
        let rows = self.resource().database.read(|conn| Ok(sql.one_off().rows(conn)?))?;
        let number = |place: usize| rows.first()?.get(place)?.as_str()?.parse::<i64>().ok();
        let Some(past) = number(0) else { return Ok(None) };
        let steps = past - number(1).unwrap_or(0);
        let can_move = number(2) == Some(1) || (number(3) == Some(1) && steps <= MOST_STEPS);
        if steps > 0 && !can_move {
            return Err(Error::conflict("database_read_only").saying(Text::id("data-keys-are-ahead")));
        }
        Ok(Some(Move { past, is_made: steps <= 0, is_doubtful }))
    }

    /// Only `nextval` tells for certain where a sequence is, and it must never be moved back.
    pub(super) fn advance_sequence(&self, conn: &mut Connection, past: i64) -> Result<()> {
        let Some(key) = self.counted_key() else { return Ok(()) };
        // A role that may only draw from it does that until it is there.
        let mut sql = Sql::new(
            "SELECT CASE WHEN has_sequence_privilege(seqrelid, 'UPDATE')
                         THEN CASE WHEN past >= nextval(seqrelid) THEN setval(seqrelid, past) END
                         WHEN has_sequence_privilege(seqrelid, 'USAGE')
                         THEN (SELECT max(number) FROM (SELECT nextval(seqrelid) AS number FROM generate_series(
                                  coalesce(pg_sequence_last_value(seqrelid), seqstart - 1) + 1, past, seqincrement)) drawn)
                    END::text
             FROM pg_sequence, CAST(",
        );
        self.push_sequence(sql.bind(past).push(" AS bigint) past"), key);
        Ok(sql.rows(conn).map(drop)?)
    }
}
