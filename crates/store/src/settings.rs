use std::time::Duration;

use serde::{Deserialize, Deserializer};

use crate::{Error, Result};

/// A day. Twice the limit, in milliseconds, must fit PostgreSQL's integer.
const LONGEST_TIMEOUT_SECONDS: u32 = 86_400;
const MOST_CONNECTIONS: u32 = 1000;

/// The `[database]` section of the settings. It holds for Wardroom's database and for that of `[data]`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default)]
pub struct DatabaseSettings {
    /// Whether statements stay prepared on PostgreSQL.
    pub(crate) statement_cache: bool,
    pub(crate) connections: u32,
    /// 0 is no limit.
    query_timeout_seconds: u32,
}

impl Default for DatabaseSettings {
    fn default() -> Self {
        Self { statement_cache: true, connections: 10, query_timeout_seconds: 30 }
    }
}

impl DatabaseSettings {
    /// For a command that serves nobody: it works through any pooler, and takes as long as it needs.
    pub(crate) fn for_command() -> Self {
        Self { statement_cache: false, query_timeout_seconds: 0, ..Self::default() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if !(1..=MOST_CONNECTIONS).contains(&self.connections) {
            return Err(Error::setup(format!("database.connections: give 1 to {MOST_CONNECTIONS}.")));
        }
        if self.query_timeout_seconds > LONGEST_TIMEOUT_SECONDS {
            return Err(Error::setup(format!(
                "database.query_timeout_seconds: give at most {LONGEST_TIMEOUT_SECONDS}, or 0 for no limit."
            )));
        }
        Ok(())
    }

    pub(crate) fn query_timeout(&self) -> Option<Duration> {
        (self.query_timeout_seconds > 0).then(|| Duration::from_secs(self.query_timeout_seconds.into()))
    }
}

/// A list, or as the environment has it, text with commas.
pub fn text_list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a list of text")]
    enum Written {
        List(Vec<String>),
        Text(String),
    }
    Ok(match Written::deserialize(deserializer)? {
        Written::List(list) => list,
        Written::Text(text) => {
            text.split([',', ' ', '[', ']', '"']).filter(|item| !item.is_empty()).map(str::to_owned).collect()
        }
    })
}
