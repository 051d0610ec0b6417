//! The ways from a page, a job or the host's own code into the record engine.

use wardroom_resources::Catalog;
use wardroom_resources::engine::{self, Catalogs, Records};
use wardroom_store::Result;
use wardroom_teams::{Caller, Teams};

use super::Visit;
use crate::Wardroom;
use crate::model::{Model, Models};

impl Catalogs for Models {
    fn latest(&self) -> (Catalog, Teams) {
        let Model { catalog, teams } =
            if self.wake() { self.refresh(Catalog::is_current) } else { self.current() };
        (catalog, teams)
    }

    fn renewed(&self, holds: &dyn Fn(&Catalog) -> Result<bool>) -> (Catalog, Teams) {
        let Model { catalog, teams } = self.refresh(holds);
        (catalog, teams)
    }
}

impl Visit<'_> {
    /// A resource's records, as the member has them. One that is absent or another team's is not found.
    pub fn records(&self, resource: &str) -> Result<Records> {
        self.background().records(self.caller(), resource)
    }
}

impl Wardroom {
    /// A resource's records, as the caller has them. It blocks, and so do their methods.
    pub fn records(&self, caller: &Caller, resource: &str) -> Result<Records> {
        engine::open(self.0.models.clone(), caller, resource)
    }
}
