//! Gives each action to its resource.

use std::collections::HashMap;

use wardroom_rbac::{PermissionSpec, Registry, RegistryBuilder, did_you_mean};
use wardroom_store::{Error, Result};

use super::{Misfits, OPERATIONS, WARDROOM, resolve};
use crate::resource::humanize;
use crate::write::{RESTORE, restore};
use crate::{Action, Resource, Verb};

/// Each action comes with the name of its plugin. One may be guarded by a later one's permission.
pub(super) fn attach_all(
    resources: &mut [Resource],
    actions: Vec<(String, Action)>,
    registry: &mut RegistryBuilder,
    misfits: &mut Misfits,
) -> Result<()> {
    let failure = |name: &str, plugin: &str, problem: String| {
        Error::setup(format!("the action `{name}` of {plugin}: {problem}"))
    };
    let mut owners = HashMap::new();
    for (plugin, Action { name, permission, .. }) in &actions {
        let is_operation = OPERATIONS.iter().any(|(taken, _)| name.split(':').nth(1) == Some(taken));
        if let Some(first) = owners.insert(name, plugin.as_str()).or(is_operation.then_some(WARDROOM)) {
            return Err(failure(name, plugin, format!("{first} already has an action of this name.")));
        }
        if permission.is_none() {
            let spec = PermissionSpec::project(name).group("data");
            registry.register(plugin, spec).map_err(|error| failure(name, plugin, error.to_string()))?;
        }
    }
    for (plugin, action) in actions {
        let name = action.name.clone();
        misfits
            .sift(attach(resources, action, registry.so_far()).map_err(|it| failure(&name, &plugin, it)))?;
    }
    for resource in resources.iter_mut().filter(|it| it.verbs.iter().all(|verb| verb.name != RESTORE)) {
        resource.verbs.extend(restore(resource));
    }
    Ok(())
}

pub(super) fn named<'a>(resources: &'a mut [Resource], name: &str) -> Result<&'a mut Resource, String> {
    let suggestion = did_you_mean(name, resources.iter().map(Resource::name));
    resources
        .iter_mut()
        .find(|resource| resource.name == name)
        .ok_or(format!("there is no resource `{name}`.{suggestion}"))
}

fn attach(resources: &mut [Resource], action: Action, registry: &Registry) -> Result<(), String> {
    let (target, name) = action.name.split_once(':').ok_or("name it `resource:action`.")?;
    let resource = named(resources, target)?;
    if !resource.has_ids() {
        return Err(format!("`{target}` has no key, so its records cannot be named."));
    }
    let permission = registry.resolve(action.permission.as_ref().unwrap_or(&action.name));
    let (columns, input_labels): (Vec<_>, _) =
        action.inputs.into_iter().map(|input| (input.column, input.label)).unzip();
    resource.verbs.push(Verb {
        name: name.to_owned(),
        label: action.label.unwrap_or_else(|| humanize(name).into()),
        inputs: columns
            .into_iter()
            .enumerate()
            .map(|(index, column)| resolve::field(index, column))
            .collect(),
        input_labels,
        bulk: action.bulk,
        requestable: action.requestable,
        safe: action.safe,
        permission: permission.map_err(|error| error.to_string())?,
        condition: action.condition,
        restores: false,
        run: action.run.ok_or("say what it does, with `run`.")?,
    });
    Ok(())
}
