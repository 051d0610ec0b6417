//! What a list is asked for: search, filters and order.

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Error, Result, Text};

use super::compare::{push_filter, push_is_live};
use crate::{Column, Field, Kind, Records, values};

const LONGEST_SEARCH: usize = 200;
const MOST_WORDS: usize = 12;
const MOST_FILTERS: usize = 40;

/// How a filter compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Equal to.
    Eq,
    /// Not equal to, or empty.
    Ne,
    /// Less than.
    Lt,
    /// At most.
    Lte,
    /// More than.
    Gt,
    /// At least.
    Gte,
    /// Holds the text, in any case.
    Contains,
    /// With `true`, is `NULL`; with `false`, is not.
    Null,
}

impl Comparison {
    /// Every comparison.
    pub const ALL: [Self; 8] =
        [Self::Eq, Self::Ne, Self::Contains, Self::Gt, Self::Gte, Self::Lt, Self::Lte, Self::Null];

    /// Its name in `filter[Column][name]`.
    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    pub(super) fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Self::Eq => ("eq", " = "),
            Self::Ne => ("ne", ""),
            Self::Lt => ("lt", " < "),
            Self::Lte => ("lte", " <= "),
            Self::Gt => ("gt", " > "),
            Self::Gte => ("gte", " >= "),
            Self::Contains => ("contains", ""),
            Self::Null => ("null", ""),
        }
    }
}

/// One condition on one field.
#[derive(Clone, Debug)]
pub struct Filter {
    pub(crate) column: usize,
    /// How it compares.
    pub comparison: Comparison,
    pub(crate) value: Value,
    /// Where `value` is the start of a whole day, the start of the next.
    pub(crate) next_day: Option<Value>,
}

/// Whether a list has the records that are marked as deleted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Deleted {
    /// It leaves them out.
    #[default]
    Without,
    /// It has them among the others.
    With,
    /// It has no others.
    Only,
}

/// The order of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    pub(crate) column: usize,
    /// Whether the greatest comes first.
    pub descending: bool,
}

impl Sort {
    /// Whether it goes by that field.
    pub fn is_by(self, field: &Field) -> bool {
        self.column == field.index
    }
}

/// A search, filters and an order, checked against the fields that the caller may see.
#[derive(Clone, Debug, Default)]
pub struct ListQuery {
    pub(crate) words: Vec<String>,
    pub(crate) filters: Vec<Filter>,
    /// The order that was asked for, if any.
    pub sort: Option<Sort>,
    /// What it does about deleted records.
    pub deleted: Deleted,
}

impl ListQuery {
    /// Whether it has a search or a filter.
    pub fn is_narrowed(&self) -> bool {
        !(self.words.is_empty() && self.filters.is_empty())
    }
}

impl Records {
    /// Reads `q`, `sort`, `deleted` and `filter[…]` from a query string's pairs, and passes over the rest.
    pub fn query<'a>(&self, pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<ListQuery> {
        let mut query = ListQuery::default();
        for (name, value) in pairs {
            let outcome = match name {
                "q" => words(value).map(|words| query.words = words),
                "sort" if !value.is_empty() => self.sort(value).map(|sort| query.sort = Some(sort)),
                "deleted" => deleted(value).map(|deleted| query.deleted = deleted),
                _ if !name.starts_with("filter[") => Ok(()),
                _ if query.filters.len() == MOST_FILTERS => {
                    Err(Text::id("value-too-many").count("max", MOST_FILTERS))
                }
                _ => self.filter(name, value).map(|filter| query.filters.push(filter)),
            };
            outcome.map_err(|problem| Error::invalid_field(name, problem))?;
        }
        Ok(query)
    }

    fn sort(&self, sort: &str) -> Result<Sort, Text> {
        let by = |name: &str, descending| Some(Sort { column: self.field(name)?.index, descending });
        let name = sort.strip_prefix('-');
        by(sort, false).or_else(|| by(name?, true)).ok_or_else(|| self.unknown_field(name.unwrap_or(sort)))
    }

    /// The field and comparison that a parameter such as `filter[Total][gte]` names.
    pub fn filter_target(&self, parameter: &str) -> Result<(&Field, Comparison), Text> {
        let inside =
            parameter.strip_prefix("filter[").and_then(|rest| rest.strip_suffix(']')).unwrap_or(parameter);
        // A column's name may hold brackets itself.
        let (name, comparison) =
            inside.rsplit_once("][").filter(|_| self.field(inside).is_none()).unwrap_or((inside, "eq"));
        let field = self.field(name).ok_or_else(|| self.unknown_field(name))?;
        let comparison =
            Comparison::ALL.into_iter().find(|known| known.name() == comparison).ok_or_else(|| {
                Text::id("value-not-a-choice")
                    .arg("choices", Comparison::ALL.map(Comparison::name).join(", "))
            })?;
        Ok((field, comparison))
    }

    fn filter(&self, parameter: &str, text: &str) -> Result<Filter, Text> {
        let (field, comparison) = self.filter_target(parameter)?;
        let value = match comparison {
            Comparison::Null => values::parse_bound(&Column::new("", Kind::Boolean, None), text)?,
            Comparison::Contains if field.column.kind == Kind::Blob => {
                return Err(Text::id("value-not-searchable"));
            }
            Comparison::Contains => needle(text)?.into(),
            _ => values::parse_typed(&field.column, text)?,
        };
        let has_times = matches!(field.column.kind, Kind::DateTime | Kind::Instant);
        let next_day = values::next_day(&field.column, text).filter(|_| has_times);
        Ok(Filter { column: field.index, comparison, value, next_day })
    }

    /// Appends the search and the filters, each after `AND`.
    pub(crate) fn push_conditions(&self, sql: &mut Sql, query: &ListQuery) {
        let resource = self.resource();
        query.words.iter().for_each(|word| self.push_word(sql.one_off().push(" AND "), word));
        for filter in &query.filters {
            push_filter(sql.one_off().push(" AND "), resource.column(filter.column), filter);
        }
        let Some((mark, live)) = resource.marks.first() else { return };
        let is_on_mark = |filter: &Filter| resource.is_deletion_mark(&resource.fields[filter.column]);
        match query.deleted {
            // A filter on the mark asks about deleted records in its own way.
            Deleted::Without if query.filters.iter().any(is_on_mark) => {}
            Deleted::Without => push_is_live(sql.push(" AND "), resource.column(*mark), live),
            Deleted::Only => push_is_live(sql.push(" AND NOT "), resource.column(*mark), live),
            Deleted::With => {}
        }
    }
}

fn deleted(text: &str) -> Result<Deleted, Text> {
    match text {
        "" | "false" => Ok(Deleted::Without),
        "true" => Ok(Deleted::With),
        "only" => Ok(Deleted::Only),
        _ => Err(Text::id("value-not-a-choice").arg("choices", "true, false, only")),
    }
}

fn needle(text: &str) -> Result<&str, Text> {
    match text {
        _ if text.contains('\0') => Err(Text::id("value-has-nul")),
        _ if text.chars().count() > LONGEST_SEARCH => {
            Err(Text::id("value-too-long").count("max", LONGEST_SEARCH))
        }
        _ => Ok(text),
    }
}

/// Past the most words, the rest is one phrase.
fn words(text: &str) -> Result<Vec<String>, Text> {
    let text = needle(text)?.split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(text.splitn(MOST_WORDS, ' ').filter(|word| !word.is_empty()).map(str::to_owned).collect())
}
