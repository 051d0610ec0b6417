//! The keys and times that the table's application would set itself.

use jiff::Timestamp;
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Connection, Error, Result};

use super::change::Draft;
use crate::{Field, Fill, Kind, Records, values};

impl Records {
    /// Fills what a new record has not been given.
    pub(super) fn fill_new(&self, conn: &mut Connection, draft: &mut Draft) -> Result<()> {
        let (now, resource) = (self.now()?, self.resource());
        for (mark, live) in resource
            .marks
            .iter()
            .filter(|(mark, live)| !live.is_null() && !resource.shape.columns[*mark].has_default)
        {
            if draft.values[*mark].is_null() && resource.column(*mark).privileges.insert {
                draft.put(*mark, live.clone());
            }
        }
        for field in
            self.resource().fields.iter().filter(|it| it.is_automatic() && it.column.privileges.insert)
        {
            if draft.values[field.index].is_null() {
                let value = match field.fill {
                    Fill::Created | Fill::Updated => self.time(conn, field, now)?,
                    fill => values::parse_bound(&field.column, &key(fill, now)?).map_err(Error::internal)?,
                };
                draft.put(field.index, value);
            }
        }
        Ok(())
    }

    /// Moves a changed record's update times, unless the change sets them.
    pub(super) fn touch(&self, conn: &mut Connection, draft: &mut Draft) -> Result<()> {
        for field in self
            .resource()
            .fields
            .iter()
            .filter(|it| it.fill == Fill::Updated && !it.is_key && it.column.privileges.update)
        {
            if !draft.set.contains(&field.index) {
                draft.put(field.index, self.time(conn, field, self.now()?)?);
            }
        }
        Ok(())
    }

    pub(super) fn now(&self) -> Result<Timestamp> {
        Timestamp::from_millisecond(self.catalog.store().now().millis()).map_err(Error::internal)
    }

    /// A column with no time zone that has a default keeps the database's own time, which need not be UTC.
    fn time(&self, conn: &mut Connection, field: &Field, now: Timestamp) -> Result<Value> {
        let resource = self.resource();
        let has_default = resource.shape.columns[field.index].has_default;
        if !(resource.has_own_time_zone && has_default && field.column.kind == Kind::DateTime) {
            return Ok(values::moment(&field.column, now));
        }
        let local =
            "SELECT to_json(now() AT TIME ZONE reset_val)#>>'{}' FROM pg_settings WHERE name = 'TimeZone'";
        Ok(Sql::new(local).rows(conn)?.concat().pop().unwrap_or_default())
    }
}

fn key(fill: Fill, now: Timestamp) -> Result<String> {
    let (mut random, milliseconds) = ([0; 16], now.as_millisecond().unsigned_abs());
    getrandom::fill(&mut random).map_err(Error::internal)?;
    Ok(match fill {
        Fill::Uuid7 => {
            let tail = std::array::from_fn(|at| random[at]);
            uuid::Builder::from_unix_timestamp_millis(milliseconds, &tail).into_uuid().to_string()
        }
        Fill::Ulid => {
            let id = ulid::Ulid::from_parts(milliseconds, u128::from_le_bytes(random));
            id.array_to_str(&mut [0; ulid::ULID_LEN]).to_owned()
        }
        Fill::Cuid => {
            format!("c{}{}", base36(milliseconds.into(), 8), base36(u128::from_le_bytes(random), 16))
        }
        // It starts with a letter.
        Fill::Cuid2 => {
            format!("{}{}", char::from(b'a' + random[0] % 26), base36(u128::from_le_bytes(random) >> 8, 23))
        }
        _ => uuid::Builder::from_random_bytes(random).into_uuid().to_string(),
    })
}

/// The number's last digits.
fn base36(number: u128, digits: u32) -> String {
    (0..digits)
        .rev()
        .filter_map(|place| char::from_digit((number / 36_u128.pow(place) % 36) as u32, 36))
        .collect()
}
