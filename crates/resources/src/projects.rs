//! The projects as a resource. Their rules live in `wardroom_teams::projects`.

use wardroom_rbac::ProjectId;
use wardroom_store::dynamic::Value;
use wardroom_store::{Error, Result, Text};
use wardroom_teams::{Caller, projects};

use crate::config::Run;
use crate::{Action, Change, Input, Kind, Operation, Table};

pub(crate) const TABLE: &str = "wardroom_projects";
pub(crate) const PARENT: &str = "parent_id";
const LONGEST_NAME: usize = 100;
const LONGEST_URL: usize = 2000;

pub(crate) fn table(noun: &str) -> Table {
    Table::new(TABLE)
        .name(noun)
        .team_column("team_id")
        .project_column("id")
        .owner_column("owner_id")
        .id_prefix(ProjectId::PREFIX)
        .milliseconds("archived_at")
        .read_only(["archived_at"])
        .hidden(["created_at"])
        .before_write(check)
        .after_write(follow_up)
        .after_write(follow_move)
}

/// A host's table in that place.
pub(crate) fn adopt(table: Table, noun: &str) -> Table {
    table.name(noun).soft_delete(None).after_write(follow_up)
}

pub(crate) fn actions(noun: &str) -> [Action; 3] {
    let action = |name: &str, permission: &str, run: fn(&Caller, &str, &[Value]) -> Result<()>| Action {
        run: Some(Run::Alone(run)),
        ..Action::new(format!("{noun}:{name}")).permission(format!("{noun}:{permission}"))
    };
    [
        action("archive", "archive", |caller, id, _| projects::set_archived(caller, &id.into(), true)),
        action("restore", "archive", |caller, id, _| projects::set_archived(caller, &id.into(), false)),
        action("transfer", "transfer", |caller, id, inputs| {
            let user = inputs.first().and_then(Value::as_str).unwrap_or_default();
            projects::hand_over(caller, &id.into(), &user.into())
        })
        .input(Input::new("user_id", Kind::Text)),
    ]
}

fn check(project: &mut Change<'_>) -> Result<()> {
    let is_new = match project.operation() {
        Operation::Delete => return Ok(()),
        operation => operation == Operation::Create,
    };
    if is_new || project.changes("name")? {
        let name = checked_name(project.get("name")?.as_str().unwrap_or_default());
        project.set("name", name.map_err(|problem| Error::invalid_field("name", problem))?)?;
    }
    if project.changes("url")? {
        let url = project
            .get("url")?
            .as_str()
            .map(str::trim)
            .filter(|url| !url.is_empty())
            .map(checked_url)
            .transpose();
        project.set("url", url.map_err(|problem| Error::invalid_field("url", problem))?)?;
    }
    if is_new {
        project.set("created_at", project.caller().now().millis())?;
    }
    if is_new || project.changes(PARENT)? {
        let (id, parent) =
            (project.id().map(ProjectId::from), project.get(PARENT)?.as_str().map(ProjectId::from));
        project
            .then(move |tx, caller| projects::check_placement(tx, caller, id.as_ref(), parent.as_ref()))?;
    }
    Ok(())
}

fn checked_name(name: &str) -> Result<String, Text> {
    match name.split_whitespace().collect::<Vec<_>>().join(" ") {
        name if name.is_empty() => Err(Text::id("value-required")),
        name if name.chars().count() > LONGEST_NAME => {
            Err(Text::id("value-too-long").count("max", LONGEST_NAME))
        }
        name => Ok(name),
    }
}

/// Pages link to it, so it must be nothing that a browser would run.
fn checked_url(text: &str) -> Result<String, Text> {
    let is_web = ["http://", "https://"]
        .iter()
        .any(|scheme| text.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme)));
    let is_sound = is_web
        && text.len() <= LONGEST_URL
        && !text.contains(char::is_control)
        && url::Url::parse(text).is_ok();
    is_sound.then(|| text.to_owned()).ok_or_else(|| Text::id("value-not-url"))
}

fn follow_up(project: &mut Change<'_>) -> Result<()> {
    let id = ProjectId::from(project.project().unwrap_or_default());
    match project.operation() {
        Operation::Create => project.then(move |tx, caller| projects::created(tx, caller, &id)),
        Operation::Delete => project.then(move |tx, caller| projects::deleted(tx, caller, &id)),
        _ => Ok(()),
    }
}

fn follow_move(project: &mut Change<'_>) -> Result<()> {
    let has_moved = project.operation() == Operation::Update && project.changes(PARENT)?;
    if has_moved { project.then(projects::moved) } else { Ok(()) }
}
