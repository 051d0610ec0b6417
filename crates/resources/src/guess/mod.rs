//! An application's habits, guessed from its columns' names and types and a sample of their values.
//!
//! A guess is a setting that nobody wrote, so a written one overrides it and `wardroom init` can write it out.

mod credentials;
mod framework;
mod keys;
mod references;
mod sample;
mod times;

use std::collections::{BTreeMap, HashMap};

use heck::ToSnakeCase;
use wardroom_store::{Database, Result};

use self::credentials::Holds;
pub(crate) use self::references::links_two_tables;
use self::sample::Sample;
pub(crate) use self::sample::has_rows;
use crate::config::FieldSettings;
use crate::schema::Shape;
use crate::values::{Form, commonest};
use crate::{Column, Fill, Kind};

/// What is guessed about one table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guess {
    pub soft_delete: Option<String>,
    pub fields: BTreeMap<String, FieldSettings>,
    /// Whether its first rows could show the guess to be wrong.
    pub awaits_rows: bool,
}

/// What a database's tables have in common, which stands in where a column has no values.
struct Habits {
    time: Option<Form>,
    flag: Option<Form>,
    /// How plain text keys are made.
    key: Option<Fill>,
}

/// Whether a column holds a password, a session, a key or the like. An action's input has no table.
pub(crate) fn is_credential(table: Option<&Shape>, column: &Column) -> bool {
    let holds = match column.kind {
        Kind::Text | Kind::Blob | Kind::Uuid | Kind::Json | Kind::Array | Kind::Other => Holds::Text,
        Kind::Integer => Holds::Number,
        _ => Holds::Other,
    };
    let (name, columns) = table.map_or(("", Vec::new()), |table| (&table.name, table.column_names()));
    credentials::is_credential(name, &columns, &column.name, holds)
}

/// What the table is, if it is a framework's or an extension's own.
pub(crate) fn housekeeping(table: &Shape) -> Option<String> {
    match &table.extension {
        Some(extension) => Some(format!("part of the extension {extension}")),
        None => framework::keeper(&table.name, &table.column_names()).map(str::to_owned),
    }
}

/// A guess for each of an application's tables, by its name.
pub(crate) fn all(database: &Database, tables: &[&Shape]) -> Result<HashMap<String, Guess>> {
    let samples = tables.iter().map(|table| Sample::take(database, table)).collect::<Result<Vec<_>>>()?;
    let habits = Habits::of(tables, &samples);
    let targets = references::Targets::of(tables);
    let mut forms: Vec<_> =
        tables.iter().zip(&samples).map(|(table, it)| forms(table, it, &habits)).collect();
    let mut guesses = HashMap::new();
    for (place, (table, sample)) in tables.iter().zip(&samples).enumerate() {
        let mut guess = Guess { awaits_rows: sample.awaits_rows, ..Guess::default() };
        for (index, column) in table.columns.iter().enumerate() {
            let guessed = targets.guess(database, table, column, sample.of(column))?;
            // A reference is spelled as the key that it names.
            if let Some((parent, key)) = guessed.or_else(|| targets.declared(table, column)) {
                let form = forms[parent][key].clone();
                if form.is_key() && column.clone().store_as(form.clone()) {
                    forms[place][index] = form;
                }
            }
            let form = &forms[place][index];
            let is_reference = guessed.is_some() || table.foreign_key(&column.name).is_some();
            let fill = times::fill(column, form)
                .or_else(|| keys::fill(table, column, form, sample.of(column), habits.key))
                .filter(|_| !is_reference && !table.is_view && !column.generated);
            let references = guessed.map(|(parent, _)| tables[parent].name.clone().into());
            let field = FieldSettings { references, stored_as: form.setting(), fill, required: None };
            guess.fields.extend((field != FieldSettings::default()).then(|| (column.name.clone(), field)));
            if !table.is_view && times::marks_deletion(column, form) {
                guess.soft_delete.get_or_insert_with(|| column.name.clone());
            }
        }
        guesses.insert(table.name.clone(), guess);
    }
    Ok(guesses)
}

/// The column's name as the frameworks' conventions are listed here.
fn plain_name(column: &Column) -> String {
    column.name.to_snake_case()
}

/// The form that a column's own values show.
fn evident(table: &Shape, column: &Column, sample: &Sample) -> Option<Form> {
    let values = sample.of(column);
    match column.kind {
        Kind::Boolean if values.is_empty() => None,
        Kind::Boolean => Some(Form::of_flags(values).unwrap_or_default()),
        _ => times::form(column, values).or_else(|| keys::form(table, column, values)),
    }
}

/// The form of each column: by its values, or else its neighbours', its default's, or the database's.
fn forms(table: &Shape, sample: &Sample, habits: &Habits) -> Vec<Form> {
    let own = Habits::of(&[table], std::slice::from_ref(sample));
    let form = |column: &Column| {
        let fits = |form: &Form| column.clone().store_as(form.clone());
        let usual = |own: &Option<Form>, common: &Option<Form>| {
            [own, &column.form_of_default, common].into_iter().flatten().find(|form| fits(form)).cloned()
        };
        let assumed = || match column.kind {
            _ if !sample.of(column).is_empty() => None,
            Kind::Boolean => usual(&own.flag, &habits.flag),
            Kind::DateTime => usual(&own.time, &habits.time),
            _ if times::is_automatic(column) => {
                usual(&own.time, &habits.time).or_else(|| times::assumed(column))
            }
            _ => keys::assumed(table, column),
        };
        evident(table, column, sample).or_else(assumed).filter(fits).unwrap_or_default()
    };
    table.columns.iter().map(form).collect()
}

impl Habits {
    fn of(tables: &[&Shape], samples: &[Sample]) -> Self {
        let (mut times, mut flags, mut keys) = (Vec::new(), Vec::new(), Vec::new());
        for (table, sample) in tables.iter().zip(samples) {
            for column in &table.columns {
                match evident(table, column, sample) {
                    Some(form) if column.kind == Kind::Boolean => flags.push(form),
                    Some(form @ (Form::Time(_) | Form::Unix(_))) if column.kind != Kind::Date => {
                        times.push(form)
                    }
                    _ if table.primary_key == [column.name.as_str()] && housekeeping(table).is_none() => {
                        keys.extend(keys::maker(sample.of(column)));
                    }
                    _ => {}
                }
            }
        }
        let is_prisma = tables.iter().any(|table| table.bare_name == "_prisma_migrations");
        Self {
            time: commonest(&times).cloned(),
            flag: commonest(&flags).cloned(),
            key: commonest(&keys).copied().or(is_prisma.then_some(Fill::Cuid)),
        }
    }
}
