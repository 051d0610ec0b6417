//! A settings file that spells out what would be guessed about a database.

use std::fmt::Write;

use toml::Value as Toml;
use wardroom_store::{Database, Error, Result};

use crate::guess::{self, Guess};
use crate::schema::{self, Shape};
use crate::source::Source;

const INTRODUCTION: &str = "\
# Wardroom's settings. What follows was guessed from the database's names, types and values.
# A table that is not here, and a column that is added later, is still guessed.
";

const CHOICES: &str = r#"# include = ["order*"]     # Offer only these tables. Default: all.
# exclude = ["*_archive"]  # Leave these out.
# read_only = true         # Write none of them.
# conventions = false      # Guess nothing beyond what is written here.
"#;

const LEGEND: &str = "
# hidden       Columns that nobody sees. Move one to `shown` if it holds no credential.
# soft_delete  Deleting sets this column and keeps the row. `false` has it remove the row.
# references   The table whose key a column holds, or `false`.
# fill         uuid4, uuid7, cuid, cuid2, ulid, created, updated, database or none.
# stored_as    seconds, milliseconds, microseconds, bytes, declared, or an example of a value.
";

/// The text of a `wardroom.toml` for the database at that URL.
pub fn guessed_settings(url: &str) -> Result<String> {
    let database = Database::open_existing(url)?;
    let source = Source::read(&database, false, &[])?;
    let tables: Vec<_> = source.offered().collect();
    let guesses = guess::all(&database, &tables, &mut Default::default())?;
    let mut text = format!("{INTRODUCTION}\n[data]\nurl = {}\n{CHOICES}", Toml::from(url));
    let others = database.read(|conn| schema::unseen(conn, &[]))?.schemas;
    let others: Vec<_> = others.into_iter().filter(|(_, tables)| *tables > 0).map(|(name, _)| name).collect();
    if !others.is_empty() {
        _ = writeln!(text, "# schemas = {}  # Offer these in place of the search path.", Toml::from(others));
    }
    text.push_str(LEGEND);
    for table in tables {
        text.push_str(&section(table, guesses.get(&table.name).unwrap_or(&Guess::default()))?);
    }
    Ok(text)
}

fn key(name: &str) -> String {
    let is_bare =
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    if is_bare {
        name.to_owned()
    } else {
        serde_json::Value::from(name).to_string().replace('\u{7f}', "\\u007F")
    }
}

fn section(table: &Shape, guess: &Guess) -> Result<String> {
    let (heading, mut lines) = (format!("data.tables.{}", key(&table.name)), String::new());
    if let Some(what) = guess::housekeeping(table) {
        _ = writeln!(
            lines,
            "housekeeping = true  # Out of `data:*` and the menu: {}.",
            what.replace(char::is_control, " ")
        );
    }
    let hidden = table.columns.iter().filter(|column| column.is_credential);
    let hidden: Vec<_> = hidden.map(|column| column.name.as_str()).collect();
    if !hidden.is_empty() {
        _ = writeln!(lines, "hidden = {}", Toml::from(hidden));
    }
    if let Some(column) = guess.marks.first().map(|(column, _)| column) {
        _ = writeln!(lines, "soft_delete = {}", Toml::from(column.as_str()));
    }
    for column in &table.columns {
        let Some(field) = guess.fields.get(&column.name) else { continue };
        _ = writeln!(
            lines,
            "fields.{} = {}",
            key(&column.name),
            Toml::try_from(field).map_err(Error::internal)?
        );
    }
    Ok(if lines.is_empty() { lines } else { format!("\n[{heading}]\n{lines}") })
}
