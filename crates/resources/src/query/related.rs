//! Following references, in both directions, as far as the caller may list the other side.

use std::collections::HashMap;

use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Page, PageRequest, Result, promptly};

use crate::{Comparison, Field, Filter, ListQuery, Operation, Record, Records, Sort, values};

/// A record that a field may refer to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// What the field holds when it does, as a form spells it.
    pub value: String,
    /// The record's id.
    pub id: String,
    /// The record's title.
    pub title: String,
    /// Whether the record is marked as deleted.
    pub is_deleted: bool,
}

/// The first records of one resource that refer to a record.
#[non_exhaustive]
pub struct Children {
    /// Their resource.
    pub records: Records,
    /// The fields that refer, each with its value: the filters that list them all.
    pub by: Vec<(Field, String)>,
    /// The first of them, unless their table could not be read promptly.
    pub page: Result<Page<Record>>,
}

impl Records {
    /// The resource that a field refers to, if the caller may list it.
    pub fn target(&self, field: &Field) -> Option<Records> {
        self.parent(field).map(|(parent, _)| parent)
    }

    fn parent(&self, field: &Field) -> Option<(Records, usize)> {
        self.resource().references.iter().find_map(|reference| {
            let (_, target) = reference.single.filter(|(column, _)| *column == field.index)?;
            let parent = self.sibling(reference.resource);
            (parent.offers(Operation::List) && parent.sees(target)).then_some((parent, target))
        })
    }

    fn choice(&self, target: usize, record: &Record) -> Choice {
        let value = record.text(&self.resource().fields[target]).into_owned();
        let (title, is_deleted) = (self.resource().title(record), self.resource().is_deleted(record));
        Choice { value, id: record.id.clone(), title, is_deleted }
    }

    /// What these values of a field refer to, by each value's text, in one query.
    pub fn referred<'a>(
        &self,
        field: &Field,
        texts: impl IntoIterator<Item = &'a str>,
    ) -> Result<HashMap<String, Choice>> {
        let Some((parent, target)) = self.parent(field) else { return Ok(HashMap::new()) };
        let (resource, mut texts) = (parent.resource(), Vec::from_iter(texts));
        let column = resource.column(target);
        texts.sort_unstable();
        texts.dedup();
        let values: Vec<_> = texts.iter().filter_map(|text| values::parse_bound(column, text).ok()).collect();
        if values.is_empty() {
            return Ok(HashMap::new());
        }
        let mut sql = parent.select(&[resource.permission(Operation::List)]);
        column.push_compared(sql.one_off().push(" AND "));
        for (place, value) in values.iter().enumerate() {
            column.bind_compared(sql.push(if place == 0 { " IN (" } else { ", " }), value);
        }
        sql.push(")");
        let found =
            match promptly(|| resource.database.read(|conn| parent.load(conn, &sql, Error::not_found))) {
                Err(error) if error.kind() == wardroom_store::ErrorKind::NotFound => Vec::new(),
                found => found?,
            };
        Ok(found
            .iter()
            .map(|record| parent.choice(target, record))
            .map(|choice| (choice.value.clone(), choice))
            .collect())
    }

    /// Up to `limit` records that a field may refer to, found by a search or by the value itself.
    /// `None` if it refers to nothing that the caller may list.
    pub fn choices(&self, field: &Field, search: &str, limit: usize) -> Result<Option<Page<Choice>>> {
        let Some((parent, target)) = self.parent(field) else { return Ok(None) };
        // In key order, the database can stop at the limit.
        let query = ListQuery {
            sort: Some(Sort { column: target, descending: false }),
            ..parent.query([("q", search)])?
        };
        let mut page = promptly(|| parent.list(&query, &PageRequest::first(limit)))?
            .map(|record| parent.choice(target, &record));
        if !parent.resource().title.is_empty() {
            page.items.sort_by_cached_key(|choice| choice.title.to_lowercase());
        }
        if let Some(exact) = self
            .referred(field, Some(search.trim()).filter(|text| !text.is_empty()))?
            .into_values()
            .find(|it| !it.is_deleted)
        {
            page.items.retain(|choice| choice.value != exact.value);
            page.items.insert(0, exact);
        }
        Ok(Some(page))
    }

    /// For each reference to this resource, the first `limit` records that refer to `record`.
    pub fn children(&self, record: &Record, limit: usize) -> Vec<Children> {
        let (mut all, mut seen) = (Vec::new(), Vec::new());
        for (index, reference) in self.catalog.referrers(self.index) {
            // Partitions may have one key with different rules.
            if seen.contains(&(index, &reference.columns)) {
                continue;
            }
            seen.push((index, &reference.columns));
            let records = self.sibling(index);
            let pairs: Vec<_> = match reference.single {
                Some(pair) => vec![pair],
                None => reference.columns.iter().copied().zip(reference.targets.iter().copied()).collect(),
            };
            let shows = |(column, target): &(usize, usize)| {
                records.sees(*column) && self.sees(*target) && record.values[*target] != Value::Null
            };
            let is_aside = records.resource().is_housekeeping || records.resource().shape.is_view;
            if is_aside || !records.offers(Operation::List) || !pairs.iter().all(shows) {
                continue;
            }
            let filter = |&(column, target): &(usize, usize)| Filter {
                column,
                comparison: Comparison::Eq,
                value: record.values[target].clone(),
                next_day: None,
            };
            let query = ListQuery { filters: pairs.iter().map(filter).collect(), ..ListQuery::default() };
            let page = promptly(|| records.list(&query, &PageRequest::first(limit)));
            let by = |&(column, target): &(usize, usize)| {
                (
                    records.resource().fields[column].clone(),
                    record.text(&self.resource().fields[target]).into_owned(),
                )
            };
            let by = pairs.iter().map(by).collect();
            all.push(Children { records, by, page });
        }
        all
    }
}
