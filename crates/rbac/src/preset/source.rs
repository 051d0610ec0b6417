use super::file::File;
use super::{Preset, PresetError, plan, roles};
use crate::registry::is_word;
use crate::{Count, PermissionSpec, Registry, RegistryBuilder, RoleId, Roles, Scoping, can, did_you_mean};

/// What the built-in presets share. It has no roles, so it is no preset by itself.
const COMMON: (&str, &str) = ("common", include_str!("../../presets/common.toml"));

const BUILT_IN: [(&str, &str); 5] = [
    ("agency", include_str!("../../presets/agency.toml")),
    ("workspace", include_str!("../../presets/workspace.toml")),
    ("backoffice", include_str!("../../presets/backoffice.toml")),
    ("saas", include_str!("../../presets/saas.toml")),
    ("hosting", include_str!("../../presets/hosting.toml")),
];

/// A preset that has been read, and waits for the registry to be complete.
#[derive(Clone, Debug)]
pub struct PresetSource {
    origin: String,
    file: File,
}

impl PresetSource {
    /// The names of the built-in presets.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// The TOML of a built-in preset.
    pub fn built_in(name: &str) -> Option<&'static str> {
        BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, toml)| *toml)
    }

    /// Reads a preset. `origin` names it in errors.
    pub fn parse(origin: &str, toml: &str) -> Result<Self, PresetError> {
        let fail = |problem| PresetError { origin: origin.to_owned(), problem };
        let mut file: File = toml::from_str(toml).map_err(|error| fail(error.to_string()))?;
        if let Some(name) = file.extends.take() {
            let base = Self::built_in(&name).or((name == COMMON.0).then_some(COMMON.1)).ok_or_else(|| {
                fail(format!(
                    "extends: there is no built-in preset `{name}`.{}",
                    did_you_mean(&name, Self::names())
                ))
            })?;
            file = file.over(Self::parse(&name, base)?.file);
        }
        Ok(Self { origin: origin.to_owned(), file })
    }

    /// The noun for projects.
    pub fn projects(&self) -> &str {
        self.file.projects.as_deref().unwrap_or("projects")
    }

    /// Starts a registry with the built-in permissions and those that the preset declares.
    pub fn registry(&self) -> Result<RegistryBuilder, PresetError> {
        if !["projects", "sites", "apps"].contains(&self.projects()) {
            return Err(
                self.fail(format!("projects: `{}` is not `projects`, `sites` or `apps`.", self.projects()))
            );
        }
        let mut registry =
            RegistryBuilder::new(self.projects()).map_err(|error| self.fail(error.to_string()))?;
        if self.file.separate_project_audit != Some(true) {
            registry.cover(can::PROJECTS_AUDIT, can::AUDIT_VIEW);
        }
        for (name, declared) in &self.file.permissions {
            let mut spec = PermissionSpec::new(name, declared.applies_to);
            if declared.reserved {
                spec = spec.reserved();
            }
            if let Some(group) = &declared.group {
                spec = spec.group(group);
            }
            registry.declare(spec).map_err(|error| self.fail(format!("permissions: {error}")))?;
        }
        Ok(registry)
    }

    /// Adds a plugin's permission to a role, if there is such a role and the preset has not declared
    /// the permission itself. The role's `except` still has the last word.
    pub fn add_default(&mut self, role: &str, permission: &str) {
        let Some(mut entry) = self.file.roles.get_mut(role) else { return };
        if self.file.permissions.contains_key(permission) {
            return;
        }
        while entry.base.is_some() {
            entry = entry.base.get_or_insert_default();
        }
        entry.permissions.push(permission.to_owned());
    }

    /// As [`add_default`](Self::add_default), for every role of the portal.
    pub fn add_safe(&mut self, permission: &str) {
        let clients = self.file.roles.iter().filter(|(_, role)| role.is_portal());
        for role in clients.map(|(id, _)| id.clone()).collect::<Vec<_>>() {
            self.add_default(&role, permission);
        }
    }

    /// Adds a plugin's permission to a feature. One that no plan lists is in every plan.
    pub fn add_feature(&mut self, feature: &str, permission: &str) {
        self.file.features.entry(feature.to_owned()).or_default().push(permission.to_owned());
        if self.file.plans.values().all(|plan| plan.features.iter().all(|listed| listed != feature)) {
            self.file.plans.values_mut().for_each(|plan| plan.features.push(feature.to_owned()));
        }
    }

    /// Checks the preset against the finished registry.
    pub fn resolve(self, registry: &Registry) -> Result<Preset, PresetError> {
        self.preset(registry).map_err(|problem| self.fail(problem))
    }

    fn preset(&self, registry: &Registry) -> Result<Preset, String> {
        let file = &self.file;
        if let Some(id) = file.roles.keys().find(|id| !is_word(id) || id.starts_with("role_")) {
            return Err(format!(
                "roles.{id}: write a role's id in lower case, with digits and `_`, not starting with `role_`."
            ));
        }
        let top_role = file.top_role.as_deref().ok_or_else(|| {
            let first = file.roles.keys().next().map_or("owner", String::as_str);
            format!(
                "there is no top role. Name the role that holds everything, such as top_role = \"{first}\"."
            )
        })?;
        let top_role = roles::known(file, "top_role", top_role)?;
        let deputy_role =
            file.deputy_role.as_deref().map(|id| roles::known(file, "deputy_role", id)).transpose()?;
        let preset = Preset {
            name: self.origin.clone(),
            projects: self.projects().to_owned(),
            roles: roles::resolve(file, registry, &top_role)?,
            top_role,
            top_holders: file.top_holders.unwrap_or_default(),
            advised_top_holders: file.advised_top_holders,
            deputy_role,
            roles_per_member: file.roles_per_member.unwrap_or_default(),
            teams_per_user: file.teams_per_user.unwrap_or_default(),
            custom_roles: file.custom_roles.unwrap_or(false),
            features: file.features.keys().cloned().collect(),
            plans: plan::resolve(file, registry)?,
            default_plan: None,
        };
        check_top(&preset)?;
        Ok(preset)
    }

    fn fail(&self, problem: String) -> PresetError {
        PresetError { origin: self.origin.clone(), problem }
    }
}

fn check_top(preset: &Preset) -> Result<(), String> {
    let team_wide =
        |roles: &Roles, id: &RoleId| roles.get(id).is_some_and(|role| role.scoping == Scoping::Team);
    let top = &preset.top_role;
    if !team_wide(&preset.roles, top) {
        return Err(format!("roles.{top}.scope: the top role cannot be narrowed. Use \"team\"."));
    }
    if let Some(role) =
        preset.roles.iter().find(|role| role.assigns.contains(top) || role.brings.as_ref() == Some(top))
    {
        return Err(format!("roles.{}: no role may assign or bring the top role, `{top}`.", role.id));
    }
    match &preset.deputy_role {
        None if preset.top_holders == Count::One => {
            Err("deputy_role: with top_holders = \"one\", name the role that the top role can pass to."
                .to_owned())
        }
        Some(deputy) if deputy == top || !team_wide(&preset.roles, deputy) => {
            Err("deputy_role: name a role below the top one, with scope = \"team\".".to_owned())
        }
        _ => Ok(()),
    }
}
