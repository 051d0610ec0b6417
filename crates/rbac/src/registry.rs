use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{can, did_you_mean};

/// A permission's number in the [`Registry`]. It lasts for one run; the database stores names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PermissionId(pub(crate) usize);

impl PermissionId {
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

/// What a permission is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AppliesTo {
    /// The team as a whole: it holds under any scope.
    Team,
    /// A project and its records: it holds where the grant's scope reaches.
    Project,
}

/// Describes a permission to register.
#[derive(Clone, Debug)]
pub struct PermissionSpec {
    name: String,
    applies_to: AppliesTo,
    reserved: bool,
    by_name_only: bool,
    group: Option<String>,
    covered_by: Option<PermissionId>,
}

impl PermissionSpec {
    /// A `resource:action` permission that holds team-wide, whatever the grant's scope.
    pub fn team(name: impl Into<String>) -> Self {
        Self::new(name, AppliesTo::Team)
    }

    /// A `resource:action` permission that follows the grant's scope.
    pub fn project(name: impl Into<String>) -> Self {
        Self::new(name, AppliesTo::Project)
    }

    pub(crate) fn new(name: impl Into<String>, applies_to: AppliesTo) -> Self {
        Self {
            name: name.into(),
            applies_to,
            reserved: false,
            by_name_only: false,
            group: None,
            covered_by: None,
        }
    }

    /// Keeps the permission out of custom roles, and out of a preset's `*`.
    #[must_use]
    pub fn reserved(mut self) -> Self {
        self.reserved = true;
        self
    }

    /// Keeps the permission out of a preset's `*`. Any role may still name it.
    #[doc(hidden)]
    #[must_use]
    pub fn by_name_only(mut self) -> Self {
        self.by_name_only = true;
        self
    }

    /// The section of the role builder that shows it: `data`, `projects`, `team`, `system`, or a heading.
    #[must_use]
    pub fn group(mut self, group: impl Into<String>) -> Self {
        self.group = Some(group.into());
        self
    }

    /// Whoever holds `bundle`, such as [`can::DATA_READ`], holds this one too.
    #[must_use]
    pub fn covered_by(mut self, bundle: PermissionId) -> Self {
        self.covered_by = Some(bundle);
        self
    }

    /// The `resource:action` name.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// A registered permission.
#[derive(Clone, Debug)]
pub struct Permission {
    id: PermissionId,
    spec: PermissionSpec,
    /// `None` while it is only declared by the preset.
    owner: Option<String>,
    parts: Vec<PermissionId>,
}

impl Permission {
    /// Its number.
    pub fn id(&self) -> PermissionId {
        self.id
    }

    /// The `resource:action` name.
    pub fn name(&self) -> &str {
        &self.spec.name
    }

    /// The name's part before the colon.
    pub fn resource(&self) -> &str {
        self.name().split_once(':').map_or("", |(resource, _)| resource)
    }

    /// The name's part after the colon.
    pub fn action(&self) -> &str {
        self.name().split_once(':').map_or("", |(_, action)| action)
    }

    /// Whether it follows a grant's scope.
    pub fn applies_to(&self) -> AppliesTo {
        self.spec.applies_to
    }

    /// Whether it is kept out of custom roles.
    pub fn is_reserved(&self) -> bool {
        self.spec.reserved
    }

    pub(crate) fn is_by_name_only(&self) -> bool {
        self.spec.by_name_only
    }

    /// Its section in the role builder.
    pub fn group(&self) -> &str {
        self.spec.group.as_deref().unwrap_or("other")
    }

    /// The permissions that come with this one.
    pub fn parts(&self) -> &[PermissionId] {
        &self.parts
    }
}

impl fmt::Display for Permission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}

/// A permission that cannot be registered or found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum RegistryError {
    #[error(
        "`{name}` is not a permission's name: write `resource:action` in lower case, with digits and `_`."
    )]
    Malformed { name: String },
    #[error("the permission `{name}` is registered by both {first} and {second}.")]
    Clash { name: String, first: String, second: String },
    #[error("there is no permission `{name}`.{suggestion}")]
    Unknown { name: String, suggestion: String },
}

/// Every permission of one panel.
#[derive(Clone, Debug, Default)]
pub struct Registry {
    permissions: Vec<Permission>,
    by_name: HashMap<String, PermissionId>,
}

impl Registry {
    /// The permission of that name.
    pub fn find(&self, name: &str) -> Option<PermissionId> {
        self.by_name.get(name).copied()
    }

    /// As [`find`](Self::find), with an error that suggests a near name.
    pub fn resolve(&self, name: &str) -> Result<PermissionId, RegistryError> {
        self.find(name).ok_or_else(|| RegistryError::Unknown {
            name: name.to_owned(),
            suggestion: did_you_mean(name, self.iter().map(Permission::name)),
        })
    }

    /// The permission behind an id that this registry gave out.
    pub fn get(&self, id: PermissionId) -> &Permission {
        &self.permissions[id.0]
    }

    /// All permissions, in the order of their registration.
    pub fn iter(&self) -> impl Iterator<Item = &Permission> {
        self.permissions.iter()
    }

    /// Whether any permission is about that resource.
    pub fn has_resource(&self, resource: &str) -> bool {
        self.iter().any(|permission| permission.resource() == resource)
    }
}

/// Collects permissions at start-up.
#[derive(Clone, Debug)]
pub struct RegistryBuilder(Registry);

impl RegistryBuilder {
    /// Starts with the permissions of [`can`], under the preset's noun for projects.
    pub fn new(projects: &str) -> Result<Self, RegistryError> {
        let mut builder = Self(Registry::default());
        for spec in can::specs(projects) {
            builder.register("Wardroom itself", spec)?;
        }
        Ok(builder)
    }

    /// Registers a permission for `owner`, claiming it if the preset has only declared it. What it applies to is then the preset's word.
    pub fn register(&mut self, owner: &str, mut spec: PermissionSpec) -> Result<PermissionId, RegistryError> {
        let Some(id) = self.0.find(&spec.name) else {
            return self.add(Some(owner.to_owned()), spec);
        };
        let known = &mut self.0.permissions[id.0];
        if let Some(first) = &known.owner {
            return Err(RegistryError::Clash {
                name: spec.name,
                first: first.clone(),
                second: owner.to_owned(),
            });
        }
        spec.reserved |= known.spec.reserved;
        spec.applies_to = known.spec.applies_to;
        spec.group = spec.group.or(known.spec.group.take());
        (known.owner, known.spec) = (Some(owner.to_owned()), spec);
        Ok(id)
    }

    /// Adds a permission that a plugin may still claim.
    pub(crate) fn declare(&mut self, spec: PermissionSpec) -> Result<PermissionId, RegistryError> {
        match self.0.find(&spec.name) {
            Some(id) => Ok(id),
            None => self.add(None, spec),
        }
    }

    /// Goes on from a registry that began as this one did. Each of its permissions keeps its number and waits to be
    /// registered again; one that is not stays, so that whatever names it still resolves.
    pub fn succeed(&mut self, earlier: &Registry) {
        for permission in earlier.permissions.iter().skip(self.0.permissions.len()) {
            self.0.by_name.insert(permission.name().to_owned(), permission.id);
            self.0.permissions.push(Permission { owner: None, parts: Vec::new(), ..permission.clone() });
        }
    }

    pub(crate) fn cover(&mut self, part: PermissionId, bundle: PermissionId) {
        self.0.permissions[part.0].spec.covered_by = Some(bundle);
    }

    fn add(&mut self, owner: Option<String>, spec: PermissionSpec) -> Result<PermissionId, RegistryError> {
        if !spec.name.split_once(':').is_some_and(|(resource, action)| is_word(resource) && is_word(action)) {
            return Err(RegistryError::Malformed { name: spec.name });
        }
        let id = PermissionId(self.0.permissions.len());
        self.0.by_name.insert(spec.name.clone(), id);
        self.0.permissions.push(Permission { id, spec, owner, parts: Vec::new() });
        Ok(id)
    }

    /// What has been registered so far.
    pub fn so_far(&self) -> &Registry {
        &self.0
    }

    /// Closes the registry.
    pub fn build(mut self) -> Registry {
        let covered: Vec<_> =
            self.0.iter().filter_map(|part| Some((part.spec.covered_by?, part.id))).collect();
        for (bundle, part) in covered {
            self.0.permissions[bundle.0].parts.push(part);
        }
        self.0
    }
}

/// A table's name may be in any alphabet, so only ASCII is restricted.
pub(crate) fn is_word(word: &str) -> bool {
    let fits = |c: char| matches!(c, 'a'..='z' | '0'..='9' | '_') || !(c.is_ascii() || c.is_whitespace());
    !word.is_empty() && word.chars().all(fits)
}
