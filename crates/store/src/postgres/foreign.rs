//! The parameters that Prisma and Rails add to a URL, and libpq refuses.

use super::Url;
use crate::dynamic::quoted;
use crate::percent;

const OF_PRISMA: [&str; 10] = [
    "connection_limit",
    "max_connection_lifetime",
    "max_idle_connection_lifetime",
    "pgbouncer",
    "pool_timeout",
    "schema",
    "socket_timeout",
    "sslaccept",
    "sslidentity",
    "statement_cache_size",
];
const OF_RAILS: [&str; 7] = [
    "advisory_locks",
    "checkout_timeout",
    "encoding",
    "idle_timeout",
    "pool",
    "prepared_statements",
    "reaping_frequency",
];

/// What they ask for, beyond what libpq can be told.
pub(super) struct Wishes {
    /// Quoted.
    pub search_path: Option<String>,
    pub no_statement_cache: bool,
}

impl Url {
    /// Takes them out. Those that only tune the application's own pool are dropped.
    pub(super) fn take_foreign(&mut self) -> Result<Wishes, String> {
        if self.get("sslidentity").is_some() {
            return Err("sslidentity is not supported. Give the client's certificate and key as PEM files, \
                 in sslcert and sslkey, and the authority's in sslrootcert."
                .to_owned());
        }
        let says = |name, value| self.get(name) == Some(value);
        let wishes = Wishes {
            search_path: self
                .get("schema")
                .filter(|it| !it.is_empty())
                .map(|it| quoted(&percent::decode(it))),
            no_statement_cache: says("pgbouncer", "true")
                || says("statement_cache_size", "0")
                || says("prepared_statements", "false"),
        };
        if OF_PRISMA.iter().any(|name| self.get(name).is_some()) {
            self.translate_tls();
        }
        OF_PRISMA.iter().chain(&OF_RAILS).for_each(|name| self.remove(name));
        Ok(wishes)
    }

    fn translate_tls(&mut self) {
        // To Prisma it is the authority's certificate. To libpq it is the client's, which comes with a key.
        if let (Some(authority), None, None) =
            (self.get("sslcert"), self.get("sslkey"), self.get("sslrootcert"))
        {
            self.parameters.push(format!("sslrootcert={authority}"));
            self.remove("sslcert");
        }
        let is_strict = self.get("sslaccept").is_some_and(|it| it != "accept_invalid_certs");
        if is_strict && self.get("sslmode") != Some("disable") {
            self.remove("sslmode");
            self.parameters.push("sslmode=verify-full".to_owned());
            if self.get("sslrootcert").is_none() && std::env::var_os("PGSSLROOTCERT").is_none() {
                self.parameters.push("sslrootcert=system".to_owned());
            }
        }
    }

    fn remove(&mut self, name: &str) {
        self.parameters.retain(|it| it.split('=').next() != Some(name));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn left_of(query: &str) -> Result<String, String> {
        let mut url = Url::parse(&format!("postgresql://a/db?{query}"));
        url.take_foreign().map(|_| url.parameters.join("&"))
    }

    #[test]
    fn tls_is_never_weakened() {
        for (given, left) in [
            ("sslmode=require&sslaccept=strict&sslcert=ca.pem", "sslrootcert=ca.pem&sslmode=verify-full"),
            ("sslmode=verify-ca&sslaccept=accept_invalid_certs", "sslmode=verify-ca"),
            ("schema=x&sslcert=me.pem&sslkey=me.key", "sslcert=me.pem&sslkey=me.key"),
            ("sslcert=me.pem", "sslcert=me.pem"),
        ] {
            assert_eq!(left_of(given).as_deref(), Ok(left));
        }
        assert!(left_of("sslidentity=me.p12").is_err());
    }
}
