//! Deleting by marking the row, and taking that back.

use std::sync::Arc;

use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result, Text};

use super::Work;
use super::change::Draft;
use crate::config::Run;
use crate::{Candidate, Change, Kind, Operation, Record, Records, Resource, Verb, values};

pub(crate) const RESTORE: &str = "restore";

/// The action that clears the mark, for whoever may delete.
pub(crate) fn restore(resource: &Resource) -> Option<Verb> {
    let mark = resource.column(resource.soft_delete.filter(|_| resource.takes(Operation::Delete))?);
    let (name, live) = (mark.name.clone(), Value::from((mark.kind == Kind::Boolean).then_some(false)));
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
        run: Run::Inside(Arc::new(move |record: &mut Change<'_>| record.set(&name, live.clone()))),
        restores: true,
    })
}

impl Records {
    /// The column that deleting sets, unless the table's own trigger sees to that.
    pub(super) fn mark_to_set(&self) -> Option<usize> {
        let resource = self.resource();
        resource.soft_delete.filter(|_| !resource.shape.redirected.contains(&Operation::Delete))
    }

    pub(super) fn check_not_deleted(&self, record: &Record) -> Result<()> {
        if self.resource().is_deleted(record) { Err(Error::conflict("already_deleted")) } else { Ok(()) }
    }

    /// What refers to the record is left as it is.
    pub(super) fn mark_deleted(&self, work: &mut dyn Work, mark: usize, record: &Record) -> Result<()> {
        let (resource, mut draft) = (self.resource(), Draft::of(record));
        self.hook(work, &resource.before_write, Operation::Delete, Some(record), &mut draft, None)?;
        let column = resource.column(mark);
        draft.put(
            mark,
            if column.kind == Kind::Boolean { true.into() } else { values::moment(column, self.now()?) },
        );
        self.touch(work.conn(), &mut draft)?;
        let after = self.write_changes(work.conn(), record, &draft)?;
        work.record(self.entry("deleted", Some(record), None, None))?;
        self.hook(work, &resource.after_write, Operation::Delete, Some(record), &mut draft, Some(&after))
    }
}
