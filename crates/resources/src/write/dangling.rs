//! Records that a deletion leaves referring to nothing. They matter only to whoever is asked to confirm it.

use wardroom_store::{Result, promptly};

use super::cascade::MOST_COUNTED;
use crate::resource::Reference;
use crate::{Consequence, OnDelete, Operation, Record, Records};

impl Records {
    pub(super) fn left_dangling(&self, doomed: &[&Record]) -> Vec<Consequence> {
        let loose = self.catalog.referrers(self.index).filter(|(_, it)| it.on_delete == OnDelete::Dangle);
        let consequence = |(index, reference)| {
            let children = self.sibling(index);
            let resource = children.resource();
            if resource.shape.is_view || resource.is_housekeeping || !children.offers(Operation::List) {
                return None;
            }
            let found = promptly(|| children.naming(self, reference, doomed));
            let (is_unread, mut found) = (found.is_err(), found.unwrap_or_default());
            let is_doomed = |child: &Record| index == self.index && doomed.iter().any(|it| it.id == child.id);
            found.retain(|child| children.reaches(&[Operation::List], child) && !is_doomed(child));
            (is_unread || !found.is_empty()).then(|| Consequence {
                resource: resource.name.clone(),
                label: resource.label.clone(),
                effect: OnDelete::Dangle,
                count: found.len(),
                examples: found.iter().take(5).map(|child| resource.title(child)).collect(),
                is_unread,
            })
        };
        loose.filter_map(consequence).collect()
    }

    fn naming(&self, parents: &Self, reference: &Reference, doomed: &[&Record]) -> Result<Vec<Record>> {
        self.resource().database.read(|conn| {
            let mut found = Vec::new();
            for parent in doomed {
                if found.len() <= MOST_COUNTED {
                    found.extend(self.referring(conn, parents.resource(), reference, parent, false)?);
                }
            }
            Ok(found)
        })
    }
}
