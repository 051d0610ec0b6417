//! A filter as an SQL condition.

use wardroom_store::dynamic::{Sql, Value};

use super::search::push_contains;
use crate::values::{self, Form};
use crate::{Column, Comparison, Filter, Kind};

pub(super) fn push_filter(sql: &mut Sql, column: &Column, filter: &Filter) {
    use Comparison::{Contains, Eq, Gt, Gte, Lt, Lte, Ne, Null};
    let value = &filter.value;
    match (filter.comparison, &filter.next_day) {
        (Contains, _) => push_contains(sql, column, &values::plain(value)),
        (Null, _) => {
            column.push(sql);
            sql.push(if *value == Value::from(true) { " IS NULL" } else { " IS NOT NULL" });
        }
        (Ne, _) => {
            push_filter(sql.push("("), column, &Filter { comparison: Eq, ..filter.clone() });
            sql.push(") IS NOT TRUE");
        }
        (Eq, Some(Value::Null)) => push_comparison(sql, column, Gte, value),
        (Lte, Some(Value::Null)) => column.push_is(sql.push("NOT "), &Value::Null),
        (Eq, Some(next)) => {
            push_comparison(sql, column, Gte, value);
            push_comparison(sql.push(" AND "), column, Lt, next);
        }
        (Lte, Some(next)) => push_comparison(sql, column, Lt, next),
        (Gt, Some(next)) => push_comparison(sql, column, Gte, next),
        (comparison, _) => push_comparison(sql, column, comparison, value),
    }
}

fn push_comparison(sql: &mut Sql, column: &Column, comparison: Comparison, value: &Value) {
    let is_loose_time = !column.is_postgres()
        && (column.kind.has_date() || column.kind == Kind::Time)
        && column.declared != Kind::Integer;
    if is_loose_time {
        // One SQLite column may hold times in several spellings.
        sql.push(&julian_day(column, &column.selected("t."))).push(comparison.spellings().1);
        sql.push("(SELECT ")
            .push(&julian_day(column, "asked"))
            .push(" FROM (SELECT ")
            .bind(value.clone())
            .push(" AS asked))");
    } else if comparison == Comparison::Eq {
        column.push_is(sql, value);
    } else {
        column.push_compared(sql);
        column.bind_compared(sql.push(comparison.spellings().1), value);
    }
}

/// A number too great for a Julian day is Unix time, as with `'auto'` from SQLite 3.38.
fn julian_day(column: &Column, time: &str) -> String {
    let per_second = if let Form::Unix(unit) = column.form { unit.per_second() } else { 1 };
    format!(
        "CASE WHEN typeof({time}) IN ('integer', 'real') AND {time} NOT BETWEEN 1 AND 5373484.5 \
         THEN julianday({time} / {per_second}.0, 'unixepoch') \
         ELSE coalesce(julianday({time}), julianday(substr({time}, 1, instr({time}, ' UTC'))), julianday(substr({time}, 1, 19))) END"
    )
}

/// Appends the condition that a row is not marked as deleted in that column.
pub(crate) fn push_is_live(sql: &mut Sql, mark: &Column, live: &Value) {
    mark.push_is(sql.push("("), &Value::Null);
    if !live.is_null() {
        mark.push_is(sql.push(" OR "), live);
    }
    sql.push(")");
}
