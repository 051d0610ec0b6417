mod queries;

use std::collections::BTreeMap;

use diesel::Connection as _;
use diesel::connection::SimpleConnection;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Dialect, Result};

use self::queries::{
    BARRED_DEFAULTS, COLUMNS, CONSTRAINTS, IS_READ_ONLY, TABLES, TRIGGERS, VERSION, with_tables,
};
use super::triggers::Source;
use super::{
    Column, ForeignKey, Kind, OnDelete, Privileges, Schema, Shape, decimal_digits, text, type_arguments,
};
use crate::Operation;
use crate::values::Form;

/// Each write with its letter in `pg_policy`, its digit in `pg_rewrite` and its bit in `pg_trigger`.
const WRITES: [(Operation, char, char, u32); 3] =
    [(Operation::Create, 'a', '3', 4), (Operation::Update, 'w', '2', 16), (Operation::Delete, 'd', '4', 8)];
const BEFORE_EACH_ROW: u32 = 3;

/// PostgreSQL takes the catalog's queries for huge ones, and would spend a second compiling each.
fn without_jit<T>(conn: &mut Connection, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T> {
    conn.transaction(|conn| {
        conn.batch_execute("SET LOCAL jit = off")?;
        work(conn)
    })
}

/// The rows of a `SELECT` that follows [`with_tables`].
fn about_tables(conn: &mut Connection, schemas: &[String], select: &str) -> Result<Vec<Vec<Value>>> {
    without_jit(conn, |conn| Ok(with_tables(schemas).push(select).one_off().rows(conn)?))
}

fn only_text(conn: &mut Connection, sql: &Sql) -> Result<String> {
    Ok(sql.rows(conn)?.first().map_or("", |row| text(row, 0)).to_owned())
}

pub(super) fn version(conn: &mut Connection, schemas: &[String]) -> Result<String> {
    let select = format!(
        " SELECT md5(concat({IS_READ_ONLY}, string_agg({VERSION}, '' ORDER BY oid))) FROM tables JOIN pg_class c USING (oid)"
    );
    without_jit(conn, |conn| only_text(conn, with_tables(schemas).push(&select)))
}

pub(super) fn table_version(conn: &mut Connection, shape: &Shape) -> Result<String> {
    let mut sql = Sql::new("SELECT ");
    sql.push(VERSION).push(" FROM pg_class c WHERE c.oid = to_regclass(").bind(shape.sql.as_str()).push(")");
    only_text(conn, &sql)
}

pub(super) fn read(conn: &mut Connection, schemas: &[String]) -> Result<Schema> {
    let tables = about_tables(conn, schemas, &format!(" SELECT {VERSION}{TABLES}"))?;
    let mut shapes: BTreeMap<_, _> = tables.iter().map(|row| (text(row, 1), shape(row))).collect();
    let mut each = |select: &str, note: fn(&mut Shape, &[Value])| -> Result<()> {
        for row in about_tables(conn, schemas, select)? {
            shapes.get_mut(text(&row, 0)).into_iter().for_each(|shape| note(shape, &row));
        }
        Ok(())
    };
    each(COLUMNS, |shape, row| shape.columns.push(column(row)))?;
    each(CONSTRAINTS, note_constraint)?;
    each(TRIGGERS, note_trigger)?;
    each(BARRED_DEFAULTS, |shape, _| shape.denied.push(Operation::Create))?;
    shapes.values_mut().for_each(note_column_privileges);

    let select = format!(
        "SELECT {IS_READ_ONLY}, (reset_val NOT IN ('UTC', 'Etc/UTC', 'GMT'))::text FROM pg_settings WHERE name = 'TimeZone'"
    );
    let session = Sql::new(&select).one_off().rows(conn)?.concat();
    Ok(Schema {
        shapes: shapes.into_values().filter(|shape| !shape.columns.is_empty()).collect(),
        is_read_only: flag(&session, 0),
        has_own_time_zone: flag(&session, 1),
        ..Schema::default()
    })
}

/// What a database has beside what is [read](super::read).
#[derive(Default)]
pub(crate) struct Unseen {
    /// Every schema, with how many tables it has that are not offered for being there.
    pub schemas: Vec<(String, usize)>,
    /// The tables that would be offered if the connection could read them.
    pub unreadable: Vec<String>,
}

pub(crate) fn unseen(conn: &mut Connection, schemas: &[String]) -> Result<Unseen> {
    if conn.dialect() != Dialect::Postgres {
        return Ok(Unseen::default());
    }
    let counts = about_tables(
        conn,
        schemas,
        " SELECT n.nspname::text, count(relname)::text FROM pg_namespace n LEFT JOIN present p
          ON p.nspname = n.nspname AND NOT is_offered AND relname NOT LIKE 'wardroom!_%' ESCAPE '!' GROUP BY 1 ORDER BY 1",
    )?;
    let unreadable = about_tables(
        conn,
        schemas,
        " SELECT name FROM present WHERE is_offered AND NOT is_readable ORDER BY 1",
    )?;
    Ok(Unseen {
        schemas: counts
            .iter()
            .map(|row| (text(row, 0).to_owned(), text(row, 1).parse().unwrap_or(0)))
            .collect(),
        unreadable: unreadable.iter().map(|row| text(row, 0).to_owned()).collect(),
    })
}

fn note_constraint(shape: &mut Shape, row: &[Value]) {
    let (name, columns) = (text(row, 1).to_owned(), names(row, 3));
    match text(row, 2) {
        "p" => shape.primary_key = columns,
        "u" => shape.unique.push((name, columns)),
        "c" => shape.checks.push((name, columns)),
        _ => {
            let on_delete = match text(row, 6) {
                "c" => OnDelete::Cascade,
                "n" | "d" => OnDelete::Detach,
                _ => OnDelete::Restrict,
            };
            let key =
                ForeignKey { columns, table: text(row, 4).to_owned(), targets: names(row, 5), on_delete };
            shape.has_partial_keys |= flag(row, 7);
            shape.foreign_keys.extend((!shape.foreign_keys.contains(&key)).then_some(key));
        }
    }
}

fn note_trigger(shape: &mut Shape, row: &[Value]) {
    shape.triggers.push(text(row, 2).into());
    let (bits, source) = (text(row, 1).parse::<u32>().unwrap_or(0), Source::new(text(row, 2)));
    // The triggers that come with PostgreSQL take the column that they fill as their first argument.
    let argument = text(row, 4).split("\\000").next().filter(|_| !source.says(&["begin"]));
    for (operation, ..) in
        WRITES.iter().filter(|(.., bit)| bits & (BEFORE_EACH_ROW | bit) == BEFORE_EACH_ROW | bit)
    {
        if source.says(&["return", "null"]) {
            shape.redirect(*operation, &source);
        }
        for column in shape.columns.iter_mut().filter(|_| *operation == Operation::Create) {
            column.has_default |= source.assigns(&column.name) || argument == Some(&column.name);
        }
    }
}

fn note_column_privileges(shape: &mut Shape) {
    let columns = || shape.columns.iter();
    if columns().all(|it| !it.privileges.insert)
        || columns().any(|it| it.is_required() && !it.privileges.insert)
    {
        shape.denied.push(Operation::Create);
    }
    if columns().all(|it| !it.privileges.update) {
        shape.denied.push(Operation::Update);
    }
}

fn flag(row: &[Value], index: usize) -> bool {
    text(row, index) == "true"
}

fn names(row: &[Value], index: usize) -> Vec<String> {
    serde_json::from_str(text(row, index)).unwrap_or_default()
}

fn shape(row: &[Value]) -> Shape {
    let (has_row_security, policies, rules) = (flag(row, 9), text(row, 10), text(row, 11));
    let without_policy =
        WRITES.iter().filter(|(_, letter, ..)| has_row_security && !policies.contains([*letter, '*']));
    Shape {
        version: text(row, 0).to_owned(),
        name: text(row, 1).to_owned(),
        bare_name: text(row, 2).to_owned(),
        sql: text(row, 3).to_owned(),
        is_view: !matches!(text(row, 4), "r" | "p"),
        row_address: flag(row, 5).then(|| Column {
            nullable: false,
            generated: true,
            cast: "tid".to_owned(),
            ..Column::new("ctid", Kind::Other, Some(Dialect::Postgres))
        }),
        is_elsewhere: !flag(row, 6),
        extension: row.get(7).and_then(Value::as_str).map(str::to_owned),
        denied: Vec::from_iter((!flag(row, 8)).then_some(Operation::Delete)),
        has_row_security,
        without_policy: without_policy.map(|(operation, ..)| *operation).collect(),
        redirected: WRITES
            .iter()
            .filter(|(_, _, digit, _)| rules.contains(*digit))
            .map(|(it, ..)| *it)
            .collect(),
        ..Shape::default()
    }
}

fn column(row: &[Value]) -> Column {
    let (base, category, sized) = (text(row, 5), text(row, 6), text(row, 8));
    let kind = match (base, category) {
        ("int2" | "int4" | "int8", _) => Kind::Integer,
        ("numeric", _) => Kind::Decimal,
        ("float4" | "float8", _) => Kind::Real,
        ("bool", _) => Kind::Boolean,
        ("date", _) => Kind::Date,
        ("time", _) => Kind::Time,
        ("timestamp", _) => Kind::DateTime,
        ("timestamptz", _) => Kind::Instant,
        ("uuid", _) => Kind::Uuid,
        ("json" | "jsonb", _) => Kind::Json,
        ("bytea", _) => Kind::Blob,
        (_, "S" | "E") => Kind::Text,
        (_, "A") if flag(row, 16) => Kind::Array,
        _ => Kind::Other,
    };
    let only_postgres_knows =
        flag(row, 13) || matches!(kind, Kind::Array | Kind::Other | Kind::Json | Kind::Real);
    let column = Column {
        privileges: Privileges { select: flag(row, 1), insert: flag(row, 2), update: flag(row, 3) },
        nullable: !flag(row, 10),
        has_default: flag(row, 11),
        generated: flag(row, 12),
        choices: names(row, 14),
        max_length: if kind == Kind::Text { type_arguments(sized).0 } else { None },
        digits: if kind == Kind::Decimal { decimal_digits(sized) } else { None },
        range: match base {
            "int2" => i16::MIN.into()..=i16::MAX.into(),
            "int4" => i32::MIN.into()..=i32::MAX.into(),
            _ => i64::MIN..=i64::MAX,
        },
        ordered: kind == Kind::Text || kind == Kind::Array || flag(row, 15),
        cast: text(row, 7).to_owned(),
        judged_as: only_postgres_knows.then(|| text(row, 9).to_owned()),
        ..Column::new(text(row, 4), kind, Some(Dialect::Postgres))
    };
    match text(row, 17).parse::<u32>() {
        // It is a count of the smallest coin, in 64 bits.
        Ok(scale) => Column { kind: Kind::Decimal, form: Form::Money, digits: Some((19, scale)), ..column },
        Err(_) => column,
    }
}
