//! One attempt at a change in somebody else's database, and what is known of it afterwards.

use std::time::Duration;

use crate::dynamic::Sql;
use crate::error::Sign;
use crate::sqlite::readers;
use crate::{Connection, Database, Error, Result, patience};

const ASKINGS: usize = 20;
const BETWEEN_ASKINGS: Duration = Duration::from_millis(150);

/// An attempt that is not known to have committed.
#[doc(hidden)]
#[derive(Debug)]
pub struct Setback {
    pub error: Error,
    pub fate: Fate,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It failed before its commit.
    Abandoned,
    /// It was rolled back, rather than wait for Wardroom's own database.
    HeldUp,
    /// It was rolled back over something that another attempt may well not meet.
    Unlucky,
    /// The commit failed, and nothing of it took.
    Refused,
    /// The commit may have taken.
    Unknown,
}

/// A PostgreSQL transaction's number, and the start of the server that gave it.
type Ticket = [String; 2];

impl Database {
    /// As [`transact`](Self::transact). While it holds this database's locks, it waits only briefly for
    /// Wardroom's own database and for this one's readers.
    #[doc(hidden)]
    pub fn attempt<T>(&self, work: impl FnOnce(&mut Connection) -> Result<T>) -> Result<T, Setback> {
        let generation = self.generation();
        let check_file = || match self.generation() == generation {
            true => Ok(()),
            false => Err(Error::unavailable("the database's file was replaced during a write")),
        };
        let (mut ready, mut gave_up) = (None, false);
        let ended = self.transact_in_gap(|conn| {
            check_file()?;
            let value;
            (value, gave_up) = patience::briefly(|| work(conn));
            let value = value?;
            check_file()?;
            ready = Some((value, prepare_commit(conn)?));
            Ok(())
        });
        let (error, fate) = match (ended, ready) {
            (Ok(()), Some((value, _))) => match check_file() {
                Ok(()) => return Ok(value),
                Err(error) => (error, Fate::Unknown),
            },
            (Ok(()), None) => (Error::internal("a transaction did not run"), Fate::Abandoned),
            (Err(error), None) if gave_up => (error, Fate::HeldUp),
            (Err(error), None) if error.sign() == Some(Sign::StalePlan) => (error, Fate::Unlucky),
            (Err(error), None) => (error, Fate::Abandoned),
            (Err(error), Some((value, Some(ticket)))) => match self.has_committed(&ticket) {
                Some(true) => return Ok(value),
                Some(false) => (error, Fate::Refused),
                None => (error, Fate::Unknown),
            },
            (Err(error), Some(_)) if error.is_locked_out() => (error, Fate::Unlucky),
            // The commit may have reached the disk before the fault.
            (Err(error), Some(_)) if error.to_string().contains("disk I/O error") => (error, Fate::Unknown),
            (Err(error), Some(_)) => (error, Fate::Refused),
        };
        Err(Setback { error, fate })
    }

    /// Asks PostgreSQL, since a connection lost during a commit says nothing of whether it took.
    fn has_committed(&self, [number, server]: &Ticket) -> Option<bool> {
        let mut ask = Sql::new("SELECT txid_status(CAST(");
        ask.bind(number.as_str()).push(&format!(" AS bigint)), {SERVER}"));
        let mut failures = 0;
        for _ in 0..ASKINGS {
            match self.read(|conn| Ok(ask.texts::<2>(conn)?)).as_deref() {
                Ok([[status, _]]) if status == "aborted" => return Some(false),
                // After a crash or a failover, the number may have been given to another transaction.
                Ok([[status, now]]) if status == "committed" => return (now == server).then_some(true),
                Ok(_) => {}
                Err(_) if failures == 1 => return None,
                Err(_) => failures += 1,
            }
            std::thread::sleep(BETWEEN_ASKINGS);
        }
        None
    }
}

const SERVER: &str = "CAST(extract(epoch FROM pg_postmaster_start_time()) AS text)";

/// On PostgreSQL this also fails in a transaction that an error has spoilt, whose `COMMIT` would silently roll back.
fn prepare_commit(conn: &mut Connection) -> Result<Option<Ticket>> {
    if let Connection::Sqlite(conn) = conn {
        readers::hurry_commit(conn);
        return Ok(None);
    }
    let ticket =
        Sql::new(&format!("SELECT CAST(txid_current_if_assigned() AS text), {SERVER}")).texts(conn)?;
    Ok(ticket.into_iter().find(|[number, _]: &Ticket| !number.is_empty()))
}
