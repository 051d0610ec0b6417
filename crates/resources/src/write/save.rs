//! Creating and updating one record.

use wardroom_rbac::{PermissionId, Place};
use wardroom_store::dynamic::{Sql, Value};
use wardroom_store::{Error, ErrorKind, Result, Text, new_id};

use super::assign::{refuse, required};
use super::change::Draft;
use super::{Change, Work};
use crate::config::Hook;
use crate::obstacle::unreachable_column;
use crate::query::push_is_live;
use crate::resource::Reference;
use crate::{Given, OnDelete, Operation, Record, Records};

impl Records {
    pub(crate) fn insert(&self, work: &mut dyn Work, fields: &[(String, Given)]) -> Result<Record> {
        self.require(Operation::Create)?;
        let resource = self.resource();
        let mut draft = self.fresh()?;
        let mut problems = self.assign(&mut draft, None, fields);
        // Hooks may fill in what is missing, but they run only on values that could be read.
        if !problems.is_empty() {
            let unnamed = |name: &&str| {
                self.field(name).is_some_and(|field| !field.read_only)
                    && !problems.iter().any(|(other, _)| other == name)
            };
            let missing: Vec<_> = self.missing(&draft).map(|field| field.name()).filter(unnamed).collect();
            problems.extend(missing.into_iter().map(|name| (name.to_owned(), required())));
        }
        refuse(problems)?;
        self.fill_new(work.conn(), &mut draft)?;
        self.check_destination(work, &draft.values)?;
        let asked = self.position(&draft.values);
        self.hook(work, &resource.before_write, Operation::Create, None, &mut draft, None)?;
        if self.missing(&draft).any(|field| !self.sees(field.index) || !field.is_settable(true)) {
            return Err(unreachable_column());
        }
        refuse(self.missing(&draft).map(|field| (field.name().to_owned(), required())).collect())?;
        self.check_draft(work, &draft)?;
        self.check_link_is_new(work, &draft)?;

        let after = self.tried(work, None, &draft).unwrap_or_else(|| self.write_new(work.conn(), &draft))?;
        // A hook, a default or a trigger may have put it somewhere else.
        if self.position(&after.values) != asked {
            self.check_destination(work, &after.values)?;
        }
        work.record(self.entry("created", None, Some(&after), None))?;
        self.hook(work, &resource.after_write, Operation::Create, None, &mut draft, Some(&after))?;
        self.after_hooks(work, after)
    }

    fn check_link_is_new(&self, work: &mut dyn Work, draft: &Draft) -> Result<()> {
        let resource = self.resource();
        if !resource.is_links {
            return Ok(());
        }
        let key: Vec<_> = resource.key.iter().map(|index| draft.values[*index].clone()).collect();
        match self.find_in_team(work.conn(), &key)?.is_some() {
            true => Err(Error::conflict("duplicate")),
            false => Ok(()),
        }
    }

    /// A new row, with what only Wardroom sets.
    fn fresh(&self) -> Result<Draft> {
        let resource = self.resource();
        let mut draft = Draft::blank(resource.fields.len());
        if let Some(column) = resource.team_column() {
            draft.put(
                column,
                resource
                    .team_value(column, &self.caller)
                    .ok_or_else(|| Error::conflict("team_does_not_fit"))?,
            );
        }
        if let Some(column) = resource.owner {
            draft.put(column, self.caller.user().id.as_str().into());
        }
        if let (Some(prefix), [column]) = (resource.id_prefix, &resource.key[..]) {
            draft.put(*column, new_id(prefix)?.into());
        }
        Ok(draft)
    }

    /// Locks the record, if the caller holds the permission where it is and its project is not archived.
    pub(crate) fn claim(
        &self,
        work: &mut dyn Work,
        permission: PermissionId,
        key: &[Value],
    ) -> Result<Record> {
        self.caller.require(permission)?;
        let record = self.hold(work, permission, key)?.ok_or_else(Error::not_found)?;
        work.require(permission, self.place(&record))?;
        if !(self.resource().is_projects && permission == self.resource().permission(Operation::Delete)) {
            self.check_not_archived(work, &record)?;
        }
        Ok(record)
    }

    /// A host's row may name a project that Wardroom does not know; that is no reason to freeze it.
    pub(super) fn check_not_archived(&self, work: &mut dyn Work, record: &Record) -> Result<()> {
        match self.place(record).project.map(|project| work.check_project(project)) {
            Some(Err(error)) if !is_unknown_project(&error) => Err(error),
            _ => Ok(()),
        }
    }

    /// Updates a record that has been [claimed](Self::claim).
    pub(crate) fn amend(
        &self,
        work: &mut dyn Work,
        before: &Record,
        fields: &[(String, Given)],
    ) -> Result<Record> {
        let mut draft = Draft::of(before);
        refuse(self.assign(&mut draft, Some(before), fields))?;
        if self.resource().marks.iter().any(|(mark, _)| draft.set.contains(mark)) {
            work.require(self.resource().permission(Operation::Delete), self.place(before))?;
        }
        let after = self.apply(work, before, &mut draft)?;
        // A trigger may have written something else in its place.
        let may_be_redirected = !draft.set.is_empty() && self.is_redirected(Operation::Update);
        if after.values != before.values || may_be_redirected {
            work.record(self.entry("updated", Some(before), Some(&after), None))?;
        }
        self.announce(work, before, &mut draft, &after)?;
        self.after_hooks(work, after)
    }

    /// Writes the draft's changes, if it has any.
    pub(super) fn apply(&self, work: &mut dyn Work, before: &Record, draft: &mut Draft) -> Result<Record> {
        let resource = self.resource();
        if draft.set.is_empty() {
            return Ok(before.clone());
        }
        resource.obstacle(Operation::Update).map_or(Ok(()), Err)?;
        let project = |values: &[Value]| resource.project.map(|column| values[column].clone());
        let asked = project(&draft.values);
        if asked != project(&before.values) {
            self.check_destination(work, &draft.values)?;
        }
        self.hook(work, &resource.before_write, Operation::Update, Some(before), draft, None)?;
        self.touch(work.conn(), draft)?;
        self.check_draft(work, draft)?;
        let followers = self.claim_followers(work, before, draft)?;
        let tried = self.tried(work, Some(before), draft);
        let after = tried.unwrap_or_else(|| self.write_changes(work.conn(), before, draft))?;
        followers.iter().try_for_each(|(records, follower)| records.record_following(work, follower))?;
        if project(&after.values) != asked {
            self.check_destination(work, &after.values)?;
        }
        Ok(after)
    }

    /// Runs the hooks that follow an update.
    pub(super) fn announce(
        &self,
        work: &mut dyn Work,
        before: &Record,
        draft: &mut Draft,
        after: &Record,
    ) -> Result<()> {
        if draft.set.is_empty() {
            return Ok(());
        }
        self.hook(work, &self.resource().after_write, Operation::Update, Some(before), draft, Some(after))
    }

    pub(super) fn hook(
        &self,
        work: &mut dyn Work,
        hooks: &[Hook],
        operation: Operation,
        before: Option<&Record>,
        draft: &mut Draft,
        saved: Option<&Record>,
    ) -> Result<()> {
        Change {
            records: self,
            work,
            operation,
            before,
            draft,
            saved,
            inputs: (&[], &[]),
            idempotency_key: None,
            progress: Default::default(),
        }
        .run_hooks(hooks)
    }

    fn position(&self, values: &[Value]) -> (Option<String>, bool) {
        (self.resource().project_of(values), self.resource().is_own(values, &self.caller))
    }

    /// Nobody puts a record where they could not have created it.
    fn check_destination(&self, work: &mut dyn Work, values: &[Value]) -> Result<()> {
        let resource = self.resource();
        let (project, own) = self.position(values);
        let place =
            if resource.is_projects { Place::TEAM } else { Place { project: project.as_deref(), own } };
        work.require(resource.permission(Operation::Create), place)?;
        let Some(column) =
            resource.project.filter(|column| !resource.is_projects && !values[*column].is_null())
        else {
            return Ok(());
        };
        match place.project.map_or_else(|| Err(Error::not_found()), |project| work.check_project(project)) {
            Err(error) if is_unknown_project(&error) => {
                Err(self.blame(&[column], Text::id("value-no-such-record")))
            }
            checked => checked,
        }
    }

    fn check_draft(&self, work: &mut dyn Work, draft: &Draft) -> Result<()> {
        let resource = self.resource();
        for field in draft.set.iter().map(|index| &resource.fields[*index]) {
            if let Some(permission) = field.permission.filter(|_| self.sees(field.index)) {
                work.require(permission, Place::TEAM)?;
            }
            self.have_judged(work.conn(), field, &draft.values[field.index])?;
        }
        for reference in resource.references.iter().filter(|reference| !reference.to_project) {
            let own: Vec<_> = reference
                .columns
                .iter()
                .copied()
                .filter(|column| Some(*column) != resource.team_column())
                .collect();
            let is_new = own.iter().any(|column| draft.set.contains(column));
            // With no constraint, some applications write 0 or nothing for "none".
            let names_none = |value: &Value| {
                value.is_null()
                    || (reference.on_delete == OnDelete::Dangle && [0.into(), "".into()].contains(value))
            };
            let is_whole = !reference.columns.iter().any(|column| names_none(&draft.values[*column]));
            if is_new && is_whole && !self.has_parent(work, reference, &draft.values)? {
                return Err(self.blame(&own, Text::id("value-no-such-record")));
            }
        }
        Ok(())
    }

    /// A record refers only to its own team's, and only into its own project or one that the caller can see into.
    /// A table that one team owns whole, such as a list of countries, is open to every team's references.
    fn has_parent(&self, work: &mut dyn Work, reference: &Reference, values: &[Value]) -> Result<bool> {
        let pairs = || reference.columns.iter().zip(&reference.targets);
        if reference.resource == self.index
            && pairs().all(|(column, target)| values[*column] == values[*target])
        {
            return Ok(true);
        }
        if self.has_tried_parent(work, reference, values)? {
            return Ok(true);
        }
        let parent = self.sibling(reference.resource);
        let resource = parent.resource();
        let mut sql = Sql::new("SELECT '' FROM ");
        sql.push(&resource.shape.sql).push(" t WHERE 1 = 1");
        parent.push_equal(
            &mut sql,
            &reference.targets,
            reference.columns.iter().map(|column| &values[*column]),
        );
        // A deleted record is no choice, except for one that is deleted too.
        let is_deleted = self.resource().is_marked(values);
        if let Some((mark, live)) = resource.marks.first().filter(|_| !is_deleted) {
            push_is_live(sql.push(" AND "), resource.column(*mark), live);
        }
        if resource.team_column().is_some() {
            parent.push_team(sql.push(" AND "));
        }
        if let Some(column) = resource.project {
            let (project, ours) = (resource.column(column), self.resource().project_of(values));
            project.push_is(sql.push(" AND ("), &Value::Null);
            project.push_is(
                sql.push(" OR "),
                &ours.and_then(|id| resource.identifier(column, &id)).unwrap_or_default(),
            );
            parent.push_scope(
                sql.push(" OR "),
                &[Operation::List, Operation::View].map(|read| resource.permission(read)),
            );
            sql.push(")");
        }
        let rows = sql
            .push(" LIMIT 1")
            .rows(work.conn())
            .map_err(|error| self.refusal(error, &reference.columns))?;
        Ok(!rows.is_empty())
    }
}

fn is_unknown_project(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Invalid)
}
