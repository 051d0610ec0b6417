//! Checks what was said about a table against its columns.

use heck::ToSnakeCase;
use parking_lot::Mutex;
use wardroom_rbac::{PermissionId, RegistryBuilder};
use wardroom_store::Result;

use super::columns::Columns;
use super::drafts::Draft;
use crate::config::Tenancy;
use crate::obstacle::Obstacle;
use crate::resource::{OUR_PREFIX, humanize};
use crate::{Column, Field, Fill, Kind, Operation, Resource, Sort, guess};

const PROJECT_KEYS: [Kind; 4] = [Kind::Text, Kind::Integer, Kind::Uuid, Kind::Other];

pub(super) fn field(index: usize, column: Column) -> Field {
    Field {
        label: humanize(&column.name),
        read_only: column.generated,
        is_key: false,
        index,
        hidden: false,
        permission: None,
        fill: Fill::None,
        takes_empty: false,
        column,
    }
}

pub(super) fn resource(
    draft: &Draft<'_>,
    permissions: Vec<PermissionId>,
    registry: &mut RegistryBuilder,
) -> Result<Resource> {
    let (table, mut shape, settings) = (&draft.table, draft.shape.clone(), &draft.table.settings);
    let mut columns = Columns::of(draft);
    columns.restrict(registry)?;

    let team = columns.optional("team_column", settings.team_column.as_deref())?;
    let mut project = settings
        .project_column
        .as_deref()
        .map(|name| columns.of_kind("project_column", name, &PROJECT_KEYS, "text, whole numbers or UUIDs"))
        .transpose()?;
    let owner = columns.holding_ids("owner_column", settings.owner_column.as_deref())?;
    let tenancy = team.map(Tenancy::Column).or_else(|| table.owner.clone()).ok_or_else(|| {
        columns.problem(
            "team_column",
            "say whose records these are, with `team_column`, `owned_by` or `owned_by_first_team`.",
        )
    })?;
    for index in team.into_iter().chain(owner) {
        columns.fields[index].read_only = true;
    }
    if let Some(team) = team.filter(|_| shape.name.starts_with(OUR_PREFIX)) {
        columns.fields[team].hidden = true;
    }

    let Key { columns: mut key, read_only, is_links } = columns.key(team)?;
    if table.is_projects {
        let only = key
            .first()
            .filter(|only| key.len() == 1 && PROJECT_KEYS.contains(&columns.fields[**only].column.kind));
        project = Some(*only.ok_or_else(|| {
            columns.problem("as_projects", "the key must be one column of text, whole numbers or UUIDs.")
        })?);
    }
    let ids: Vec<_> = team.into_iter().chain(project).chain(owner).collect();
    let prefixed = key.iter().filter(|_| table.id_prefix.is_some());
    let said = columns.settings(&ids.iter().chain(prefixed).copied().collect::<Vec<_>>())?;
    shape.foreign_keys.extend(columns.follow(&said)?);
    let marks = columns.marks()?;
    let order = columns.order(&key, is_links);
    if key.is_empty() {
        key.clone_from(&order);
    }
    let sort = columns.sort(&key, &order)?;
    let title = columns.title(&ids)?;
    let obstacles = obstacles(draft, !read_only, !marks.is_empty());
    let mut fields = columns.fields;
    for (field, said) in fields.iter_mut().zip(&said) {
        field.read_only |= obstacles.len() == Operation::WRITES.len();
        let says_which = field.is_key
            || title == [field.index]
            || ids.contains(&field.index)
            || shape.is_unique(field.name())
            || shape.foreign_key(field.name()).is_some();
        let is_free_text =
            field.column.kind == Kind::Text && field.column.choices.is_empty() && !field.column.form.is_key();
        let is_required =
            said.required.unwrap_or(!field.column.has_default && (draft.guess.is_none() || says_which));
        field.takes_empty = field.column.kind == Kind::Text
            && !field.column.nullable
            && !is_required
            && (is_free_text || field.column.has_default);
    }
    let selected: Vec<_> = fields.iter().map(|field| field.column.selected("t.")).collect();
    Ok(Resource {
        label: settings.label.clone().unwrap_or_else(|| {
            humanize(if table.name.is_some() && !table.is_projects {
                &draft.name
            } else {
                shape.bare_name.trim_start_matches(OUR_PREFIX)
            })
        }),
        select: format!("SELECT {} FROM {} t WHERE ", selected.join(", "), shape.sql),
        name: draft.name.clone(),
        is_housekeeping: draft.housekeeping.is_some(),
        version: draft.source.version.clone(),
        has_own_time_zone: draft.source.schema.has_own_time_zone && !shape.is_ours(),
        doubt: draft.guess.as_ref().map(|guess| guess.doubt.clone()).unwrap_or_default(),
        shape,
        database: draft.source.database.clone(),
        is_local: draft.source.is_local,
        is_projects: draft.is_projects,
        shared: settings.shared,
        id_prefix: table.id_prefix,
        before_write: table.before_write.clone(),
        after_write: table.after_write.clone(),
        references: Vec::new(),
        verbs: Vec::new(),
        prepared: Mutex::default(),
        obstacles,
        marks,
        is_links,
        fields,
        key,
        order,
        sort,
        tenancy,
        project,
        owner,
        title,
        permissions,
    })
}

/// The columns of a record's id.
struct Key {
    columns: Vec<usize>,
    /// Whether nothing makes them pick out one row.
    read_only: bool,
    is_links: bool,
}

/// What stands in the way of each write.
fn obstacles(draft: &Draft<'_>, has_key: bool, has_soft_delete: bool) -> Vec<(Operation, Obstacle)> {
    // Wardroom's own database may be read-only for a moment, while it fails over.
    let is_replica = draft.source.schema.is_read_only && !draft.source.is_local;
    let of_all =
        [(draft.is_frozen, Obstacle::Setting), (is_replica, Obstacle::Replica), (!has_key, Obstacle::NoKey)];
    let of_all = of_all.into_iter().find(|(applies, _)| *applies).map(|(_, obstacle)| obstacle);
    let obstacle = |operation| {
        let statement =
            if operation == Operation::Delete && has_soft_delete { Operation::Update } else { operation };
        Some((operation, of_all.or_else(|| Obstacle::of_table(draft.shape, statement))?))
    };
    Operation::WRITES.into_iter().filter_map(obstacle).collect()
}

impl Columns<'_> {
    /// An id shows its columns to everyone, so a key with a hidden one will not do.
    fn key(&mut self, team: Option<usize>) -> Result<Key> {
        let (shape, table) = (self.draft.shape, &self.draft.table);
        let usable = |names: &[String]| {
            let key: Vec<_> = self.all("key", names).ok()?;
            let own: Vec<_> =
                key.iter().copied().filter(|index| Some(*index) != team || key.len() == 1).collect();
            (!own.is_empty() && own.iter().all(|index| self.fields[*index].is_open() || Some(*index) == team))
                .then_some(own)
        };
        let never_null = |key: &Vec<usize>| key.iter().all(|index| !self.fields[*index].column.nullable);
        let unique = || shape.unique.iter().filter_map(|(_, columns)| usable(columns)).find(never_null);
        let enforced = usable(&shape.primary_key).or_else(unique).filter(|_| !shape.is_view);
        let links =
            self.draft.guess.as_ref().and_then(|_| guess::links_two_tables(shape, team)).filter(|links| {
                let is_open = |index: &usize| self.fields[*index].is_open();
                enforced.is_none()
                    && table.settings.key.is_empty()
                    && shape.row_address.is_some()
                    && links.iter().all(is_open)
            });
        let (read_only, is_links) = (enforced.is_none() && links.is_none(), links.is_some());
        self.all("key", &table.settings.key)?;
        let key = match (enforced.or(links), table.settings.key.as_slice()) {
            (Some(key), []) => key,
            (Some(_), _) => return Err(self.problem("key", "this table has a key of its own.")),
            (None, []) => Vec::new(),
            (None, named) => {
                usable(named).ok_or_else(|| self.problem("key", "a key's columns must show to everyone."))?
            }
        };
        for index in &key {
            let field = &mut self.fields[*index];
            (field.is_key, field.column.ordered) = (true, field.column.ordered || !read_only);
            field.column.nullable &= !read_only;
            field.read_only |= table.id_prefix.is_some();
        }
        if table.id_prefix.is_some()
            && !matches!(key[..], [only] if self.fields[only].column.kind == Kind::Text)
        {
            return Err(self.problem("id_prefix", "the key must be one text column."));
        }
        Ok(Key { columns: key, read_only, is_links })
    }

    /// SQLite lets a primary key hold `NULL`, which compares with nothing; the row's address stands in then.
    fn order(&mut self, key: &[usize], is_links: bool) -> Vec<usize> {
        let key_will_do =
            !is_links && !key.is_empty() && key.iter().all(|index| !self.fields[*index].column.nullable);
        match self.draft.shape.row_address.clone() {
            Some(address) if !key_will_do => {
                let index = self.fields.len();
                self.fields.push(Field { hidden: true, ..field(index, address) });
                vec![index]
            }
            _ => key.to_vec(),
        }
    }

    fn sort(&self, key: &[usize], order: &[usize]) -> Result<Option<Sort>> {
        let Some(sort) = &self.draft.table.settings.sort else {
            return Ok(key
                .first()
                .filter(|_| key != order)
                .map(|column| Sort { column: *column, descending: false }));
        };
        let name = sort.strip_prefix('-').unwrap_or(sort);
        let column = self.find("sort", name)?;
        if !self.fields[column].is_open() {
            return Err(self.problem("sort", "the column must show to everyone."));
        }
        Ok(Some(Sort { column, descending: name != sort }))
    }

    fn title(&self, structural: &[usize]) -> Result<Vec<usize>> {
        if let Some(index) =
            self.optional("title_column", self.draft.table.settings.title_column.as_deref())?
        {
            return Ok(vec![index]);
        }
        let is_text = |field: &&Field| {
            field.is_open() && field.column.kind == Kind::Text && !structural.contains(&field.index)
        };
        let texts: Vec<_> = self
            .fields
            .iter()
            .filter(is_text)
            .map(|field| (field.name().to_snake_case(), field.index))
            .collect();
        let named = |wanted: &&str| texts.iter().find(|(name, _)| name == wanted).map(|(_, index)| *index);
        let known: [&[&str]; 9] = [
            &["name"],
            &["full_name"],
            &["first_name", "last_name"],
            &["title"],
            &["label"],
            &["subject"],
            &["username"],
            &["email"],
            &["number"],
        ];
        let by_ending = || texts.iter().find(|(name, _)| name.ends_with("_name") || name.ends_with("_title"));
        let title = known.iter().find_map(|names| names.iter().map(named).collect::<Option<Vec<_>>>());
        Ok(title.or_else(|| by_ending().map(|(_, index)| vec![*index])).unwrap_or_default())
    }
}
