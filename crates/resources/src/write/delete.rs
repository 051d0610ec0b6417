//! Deleting, with a hook and an audit entry for each record that goes.

use wardroom_store::dynamic::Value;
use wardroom_store::{Connection, Error, Result};

use super::Work;
use super::cascade::{Consequence, Plan};
use super::change::Draft;
use crate::resource::Reference;
use crate::schema::Shape;
use crate::{OnDelete, Operation, Record, Records};

impl Records {
    /// Deletes all of the records or none, and returns how many they were.
    /// With `versions`, each must still be at one of them.
    pub fn delete(&self, ids: &[String], versions: Option<Vec<String>>) -> Result<usize> {
        self.require(Operation::Delete)?;
        let keys = self.keys(ids)?;
        self.transact(move |records, work| {
            records.delete_within(work, &keys, versions.as_deref()).map(|()| keys.len())
        })
    }

    pub(super) fn delete_within(
        &self,
        work: &mut dyn Work,
        keys: &[Vec<Value>],
        versions: Option<&[String]>,
    ) -> Result<()> {
        let permission = self.resource().permission(Operation::Delete);
        let roots = keys.iter().map(|key| self.claim(work, permission, key)).collect::<Result<Vec<_>>>()?;
        roots.iter().try_for_each(|root| self.check_version(root, versions))?;
        roots.iter().try_for_each(|root| self.check_not_deleted(root))?;
        if self.sets_mark() {
            return roots.iter().try_for_each(|root| self.mark_deleted(work, root));
        }
        self.remove(work, roots.clone())?;
        roots.iter().try_for_each(|root| self.check_kept(work, root))
    }

    /// What deleting the records would do to others, and the error that it would meet, if any.
    pub fn foresee_delete(&self, roots: Vec<Record>) -> Result<(Vec<Consequence>, Option<Error>)> {
        self.require(Operation::Delete)?;
        let refusal = roots.iter().find_map(|root| self.check_not_deleted(root).err());
        if refusal.is_some() || self.sets_mark() {
            return Ok((Vec::new(), refusal));
        }
        let plan = self.resource().database.read(|conn| self.plan(conn, roots, false))?;
        let mut consequences = self.consequences(&plan);
        consequences.extend(
            self.left_dangling(&plan.touched[..plan.roots].iter().map(|it| &it.record).collect::<Vec<_>>()),
        );
        Ok((consequences, self.check_plan(&plan).err()))
    }

    fn remove(&self, work: &mut dyn Work, roots: Vec<Record>) -> Result<()> {
        let plan = self.plan(work.conn(), roots, true)?;
        self.check_plan(&plan)?;
        let touched: Vec<_> =
            plan.touched.iter().map(|touched| (self.sibling(touched.resource), touched)).collect();
        let doomed = || {
            touched
                .iter()
                .filter(|(_, touched)| touched.effect == OnDelete::Cascade)
                .map(|(records, touched)| (records, &touched.record))
        };
        for (records, touched) in
            touched[plan.roots..].iter().filter(|(it, _)| !it.resource().is_housekeeping)
        {
            work.require(records.resource().permission(touched.takes()), records.place(&touched.record))?;
            records.check_not_archived(work, &touched.record)?;
        }
        for (records, record) in doomed() {
            records.hook(
                work,
                &records.resource().before_write,
                Operation::Delete,
                Some(record),
                &mut Draft::of(record),
                None,
            )?;
        }
        self.delete_in_order(work.conn(), &plan)?;
        self.check_schema_is_current(work.conn())?;
        let may_keep =
            |shape: &Shape| shape.has_partial_keys || shape.redirected.contains(&Operation::Delete);
        let may_be_kept = touched.iter().any(|(records, _)| may_keep(&records.resource().shape));
        for (place, (records, record)) in doomed().enumerate() {
            // What a trigger has kept takes nothing along, and a partition may lack the foreign key.
            if may_be_kept && place >= plan.roots && records.reload(work.conn(), record)?.is_some() {
                continue;
            }
            work.record(records.entry("deleted", Some(record), None, None))?;
            records.hook(
                work,
                &records.resource().after_write,
                Operation::Delete,
                Some(record),
                &mut Draft::of(record),
                Some(record),
            )?;
        }
        for (records, touched) in touched.iter().filter(|(_, touched)| touched.effect == OnDelete::Detach) {
            let after = if records.resource().is_read_only() {
                None
            } else {
                records.reload(work.conn(), &touched.record)?
            };
            if after.as_ref().is_none_or(|after| after.values != touched.record.values) {
                work.record(records.entry("updated", Some(&touched.record), after.as_ref(), None))?;
            }
        }
        Ok(())
    }

    /// Among the selected, one that refers to another goes first. The database takes the rest along.
    fn delete_in_order(&self, conn: &mut Connection, plan: &Plan) -> Result<()> {
        let mut left: Vec<_> = plan.touched[..plan.roots].iter().map(|touched| &touched.record).collect();
        let to_itself: Vec<_> =
            self.resource().references.iter().filter(|reference| reference.resource == self.index).collect();
        let refers = |child: &Record, parent: &Record| {
            let by = |key: &&Reference| {
                key.columns
                    .iter()
                    .zip(&key.targets)
                    .all(|(column, target)| child.values[*column] == parent.values[*target])
            };
            child.id != parent.id && to_itself.iter().any(by)
        };
        while !left.is_empty() {
            let (held, free): (Vec<&Record>, Vec<_>) =
                left.iter().partition(|parent| left.iter().any(|child| refers(child, parent)));
            let (now, later) = if free.is_empty() { (held, free) } else { (free, held) };
            now.iter().try_for_each(|record| self.write_deletion(conn, record))?;
            left = later;
        }
        Ok(())
    }
}
