//! References that no foreign key declares, such as `author_id`.

use std::collections::HashMap;

use heck::ToSnakeCase;
use wardroom_store::Result;
use wardroom_store::dynamic::{Sql, Value};

use super::sample::{Sample, Sampler};
use super::{housekeeping, plain_name, times};
use crate::build::find_named;
use crate::schema::Shape;
use crate::values::{Form, TimeForm};
use crate::{Column, Kind};

/// What the column is named as the id of, unless something else says what it refers to.
pub(super) fn noun(table: &Shape, column: &Column) -> Option<String> {
    let name = plain_name(column);
    let noun = name.strip_suffix("_id")?;
    // Beside `owner_type`, `owner_id` names a record of any table.
    let is_polymorphic = || table.columns.iter().any(|other| plain_name(other) == format!("{noun}_type"));
    let is_taken = table.is_key(&column.name) || table.foreign_key(&column.name).is_some();
    (matches!(column.kind, Kind::Integer | Kind::Text | Kind::Uuid | Kind::Blob)
        && !is_taken
        && !is_polymorphic())
    .then(|| noun.to_owned())
}

/// The two columns of a table that only links two others, as Rails' `create_join_table` makes.
pub(crate) fn links_two_tables(table: &Shape, team: Option<usize>) -> Option<Vec<usize>> {
    let is_stamp = |column: &Column| {
        times::fill(&Column { has_default: false, ..column.clone() }, &Form::Time(TimeForm::SQLITE)).is_some()
    };
    let is_link =
        |column: &Column| plain_name(column).ends_with("_id") || table.foreign_key(&column.name).is_some();
    let others =
        table.columns.iter().enumerate().filter(|(index, column)| Some(*index) != team && !is_stamp(column));
    let links = others.map(|(index, column)| is_link(column).then_some(index)).collect::<Option<Vec<_>>>();
    links.filter(|links| links.len() == 2 && table.primary_key.is_empty() && !table.is_view)
}

pub(super) fn names_for(noun: &str) -> [String; 4] {
    let irregular = match (noun.strip_suffix("person"), noun.strip_suffix("child"), noun.strip_suffix('y')) {
        (Some(start), ..) => format!("{start}people"),
        (_, Some(start), _) => format!("{start}children"),
        (.., Some(start)) => format!("{start}ies"),
        _ => noun
            .strip_suffix("fe")
            .or(noun.strip_suffix('f'))
            .map(|start| format!("{start}ves"))
            .unwrap_or_default(),
    };
    [format!("{noun}s"), format!("{noun}es"), irregular, noun.to_owned()]
}

/// The tables that can be referred to. Each answer is a table's place among them, and its key's among its columns.
pub(super) struct Targets<'a> {
    tables: &'a [&'a Shape],
    by_name: HashMap<String, usize>,
}

impl<'a> Targets<'a> {
    pub fn of(tables: &'a [&'a Shape]) -> Self {
        let names = tables.iter().enumerate().map(|(place, table)| (table.name.to_snake_case(), place));
        Self { tables, by_name: names.collect() }
    }

    fn key(&self, place: usize) -> Option<(usize, usize)> {
        let table = self.tables[place];
        let [key] = &table.primary_key[..] else { return None };
        Some((place, find_named(&table.columns, key, |column| &column.name)?))
    }

    pub fn declared(&self, table: &Shape, column: &Column) -> Option<(usize, usize)> {
        let key = table.foreign_key(&column.name).filter(|key| key.columns.len() == 1)?;
        let place = *self.by_name.get(&key.table.to_snake_case())?;
        self.key(place).filter(|_| key.targets.is_empty() || key.targets == self.tables[place].primary_key)
    }

    /// By its name, if most of its values are found there.
    pub fn guess(
        &self,
        sampler: &mut Sampler<'_>,
        table: &Shape,
        column: &Column,
        sample: &mut Sample,
    ) -> Result<Option<(usize, usize)>> {
        let Some((place, index)) = self.named(table, column) else { return Ok(None) };
        if let Some(refers) = sample.refers.get(&column.name) {
            return Ok(refers.then_some((place, index)));
        }
        let (target, key) = (self.tables[place], &self.tables[place].columns[index]);
        let mut distinct: Vec<&Value> = Vec::new();
        for value in sample.of(column).iter().filter(|value| **value != Value::Integer(0)) {
            distinct.extend((!distinct.contains(&value)).then_some(value));
        }
        if distinct.is_empty() {
            return Ok(Some((place, index)));
        }
        let mut sql = Sql::new("SELECT '' FROM ");
        sql.one_off().push(&target.sql).push(" t WHERE 1 = 0");
        distinct.iter().for_each(|value| key.push_is(sql.push(" OR "), value));
        let Some(found) = sampler.ask(&sql)? else { return Ok(None) };
        let refers = 2 * found.len() >= distinct.len();
        sample.refers.insert(column.name.clone(), refers);
        Ok(refers.then_some((place, index)))
    }

    fn named(&self, table: &Shape, column: &Column) -> Option<(usize, usize)> {
        let (noun, own) = (noun(table, column)?, table.name.to_snake_case());
        // Django's tables, and those of one schema, share a prefix.
        let prefixes = own.rmatch_indices('_').map(|(at, _)| &own[..=at]).chain([""]);
        let mut names = prefixes.flat_map(|prefix| names_for(&noun).map(|name| format!("{prefix}{name}")));
        // Not its own table: `orders.order_id` beside `id` is another system's name for the same order.
        let place = names.find_map(|name| self.by_name.get(&name).filter(|_| name != own));
        let place = *place.or_else(|| self.by_name.get(&own).filter(|_| noun == "parent"))?;
        let (place, index) = self.key(place)?;
        let (target, key) = (self.tables[place], &self.tables[place].columns[index]);
        let is_fit = key.kind == column.kind
            && key.privileges.select
            && !key.is_credential
            && housekeeping(target).is_none();
        is_fit.then_some((place, index))
    }
}
