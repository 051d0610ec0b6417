use wardroom_rbac::PermissionId;
use wardroom_store::Text;

use crate::Field;
use crate::config::Run;

/// An [`Action`](crate::Action), bound to its resource and permission.
#[derive(Clone)]
#[non_exhaustive]
pub struct Verb {
    /// Its name in routes.
    pub name: String,
    /// Its button's text.
    pub label: Text,
    /// What it asks for. People are shown [`worded_inputs`](Self::worded_inputs).
    pub inputs: Vec<Field>,
    pub(crate) input_labels: Vec<Text>,
    /// Whether it takes many records at once.
    pub bulk: bool,
    /// Whether it can be asked for.
    pub requestable: bool,
    /// Whether the portal's roles hold its permission.
    pub safe: bool,
    /// What guards it.
    pub permission: PermissionId,
    pub(crate) condition: Option<crate::config::Condition>,
    pub(crate) run: Run,
    pub(crate) restores: bool,
}

impl Verb {
    /// Its inputs, with their labels as `say` words them.
    pub fn worded_inputs(&self, say: impl Fn(&Text) -> String) -> Vec<Field> {
        let worded = |(input, label): (&Field, &Text)| Field { label: say(label), ..input.clone() };
        self.inputs.iter().zip(&self.input_labels).map(worded).collect()
    }

    /// Whether it brings back a record that is marked as deleted.
    pub fn is_restore(&self) -> bool {
        self.restores
    }

    /// Whether it is one of Wardroom's own, which has a form of its own.
    pub fn is_built_in(&self) -> bool {
        matches!(self.run, Run::Alone(_))
    }
}
