use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Error, Page, PageRequest, Result, Text};

use super::filling::Filling;
use super::keyset::{Keyset, Stretch, bad_cursor};
use crate::{ListQuery, Operation, Record, Records, values};

fn bad_value() -> Error {
    Error::invalid_field("filter", Text::id("value-refused"))
}

impl Records {
    /// One page of the records that the caller may list.
    pub fn list(&self, query: &ListQuery, request: &PageRequest) -> Result<Page<Record>> {
        self.page(Operation::List, query, request)
    }

    pub(crate) fn page_on(
        &self,
        held: Option<&mut Connection>,
        operation: Operation,
        query: &ListQuery,
        request: &PageRequest,
    ) -> Result<Page<Record>> {
        self.require(operation)?;
        let resource = self.resource();
        let mut selected = self.select(&[resource.permission(operation)]);
        self.push_conditions(&mut selected, query);
        let unreadable = if request.after.is_some() { bad_cursor } else { bad_value };
        if resource.order.is_empty() {
            return self
                .reader(held)
                .read(|conn| self.page_by_offset(conn, selected, query, request, unreadable));
        }
        let keyset = Keyset::new(self, query.sort.or(resource.sort), resource.order.iter().copied());
        let stretches = keyset.stretches(request.after.as_deref())?;
        let mut filling = Filling::new(self, request);
        self.reader(held).read(|conn| {
            for stretch in &stretches {
                let Some(wanted) = filling.wanted() else { break };
                let mut sql = selected.clone();
                keyset.push(&mut sql, stretch, operation);
                push_limit(&mut sql, wanted);
                filling.read(conn, &sql, unreadable)?;
            }
            Ok(())
        })?;
        filling.page(|last, _| keyset.cursor(last))
    }

    /// For a view with no key, where nothing but its place tells one row from another.
    fn page_by_offset(
        &self,
        conn: &mut Connection,
        mut sql: Sql,
        query: &ListQuery,
        request: &PageRequest,
        unreadable: fn() -> Error,
    ) -> Result<Page<Record>> {
        let offset = request.after.as_deref().map_or(Ok(0), str::parse::<u32>).map_err(|_| bad_cursor())?;
        let sort = query.sort.or(self.resource().sort);
        Keyset::new(self, sort, self.fields().map(|field| field.index)).push(
            &mut sql,
            &Stretch::All,
            Operation::List,
        );
        sql.push(" LIMIT ").bind(request.rows()).push(" OFFSET ").bind(i64::from(offset));
        let mut filling = Filling::new(self, request);
        filling.read(conn, &sql, unreadable)?;
        let mut page = filling.page(|_, count| (u64::from(offset) + count as u64).to_string())?;
        for (record, place) in page.items.iter_mut().zip(u64::from(offset) + 1..) {
            record.id = place.to_string();
        }
        Ok(page)
    }

    /// How many records the list has, counting no further than `cap`.
    pub(crate) fn count_on(
        &self,
        held: Option<&mut Connection>,
        query: &ListQuery,
        cap: Option<u32>,
    ) -> Result<u64> {
        self.require(Operation::List)?;
        let resource = self.resource();
        let mut sql = Sql::new("SELECT CAST(count(*) AS text) FROM (SELECT 1 FROM ");
        sql.push(&resource.shape.sql).push(" t WHERE ");
        self.push_scope(&mut sql, &[resource.permission(Operation::List)]);
        self.push_conditions(&mut sql, query);
        if let Some(cap) = cap {
            push_limit(&mut sql, cap.into());
        }
        sql.push(") counted");
        let rows = self
            .reader(held)
            .read(|conn| sql.rows(conn).map_err(|error| self.or_unreadable(error, bad_value)))?;
        let count = rows.iter().flatten().next().and_then(|count| values::plain(count).parse().ok());
        count.ok_or_else(|| Error::internal("a count gave no number"))
    }
}

/// SQLite prepares a statement anew each time that a bare `LIMIT ?` is bound; an expression stops that.
pub(crate) fn push_limit(sql: &mut Sql, rows: i64) {
    sql.push(" LIMIT CAST(").bind(rows).push(" AS bigint)");
}
