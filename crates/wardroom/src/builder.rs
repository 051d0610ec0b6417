use std::any::TypeId;
use std::sync::Arc;

use wardroom_accounts::Accounts;
use wardroom_mail::Courier;
use wardroom_store::{Clock, Database, Error, Result, Store};
use wardroom_teams::Teams;

use crate::http::{Route, guard};
use crate::model::{Model, Models, Recipe};
use crate::panel::Panel;
use crate::words::Words;
use crate::{HostSignIn, Plugin, Registrar, Settings, Wardroom, api, host_sign_in, pages, records};

/// Puts a panel together. See [`Wardroom::builder`].
#[must_use]
pub struct Builder {
    pub(crate) settings: Settings,
    pub(crate) plugins: Vec<(TypeId, Box<dyn Plugin>)>,
    pub(crate) sign_in: Option<HostSignIn>,
    pub(crate) clock: Clock,
}

impl Builder {
    /// Adds a plugin.
    pub fn plugin<P: Plugin>(mut self, plugin: P) -> Self {
        self.plugins.push((TypeId::of::<P>(), Box::new(plugin)));
        self
    }

    /// Uses your application's sign-in in place of Wardroom's.
    pub fn sign_in(self, sign_in: HostSignIn) -> Self {
        Self { sign_in: Some(sign_in), ..self }
    }

    /// Opens and migrates the database, and checks the plugins, the preset and each
    /// [`permission!`](crate::permission) against each other. The error says what to mend.
    pub fn build(self) -> Result<Wardroom> {
        let Registrar {
            preset, registry, blueprint, words, meters, schemas, mut additions, providers, ..
        } = self.register()?;
        let Self { settings, sign_in, clock, .. } = self;
        if let (Some(provider), Some(_)) = (providers.first(), &sign_in) {
            return Err(Error::setup(format!(
                "the sign-in provider `{}` has no use where the application signs people in. Remove one of the two.",
                provider.name
            )));
        }
        let courier = Courier::new(&settings.file.mail, settings.mail_domain())?;
        let store = open_store(&settings, clock)?.limited(settings.file.limits);
        schemas.iter().try_for_each(|schema| store.migrate(schema.name, schema.migrations))?;
        let (loader, noun) = (
            blueprint.connect(&store, preset.projects(), &settings.file.data)?,
            preset.projects().to_owned(),
        );
        let recipe = Recipe { loader, registry, preset, billing: settings.file.billing.clone() };
        let (catalog, registry) = recipe.load(None)?;

        let mut routes: Vec<Route> =
            [api::routes(), records::routes(), pages::routes(&noun)].into_iter().flatten().collect();
        routes.retain(|route| sign_in.is_none() || !host_sign_in::replaces(route));
        additions
            .named
            .extend(guard::declared().map(|it| (format!("`{}`", it.by), it.permission.to_owned())));
        let on_join = std::mem::take(&mut additions.on_join);
        let extensions = additions.finish(&registry, &mut routes)?;
        let preset = recipe.preset(&catalog, &registry)?;
        crate::http::feature::check_declared(&preset)?;

        let accounts = Accounts::new(store.clone(), courier.reaches_people(), sign_in.is_some());
        let (resources, projects) = (catalog.clone(), catalog.host_projects());
        let teams = Teams::open(
            store,
            accounts,
            registry,
            preset,
            move |team, name| resources.offers(team, name),
            projects,
            meters,
        )?
        .calling_on_join(on_join);
        Ok(Wardroom(Arc::new(Panel {
            payments: wardroom_billing::Payments::open(&teams, &settings.file.billing)?,
            intake: Default::default(),
            metrics: settings.file.metrics.token.as_deref().map(crate::metrics::Metrics::new),
            settings,
            models: Arc::new(Models::new(recipe, Model { teams: teams.clone(), catalog })),
            teams,
            routes,
            sign_in,
            providers,
            extensions,
            words: Arc::new(words),
            courier: Arc::new(courier),
            keys: Default::default(),
            mounted: Default::default(),
            setup_link_taken: Default::default(),
        })))
    }

    pub(crate) fn register(&self) -> Result<Registrar> {
        let preset = self.settings.preset()?;
        let mut registrar = Registrar {
            plugin: String::new(),
            registry: preset.registry().map_err(Error::setup)?,
            meters: crate::plugin::built_in_meters(preset.projects()),
            words: Words::new(preset.projects())?,
            preset,
            blueprint: Default::default(),

            schemas: Vec::new(),
            additions: Default::default(),
            providers: Vec::new(),
            present: self.plugins.iter().map(|(id, _)| *id).collect(),
            settings: self.settings.file.plugin_sections(),
            claimed: Default::default(),
        };
        for (_, plugin) in &self.plugins {
            registrar.plugin = plugin.name();
            plugin.register(&mut registrar)?;
        }
        match registrar.settings.keys().next() {
            Some(name) => Err(Error::setup(format!("{name}: no plugin reads these settings."))),
            None => Ok(registrar),
        }
    }
}

fn open_store(settings: &Settings, clock: Clock) -> Result<Store> {
    let file = &settings.file;
    // Tried first, so that a misspelt URL leaves no new database or key behind.
    if let Some(url) = file.data.url.as_ref().filter(|url| **url != file.database_url) {
        Database::reach(url).map_err(|error| Error::setup(format!("data.url: {error}")))?;
    }
    Store::open_with(&file.database_url, file.database, clock, |in_use| settings.secret_key(in_use))
}
