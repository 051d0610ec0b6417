//! Reads the databases and builds a catalog: at start-up, and again when a schema has changed.

use std::collections::HashSet;

use parking_lot::Mutex;
use wardroom_rbac::{PermissionId, PermissionSpec, Registry, RegistryBuilder};
use wardroom_store::{Database, Error, Result, Store};

use super::drafts::{self, Draft};
use super::{Blueprint, Misfits, Moment, OPERATIONS, WARDROOM, actions, links, names, notes, resolve};
use crate::catalog::Parts;
use crate::source::Source;
use crate::{Catalog, DataSettings, Resource, Table, guess, projects};

/// A [`Blueprint`] with its databases.
pub struct Loader {
    /// The projects are the first of its tables.
    blueprint: Blueprint,
    store: Store,
    noun: String,
    data: DataSettings,
    /// That of `[data]`, unless it is Wardroom's own.
    remote: Option<Database>,
    projects_pool: Option<Database>,
    /// Of that database, and of Wardroom's own.
    samples: Mutex<[guess::Samples; 2]>,
}

fn of_data(error: Error) -> Error {
    Error::setup(format!("data.url: {error}"))
}

impl Loader {
    pub(super) fn new(
        mut blueprint: Blueprint,
        store: &Store,
        noun: &str,
        data: &DataSettings,
    ) -> Result<Self> {
        let (mut theirs, tables): (Vec<_>, Vec<_>) =
            blueprint.tables.into_iter().partition(|(_, it)| it.is_projects);
        if let [(one, first), (other, second), ..] = &theirs[..] {
            return Err(Error::setup(format!(
                "both `{}` of {one} and `{}` of {other} are named as the projects.",
                first.table, second.table
            )));
        }
        if data.url.is_none() && !data.tables.is_empty() {
            return Err(Error::setup("data.tables: set data.url, the database that these tables are in."));
        }
        let url = data.url.as_deref().filter(|url| !store.database().is_at(url));
        let open = || url.map(|url| store.database().open_another(url)).transpose().map_err(of_data);
        let (remote, projects_pool) = (open()?, if theirs.is_empty() { None } else { open()? });
        let projects: (String, Table) = match theirs.pop() {
            Some((plugin, table)) => (plugin, projects::adopt(table, noun)),
            None => (WARDROOM.to_owned(), projects::table(noun)),
        };
        blueprint.tables = [projects].into_iter().chain(tables).collect();
        Ok(Self {
            blueprint,
            store: store.clone(),
            noun: noun.to_owned(),
            data: data.clone(),
            remote,
            projects_pool,
            samples: Mutex::default(),
        })
    }

    /// Registers each resource's permissions. `registry` must have every other one, since `[data]` avoids their
    /// names. At start-up there is no `earlier` registry, and whatever does not fit is an error.
    pub fn load(&self, registry: &mut RegistryBuilder, earlier: Option<&Registry>) -> Result<Catalog> {
        let data = &self.data;
        let mut misfits = if earlier.is_some() { Misfits::Withdraw(Vec::new()) } else { Misfits::Stop };
        let local_schemas = if self.remote.is_some() || data.url.is_none() { &[][..] } else { &data.schemas };
        let local = Source::read(self.store.database(), true, local_schemas)?;
        let remote = self
            .remote
            .as_ref()
            .map(|it| Source::read(it, false, &data.schemas))
            .transpose()
            .map_err(of_data)?;
        let offered = data.url.as_ref().map(|_| remote.as_ref().unwrap_or(&local));

        let mut drafts = drafts::registered(&self.blueprint.tables, offered, &local, &mut misfits)?;
        let (mut notes, mut gone, mut withdrawn) = (Vec::new(), HashSet::new(), Vec::new());
        if let Some(source) = offered {
            notes = notes::of_source(source, data, &mut misfits)?;
            let mut discovered = drafts::discovered(source, data, &drafts, &mut misfits)?;
            if earlier.is_some() && drafts::has_lost_guard(source, data, &self.blueprint.tables, &drafts) {
                let known = names::known_tables(&self.store)?;
                withdrawn.extend(
                    discovered.extract_if(.., |it| !known.contains(&it.shape.name)).map(|it| it.shape),
                );
                notes.extend(notes::of_held_back(&withdrawn));
            }
            drafts.extend(discovered);
            gone = names::settle(&self.store, &mut drafts, registry.so_far())?;
        }
        earlier.into_iter().for_each(|earlier| registry.succeed(earlier));
        drafts.iter_mut().for_each(|draft| draft.is_reloaded = earlier.is_some());
        let sources: Vec<_> = remote.iter().chain([&local]).collect();
        sources.iter().try_for_each(|source| self.add_guesses(source, offered, &mut drafts))?;

        let mut resources = Vec::new();
        for draft in &drafts {
            let resolved = resolve_draft(draft, resources.first(), registry);
            // Nothing works without the projects.
            let resource = if draft.is_projects { Some(resolved?) } else { misfits.sift(resolved)? };
            notes.extend(resource.iter().flat_map(|resource| notes::of_table(draft, resource)));
            withdrawn.extend(resource.is_none().then_some(draft.shape));
            resources.extend(resource);
        }
        gone.extend(drafts.iter().map(|draft| draft.name.clone()));
        links::link(&mut resources);
        sources
            .iter()
            .for_each(|it| links::note_unoffered(&mut resources, it.is_local, it.theirs(), &withdrawn));
        self.add_behaviour(&mut resources, registry, &mut misfits)?;
        notes.extend(notes::of_misfits(misfits));

        let is_theirs = |source: &&&Source| {
            offered.is_some_and(|it| it.is_local == source.is_local)
                || drafts.iter().any(|it| it.source.is_local == source.is_local && !it.shape.is_ours())
        };
        Ok(Catalog::new(Parts {
            store: self.store.clone(),
            versions: sources.iter().filter(is_theirs).map(|source| source.version.clone()).collect(),
            projects_pool: self
                .projects_pool
                .clone()
                .filter(|_| resources.first().is_some_and(|it| !it.is_local)),
            resources,
            gone,
            notes,
        }))
    }

    fn add_guesses(&self, source: &Source, offered: Option<&Source>, drafts: &mut [Draft<'_>]) -> Result<()> {
        let is_theirs =
            |draft: &&mut Draft<'_>| draft.source.is_local == source.is_local && !draft.shape.is_ours();
        let mut drafts: Vec<_> = drafts.iter_mut().filter(is_theirs).collect();
        let is_frozen = self.data.read_only && offered.is_some_and(|it| it.is_local == source.is_local);
        drafts.iter_mut().for_each(|draft| draft.is_frozen = is_frozen);
        if self.data.conventions {
            let tables: Vec<_> = drafts.iter().map(|draft| draft.shape).collect();
            let guesses = guess::all(
                &source.database,
                &tables,
                &mut self.samples.lock()[usize::from(source.is_local)],
            )?;
            drafts.iter_mut().for_each(|draft| draft.guess = guesses.get(&draft.shape.name).cloned());
        }
        Ok(())
    }

    fn add_behaviour(
        &self,
        resources: &mut [Resource],
        registry: &mut RegistryBuilder,
        misfits: &mut Misfits,
    ) -> Result<()> {
        let built_in = projects::actions(&self.noun).map(|action| (WARDROOM.to_owned(), action));
        let are_ours = resources.first().is_some_and(Resource::is_our_projects);
        let all = built_in.into_iter().filter(|_| are_ours).chain(self.blueprint.actions.iter().cloned());
        actions::attach_all(resources, all.collect(), registry, misfits)?;
        for (plugin, target, moment, hook) in &self.blueprint.hooks {
            let named = actions::named(resources, target)
                .map_err(|problem| Error::setup(format!("{plugin}: {problem}")));
            match (misfits.sift(named)?, moment) {
                (Some(resource), Moment::Before) => resource.before_write.push(hook.clone()),
                (Some(resource), Moment::After) => resource.after_write.push(hook.clone()),
                (None, _) => {}
            }
        }
        Ok(())
    }
}

fn resolve_draft(
    draft: &Draft<'_>,
    projects: Option<&Resource>,
    registry: &mut RegistryBuilder,
) -> Result<Resource> {
    let register = |(operation, bundle): &(&str, PermissionId)| {
        let name = format!("{}:{operation}", draft.name);
        let spec = PermissionSpec::project(&name).group("data");
        let id = match (draft.is_projects, draft.housekeeping.is_some(), draft.table.is_data) {
            (true, ..) => registry.so_far().resolve(&name),
            (_, true, _) => registry.register(&draft.origin, spec.by_name_only()),
            (.., true) => registry.register(&draft.origin, spec.covered_by(*bundle)),
            (.., false) => registry.register(&draft.origin, spec),
        };
        id.map_err(Error::setup)
    };
    let permissions = OPERATIONS.iter().map(register).collect::<Result<_>>()?;
    let resource = resolve::resource(draft, permissions, registry)?;
    links::check_project_column(&resource, projects.unwrap_or(&resource), &draft.origin).map(|()| resource)
}
