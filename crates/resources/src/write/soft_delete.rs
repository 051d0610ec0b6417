//! Deleting by marking the row, and taking that back.

use std::sync::Arc;

use wardroom_store::{Error, Result, Text};

use super::Work;
use super::change::Draft;
use crate::config::Run;
use crate::{Candidate, Change, Operation, Record, Records, Resource, Verb, values};

pub(crate) const RESTORE: &str = "restore";

/// The action that clears the mark, for whoever may delete.
pub(crate) fn restore(resource: &Resource) -> Option<Verb> {
    if !resource.has_soft_delete() || !resource.takes(Operation::Delete) {
        return None;
    }
    let marks: Vec<_> = resource
        .marks
        .iter()
        .map(|(mark, live)| (resource.column(*mark).name.clone(), live.clone()))
        .collect();
    let is_deleted = |record: &mut Candidate<'_>| match record.is_deleted() {
        true => Ok(()),
        false => Err(Error::conflict("not_deleted")),
    };
    Some(Verb {
        name: RESTORE.to_owned(),
        label: Text::id("data-restore"),
        inputs: Vec::new(),
        input_labels: Vec::new(),
        bulk: true,
        requestable: false,
        safe: false,
        permission: resource.permission(Operation::Delete),
        condition: Some(Arc::new(is_deleted)),
        run: Run::Inside(Arc::new(move |record: &mut Change<'_>| {
            marks.iter().try_for_each(|(name, live)| record.set(name, live.clone()))
        })),
        restores: true,
    })
}

impl Records {
    /// Whether deleting is to set the mark: it has one, and no trigger of its own turns a `DELETE` into that.
    pub(super) fn sets_mark(&self) -> bool {
        let resource = self.resource();
        resource.marks.first().is_some_and(|(mark, _)| !resource.column(*mark).is_set_on_delete)
    }

    /// A trigger may keep only some rows, and the page has promised to keep each.
    pub(super) fn check_kept(&self, work: &mut dyn Work, record: &Record) -> Result<()> {
        match self.resource().has_soft_delete()
            && !self.resource().has_row_security()
            && self.reload(work.conn(), record)?.is_none()
        {
            true => Err(Error::conflict("database_refused")),
            false => Ok(()),
        }
    }

    pub(super) fn check_not_deleted(&self, record: &Record) -> Result<()> {
        if self.resource().is_deleted(record) { Err(Error::conflict("already_deleted")) } else { Ok(()) }
    }

    /// What refers to the record is left as it is.
    pub(super) fn mark_deleted(&self, work: &mut dyn Work, record: &Record) -> Result<()> {
        let (resource, mut draft) = (self.resource(), Draft::of(record));
        self.hook(work, &resource.before_write, Operation::Delete, Some(record), &mut draft, None)?;
        for (mark, _) in &resource.marks {
            let column = resource.column(*mark);
            draft.put(
                *mark,
                if column.kind.has_date() { values::moment(column, self.now()?) } else { true.into() },
            );
        }
        self.touch(work.conn(), &mut draft)?;
        let after = self.write_changes(work.conn(), record, &draft)?;
        work.record(self.entry("deleted", Some(record), None, None))?;
        self.hook(work, &resource.after_write, Operation::Delete, Some(record), &mut draft, Some(&after))
    }
}
