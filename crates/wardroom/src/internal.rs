//! What the `wardroom` program and the test kit need beyond the stable API. It may change in any release.

pub use inventory;
pub use wardroom_accounts::Password;
pub use wardroom_rbac as rbac;
pub use wardroom_resources::guessed_settings;
pub use wardroom_store as store;
pub use wardroom_teams::Teams;

pub use crate::check::{Finding, Severity, check};
pub use crate::http::feature::DeclaredFeature;
pub use crate::http::guard::Declared;
use crate::http::{Handler, Need};
pub use crate::settings::{LogFormat, LogSettings};
use crate::words::Words;
use crate::{Builder, Error, Settings, Wardroom};

/// The panel's teams.
pub fn teams(panel: &Wardroom) -> &Teams {
    &panel.0.teams
}

/// Has the panel read the time from `clock`.
pub fn with_clock(mut builder: Builder, clock: store::Clock) -> Builder {
    builder.clock = clock;
    builder
}

/// The settings for a server that is bound to that address.
pub fn listening_at(settings: Settings, address: std::net::SocketAddr) -> Settings {
    settings.listening_at(address)
}

/// The settings, unless there is no database yet: a command that reads one must not make an empty one.
pub fn with_existing_database(settings: Settings) -> crate::Result<Settings> {
    store::Database::open_existing(&settings.file.database_url)
        .map_err(|error| Error::setup(format!("database_url: {error}")))?;
    Ok(settings)
}

/// The `[log]` settings.
pub fn log(settings: &Settings) -> LogSettings {
    settings.file.log
}

/// The `preset` setting.
pub fn preset(settings: &Settings) -> &str {
    &settings.file.preset
}

/// An error in the catalogue's words, with its fields and its cause.
pub fn explain(error: &Error) -> String {
    match (error.cause(), Words::new("projects")) {
        (None, Ok(words)) => words.english().summary(error),
        _ => error.to_string(),
    }
}

/// Where people reach the panel when it is mounted at that path.
pub fn public_url(panel: &Wardroom, path: &str) -> String {
    panel.0.settings.public_url(path).absolute("")
}

/// Who may use a route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Admits {
    /// Anybody.
    Anybody,
    /// Anybody who is signed in.
    Account,
    /// Any member of the team.
    Member,
    /// Members who hold one of these permissions. `{resource}` stands for the one in the path.
    Holders(Vec<String>),
}

/// Every route, as its method, its path and whom it admits.
pub fn routes(panel: &Wardroom) -> Vec<(String, String, Admits)> {
    let name = |permission: &rbac::PermissionId| teams(panel).registry().get(*permission).to_string();
    let admits = |handler: &Handler| match handler {
        Handler::Public(_) => Admits::Anybody,
        Handler::Account(_) => Admits::Account,
        Handler::Member(Need::Membership, _) => Admits::Member,
        Handler::Member(Need::Permission(one) | Need::TeamWide(one) | Need::SelfOr(one), _) => {
            Admits::Holders(vec![name(one)])
        }
        Handler::Member(Need::AnyOf(any) | Need::RegardlessOfPlan(any), _) => {
            Admits::Holders(any.iter().map(name).collect())
        }
        Handler::Member(Need::Action, _) => Admits::Holders(vec!["{resource}:{action}".to_owned()]),
        Handler::Member(Need::Resource(action), _) => Admits::Holders(vec![format!("{{resource}}:{action}")]),
    };
    panel
        .0
        .routes
        .iter()
        .map(|route| (route.method.to_string(), route.path.clone(), admits(&route.handler)))
        .collect()
}
