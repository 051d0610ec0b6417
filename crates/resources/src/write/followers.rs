//! Records that the database changes when a value that they refer to does, as with `ON UPDATE CASCADE`.

use wardroom_store::dynamic::Sql;
use wardroom_store::{Error, Result, Text};

use super::Work;
use super::cascade::MOST_COUNTED;
use super::change::Draft;
use crate::{OnDelete, Operation, Record, Records};

impl Records {
    /// Locks those that refer to what the draft changes. It is refused unless the caller could update each of them.
    pub(super) fn claim_followers(
        &self,
        work: &mut dyn Work,
        before: &Record,
        draft: &Draft,
    ) -> Result<Vec<(Records, Record)>> {
        let is_changed = |column: &usize| draft.values[*column] != before.values[*column];
        let locks = work.trial().is_none();
        let mut all: Vec<(Records, Record)> = Vec::new();
        for (index, reference) in
            self.catalog.referrers(self.index).filter(|(_, it)| it.on_delete != OnDelete::Dangle)
        {
            let pairs =
                reference.columns.iter().zip(&reference.targets).filter(|(_, target)| is_changed(target));
            let (columns, changed): (Vec<usize>, Vec<usize>) = pairs.unzip();
            if changed.is_empty() {
                continue;
            }
            if locks {
                let mut sql = Sql::new(&self.resource().select);
                self.push_row(&mut sql, before);
                self.push_lock(&mut sql, true);
                sql.rows(work.conn())?;
            }
            let records = self.sibling(index);
            let found = records.referring(work.conn(), self.resource(), reference, before, locks)?;
            let resource = records.resource();
            // A key is never changed, and a change that would spread further is not followed.
            let is_fixed = |column: &usize| {
                !resource.takes(Operation::Update)
                    || resource.key.contains(column)
                    || self.catalog.referrers(index).any(|(_, further)| further.targets.contains(column))
            };
            let may_follow =
                |record| !columns.iter().any(is_fixed) && records.reaches(&[Operation::Update], record);
            if found.len() > MOST_COUNTED || !found.iter().all(may_follow) {
                return Err(self.name_fields(
                    Error::conflict("broken_reference"),
                    &changed,
                    &Text::id("value-refused"),
                ));
            }
            for record in found {
                let is_known =
                    |(known, other): &(Records, Record)| known.index == index && other.id == record.id;
                if (index == self.index && record.id == before.id) || all.iter().any(is_known) {
                    continue;
                }
                work.require(resource.permission(Operation::Update), records.place(&record))?;
                records.check_not_archived(work, &record)?;
                all.push((records.clone(), record));
            }
        }
        Ok(all)
    }

    /// Audits what the database did to one of them.
    pub(super) fn record_following(&self, work: &mut dyn Work, before: &Record) -> Result<()> {
        match self.reload(work.conn(), before)? {
            Some(after) if after.values == before.values => Ok(()),
            after => work.record(self.entry("updated", Some(before), after.as_ref(), None)),
        }
    }
}
