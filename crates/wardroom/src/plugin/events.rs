//! The audit log as a feed. A plugin keeps its own place in it, so no write waits for a reader.

use std::collections::HashMap;
use std::ops::Range;
use std::time::Duration;

use serde_json::value::{RawValue, to_raw_value};
use wardroom_rbac::{ProjectId, TeamId, Timestamp};
use wardroom_store::audit::{self, Filter, Logged, Outcome};
use wardroom_store::{Connection, PageRequest, Result};
use wardroom_teams::{Caller, log};

use super::Background;

const AT_ONCE: i64 = 200;
/// How long the feed waits for the outcome of a change in another database, from its last entry.
const PATIENCE: Duration = Duration::from_mins(1);

/// An entry of the audit log, as one reader may see it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event {
    /// Its id.
    pub id: String,
    /// Its place in its team's feed.
    pub place: i64,
    /// When it was written.
    pub at: Timestamp,
    /// What was done, such as `member.role_changed`.
    pub action: String,
    /// The whole entry, as `GET /api/v1/audit` has it.
    pub json: Box<RawValue>,
}

impl Background {
    /// The place of each team's latest event. Places rise, from 0.
    pub fn latest_events(conn: &mut Connection, teams: &[TeamId]) -> Result<HashMap<TeamId, i64>> {
        audit::ends(conn, teams)
    }

    /// Whether there are events that they may read.
    pub fn reads_events(reader: &Caller) -> bool {
        log::is_readable(reader)
    }

    /// The event at that place, if the reader may read it now and its change is known to have been made.
    pub fn event(&self, reader: &Caller, place: i64) -> Result<Option<Event>> {
        Ok(self.events_at(reader, &[place])?.remove(&place))
    }

    /// As [`event`](Self::event), for a page of places.
    pub fn events_at(&self, reader: &Caller, places: &[i64]) -> Result<HashMap<i64, Event>> {
        if places.is_empty() || !log::is_readable(reader) {
            return Ok(HashMap::new());
        }
        let filter = Filter { places: Some(places.to_vec()), ..Filter::default() };
        let found =
            crate::audit::entries(&self.model().catalog, reader, &filter, &PageRequest::first(places.len()))?;
        let standing = found.items.into_iter().filter(|entry| entry.outcome == Outcome::Applied);
        standing.map(|entry| Ok((entry.seq, event(entry)?))).collect()
    }

    /// Some of the events after that place, oldest first, and the place to go on from. Those that the reader may
    /// not read are passed over, and so are changes that failed or stay unconfirmed.
    pub fn events(&self, reader: &Caller, after: i64) -> Result<(Vec<Event>, i64)> {
        let team = std::slice::from_ref(&reader.team().id);
        let latest = self.read(|conn| audit::ends(conn, team))?.into_values().next().unwrap_or(after);
        if !log::is_readable(reader) {
            return Ok((Vec::new(), latest));
        }
        let mut reached = latest.min(after + AT_ONCE);
        let filter = Filter { seq: Some(after + 1..=reached), ..Filter::default() };
        let entries = crate::audit::entries(
            &self.model().catalog,
            reader,
            &filter,
            &PageRequest::first(PageRequest::MAX_LIMIT),
        )?;
        let (mut events, mut passed) = (Vec::new(), after);
        for entry in entries.items.into_iter().rev() {
            match entry.outcome {
                Outcome::Applied => events.push(event(entry)?),
                Outcome::Unconfirmed if entry.seq > passed => {
                    let (end, at) =
                        self.read(|conn| audit::end_of_change(conn, &reader.team().id, entry.seq))?;
                    // With no later entry it holds nothing up, and its outcome may be queueing behind a long write.
                    if end >= latest || self.now().since(at) < PATIENCE {
                        reached = entry.seq - 1;
                        break;
                    }
                    (passed, reached) = (end, reached.max(end));
                }
                Outcome::Unconfirmed | Outcome::Failed => {}
            }
        }
        Ok((events, reached))
    }

    /// How often each action was recorded in a project during a period, by its name. Changes that failed do not count.
    pub fn count_events(
        conn: &mut Connection,
        team: &TeamId,
        project: &ProjectId,
        period: Range<Timestamp>,
    ) -> Result<Vec<(String, i64)>> {
        let counts = Self::count_events_of_each(conn, team, std::slice::from_ref(project), period)?;
        Ok(counts.into_values().flatten().collect())
    }

    /// As [`count_events`](Self::count_events), for a page of projects. One with no events is left out.
    pub fn count_events_of_each(
        conn: &mut Connection,
        team: &TeamId,
        projects: &[ProjectId],
        period: Range<Timestamp>,
    ) -> Result<HashMap<ProjectId, Vec<(String, i64)>>> {
        audit::tally(conn, team, projects, period)
    }
}

fn event(entry: Logged) -> Result<Event> {
    let (id, place, at, action) = (entry.id.clone(), entry.seq, entry.at, entry.action.clone());
    Ok(Event { id, place, at, action, json: to_raw_value(&crate::api::audit::shape(entry))? })
}
