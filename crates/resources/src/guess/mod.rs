//! An application's habits, guessed from its columns' names and types and a sample of their values.
//!
//! A guess is a setting that nobody wrote, so a written one overrides it and `wardroom init` can write it out.

mod credentials;
mod framework;
mod keys;
mod references;
mod sample;
mod times;

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::ToSnakeCase;
use wardroom_store::dynamic::Value;
use wardroom_store::{Database, Result};

use self::credentials::Holds;
pub(crate) use self::references::links_two_tables;
pub(crate) use self::sample::{Doubt, Samples, can_settle};
use self::sample::{Sample, Sampler};
use crate::build::can_take;
use crate::config::FieldSettings;
use crate::schema::Shape;
use crate::values::{Form, commonest};
use crate::{Column, Fill, Kind};

/// What is guessed about one table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guess {
    /// The columns that mark a record as deleted, each with what it holds otherwise. The first decides.
    pub marks: Vec<(String, Value)>,
    pub fields: BTreeMap<String, FieldSettings>,
    pub doubt: Doubt,
}

/// What a database's tables have in common, which stands in where a column has no values.
struct Habits {
    time: Option<Form>,
    flag: Option<Form>,
    /// How plain text keys are made.
    key: Option<Fill>,
    key_form: Option<Form>,
}

/// Whether a column holds a password, a session, a key or the like, given its table's name and columns.
pub(crate) fn is_credential(table: &str, columns: &[&str], column: &Column) -> bool {
    let holds = match column.kind {
        Kind::Text | Kind::Blob | Kind::Uuid | Kind::Json | Kind::Array | Kind::Other => Holds::Text,
        Kind::Integer => Holds::Number,
        _ => Holds::Other,
    };
    credentials::is_credential(table, columns, &column.name, holds)
}

/// Marks the columns that hold credentials, and those whose foreign keys make them copies of one.
pub(crate) fn mark_credentials(tables: &mut [Shape]) {
    let mut found = HashSet::new();
    for table in tables.iter() {
        let names = table.column_names();
        let marked = table.columns.iter().filter(|column| is_credential(&table.name, &names, column));
        found.extend(marked.map(|column| (table.name.to_lowercase(), column.name.to_lowercase())));
    }
    let keys: HashMap<_, _> =
        tables.iter().map(|it| (it.name.to_lowercase(), it.primary_key.clone())).collect();
    for table in tables {
        let mut copies = Vec::new();
        for key in &table.foreign_keys {
            let parent = key.table.to_lowercase();
            let targets = keys.get(&parent).filter(|_| key.targets.is_empty()).unwrap_or(&key.targets);
            let is_copy =
                |(_, target): &(_, &String)| found.contains(&(parent.clone(), target.to_lowercase()));
            copies
                .extend(key.columns.iter().zip(targets).filter(is_copy).map(|(name, _)| name.to_lowercase()));
        }
        for column in &mut table.columns {
            let name = column.name.to_lowercase();
            column.is_credential =
                copies.contains(&name) || found.contains(&(table.name.to_lowercase(), name));
        }
    }
}

/// What the table is, if it is a framework's or an extension's own.
pub(crate) fn housekeeping(table: &Shape) -> Option<String> {
    match &table.extension {
        Some(extension) => Some(format!("part of the extension {extension}")),
        None => framework::keeper(&table.name, &table.column_names()).map(str::to_owned),
    }
}

/// A guess for each of an application's tables, by its name.
pub(crate) fn all(
    database: &Database,
    tables: &[&Shape],
    kept: &mut Samples,
) -> Result<HashMap<String, Guess>> {
    let mut sampler = Sampler::new(database);
    let take = |table: &&Shape| sampler.take(table, kept.get(&table.name).cloned());
    let mut samples = tables.iter().map(take).collect::<Result<Vec<_>>>()?;
    let habits = Habits::of(tables, &samples);
    let targets = references::Targets::of(tables);
    let mut forms: Vec<_> =
        tables.iter().zip(&samples).map(|(table, it)| forms(table, it, &habits)).collect();
    let mut guesses = HashMap::new();
    for (place, (table, sample)) in tables.iter().zip(&mut samples).enumerate() {
        let mut guess = Guess { doubt: sample.doubt.clone(), ..Guess::default() };
        for (index, column) in table.columns.iter().enumerate() {
            let guessed = targets.guess(&mut sampler, table, column, sample)?;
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
            let mut stored = column.clone();
            let fill = fill.filter(|fill| {
                (*form == Form::Declared || stored.store_as(form.clone())) && can_take(&stored, *fill)
            });
            let references = guessed.map(|(parent, _)| tables[parent].name.clone().into());
            let field = FieldSettings { references, stored_as: form.setting(), fill, required: None };
            guess.fields.extend((field != FieldSettings::default()).then(|| (column.name.clone(), field)));
            if let Some(live) = times::deletion_mark(table, column, form, sample.of(column)) {
                let is_flag = !matches!(form, Form::Time(_) | Form::Unix(_)) && !column.kind.has_date();
                guess.marks.insert(if is_flag { 0 } else { guess.marks.len() }, (column.name.clone(), live));
            }
        }
        guesses.insert(table.name.clone(), guess);
    }
    *kept = tables.iter().map(|table| table.name.clone()).zip(samples).collect();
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
        Kind::Integer if column.form_of_default == Some(Form::Bit) => {
            values.iter().all(|value| matches!(value, Value::Integer(0 | 1))).then_some(Form::Bit)
        }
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
            Kind::Integer if column.form_of_default.is_some() && sample.of(column).is_empty() => {
                column.form_of_default.clone().filter(|_| times::may_be_one(column))
            }
            _ if sample.of(column).iter().any(|value| *value != Value::Integer(0)) => None,
            Kind::Boolean if !sample.of(column).is_empty() => None,
            Kind::Boolean => usual(&own.flag, &habits.flag),
            Kind::DateTime => usual(&own.time, &habits.time),
            _ if times::is_automatic(column) => {
                usual(&own.time, &habits.time).or_else(|| times::assumed(column, sample.of(column)))
            }
            _ => keys::assumed(table, column, habits.key_form.as_ref()),
        };
        evident(table, column, sample).or_else(assumed).filter(fits).unwrap_or_default()
    };
    table.columns.iter().map(form).collect()
}

impl Habits {
    fn of(tables: &[&Shape], samples: &[Sample]) -> Self {
        let (mut times, mut flags) = (Vec::new(), Vec::new());
        let (mut keys, mut key_forms) = (Vec::new(), Vec::new());
        for (table, sample) in tables.iter().zip(samples) {
            for column in &table.columns {
                match evident(table, column, sample) {
                    Some(form) if column.kind == Kind::Boolean => flags.push(form),
                    Some(form @ (Form::Time(_) | Form::Unix(_))) if column.kind != Kind::Date => {
                        times.push(form)
                    }
                    _ if table.is_key(&column.name) && housekeeping(table).is_none() => {
                        keys.extend(keys::maker(sample.of(column)));
                        key_forms.extend(keys::form(table, column, sample.of(column)));
                    }
                    _ => {}
                }
            }
        }
        let is_prisma = tables.iter().any(|table| table.bare_name == "_prisma_migrations");
        Self {
            time: commonest(&times).cloned(),
            flag: commonest(&flags).cloned(),
            key_form: commonest(&key_forms).cloned(),
            key: commonest(&keys).copied().or(is_prisma.then_some(Fill::Cuid)),
        }
    }
}
