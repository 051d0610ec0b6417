//! Connecting to PostgreSQL.

mod foreign;

use std::time::Duration;

use diesel::connection::CacheSize;
use diesel::dsl::sql;
use diesel::sql_types::Bool;
use diesel::{Connection as _, PgConnection, RunQueryDsl};

use crate::connection::Ownership;
use crate::session::Session;
use crate::time_limit::TimeLimit;
use crate::{DatabaseSettings, percent};

/// A host that has gone without a word is given up after ten seconds, whether or not data is on its way to it.
const AGAINST_SILENCE: [(&str, &str); 4] = [
    ("keepalives_idle", "4"),
    ("keepalives_interval", "2"),
    ("keepalives_count", "3"),
    ("tcp_user_timeout", "10000"),
];

pub fn connect(
    url: &str,
    ownership: Ownership,
    settings: &DatabaseSettings,
) -> Result<(PgConnection, Session), String> {
    let mut url = Url::parse(url).with_defaults(ownership);
    let wishes = url.take_foreign()?;
    let caches = settings.statement_cache && !wishes.no_statement_cache;
    // The cache is turned off for a pooler, and those refuse start-up options.
    let (limit, path) = (settings.query_timeout().filter(|_| caches), wishes.search_path);
    // Unlike `SET`, a start-up option cannot leak to a pooler's other clients: it is refused or ignored.
    let asking = limit.map_or_else(|| url.clone(), |limit| url.with_time_limit(limit));
    let asking = path.iter().fold(asking, |url, path| url.with_search_path(path));
    let is_refusal = |problem: &str| problem.contains("startup parameter") || problem.contains("options");
    let (mut conn, has_asked) = match asking.establish() {
        Err(problem) if (limit.is_some() || path.is_some()) && is_refusal(&problem) => {
            (url.establish()?, false)
        }
        conn => (conn?, true),
    };
    if !caches {
        conn.set_prepared_statement_cache_size(CacheSize::Disabled);
    }
    let mut was_taken = |name: &str| {
        let is_set =
            format!("EXISTS (SELECT 1 FROM pg_settings WHERE name = '{name}' AND source = 'client')");
        let mut ask = || diesel::select(sql::<Bool>(&is_set)).get_result(&mut conn);
        if has_asked { ask().map_err(|error| error.to_string()) } else { Ok(false) }
    };
    let limit = match (limit, settings.query_timeout()) {
        (Some(limit), _) if was_taken("statement_timeout")? => TimeLimit::OfSession(limit),
        (_, limit) => limit.map_or(TimeLimit::Unaided, TimeLimit::OfTransaction),
    };
    let setup = match path {
        Some(path) if !was_taken("search_path")? => format!("SET LOCAL search_path = {path}; "),
        _ => String::new(),
    };
    Ok((conn, Session::new(limit, setup)))
}

/// As libpq reads it. Common parsers refuse a list of hosts.
#[derive(Clone)]
struct Url {
    start: String,
    /// Names and values, still percent-encoded. Of two with one name, the later counts.
    parameters: Vec<String>,
}

impl Url {
    fn parse(url: &str) -> Self {
        // A password may hold a question mark.
        let authority = url.find("://").map_or(0, |at| at + 3);
        let hosts = url[authority..].find(['@', '/']).map_or(0, |at| authority + at);
        let (start, query) = url.split_at(url[hosts..].find('?').map_or(url.len(), |at| hosts + at));
        let parameters = query.trim_start_matches('?').split('&').filter(|it| !it.is_empty());
        Self { start: start.to_owned(), parameters: parameters.map(str::to_owned).collect() }
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.parameters.iter().rev().find_map(|it| it.strip_prefix(name)?.strip_prefix('='))
    }

    fn has_several_hosts(&self) -> bool {
        let hosts = [self.start.rsplit('@').next(), self.get("host"), self.get("hostaddr")];
        hosts.into_iter().flatten().any(|it| it.contains(',') || it.to_uppercase().contains("%2C"))
    }

    fn with_defaults(mut self, ownership: Ownership) -> Self {
        let choosing: &[_] = match (self.has_several_hosts(), ownership) {
            (false, _) => &[("connect_timeout", "5")],
            // The time is for each host, and a request should outlast a dead one.
            (true, Ownership::Ours) => &[("connect_timeout", "2"), ("target_session_attrs", "read-write")],
            // Somebody else's database may be opened with a role that only reads.
            (true, Ownership::Theirs) => &[("connect_timeout", "2"), ("target_session_attrs", "primary")],
        };
        for (name, value) in choosing.iter().chain(&AGAINST_SILENCE) {
            if self.get(name).is_none() {
                self.parameters.push(format!("{name}={value}"));
            }
        }
        self
    }

    fn with_time_limit(&self, limit: Duration) -> Self {
        self.with_option(&format!("statement_timeout%3D{}", limit.as_millis()))
    }

    fn with_search_path(&self, path: &str) -> Self {
        // The server splits options at any space that has no backslash before it.
        let escape = |c: char| (c == '\\' || c.is_ascii_whitespace()).then_some('\\').into_iter().chain([c]);
        let path: String = path.chars().flat_map(escape).collect();
        self.with_option(&format!("search_path%3D{}", percent::encode(&path)))
    }

    fn with_option(&self, encoded: &str) -> Self {
        // libpq reads the variable only if the URL has no options.
        let of_environment = || percent::encode(&std::env::var("PGOPTIONS").unwrap_or_default());
        let given = self.get("options").map_or_else(of_environment, str::to_owned);
        let mut url = self.clone();
        url.parameters.push(format!("options={given}%20-c{encoded}"));
        url
    }

    fn establish(&self) -> Result<PgConnection, String> {
        let url = format!("{}?{}", self.start, self.parameters.join("&"));
        PgConnection::establish(&url).map_err(|error| {
            let credentials = url.split_once("://").and_then(|(_, rest)| rest.rsplit_once('@'));
            let password = credentials
                .and_then(|(credentials, _)| credentials.split_once(':'))
                .map_or("", |(_, password)| password);
            let is_escape = |rest: &str| {
                rest.get(..2).is_some_and(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
            };
            // libpq would take parts of such a password for a host or a port, and quote them.
            if password.contains(['/', '@', ' ']) || !password.split('%').skip(1).all(is_escape) {
                return "cannot connect. Percent-encode the password: write / as %2F, @ as %40 and % as %25."
                    .to_owned();
            }
            error.to_string().replace(&url, "the URL").trim().to_owned()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn completed(rest: &str) -> Url {
        Url::parse(&format!("postgresql://{rest}")).with_defaults(Ownership::Ours)
    }

    #[test]
    fn only_a_list_of_hosts_is_searched_for_the_one_that_writes() {
        for rest in ["a,b/db", "ann:p?w@a:1,b:2/db?sslmode=require", "/db?host=a%2cb"] {
            assert_eq!(completed(rest).get("target_session_attrs"), Some("read-write"), "{rest}");
        }
        for rest in ["a/db", "ann:x,y@a/db", "a?options=-csearch_path%3Da,b"] {
            assert_eq!(completed(rest).get("target_session_attrs"), None, "{rest}");
        }
    }

    #[test]
    fn what_the_url_says_is_kept() {
        let url = completed("ann:p?w@a,b/db?connect_timeout=9&target_session_attrs=any&options=-cx%3D1");
        let url = url.with_time_limit(Duration::from_secs(2));
        assert_eq!(url.start, "postgresql://ann:p?w@a,b/db");
        assert_eq!([url.get("connect_timeout"), url.get("target_session_attrs")], [Some("9"), Some("any")]);
        assert_eq!(url.get("options"), Some("-cx%3D1%20-cstatement_timeout%3D2000"));
    }
}
