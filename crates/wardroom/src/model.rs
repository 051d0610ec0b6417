//! The resources and their permissions, kept in step with the application's schema.

use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use parking_lot::{Mutex, RwLock};
use wardroom_billing::BillingSettings;
use wardroom_rbac::{Preset, PresetSource, Registry, RegistryBuilder};
use wardroom_resources::{Catalog, Loader, Note};
use wardroom_store::{Error, Result};
use wardroom_teams::Teams;

/// How often the schema is looked at.
pub const WATCH_EVERY: Duration = Duration::from_secs(2);
/// A panel that nobody has used for this long leaves the application's database alone.
const IDLE_AFTER: Duration = Duration::from_mins(10);

/// What holds for the whole of one request. Its callers' permissions are numbered as its catalog's are.
#[derive(Clone)]
pub struct Model {
    pub teams: Teams,
    pub catalog: Catalog,
}

/// All that a model is made from.
pub struct Recipe {
    pub loader: Loader,
    /// With the plugins' permissions, and no table's.
    pub registry: RegistryBuilder,
    pub preset: PresetSource,
    pub billing: BillingSettings,
}

impl Recipe {
    pub fn load(&self, earlier: Option<&Registry>) -> Result<(Catalog, Arc<Registry>)> {
        let mut registry = self.registry.clone();
        Ok((self.loader.load(&mut registry, earlier)?, Arc::new(registry.build())))
    }

    pub fn preset(&self, catalog: &Catalog, registry: &Registry) -> Result<Preset> {
        let mut preset = self.preset.clone();
        for verb in catalog.iter().flat_map(|resource| resource.verbs()).filter(|verb| verb.safe) {
            preset.add_safe(registry.get(verb.permission).name());
        }
        let mut preset = preset.resolve(registry).map_err(Error::setup)?;
        self.billing.apply(&mut preset).map(|()| preset)
    }
}

/// The latest model.
pub struct Models {
    recipe: Recipe,
    current: RwLock<Model>,
    renewing: Mutex<()>,
    /// The last one, so that each is logged once.
    failure: Mutex<Option<String>>,
    last_used: Mutex<Instant>,
    last_watched: Mutex<SystemTime>,
}

impl Models {
    pub fn new(recipe: Recipe, first: Model) -> Self {
        Self {
            recipe,
            current: first.into(),
            renewing: Mutex::default(),
            failure: Mutex::default(),
            last_used: Instant::now().into(),
            last_watched: SystemTime::UNIX_EPOCH.into(),
        }
    }

    pub fn current(&self) -> Model {
        self.current.read().clone()
    }

    /// Notes that somebody is using the panel, and says whether the schema has gone unwatched till now.
    pub fn wake(&self) -> bool {
        std::mem::replace(&mut *self.last_used.lock(), Instant::now()).elapsed() >= IDLE_AFTER
    }

    /// Tells the operator what may not be as they expect.
    pub fn log_warnings(&self) {
        let Model { teams, catalog } = self.current();
        let on_owner = teams.store().read(|conn| catalog.note_on_owner(conn));
        warn(catalog.notes().iter().chain(on_owner.iter().flatten()));
    }

    /// The chore.
    pub fn watch(&self) {
        let (now, is_idle) = (SystemTime::now(), self.last_used.lock().elapsed() >= IDLE_AFTER);
        let since = *self.last_watched.lock();
        if !is_idle && self.current().catalog.may_have_changed_since(since) {
            self.refresh(Catalog::is_current);
        }
        // A file's times are coarse, so each change is looked at more than once.
        if !is_idle && self.failure.lock().is_none() {
            *self.last_watched.lock() = now - 2 * WATCH_EVERY;
        }
    }

    /// Makes the model anew unless it `holds`. If that fails, the last one stays.
    pub fn refresh(&self, holds: impl Fn(&Catalog) -> Result<bool>) -> Model {
        let renew = || {
            let _turn = self.renewing.lock();
            // Whoever had the turn before may have done it.
            let earlier = self.current();
            if holds(&earlier.catalog)? { Ok(()) } else { self.renew(&earlier) }
        };
        let renewed = holds(&self.current().catalog).and_then(|holds| if holds { Ok(()) } else { renew() });
        let mut failure = self.failure.lock();
        let problem = renewed.err().map(|error| error.to_string());
        if let Some(error) = problem.as_ref().filter(|_| problem != *failure) {
            tracing::warn!(%error, "could not follow the schema");
        }
        *failure = problem;
        self.current()
    }

    fn renew(&self, earlier: &Model) -> Result<()> {
        let (catalog, registry) = self.recipe.load(Some(earlier.teams.registry()))?;
        let (preset, resources) = (self.recipe.preset(&catalog, &registry)?, catalog.clone());
        let offers = move |team: &_, name: &str| resources.offers(team, name);
        let teams = earlier.teams.with_resources(registry, preset, offers, catalog.host_projects());
        warn(catalog.notes().iter().filter(|note| !earlier.catalog.notes().contains(note)));
        tracing::debug!(resources = catalog.iter().count(), "read the schema anew");
        *self.current.write() = Model { teams, catalog };
        Ok(())
    }
}

fn warn<'a>(notes: impl Iterator<Item = &'a Note>) {
    notes.filter(|note| note.is_warning).for_each(|note| tracing::warn!("{}", note.text));
}
