use std::sync::{Arc, OnceLock};

use diesel::prelude::*;
use wardroom_accounts::Accounts;
use wardroom_rbac::{Plan, Preset, Registry, RoleId};
use wardroom_store::schema::grants;
use wardroom_store::{Connection, Error, Result, Store, meta};

use crate::Team;
use crate::members::OnJoin;
use crate::meters::{self, Meter};
use crate::projects::HostProjects;
use crate::standing::Standings;

type Offers = Box<dyn Fn(&Team, &str) -> bool + Send + Sync>;

/// All the teams of one panel, under one role model. Clones share it.
#[derive(Clone)]
pub struct Teams(Arc<Inner>);

struct Inner {
    store: Store,
    accounts: Accounts,
    registry: Arc<Registry>,
    preset: Preset,
    standings: Standings,
    offers: Offers,
    meters: Arc<[Meter]>,
    host_projects: Option<Box<dyn HostProjects>>,
    on_join: Arc<OnceLock<Vec<OnJoin>>>,
}

impl Teams {
    /// Refuses a preset that lacks roles which members hold. `offers` says whether a resource, by
    /// its name, exists for a team; the permissions of one that does not are kept from that team.
    pub fn open(
        store: Store,
        accounts: Accounts,
        registry: Arc<Registry>,
        preset: Preset,
        offers: impl Fn(&Team, &str) -> bool + Send + Sync + 'static,
        host_projects: Option<Box<dyn HostProjects>>,
        meters: Vec<Meter>,
    ) -> Result<Self> {
        meters::check_limits(&preset, &meters)?;
        adopt(&store, &preset)?;
        let (standings, offers) = (Standings::new(), Box::new(offers));
        Ok(Self(Arc::new(Inner {
            store,
            accounts,
            registry,
            preset,
            standings,
            offers,
            meters: meters.into(),
            host_projects,
            on_join: Arc::default(),
        })))
    }

    /// The same teams with other resources, and so other permissions. Callers that were found before keep theirs.
    #[must_use]
    pub fn with_resources(
        &self,
        registry: Arc<Registry>,
        preset: Preset,
        offers: impl Fn(&Team, &str) -> bool + Send + Sync + 'static,
        host_projects: Option<Box<dyn HostProjects>>,
    ) -> Self {
        Self(Arc::new(Inner {
            store: self.0.store.clone(),
            accounts: self.0.accounts.clone(),
            registry,
            preset,
            standings: Standings::new(),
            offers: Box::new(offers),
            meters: self.0.meters.clone(),
            host_projects,
            on_join: self.0.on_join.clone(),
        }))
    }

    /// Wardroom's own database.
    pub fn store(&self) -> &Store {
        &self.0.store
    }

    /// The accounts.
    pub fn accounts(&self) -> &Accounts {
        &self.0.accounts
    }

    /// Every permission.
    pub fn registry(&self) -> &Registry {
        &self.0.registry
    }

    /// The role model.
    pub fn preset(&self) -> &Preset {
        &self.0.preset
    }

    /// The plan that a team is on.
    pub fn plan_of(&self, team: &Team) -> Option<&Plan> {
        self.preset().plan(team.plan.as_deref())
    }

    /// All that plans can limit.
    pub fn meters(&self) -> &[Meter] {
        &self.0.meters
    }

    /// The host's table of projects, if it takes the place of Wardroom's own.
    pub fn host_projects(&self) -> Option<&dyn HostProjects> {
        self.0.host_projects.as_deref()
    }

    /// Sets, once, what runs whenever somebody becomes a member.
    #[must_use]
    pub fn calling_on_join(self, hooks: Vec<OnJoin>) -> Self {
        self.0.on_join.get_or_init(|| hooks);
        self
    }

    pub(crate) fn on_join(&self) -> &[OnJoin] {
        self.0.on_join.get().map_or(&[], Vec::as_slice)
    }

    pub(crate) fn standings(&self) -> &Standings {
        &self.0.standings
    }

    pub(crate) fn offers(&self, team: &Team, resource: &str) -> bool {
        (self.0.offers)(team, resource)
    }
}

fn role_ids(preset: &Preset) -> Vec<&str> {
    preset.roles.iter().map(|role| role.id.as_str()).collect()
}

/// Refuses a preset that lacks roles which members hold, and says whether its roles are new to the database.
/// Only then are the grants read, so that start-up stays quick.
pub fn check_preset(conn: &mut Connection, preset: &Preset) -> Result<bool> {
    let ids = role_ids(preset);
    if meta::get(conn, "preset_roles")? == Some(ids.join(" ")) {
        return Ok(false);
    }
    let mut lacking: Vec<String> = grants::table.select(grants::role_id).distinct().load(conn)?;
    lacking.retain(|id| !ids.contains(&id.as_str()) && !id.starts_with(&format!("{}_", RoleId::PREFIX)));
    lacking.sort();
    if lacking.is_empty() {
        return Ok(true);
    }
    Err(Error::setup(format!(
        "preset: `{}` lacks roles that members still hold: {}. This database was last used with `{}`. \
         Go back to it, or use a preset file that keeps those roles until nobody holds them.",
        preset.name,
        lacking.join(", "),
        meta::get(conn, "preset")?.unwrap_or_default(),
    )))
}

fn adopt(store: &Store, preset: &Preset) -> Result<()> {
    if !store.read(|conn| check_preset(conn, preset))? {
        return Ok(());
    }
    let (name, roles) = (preset.name.clone(), role_ids(preset).join(" "));
    store.write(move |tx| {
        meta::set(tx.conn(), "preset", &name)?;
        meta::set(tx.conn(), "preset_roles", &roles)
    })
}
