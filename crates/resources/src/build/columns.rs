//! Applies what was said and guessed about each column.

use wardroom_rbac::{PermissionSpec, RegistryBuilder, did_you_mean};
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result};

use super::drafts::Draft;
use super::{names, resolve};
use crate::config::{FieldSettings, NameOrOff};
use crate::schema::ForeignKey;
use crate::values::Form;
use crate::{Column, Field, Fill, Kind, OnDelete, StoredAs};

pub(super) struct Columns<'a> {
    pub draft: &'a Draft<'a>,
    pub fields: Vec<Field>,
}

impl<'a> Columns<'a> {
    pub fn of(draft: &'a Draft<'a>) -> Self {
        let columns = draft.shape.columns.iter().cloned().enumerate();
        Self { draft, fields: columns.map(|(index, column)| resolve::field(index, column)).collect() }
    }

    pub fn problem(&self, setting: &str, problem: &str) -> Error {
        Error::setup(format!("{}, {setting}: {problem}", self.draft.origin))
    }

    pub fn find(&self, setting: &str, name: &str) -> Result<usize> {
        names::find(&self.fields, name, Field::name).ok_or_else(|| {
            let suggestion = did_you_mean(name, self.fields.iter().map(Field::name));
            self.problem(setting, &format!("there is no column `{name}`.{suggestion}"))
        })
    }

    pub fn all(&self, setting: &str, names: &[String]) -> Result<Vec<usize>> {
        names.iter().map(|name| self.find(setting, name)).collect()
    }

    pub fn optional(&self, setting: &str, name: Option<&str>) -> Result<Option<usize>> {
        name.map(|name| self.find(setting, name)).transpose()
    }

    pub fn of_kind(&self, setting: &str, name: &str, kinds: &[Kind], holds: &str) -> Result<usize> {
        let index = self.find(setting, name)?;
        if kinds.contains(&self.fields[index].column.kind) {
            return Ok(index);
        }
        Err(self.problem(setting, &format!("`{name}` must hold {holds}.")))
    }

    pub fn holding_ids(&self, setting: &str, name: Option<&str>) -> Result<Option<usize>> {
        name.map(|name| {
            self.of_kind(setting, name, &[Kind::Text, Kind::Other], "text, since Wardroom's ids are text")
        })
        .transpose()
    }

    /// Hides columns, and limits who sees them and what they take.
    pub fn restrict(&mut self, registry: &mut RegistryBuilder) -> Result<()> {
        let settings = &self.draft.table.settings;
        let (hidden, shown) = (self.all("hidden", &settings.hidden)?, self.all("shown", &settings.shown)?);
        let read_only = self.all("read_only", &settings.read_only)?;
        for field in &mut self.fields {
            let privileges = field.column.privileges;
            field.hidden = hidden.contains(&field.index)
                || !privileges.select
                || (!shown.contains(&field.index) && field.column.is_credential);
            field.read_only |= read_only.contains(&field.index) || !(privileges.insert || privileges.update);
        }
        for (name, permission) in &settings.field_permissions {
            let index = self.find("field_permissions", name)?;
            let id = match registry.so_far().find(permission) {
                Some(id) => Ok(id),
                None => registry.register(&self.draft.origin, PermissionSpec::team(permission).group("data")),
            };
            self.fields[index].permission =
                Some(id.map_err(|error| self.problem("field_permissions", &error.to_string()))?);
        }
        for (name, choices) in &settings.choices {
            let index = self.of_kind("choices", name, &[Kind::Text], "text")?;
            self.fields[index].column.choices.clone_from(choices);
        }
        Ok(())
    }

    /// Each column's settings over its guesses. Nothing is guessed about those that hold `ids` of Wardroom's own.
    pub fn settings(&self, ids: &[usize]) -> Result<Vec<FieldSettings>> {
        let guessed = |field: &Field| {
            let guessed = self.draft.guess.as_ref()?.fields.get(field.name())?.clone();
            match ids.contains(&field.index) {
                true => Some(FieldSettings {
                    fill: guessed.fill.filter(|_| self.draft.is_projects),
                    ..Default::default()
                }),
                false => Some(guessed).filter(|_| field.column.choices.is_empty()),
            }
        };
        let mut all: Vec<_> = self.fields.iter().map(|field| guessed(field).unwrap_or_default()).collect();
        for (name, written) in &self.draft.table.settings.fields {
            // These guard nothing, so a column that a migration has dropped is no reason to withdraw the table.
            let index = match self.find("fields", name) {
                Err(_) if self.draft.is_reloaded => continue,
                found => found?,
            };
            let mut guessed = std::mem::take(&mut all[index]);
            // A guess may rest on the spelling that this replaces.
            let column = &mut self.fields[index].column.clone();
            written.stored_as.as_ref().and_then(Form::named).map(|form| column.store_as(form));
            guessed.fill = guessed.fill.filter(|fill| written.stored_as.is_none() || can_take(column, *fill));
            all[index] = written.clone().over(guessed);
        }
        Ok(all)
    }

    /// Gives each column its spelling and what fills it, and returns the references that no constraint backs.
    pub fn follow(&mut self, settings: &[FieldSettings]) -> Result<Vec<ForeignKey>> {
        let mut references = Vec::new();
        for (index, settings) in settings.iter().enumerate() {
            let place = format!("fields.{}", self.fields[index].name());
            let fail =
                |this: &Self, key: &str, problem: &str| this.problem(&format!("{place}.{key}"), problem);
            if let Some(stored_as) = &settings.stored_as {
                store(&mut self.fields[index].column, stored_as)
                    .map_err(|it| fail(self, "stored_as", &it))?;
            }
            if let Some(fill) = settings.fill {
                if !can_take(&self.fields[index].column, fill) {
                    return Err(fail(
                        self,
                        "fill",
                        "the column cannot hold that. A time in a number or in text needs `stored_as`.",
                    ));
                }
                let field = &mut self.fields[index];
                field.column.has_default |= fill != Fill::None;
                field.fill = fill;
            }
            if let Some(NameOrOff(Some(table))) = &settings.references {
                references.push(self.reference(index, table).map_err(|it| fail(self, "references", &it))?);
            }
        }
        Ok(references)
    }

    fn reference(&self, index: usize, table: &str) -> Result<ForeignKey, String> {
        let (source, column) = (self.draft.source, &self.fields[index].column);
        let parent = source.find(table).ok_or_else(|| {
            format!(
                "there is no table `{table}`.{}",
                did_you_mean(table, source.offered().map(|it| it.name.as_str()))
            )
        })?;
        let key = parent.columns.iter().find(|it| parent.is_key(&it.name));
        match key.map(|key| key.declared) {
            _ if self.draft.shape.foreign_key(&column.name).is_some() => {
                Err("a foreign key says what it refers to.".to_owned())
            }
            None => Err(format!("the key of `{table}` is not one column.")),
            Some(kind) if kind != column.declared && column.is_postgres() => {
                Err(format!("the key of `{table}` is of another type."))
            }
            Some(_) => Ok(ForeignKey {
                columns: vec![column.name.clone()],
                table: parent.name.clone(),
                targets: Vec::new(),
                on_delete: OnDelete::Dangle,
            }),
        }
    }

    /// The columns that mark a record as deleted, each with what it holds otherwise. The first decides.
    pub fn marks(&mut self) -> Result<Vec<(usize, Value)>> {
        let mut marks = Vec::new();
        for (name, live) in self.draft.guess.iter().flat_map(|guess| &guess.marks) {
            let index = self.find("soft_delete", name)?;
            // A setting may have said that it is no time after all.
            marks
                .extend((self.live_value(index).is_some() || !live.is_null()).then(|| (index, live.clone())));
        }
        match &self.draft.table.settings.soft_delete {
            None => {}
            Some(NameOrOff(None)) => marks.clear(),
            Some(NameOrOff(Some(name))) => {
                let index = self.find("soft_delete", name)?;
                let unfit = || {
                    self.problem(
                        "soft_delete",
                        &format!("`{name}` must be a boolean, or a time that takes NULL."),
                    )
                };
                match marks.iter().position(|(mark, _)| *mark == index) {
                    Some(place) => marks.swap(0, place),
                    None => marks = vec![(index, self.live_value(index).ok_or_else(unfit)?)],
                }
            }
        }
        marks.iter().for_each(|(mark, live)| self.fields[*mark].column.has_default |= !live.is_null());
        Ok(marks)
    }

    fn live_value(&self, index: usize) -> Option<Value> {
        let column = Some(&self.fields[index].column).filter(|column| column.privileges.select)?;
        match column.kind {
            kind if kind.has_date() && column.nullable => Some(Value::Null),
            Kind::Boolean => Some(false.into()),
            Kind::Integer if column.name.to_lowercase().starts_with("is") => Some(false.into()),
            Kind::Instant if column.declared == Kind::Integer => Some(0.into()),
            _ => None,
        }
    }
}

fn store(column: &mut Column, stored_as: &StoredAs) -> Result<(), String> {
    const NAMES: [&str; 5] = ["seconds", "milliseconds", "microseconds", "bytes", "declared"];
    match (Form::named(stored_as), stored_as) {
        (None, StoredAs::Like(text)) => Err(format!(
            "`{text}` is not one of {}, nor an example of a time, a boolean or a key.{}",
            NAMES.join(", "),
            did_you_mean(text, NAMES.into_iter())
        )),
        (Some(form), _) if column.store_as(form.clone()) => Ok(()),
        (Some(Form::Unix(_)), _) => Err(format!("`{}` must hold whole numbers.", column.name)),
        _ => Err(format!("the type of `{}` cannot hold that.", column.name)),
    }
}

pub(crate) fn can_take(column: &Column, fill: Fill) -> bool {
    let has_room = |length: u32| column.max_length.is_none_or(|most| most >= length);
    let uuid_length = if matches!(column.form, Form::Uuid { has_dashes: false, .. }) { 32 } else { 36 };
    let is_text = matches!(column.kind, Kind::Text | Kind::Other);
    match fill {
        Fill::Created | Fill::Updated => column.kind.has_date(),
        Fill::Uuid4 | Fill::Uuid7 => column.kind == Kind::Uuid || (is_text && has_room(uuid_length)),
        Fill::Cuid2 => is_text && has_room(24),
        Fill::Cuid => is_text && has_room(25),
        Fill::Ulid => is_text && has_room(26),
        Fill::Database | Fill::None => true,
    }
}
