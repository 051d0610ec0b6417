//! Reading the log, newest first.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use diesel::prelude::*;
use diesel::sql_types::{Bool, Nullable};
use serde_json::value::RawValue;
use wardroom_rbac::{KeyId, ProjectId, RoleId, Scope, TeamId, Timestamp, UserId};

use super::chain::Row;
use super::entry::{EVENT, OUTCOME, RECORD};
use super::{ActingKey, Actor, Logged, Outcome, Target};
use crate::schema::audit;
use crate::{Backend, Connection, Error, Page, PageRequest, Result, Text, like_containing, planned_anew};

/// Which entries a reader may see.
#[derive(Clone, Debug)]
pub struct Visible {
    /// Whether those that are in no project.
    pub team_entries: bool,
    /// Those of these projects.
    pub projects: Scope,
}

/// Which entries a reader asks for.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// Done by this member, or to them.
    pub member: Option<UserId>,
    /// Done by this member.
    pub actor: Option<UserId>,
    /// Done with this API key.
    pub key: Option<KeyId>,
    /// Done by somebody who held this role.
    pub role: Option<RoleId>,
    /// This action, or with no dot in it, any action on this type of target.
    pub action: Option<String>,
    /// In this project.
    pub project: Option<ProjectId>,
    /// Done to the target with this id.
    pub target_id: Option<String>,
    /// At this time or later.
    pub from: Option<Timestamp>,
    /// Before this time.
    pub until: Option<Timestamp>,
    /// At these places in the chain.
    pub seq: Option<RangeInclusive<i64>>,
    /// At one of these places.
    pub places: Option<Vec<i64>>,
}

impl Filter {
    /// Whether it names something that fewer entries share than an action.
    fn has_sharper_index(&self) -> bool {
        let names_somebody = self.member.is_some() || self.actor.is_some() || self.key.is_some();
        names_somebody || self.project.is_some() || self.target_id.is_some()
    }
}

type Query<'a> = audit::BoxedQuery<'a, Backend>;

/// One page of a team's log. Records' values are not yet withheld.
pub fn list(
    conn: &mut Connection,
    team: &TeamId,
    visible: &Visible,
    filter: &Filter,
    request: &PageRequest,
) -> Result<Page<Logged>> {
    let bad_cursor = |_| Error::malformed("cursor").field("after", Text::id("error-cursor"));
    let before: i64 = request.after.as_deref().map_or(Ok(i64::MAX), str::parse).map_err(bad_cursor)?;
    let query = || {
        let theirs = audit::table.filter(audit::team_id.eq(team.as_str()).and(audit::seq.lt(before)));
        let visible = theirs.filter(audit::kind.ne(OUTCOME)).into_boxed().filter(visible.condition());
        narrow(visible, filter).filter(planned_anew()).order(audit::seq.desc()).limit(request.rows())
    };
    let rows: Vec<Row> = match filter.member.as_ref().map(UserId::as_str) {
        None => query().load(conn)?,
        // One query for each index, since an `OR` would use neither.
        Some(member) => {
            let mut rows: Vec<Row> = query().filter(audit::actor_id.eq(member)).load(conn)?;
            let to_them = audit::target_id.eq(member).and(audit::kind.eq(EVENT));
            rows.extend(query().filter(to_them).load::<Row>(conn)?);
            rows.sort_by_key(|row| Reverse(row.seq));
            rows.dedup_by_key(|row| row.seq);
            rows
        }
    };
    let page = request.page(rows, |row| row.seq.to_string());
    let outcomes = outcomes(conn, team, &page.items)?;
    Ok(page.map(|row| logged(row, &outcomes)))
}

/// The place and time of the last entry of the change in another database that has an entry at that place.
#[doc(hidden)]
pub fn end_of_change(conn: &mut Connection, team: &TeamId, place: i64) -> Result<(i64, Timestamp)> {
    let theirs = || audit::table.filter(audit::team_id.eq(team.as_str()));
    let change: Option<String> =
        theirs().filter(audit::seq.eq(place)).select(audit::change_id).first(conn)?;
    let entries = theirs().filter(audit::change_id.eq(change)).filter(audit::kind.ne(OUTCOME));
    let last = entries.filter(planned_anew()).order(audit::seq.desc()).select((audit::seq, audit::at));
    let (seq, at): (i64, i64) = last.first(conn)?;
    Ok((seq, at.into()))
}

impl Visible {
    pub(super) fn condition(
        &self,
    ) -> Box<dyn BoxableExpression<audit::table, Backend, SqlType = Nullable<Bool>>> {
        let among = audit::project_id.eq_any(
            self.projects.projects().into_iter().flatten().map(ProjectId::to_string).collect::<Vec<_>>(),
        );
        match (&self.projects, self.team_entries) {
            (Scope::Team, true) => Box::new(audit::seq.gt(0).nullable()),
            (Scope::Team, false) => Box::new(audit::project_id.is_not_null().nullable()),
            (_, true) => Box::new(among.or(audit::project_id.is_null())),
            (_, false) => Box::new(among),
        }
    }
}

fn narrow<'a>(mut query: Query<'a>, filter: &'a Filter) -> Query<'a> {
    if let Some(actor) = &filter.actor {
        query = query.filter(audit::actor_id.eq(actor.as_str()));
    }
    if let Some(key) = &filter.key {
        query = query.filter(audit::actor_key_id.eq(key.as_str()));
    }
    if let Some(role) = &filter.role {
        query = query.filter(audit::actor_roles.like(like_containing(&format!("\"{role}\""))).escape('\\'));
    }
    // SQLite has no figures to choose an index by. Adding nothing to a column keeps it off that one's.
    query = match (&filter.action, filter.has_sharper_index()) {
        (Some(action), false) if action.contains('.') => query.filter(audit::action.eq(action)),
        (Some(action), true) if action.contains('.') => query.filter(audit::action.concat("").eq(action)),
        (Some(target), false) => query.filter(audit::target_type.eq(target)),
        (Some(target), true) => query.filter(audit::target_type.concat("").eq(target)),
        (None, _) => query,
    };
    if let Some(project) = &filter.project {
        query = query.filter(audit::project_id.eq(project.as_str()));
    }
    if let Some(target) = &filter.target_id {
        query = query.filter(audit::target_id.eq(target));
    }
    if let Some(seq) = &filter.seq {
        query = query.filter(audit::seq.between(*seq.start(), *seq.end()));
    }
    if let Some(places) = &filter.places {
        query = query.filter(audit::seq.eq_any(places));
    }
    if let Some(from) = filter.from {
        query = query.filter(audit::at.ge(from.millis()));
    }
    if let Some(until) = filter.until {
        query = query.filter(audit::at.lt(until.millis()));
    }
    query
}

fn outcomes(conn: &mut Connection, team: &TeamId, rows: &[Row]) -> Result<HashMap<String, String>> {
    let changes: Vec<&str> = rows.iter().filter_map(|row| row.change_id.as_deref()).collect();
    if changes.is_empty() {
        return Ok(HashMap::new());
    }
    let settled = audit::table
        .filter(audit::team_id.eq(team.as_str()).and(audit::kind.eq(OUTCOME)))
        .filter(audit::change_id.eq_any(changes))
        .filter(planned_anew())
        .select((audit::target_id, audit::action));
    Ok(settled.load::<(String, String)>(conn)?.into_iter().collect())
}

/// An entry that was tampered with still reads: `verify` is what judges it.
fn logged(row: Row, outcomes: &HashMap<String, String>) -> Logged {
    let json = |values: Option<String>| RawValue::from_string(values?).ok();
    let outcome = row.change_id.as_ref().map_or(Outcome::Applied, |change| {
        let settled = |outcome: &Outcome| outcomes.get(change).is_some_and(|code| code == outcome.code());
        [Outcome::Applied, Outcome::Failed].into_iter().find(settled).unwrap_or(Outcome::Unconfirmed)
    });
    Logged {
        id: row.id,
        at: row.at.into(),
        actor: Actor {
            id: row.actor_id.map(UserId::from),
            email: row.actor_email,
            roles: serde_json::from_str(&row.actor_roles).unwrap_or_default(),
            key: row.actor_key_id.zip(row.actor_key_name).map(|(id, name)| ActingKey { id: id.into(), name }),
        },
        action: row.action,
        target: Target { kind: row.target_type, id: row.target_id, label: row.target_label },
        project: row.project_id.map(ProjectId::from),
        before: json(row.before_values),
        after: json(row.after_values),
        outcome,
        is_record: row.kind == RECORD,
        seq: row.seq,
        owner: row.owner_id,
    }
}
