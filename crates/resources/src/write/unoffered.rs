//! Following a deletion through the tables that are no resource, and out again to those that are.

use std::collections::HashSet;

use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Error, Result};

use super::cascade::MOST_TOUCHED;
use crate::build::find_named;
use crate::query::push_limit;
use crate::resource::humanize;
use crate::schema::{Column, ForeignKey, Shape};
use crate::{Consequence, OnDelete, Record, Records, values};

/// The rows of such tables that a deletion touches.
#[derive(Default)]
pub(super) struct Unoffered {
    pub consequences: Vec<Consequence>,
    /// Each row's table and identity, and whether it is deleted.
    seen: HashSet<(String, String, bool)>,
}

impl Unoffered {
    pub fn count(&self) -> usize {
        self.consequences.iter().map(|consequence| consequence.count).sum()
    }

    /// Notes what goes with `record`, and returns the records that refer to any of it, each with its resource.
    pub fn follow(
        &mut self,
        conn: &mut Connection,
        records: &Records,
        record: &Record,
    ) -> Result<Vec<(usize, Record, OnDelete)>> {
        let origin = records.resource();
        let (mut doomed, mut found) = (Vec::new(), Vec::new());
        self.step(conn, &origin.shape.unoffered, &origin.shape, &record.values, &mut doomed)?;
        while let Some((parent, row)) =
            doomed.pop().filter(|_| self.count() <= MOST_TOUCHED && found.len() <= MOST_TOUCHED)
        {
            self.step(conn, &origin.shape.unoffered, parent, &row, &mut doomed)?;
            for (index, child) in
                records.catalog.iter().enumerate().filter(|(_, child)| child.is_local == origin.is_local)
            {
                for key in child.shape.foreign_keys.iter().filter(|key| key.on_delete != OnDelete::Dangle) {
                    let Some(sql) = referring(|| child.select.clone(), &child.shape, key, parent, &row)
                    else {
                        continue;
                    };
                    for row in sql.rows(conn)? {
                        found.push((index, child.record(row)?, key.on_delete));
                    }
                }
            }
        }
        Ok(found)
    }

    /// Rows that stand in the way are left to the database, since a hook may yet clear them.
    fn step<'a>(
        &mut self,
        conn: &mut Connection,
        tables: &'a [Shape],
        parent: &Shape,
        row: &[Value],
        doomed: &mut Vec<(&'a Shape, Vec<Value>)>,
    ) -> Result<()> {
        for table in tables {
            for key in table.foreign_keys.iter().filter(|key| key.on_delete != OnDelete::Restrict) {
                let Some(sql) = referring(|| select_keys(table), table, key, parent, row) else { continue };
                for row in sql.rows(conn)? {
                    // Its records take a permission and an entry, which it cannot give just now.
                    if table.is_withdrawn {
                        return Err(Error::conflict("takes_others"));
                    }
                    if self.note(table, &row, key.on_delete) && key.on_delete == OnDelete::Cascade {
                        doomed.push((table, row));
                    }
                }
            }
        }
        Ok(())
    }

    /// Counts the row, and says whether it is new.
    fn note(&mut self, table: &Shape, row: &[Value], effect: OnDelete) -> bool {
        let identity = format!("{:?}", row.iter().map(values::plain).collect::<Vec<_>>());
        let has_identity = row.iter().any(|value| !value.is_null());
        if has_identity && !self.seen.insert((table.name.clone(), identity, effect == OnDelete::Cascade)) {
            return false;
        }
        match self
            .consequences
            .iter_mut()
            .find(|known| known.resource == table.name && known.effect == effect)
        {
            Some(known) => known.count += 1,
            None => self.consequences.push(Consequence {
                resource: table.name.clone(),
                label: humanize(&table.name),
                effect,
                count: 1,
                examples: Vec::new(),
                is_unread: false,
            }),
        }
        true
    }
}

/// Selects a row's values in their places, but only those that identify it or can be referred to.
fn select_keys(table: &Shape) -> String {
    let keys = || table.primary_key.iter().chain(table.unique.iter().flat_map(|(_, columns)| columns));
    let read = |column: &Column| match keys().any(|name| *name == column.name) {
        true => column.selected("t."),
        false => "CAST(NULL AS text)".to_owned(),
    };
    let address = table.row_address.iter().map(|address| address.selected("t."));
    let columns: Vec<_> = table.columns.iter().map(read).chain(address).collect();
    format!("SELECT {} FROM {} t WHERE ", columns.join(", "), table.sql)
}

/// Selects the rows of `child` that refer by `key` to that row of `parent`, if any can.
fn referring(
    select: impl FnOnce() -> String,
    child: &Shape,
    key: &ForeignKey,
    parent: &Shape,
    row: &[Value],
) -> Option<Sql> {
    let is_postgres = child.columns.iter().any(Column::is_postgres);
    if key.table != parent.name && (is_postgres || !key.table.eq_ignore_ascii_case(&parent.name)) {
        return None;
    }
    let place = |table: &Shape, name: &str| find_named(&table.columns, name, |column| &column.name);
    let targets = if key.targets.is_empty() { &parent.primary_key } else { &key.targets };
    if targets.len() != key.columns.len() {
        return None;
    }
    let mut sql = Sql::new(&select());
    sql.push("1 = 1");
    for (column, target) in key.columns.iter().zip(targets) {
        let value = row.get(place(parent, target)?).filter(|value| !value.is_null())?;
        child.columns[place(child, column)?].push_is(sql.push(" AND "), value);
    }
    push_limit(&mut sql, MOST_TOUCHED as i64 + 1);
    Some(sql)
}
