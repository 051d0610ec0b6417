use serde::Serialize;
use serde_json::Value as Json;
use wardroom_store::{Connection, Error, Page, PageRequest, Result};

use super::Record;
use crate::{Comparison, ListQuery, Operation, Records};

/// Which records to list or count. All of its conditions must hold.
///
/// Values are spelt as in JSON. A field that the caller may not see, or a value that is not of its field's
/// type, is refused with 422 when the query is run.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Query {
    /// As the query string of a list has them.
    parameters: Vec<(String, String)>,
    limit: Option<usize>,
    after: Option<String>,
    /// Why a value could not be serialized. It is kept for later, so that the calls can be chained.
    fault: Option<String>,
}

impl Query {
    /// All records that are not deleted, in the resource's own order, 50 to a page.
    pub fn new() -> Self {
        Self::default()
    }

    /// The field holds the value. With `None`, it is `NULL`.
    pub fn eq(self, field: &str, value: impl Serialize) -> Self {
        self.filter(field, Comparison::Eq, value)
    }

    /// The field holds another value, or is `NULL`. With `None`, it is not `NULL`.
    pub fn ne(self, field: &str, value: impl Serialize) -> Self {
        self.filter(field, Comparison::Ne, value)
    }

    /// The field is less than the value.
    pub fn lt(self, field: &str, value: impl Serialize) -> Self {
        self.filter(field, Comparison::Lt, value)
    }

    /// The field is at most the value.
    pub fn lte(self, field: &str, value: impl Serialize) -> Self {
        self.filter(field, Comparison::Lte, value)
    }

    /// The field is more than the value.
    pub fn gt(self, field: &str, value: impl Serialize) -> Self {
        self.filter(field, Comparison::Gt, value)
    }

    /// The field is at least the value.
    pub fn gte(self, field: &str, value: impl Serialize) -> Self {
        self.filter(field, Comparison::Gte, value)
    }

    /// The field holds the text, in any case.
    pub fn contains(self, field: &str, text: &str) -> Self {
        self.filter(field, Comparison::Contains, text)
    }

    /// The field is `NULL`.
    pub fn is_null(self, field: &str) -> Self {
        self.filter(field, Comparison::Null, true)
    }

    /// The field is not `NULL`.
    pub fn is_not_null(self, field: &str) -> Self {
        self.filter(field, Comparison::Null, false)
    }

    /// Each word is in some text field, as for a list's search box.
    pub fn search(self, words: &str) -> Self {
        self.with("q", words)
    }

    /// Orders by one field. With `-` in front, as in `-due_on`, the greatest comes first.
    pub fn sort(self, field: &str) -> Self {
        self.with("sort", field)
    }

    /// Takes in the records that are marked as deleted.
    pub fn with_deleted(self) -> Self {
        self.with("deleted", "true")
    }

    /// Takes only the records that are marked as deleted.
    pub fn only_deleted(self) -> Self {
        self.with("deleted", "only")
    }

    /// The most records on a page: from 1 to the setting `limits.page_size`. A count ignores it.
    pub fn limit(self, limit: usize) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// Starts after the page whose `next` this is; with `None`, at the start. A count ignores it.
    pub fn after<'a>(self, cursor: impl Into<Option<&'a str>>) -> Self {
        Self { after: cursor.into().map(str::to_owned), ..self }
    }

    fn with(mut self, name: &str, value: &str) -> Self {
        self.parameters.push((name.to_owned(), value.to_owned()));
        self
    }

    fn filter(self, field: &str, comparison: Comparison, value: impl Serialize) -> Self {
        let text = match (serde_json::to_value(value), comparison) {
            (Ok(Json::Null), Comparison::Eq) => return self.is_null(field),
            (Ok(Json::Null), Comparison::Ne) => return self.is_not_null(field),
            (Ok(Json::Null), _) => return self.spoilt(field, "only `eq` and `ne` compare with null"),
            (Ok(Json::String(text)), _) => text,
            (Ok(other), _) => other.to_string(),
            (Err(error), _) => return self.spoilt(field, &error.to_string()),
        };
        self.with(&format!("filter[{field}][{}]", comparison.name()), &text)
    }

    fn spoilt(self, field: &str, problem: &str) -> Self {
        Self { fault: Some(format!("a query's value for `{field}`: {problem}")), ..self }
    }

    fn checked(&self, records: &Records) -> Result<ListQuery> {
        // First, or a refusal would name the fields to one who may not list.
        records.require(Operation::List)?;
        match &self.fault {
            Some(fault) => Err(Error::internal(fault)),
            None => {
                records.query(self.parameters.iter().map(|(name, value)| (name.as_str(), value.as_str())))
            }
        }
    }

    /// Reads through `held`, if there is one.
    pub(crate) fn list(&self, records: &Records, held: Option<&mut Connection>) -> Result<Page<Record>> {
        let query = self.checked(records)?;
        let largest = records.catalog.store().limits().page_size;
        let limit = self.limit.unwrap_or(PageRequest::default().limit.min(largest)).to_string();
        let request = PageRequest::parse(Some(&limit), self.after.as_deref(), largest)?;
        let page = records.page_on(held, Operation::List, &query, &request)?;
        let items = page.items.iter().map(|record| Record::read(records, record)).collect::<Result<_>>()?;
        Ok(Page { items, next: page.next })
    }

    pub(crate) fn count(&self, records: &Records, held: Option<&mut Connection>) -> Result<u64> {
        records.count_on(held, &self.checked(records)?, None)
    }
}
