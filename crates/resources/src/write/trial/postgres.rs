//! A PostgreSQL table's rules, from its catalog.

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Result};

use super::rules::Rule;

/// A deferrable index is left out: a later row may settle what an earlier one broke.
const RULES: &str = "
    SELECT '[]', pg_get_expr(conbin, conrelid) FROM pg_constraint, asked WHERE conrelid = id AND contype = 'c'
    UNION ALL
    SELECT (SELECT json_agg(pg_get_indexdef(indexrelid, place, false) ORDER BY place)
            FROM generate_series(1, indnkeyatts) place)::text, pg_get_expr(indpred, indrelid)
    FROM pg_index, asked WHERE indrelid = id AND indisunique AND indisvalid AND indimmediate AND NOT indisprimary";

/// Those that run before each row is written, and so may change it.
const TRIGGERS: &str = "
    SELECT prosrc || ' ' || pg_get_triggerdef(t.oid) FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid, asked
    WHERE tgrelid = id AND tgtype & 3 = 3 AND tgenabled <> 'D'";

/// The rules, and the source of the triggers that come before them.
pub(super) fn read(conn: &mut Connection, table: &str) -> Result<(Vec<Rule>, String)> {
    let mut ask = |query: &str| {
        Sql::new("WITH asked (id) AS (SELECT ").bind(table).push("::regclass::oid)").push(query).rows(conn)
    };
    let text = |row: &[Value], place: usize| Some(row.get(place)?.as_str()?.to_owned());
    let rule = |row: &Vec<Value>| {
        Some(Rule { parts: serde_json::from_str(&text(row, 0)?).ok()?, condition: text(row, 1) })
    };
    let rules = ask(RULES)?.iter().filter_map(rule).collect();
    let triggers: Vec<_> = ask(TRIGGERS)?.iter().filter_map(|row| text(row, 0)).collect();
    Ok((rules, triggers.join(" ")))
}
