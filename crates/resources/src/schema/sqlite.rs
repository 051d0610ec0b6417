use wardroom_store::dynamic::{Sql, Value, quoted};
use wardroom_store::{Connection, Dialect, ErrorKind, Result};

use super::triggers::Source;
use super::{Column, ForeignKey, Kind, OnDelete, Schema, Shape, decimal_digits, text, type_arguments};
use crate::Operation;
use crate::values::{Form, Unit};

const TABLES: &str = "SELECT name, type, wr FROM pragma_table_list \
    WHERE schema = 'main' AND type <> 'shadow' AND substr(name, 1, 7) <> 'sqlite_' ORDER BY name";

pub(super) fn version(conn: &mut Connection) -> Result<String> {
    let rows = Sql::new("SELECT schema_version FROM pragma_schema_version").rows(conn)?;
    Ok(rows.first().map_or(0, |row| number(row, 0)).to_string())
}

pub(super) fn read(conn: &mut Connection, version: &str) -> Result<Schema> {
    let mut shapes = Vec::new();
    for row in Sql::new(TABLES).one_off().rows(conn)? {
        let name = text(&row, 0);
        match describe(conn, name, text(&row, 1), number(&row, 2) == 0) {
            Ok(shape) => shapes.push(Shape { version: version.to_owned(), ..shape }),
            Err(error) if error.kind() == ErrorKind::Unavailable => return Err(error),
            Err(error) => tracing::warn!(table = name, ?error, "left out a table that cannot be read"),
        }
    }
    let sources = "SELECT tbl_name, type, sql FROM sqlite_schema \
        WHERE type = 'trigger' OR (type = 'table' AND sql LIKE '%CONFLICT%')";
    for row in Sql::new(sources).one_off().rows(conn)? {
        let Some(shape) = shapes.iter_mut().find(|it| it.name.eq_ignore_ascii_case(text(&row, 0))) else {
            continue;
        };
        let source = Source::new(text(&row, 2));
        match text(&row, 1) {
            "trigger" => note_trigger(shape, &source),
            _ => shape.has_conflict_clause = source.says(&["on", "conflict"]),
        }
    }
    Ok(Schema { shapes, ..Schema::default() })
}

fn note_trigger(shape: &mut Shape, source: &Source) {
    if source.says(&["raise", "(", "ignore"]) {
        let events =
            [("insert", Operation::Create), ("update", Operation::Update), ("delete", Operation::Delete)];
        let fired = events
            .into_iter()
            .filter(|(event, _)| source.says(&[event, "on"]) || source.says(&[event, "of"]));
        fired.for_each(|(_, operation)| shape.redirect(operation, source));
    }
    // It runs once the row is there, so it cannot fill a column that takes no `NULL`.
    if source.says(&["after", "insert"]) && source.says(&["update", &shape.name.to_lowercase(), "set"]) {
        shape.columns.iter_mut().for_each(|it| it.has_default |= it.nullable && source.sets(&it.name));
    }
}

/// What a default shows of how the column is spelled.
fn form_of_default(default: &str) -> Option<Form> {
    let is_unix = ["unixepoch(", "strftime('%s'"].iter().any(|call| default.to_lowercase().contains(call));
    match default.contains("1000") {
        true if is_unix => Some(Form::Unix(Unit::Milliseconds)),
        false if is_unix => Some(Form::Unix(Unit::Seconds)),
        _ => Form::of_flags(&[default.trim_matches('\'').into()]).filter(|_| default.starts_with('\'')),
    }
}

fn number(row: &[Value], index: usize) -> i64 {
    row.get(index).and_then(Value::as_i64).unwrap_or_default()
}

fn pragma(conn: &mut Connection, select: &str, name: &str, rest: &str) -> Result<Vec<Vec<Value>>> {
    Ok(Sql::new(select).push("(").bind(name).push(") ").push(rest).rows(conn)?)
}

fn describe(conn: &mut Connection, name: &str, table_type: &str, has_rowid: bool) -> Result<Shape> {
    let mut shape = Shape {
        name: name.to_owned(),
        bare_name: name.to_owned(),
        sql: quoted(name),
        is_view: table_type != "table",
        ..Shape::default()
    };
    let select = "SELECT name, type, \"notnull\", dflt_value, pk, hidden FROM pragma_table_xinfo";
    let rows = pragma(conn, select, name, "WHERE hidden <> 1 ORDER BY cid")?;
    let mut key: Vec<_> = rows.iter().filter(|row| number(row, 4) > 0).collect();
    key.sort_by_key(|row| number(row, 4));
    shape.primary_key = key.iter().map(|row| text(row, 0).to_owned()).collect();

    let select = "SELECT name, origin FROM pragma_index_list";
    let indexes = pragma(conn, select, name, "WHERE \"unique\" AND NOT partial ORDER BY name")?;
    // A primary key with no index of its own is the rowid, which SQLite fills in.
    let key_is_rowid = has_rowid && !indexes.iter().any(|index| text(index, 1) == "pk");
    for index in &indexes {
        let columns = pragma(conn, "SELECT name FROM pragma_index_info", text(index, 0), "ORDER BY seqno")?;
        let names = columns.iter().map(|row| text(row, 0).to_owned()).collect();
        shape.unique.push((text(index, 0).to_owned(), names));
    }

    for row in &rows {
        let mut column = column(text(row, 0), text(row, 1));
        let is_rowid = key_is_rowid && number(row, 4) > 0;
        column.nullable = number(row, 2) == 0 && !is_rowid;
        column.has_default = is_rowid || !matches!(text(row, 3), "" | "NULL" | "null");
        column.generated = number(row, 5) != 0;
        // Laravel's booleans.
        let is_bit = text(row, 1).eq_ignore_ascii_case("tinyint(1)");
        column.form_of_default = is_bit.then_some(Form::Bit).or_else(|| form_of_default(text(row, 3)));
        shape.columns.push(column);
    }
    // Where the rowid is a column, its other names would give that column away if it is hidden.
    if has_rowid && table_type != "view" && (!key_is_rowid || shape.primary_key.is_empty()) {
        let free = |alias: &&str| !shape.columns.iter().any(|column| column.name.eq_ignore_ascii_case(alias));
        shape.row_address = ["rowid", "_rowid_", "oid"].into_iter().find(free).map(|alias| Column {
            nullable: false,
            generated: true,
            ..column(alias, "INTEGER")
        });
    }
    shape.foreign_keys = foreign_keys(conn, name)?;
    Ok(shape)
}

fn foreign_keys(conn: &mut Connection, table: &str) -> Result<Vec<ForeignKey>> {
    let select = "SELECT id, \"table\", \"from\", \"to\", on_delete FROM pragma_foreign_key_list";
    let rows = pragma(conn, select, table, "ORDER BY id DESC, seq")?;
    let key = |parts: &[Vec<Value>]| ForeignKey {
        columns: parts.iter().map(|part| text(part, 2).to_owned()).collect(),
        table: text(&parts[0], 1).to_owned(),
        targets: parts.iter().filter_map(|part| part[3].as_str().map(str::to_owned)).collect(),
        on_delete: match text(&parts[0], 4) {
            "CASCADE" => OnDelete::Cascade,
            "SET NULL" | "SET DEFAULT" => OnDelete::Detach,
            _ => OnDelete::Restrict,
        },
    };
    Ok(rows.chunk_by(|a, b| a[0] == b[0]).map(key).collect())
}

/// SQLite takes any words as a type, so the kind is read from them as its affinity rules do.
fn column(name: &str, declared: &str) -> Column {
    const KINDS: [(&[&str], Kind); 10] = [
        (&["BOOL"], Kind::Boolean),
        (&["DATETIME", "TIMESTAMP"], Kind::DateTime),
        (&["DATE"], Kind::Date),
        (&["TIME"], Kind::Time),
        (&["JSON"], Kind::Json),
        (&["DECIMAL", "NUMERIC", "MONEY"], Kind::Decimal),
        (&["INT"], Kind::Integer),
        (&["CHAR", "CLOB", "TEXT", "UUID", "GUID", "STRING"], Kind::Text),
        (&["BLOB", "BINARY"], Kind::Blob),
        (&["REAL", "FLOA", "DOUB"], Kind::Real),
    ];
    let declared = declared.to_ascii_uppercase();
    let found = KINDS.iter().find(|(words, _)| words.iter().any(|word| declared.contains(word)));
    let mut column = Column::new(name, found.map_or(Kind::Other, |(_, kind)| *kind), Some(Dialect::Sqlite));
    match column.kind {
        Kind::Text => column.max_length = type_arguments(&declared).0,
        Kind::Decimal => column.digits = decimal_digits(&declared),
        _ => {}
    }
    column.holds_uuids = declared.contains("UUID") || declared.contains("GUID");
    // Only a column of text affinity keeps a decimal's digits as they were written.
    column.keeps_digits = declared.contains("TEXT");
    column
}
