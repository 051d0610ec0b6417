//! Which columns hold times, and which of those the application sets by itself.

use heck::ToSnakeCase;
use wardroom_store::dynamic::Value;

use super::plain_name;
use crate::schema::Shape;
use crate::values::{Form, Stamp, TimeForm, Unit};
use crate::{Column, Fill, Kind};

const CREATED: &str = "created_at created created_on created_date created_time create_time create_date creation_date \
    creation_time date_created time_created inserted_at date_joined gmt_create createdat created_utc created_at_utc \
    created_on_utc created_timestamp";
const UPDATED: &str = "updated_at updated updated_on updated_date updated_time update_time update_date modified \
    modified_at modified_on modified_date modified_time date_updated date_modified time_updated last_modified \
    last_modified_at last_modified_date last_modified_time last_modification_time last_update last_updated \
    last_updated_at write_date gmt_modified updatedat updated_utc updated_at_utc updated_on_utc";
const DELETED: &str = "deleted_at deleted deleted_on deleted_date date_deleted delete_time discarded_at soft_deleted_at deletedat";
const IS_DELETED: &str = "is_deleted deleted is_removed isdeleted";
const YEAR_2000: i64 = 946_684_800;
const ARCHIVES: &str = "deleted deletions trash tombstone tombstones archive archived history audit";

fn is_among(names: &str, column: &Column) -> bool {
    let name = plain_name(column);
    names.split_whitespace().any(|known| known == name)
}

/// Whether its name is one that a framework gives a creation or update time, and its type could hold one.
pub(super) fn is_automatic(column: &Column) -> bool {
    may_be_one(column) && (is_among(CREATED, column) || is_among(UPDATED, column) || is_among(DELETED, column))
        // A bare `created` or `deleted` that is a number may be a count or a flag.
        && plain_name(column).contains('_')
}

/// Whether it is named like a time, and has a type that only its values could show to be one.
pub(super) fn may_be_one(column: &Column) -> bool {
    let is_loose = column.kind == Kind::Integer
        || (!column.is_postgres() && matches!(column.kind, Kind::Text | Kind::Other | Kind::Decimal));
    let is_named = || {
        let name = plain_name(column);
        ["_at", "_on", "_time", "_date", "timestamp"].iter().any(|ending| name.ends_with(ending))
            || [CREATED, UPDATED, DELETED].iter().any(|names| is_among(names, column))
    };
    is_loose && is_named()
}

/// The form that its values show it to have.
pub(super) fn form(column: &Column, values: &[Value]) -> Option<Form> {
    // `elapsed_time` is named as `start_time` is, so only a count from this century will do.
    let earliest = if plain_name(column).ends_with("_time") { YEAR_2000 } else { 0 };
    let is_time = |value: &Value| match value {
        Value::Integer(count) => {
            *count == 0 || Unit::of(*count).is_some_and(|unit| count / unit.per_second() >= earliest)
        }
        value => value.as_str().and_then(Stamp::read).is_some_and(|stamp| !stamp.is_day()),
    };
    let is_one = match column.kind {
        Kind::DateTime => !column.is_postgres(),
        Kind::Date => !column.is_postgres() && values.iter().all(is_time),
        _ => may_be_one(column) && values.iter().all(is_time),
    };
    Form::of_times(values).filter(|_| is_one)
}

/// The form of an [automatic](is_automatic) one, where nothing shows it. A number could be in any unit,
/// but GORM's mark, which is 0 until it is set, is in seconds.
pub(super) fn assumed(column: &Column, values: &[Value]) -> Option<Form> {
    match column.kind {
        Kind::Text => Some(Form::Time(TimeForm::SQLITE)),
        Kind::Integer if !values.is_empty() && is_among(DELETED, column) => Some(Form::Unix(Unit::Seconds)),
        _ => None,
    }
}

fn is_time(column: &Column, form: &Form) -> bool {
    column.kind.has_date() || matches!(form, Form::Time(_) | Form::Unix(_))
}

pub(super) fn fill(column: &Column, form: &Form) -> Option<Fill> {
    // SQLite's `CURRENT_TIMESTAMP` has one spelling, which need not be the column's.
    let is_left_to_default = column.has_default && (column.is_postgres() || *form == Form::Declared);
    match is_time(column, form) {
        true if is_among(UPDATED, column) => Some(Fill::Updated),
        true if is_among(CREATED, column) && !is_left_to_default => Some(Fill::Created),
        _ => None,
    }
}

/// If the column marks records as deleted, what it holds for the others.
pub(super) fn deletion_mark(table: &Shape, column: &Column, form: &Form, values: &[Value]) -> Option<Value> {
    let name = table.bare_name.to_snake_case();
    // Every row of such a table has been deleted from another.
    let is_archive = name.split('_').any(|word| ARCHIVES.split(' ').any(|it| it == word));
    if is_archive || table.is_view || column.generated || !column.privileges.select {
        return None;
    }
    let are_flags = values.iter().all(|value| matches!(value, Value::Integer(0 | 1)));
    match column.kind {
        _ if is_time(column, form) => {
            let is_zero = column.kind == Kind::Integer && (!column.nullable || values.contains(&0.into()));
            let is_mark = is_among(DELETED, column) && (is_zero || (column.nullable && !column.has_default));
            is_mark.then(|| is_zero.then_some(0).into())
        }
        Kind::Boolean => is_among(IS_DELETED, column).then(|| false.into()),
        Kind::Integer => {
            let is_evident = plain_name(column).starts_with("is") || !values.is_empty();
            (is_among(IS_DELETED, column) && are_flags && is_evident).then(|| false.into())
        }
        _ => None,
    }
}
