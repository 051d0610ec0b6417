//! Deleting. What the database would take along is found first, so that it is permitted and audited too.

use std::collections::HashSet;

use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Error, Result, Text};

use super::Work;
use super::change::Draft;
use super::unoffered::Unoffered;
use crate::query::push_limit;
use crate::resource::Reference;
use crate::schema::Shape;
use crate::{OnDelete, Operation, Record, Records, Resource, values};

/// The most records that one deletion may touch; each is loaded and audited.
pub(super) const MOST_TOUCHED: usize = 10_000;
/// Records that stand in the way are counted no further.
pub(super) const MOST_COUNTED: usize = 1000;

/// What a deletion does to the records of one resource.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Consequence {
    /// The resource's name.
    pub resource: String,
    /// What people call it.
    pub label: String,
    /// What happens to them, or that they stand in the way.
    pub effect: OnDelete,
    /// How many of them there are that the caller can see.
    pub count: usize,
    /// The titles of the first few.
    pub examples: Vec<String>,
    /// Whether their table could not be read promptly, so that there may be more.
    pub is_unread: bool,
}

struct Touched {
    resource: usize,
    record: Record,
    effect: OnDelete,
}

impl Touched {
    /// What the caller must be allowed to do to it.
    fn takes(&self) -> Operation {
        if self.effect == OnDelete::Cascade { Operation::Delete } else { Operation::Update }
    }
}

/// The records to delete come first, then what refers to them, level by level.
struct Plan {
    touched: Vec<Touched>,
    roots: usize,
    unoffered: Unoffered,
}

impl Records {
    /// Deletes all of the records or none, and returns how many they were.
    /// With `versions`, each must still be at one of them.
    pub fn delete(&self, ids: &[String], versions: Option<Vec<String>>) -> Result<usize> {
        self.require(Operation::Delete)?;
        let keys = self.keys(ids)?;
        self.transact(move |records, work| {
            let permission = records.resource().permission(Operation::Delete);
            let roots =
                keys.iter().map(|key| records.claim(work, permission, key)).collect::<Result<Vec<_>>>()?;
            roots.iter().try_for_each(|root| records.check_version(root, versions.as_deref()))?;
            roots.iter().try_for_each(|root| records.check_not_deleted(root))?;
            if records.sets_mark() {
                roots.iter().try_for_each(|root| records.mark_deleted(work, root))?;
            } else {
                records.remove(work, roots.clone())?;
                roots.iter().try_for_each(|root| records.check_kept(work, root))?;
            }
            Ok(keys.len())
        })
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

    pub(super) fn remove(&self, work: &mut dyn Work, roots: Vec<Record>) -> Result<()> {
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

    fn plan(&self, conn: &mut Connection, roots: Vec<Record>, lock: bool) -> Result<Plan> {
        let doomed = |record| Touched { resource: self.index, record, effect: OnDelete::Cascade };
        let mut plan = Plan {
            roots: roots.len(),
            touched: roots.into_iter().map(doomed).collect(),
            unoffered: Unoffered::default(),
        };
        let mut deleted: HashSet<_> =
            plan.touched.iter().map(|touched| (touched.resource, touched.record.id.clone())).collect();
        let (mut spared, mut next) = (Vec::new(), 0);
        while next < plan.touched.len()
            && plan.touched.len() + spared.len() + plan.unoffered.count() <= MOST_TOUCHED
        {
            let Touched { resource: parent, record: doomed, .. } = &plan.touched[next];
            let mut found = Vec::new();
            for (resource, reference) in
                self.catalog.referrers(*parent).filter(|(_, it)| it.on_delete != OnDelete::Dangle)
            {
                let records =
                    self.sibling(resource).referring(conn, self.resource(), reference, doomed, lock)?;
                found.extend(records.into_iter().map(|record| (resource, record, reference.on_delete)));
            }
            found.extend(plan.unoffered.follow(conn, &self.sibling(*parent), doomed)?);
            for (resource, record, effect) in found {
                if effect != OnDelete::Cascade {
                    spared.push(Touched { resource, record, effect });
                } else if record.id.is_empty() || deleted.insert((resource, record.id.clone())) {
                    plan.touched.push(Touched { resource, record, effect });
                }
            }
            next += 1;
        }
        let is_cut_short = next < plan.touched.len();
        spared.sort_by_key(|touched| touched.effect != OnDelete::Restrict);
        spared.retain(|touched| {
            touched.record.id.is_empty() || deleted.insert((touched.resource, touched.record.id.clone()))
        });
        let is_blocked = spared.iter().any(|touched| touched.effect == OnDelete::Restrict);
        plan.touched.append(&mut spared);
        if (is_cut_short || plan.touched.len() + plan.unoffered.count() > MOST_TOUCHED) && !is_blocked {
            return Err(Error::conflict("takes_too_many").count("max", MOST_TOUCHED));
        }
        Ok(plan)
    }

    /// Every row that refers to `parent`, whoever's it is: the database will not go by scopes either.
    pub(super) fn referring(
        &self,
        conn: &mut Connection,
        origin: &Resource,
        reference: &Reference,
        parent: &Record,
        lock: bool,
    ) -> Result<Vec<Record>> {
        let values = reference.targets.iter().map(|target| &parent.values[*target]);
        if values.clone().any(|value| value.is_null()) {
            return Ok(Vec::new());
        }
        let (resource, restricts) =
            (self.resource(), matches!(reference.on_delete, OnDelete::Restrict | OnDelete::Dangle));
        let mut sql = Sql::new(&resource.select);
        if reference.to_project {
            self.push_team(&mut sql)
        } else {
            _ = sql.push("1 = 1")
        }
        self.push_equal(&mut sql, &reference.columns, values);
        push_limit(&mut sql, if restricts { MOST_COUNTED } else { MOST_TOUCHED } as i64 + 1);
        if resource.is_local != origin.is_local {
            return resource.database.read(|conn| self.load(conn, &sql, Error::not_found));
        }
        if lock && !restricts {
            self.push_lock(&mut sql, true);
        }
        self.load(conn, &sql, Error::not_found)
    }

    /// Whether the caller holds one of the operations' permissions on a row that was loaded without their scope.
    pub(super) fn reaches(&self, operations: &[Operation], record: &Record) -> bool {
        let resource = self.resource();
        let is_ours = |column| {
            resource
                .team_value(column, &self.caller)
                .is_some_and(|team| values::plain(&team) == values::plain(&record.values[column]))
        };
        resource.exists_for(self.caller.team())
            && resource.team_column().is_none_or(is_ours)
            && operations
                .iter()
                .any(|operation| self.allows(resource.permission(*operation), self.place(record)))
    }

    fn consequences(&self, plan: &Plan) -> Vec<Consequence> {
        let mut all: Vec<Consequence> = Vec::new();
        for Touched { resource, record, effect } in &plan.touched[plan.roots..] {
            let records = self.sibling(*resource);
            // A framework's own rows are counted, as those of a table that is no resource are.
            let (resource, is_seen) =
                (records.resource(), records.reaches(&[Operation::List, Operation::View], record));
            if !is_seen && !resource.is_housekeeping {
                continue;
            }
            let title = is_seen.then(|| resource.title(record));
            match all.iter_mut().find(|known| known.resource == resource.name && known.effect == *effect) {
                Some(known) => {
                    known.count += 1;
                    known.examples.extend(title.filter(|_| known.count <= 5));
                }
                None => all.push(Consequence {
                    resource: resource.name.clone(),
                    label: resource.label.clone(),
                    effect: *effect,
                    count: 1,
                    examples: Vec::from_iter(title),
                    is_unread: false,
                }),
            }
        }
        all.extend(plan.unoffered.consequences.iter().cloned());
        all
    }

    fn check_plan(&self, plan: &Plan) -> Result<()> {
        let others = &plan.touched[plan.roots..];
        if others.iter().any(|touched| touched.effect == OnDelete::Restrict) {
            let named: Vec<_> = self
                .consequences(plan)
                .into_iter()
                .filter(|named| named.effect == OnDelete::Restrict)
                .collect();
            if named.is_empty() {
                return Err(Error::conflict("referred_to_by_others"));
            }
            let list: Vec<_> =
                named.iter().map(|named| format!("{} ({})", named.label, named.tally())).collect();
            let error = Error::conflict("referred_to").arg("records", list.join(", "));
            return Err(named.iter().fold(error, |error, named| {
                error.field(&named.resource, Text::plain(named.examples.join(", ")))
            }));
        }
        // A user's sessions go with the user, though nobody has been granted them.
        let is_permitted = |touched: &Touched| {
            let records = self.sibling(touched.resource);
            records.resource().is_housekeeping || records.reaches(&[touched.takes()], &touched.record)
        };
        if others.iter().all(is_permitted) { Ok(()) } else { Err(Error::conflict("takes_others")) }
    }
}

impl Consequence {
    /// The count, with a `+` where counting stopped.
    pub fn tally(&self) -> String {
        match self.effect {
            OnDelete::Restrict | OnDelete::Dangle if self.count > MOST_COUNTED => format!("{MOST_COUNTED}+"),
            _ => self.count.to_string(),
        }
    }
}
