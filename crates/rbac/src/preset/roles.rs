//! Turns a preset's role entries into roles.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use heck::ToTitleCase;

use super::file::{File, RoleEntry};
use crate::{AppliesTo, PermissionId, Reach, Registry, Role, RoleId, Roles, did_you_mean};

type Listed = BTreeMap<PermissionId, Reach>;

pub fn resolve(file: &File, registry: &Registry, top: &RoleId) -> Result<Roles, String> {
    let mut resolved = Vec::new();
    for (id, entry) in &file.roles {
        let mut role = Role::new(id.as_str().into(), id.to_title_case());
        describe(file, entry, &mut role)?;
        role.portal = entry.is_portal();
        let mut listed = permissions(file, registry, id, entry, &mut vec![id])?;
        if role.id == *top {
            listed = registry.iter().map(|permission| (permission.id(), Reach::Scoped)).collect();
        }
        for (permission, reach) in listed {
            role.allow(registry, permission, reach);
        }
        resolved.push(role);
    }
    resolved.sort_by_key(|role| (role.id != *top, Reverse(role.level)));
    let mut roles = Roles::default();
    resolved.into_iter().for_each(|role| roles.insert(role));
    Ok(roles)
}

pub fn known(file: &File, place: &str, id: &str) -> Result<RoleId, String> {
    if file.roles.contains_key(id) {
        return Ok(id.into());
    }
    Err(format!(
        "{place}: there is no role `{id}`.{}",
        did_you_mean(id, file.roles.keys().map(String::as_str))
    ))
}

/// The permissions that names and patterns stand for. A pattern never takes in a reserved one.
pub fn matching(registry: &Registry, place: &str, patterns: &[String]) -> Result<Vec<PermissionId>, String> {
    let mut found = Vec::new();
    for pattern in patterns {
        let resource = pattern.strip_suffix(":*").filter(|resource| registry.has_resource(resource));
        if pattern == "*" || resource.is_some() {
            let all = registry.iter().filter(|it| {
                !it.is_reserved() && resource.map_or(!it.is_by_name_only(), |name| it.resource() == name)
            });
            found.extend(all.map(|permission| permission.id()));
        } else {
            found.push(registry.resolve(pattern).map_err(|error| format!("{place}: {error}"))?);
        }
    }
    Ok(found)
}

fn describe(file: &File, entry: &RoleEntry, role: &mut Role) -> Result<(), String> {
    if let Some(base) = &entry.base {
        describe(file, base, role)?;
    }
    if let Some(name) = &entry.name {
        role.name.clone_from(name);
    }
    if let Some(description) = &entry.description {
        role.description.clone_from(description);
    }
    role.level = entry.level.or(role.level);
    role.scoping = entry.scope.unwrap_or(role.scoping);
    role.additive = entry.additive.unwrap_or(role.additive);
    if let Some(brought) = &entry.brings {
        role.brings = Some(known(file, &format!("roles.{}.brings", role.id), brought)?);
    }
    for assigned in &entry.assigns {
        role.assigns.push(known(file, &format!("roles.{}.assigns", role.id), assigned)?);
    }
    Ok(())
}

/// `path` is the chain of roles whose `includes` led here.
fn permissions<'a>(
    file: &'a File,
    registry: &Registry,
    id: &str,
    entry: &'a RoleEntry,
    path: &mut Vec<&'a str>,
) -> Result<Listed, String> {
    let mut listed = match &entry.base {
        Some(base) => permissions(file, registry, id, base, path)?,
        None => Listed::new(),
    };
    for included in &entry.includes {
        known(file, &format!("roles.{id}.includes"), included)?;
        if file.top_role.as_ref() == Some(included) {
            return Err(format!(
                "roles.{id}.includes: `{included}` is the top role. For all but what is reserved, use permissions = [\"*\"]."
            ));
        }
        let is_cycle = path.contains(&included.as_str());
        path.push(included);
        if is_cycle {
            return Err(format!("roles.{id}.includes: a cycle, {}. Remove one of these.", path.join(" → ")));
        }
        for (permission, reach) in permissions(file, registry, included, &file.roles[included], path)? {
            listed.entry(permission).and_modify(|known| *known = reach.max(*known)).or_insert(reach);
        }
        path.pop();
    }
    let named = |key: &str, patterns| matching(registry, &format!("roles.{id}.{key}"), patterns);
    let own = named("own", &entry.own)?;
    if let Some(permission) =
        own.iter().map(|id| registry.get(*id)).find(|it| it.applies_to() == AppliesTo::Team)
    {
        return Err(format!(
            "roles.{id}.own: `{permission}` is about the team, which nobody owns. List it under `permissions`."
        ));
    }
    listed.extend(named("permissions", &entry.permissions)?.into_iter().map(|id| (id, Reach::Scoped)));
    listed.extend(own.into_iter().map(|id| (id, Reach::Own)));
    listed.extend(named("everywhere", &entry.everywhere)?.into_iter().map(|id| (id, Reach::Everywhere)));
    for denied in named("except", &entry.except)? {
        remove(registry, &mut listed, denied);
    }
    Ok(listed)
}

/// A bundle would bring the permission back, so it gives way to its other parts.
fn remove(registry: &Registry, listed: &mut Listed, denied: PermissionId) {
    for bundle in registry.iter().filter(|bundle| bundle.parts().contains(&denied)) {
        if let Some(reach) = listed.remove(&bundle.id()) {
            for part in bundle.parts() {
                listed.entry(*part).and_modify(|known| *known = reach.max(*known)).or_insert(reach);
            }
        }
    }
    listed.remove(&denied);
    for part in registry.get(denied).parts() {
        listed.remove(part);
    }
}
