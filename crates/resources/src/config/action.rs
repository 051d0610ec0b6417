use std::sync::Arc;

use wardroom_store::dynamic::Value;
use wardroom_store::{Result, Text};
use wardroom_teams::Caller;

use super::Hook;
use crate::resource::humanize;
use crate::{Candidate, Change, Column, Kind};

pub(crate) type Condition = Arc<dyn Fn(&mut Candidate<'_>) -> Result<()> + Send + Sync>;

#[derive(Clone)]
pub(crate) enum Run {
    /// In the record's transaction.
    Inside(Hook),
    /// A domain function that checks, changes and audits by itself. It gets the record's id and the inputs.
    Alone(fn(&Caller, &str, &[Value]) -> Result<()>),
}

/// Something to do to a record: a button, a form, a route, a permission and an audit entry.
///
/// ```
/// # use wardroom_resources::{Action, Input, Kind};
/// let refund = Action::new("invoices:refund").input(Input::new("reason", Kind::Text)).bulk().run(|invoice| {
///     invoice.set("refund_reason", invoice.input("reason")?.clone())?;
///     invoice.set("status", "refunded")
/// });
/// ```
#[derive(Clone)]
#[must_use]
pub struct Action {
    pub(crate) name: String,
    pub(crate) label: Option<Text>,
    pub(crate) permission: Option<String>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) bulk: bool,
    pub(crate) requestable: bool,
    pub(crate) safe: bool,
    pub(crate) condition: Option<Condition>,
    pub(crate) run: Option<Run>,
}

impl Action {
    /// The action `resource:name`, guarded by a new permission of that name.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            label: None,
            permission: None,
            inputs: Vec::new(),
            bulk: false,
            requestable: false,
            safe: false,
            condition: None,
            run: None,
        }
    }

    /// The button's text. Default: made from the name.
    pub fn label(mut self, label: impl Into<Text>) -> Self {
        self.label = Some(label.into());
        self
    }

    /// Guards it with a permission that is already registered.
    pub fn permission(mut self, permission: impl Into<String>) -> Self {
        self.permission = Some(permission.into());
        self
    }

    /// Asks for a value first.
    pub fn input(mut self, input: Input) -> Self {
        self.inputs.push(input);
        self
    }

    /// Offers it for many records at once. They change together or not at all.
    pub fn bulk(mut self) -> Self {
        self.bulk = true;
        self
    }

    /// Lets a member who may view the record, but not run the action, ask somebody who may.
    pub fn requestable(mut self) -> Self {
        self.requestable = true;
        self
    }

    /// Gives its permission to the preset's portal roles, on their own projects.
    pub fn safe(mut self) -> Self {
        self.safe = true;
        self
    }

    /// Limits it to the records that `check` passes. On others it is not offered, and running it or asking for it
    /// is refused with that error. The check is made for each page that could offer it, so it must change nothing.
    pub fn only_if(
        mut self,
        check: impl Fn(&mut Candidate<'_>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.condition = Some(Arc::new(check));
        self
    }

    /// What it does, once for each record, in the transaction that saves what it sets. Through its [`Change`] it
    /// can [write other records](Change::create) and [answer](Change::answer) with a message, a redirect or a file.
    pub fn run(mut self, run: impl Fn(&mut Change<'_>) -> Result<()> + Send + Sync + 'static) -> Self {
        self.run = Some(Run::Inside(Arc::new(run)));
        self
    }
}

/// A value that an [`Action`] asks for.
#[derive(Clone, Debug)]
#[must_use]
pub struct Input {
    pub(crate) column: Column,
    pub(crate) label: Text,
}

impl Input {
    /// A required input.
    pub fn new(name: &str, kind: Kind) -> Self {
        Self {
            column: Column { nullable: false, ..Column::new(name, kind, None) },
            label: humanize(name).into(),
        }
    }

    /// The text beside it. Default: made from the name.
    pub fn label(mut self, label: impl Into<Text>) -> Self {
        self.label = label.into();
        self
    }

    /// Lets it be left out, and then be [`Value::Null`].
    pub fn optional(mut self) -> Self {
        self.column.nullable = true;
        self
    }

    /// Limits text to that many characters.
    pub fn max_length(mut self, characters: u32) -> Self {
        self.column.max_length = Some(characters);
        self
    }

    /// Limits text to these values.
    pub fn choices(mut self, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.column.choices = values.into_iter().map(Into::into).collect();
        self
    }
}
