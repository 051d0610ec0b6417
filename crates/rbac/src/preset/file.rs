//! The TOML format. Every key is optional, so that a file can extend another.

use indexmap::IndexMap;
use serde::Deserialize;

use crate::{AppliesTo, Count, Scoping};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct File {
    pub extends: Option<String>,
    pub projects: Option<String>,
    pub top_role: Option<String>,
    pub top_holders: Option<Count>,
    pub advised_top_holders: Option<usize>,
    pub deputy_role: Option<String>,
    pub roles_per_member: Option<Count>,
    pub teams_per_user: Option<Count>,
    pub custom_roles: Option<bool>,
    pub separate_project_audit: Option<bool>,
    pub permissions: IndexMap<String, Declared>,
    pub roles: IndexMap<String, RoleEntry>,
    pub features: IndexMap<String, Vec<String>>,
    pub plans: IndexMap<String, PlanEntry>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Declared {
    pub applies_to: AppliesTo,
    #[serde(default)]
    pub reserved: bool,
    pub group: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RoleEntry {
    pub name: Option<String>,
    pub description: Option<String>,
    pub level: Option<u32>,
    pub scope: Option<Scoping>,
    pub additive: Option<bool>,
    pub portal: Option<bool>,
    pub brings: Option<String>,
    pub includes: Vec<String>,
    pub permissions: Vec<String>,
    pub own: Vec<String>,
    pub everywhere: Vec<String>,
    pub except: Vec<String>,
    pub assigns: Vec<String>,
    /// What the extended preset says of the same role. It is applied first.
    #[serde(skip)]
    pub base: Option<Box<RoleEntry>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlanEntry {
    pub features: Vec<String>,
    pub limits: IndexMap<String, u32>,
}

impl RoleEntry {
    pub fn is_portal(&self) -> bool {
        self.portal.unwrap_or_else(|| self.base.as_ref().is_some_and(|base| base.is_portal()))
    }
}

impl File {
    /// This file laid over the one that it extends.
    pub fn over(self, mut base: Self) -> Self {
        base.permissions.extend(self.permissions);
        base.features.extend(self.features);
        for (id, entry) in self.roles {
            let slot = base.roles.entry(id).or_default();
            *slot = RoleEntry { base: Some(Box::new(std::mem::take(slot))), ..entry };
        }
        Self {
            extends: None,
            projects: self.projects.or(base.projects),
            top_role: self.top_role.or(base.top_role),
            top_holders: self.top_holders.or(base.top_holders),
            advised_top_holders: self.advised_top_holders.or(base.advised_top_holders),
            deputy_role: self.deputy_role.or(base.deputy_role),
            roles_per_member: self.roles_per_member.or(base.roles_per_member),
            teams_per_user: self.teams_per_user.or(base.teams_per_user),
            custom_roles: self.custom_roles.or(base.custom_roles),
            separate_project_audit: self.separate_project_audit.or(base.separate_project_audit),
            plans: if self.plans.is_empty() { base.plans } else { self.plans },
            ..base
        }
    }
}
