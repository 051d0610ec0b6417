//! What the database would take along with a deletion, found first so that it is permitted and audited too.

use std::collections::HashSet;

use wardroom_store::dynamic::Sql;
use wardroom_store::{Connection, Error, Result, Text};

use super::unoffered::Unoffered;
use crate::query::push_limit;
use crate::resource::Reference;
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

pub(super) struct Touched {
    pub resource: usize,
    pub record: Record,
    pub effect: OnDelete,
}

impl Touched {
    /// What the caller must be allowed to do to it.
    pub fn takes(&self) -> Operation {
        if self.effect == OnDelete::Cascade { Operation::Delete } else { Operation::Update }
    }
}

/// The records to delete come first, then what refers to them, level by level.
pub(super) struct Plan {
    pub touched: Vec<Touched>,
    pub roots: usize,
    unoffered: Unoffered,
}

impl Records {
    pub(super) fn plan(&self, conn: &mut Connection, roots: Vec<Record>, lock: bool) -> Result<Plan> {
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

    pub(super) fn consequences(&self, plan: &Plan) -> Vec<Consequence> {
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

    pub(super) fn check_plan(&self, plan: &Plan) -> Result<()> {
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
