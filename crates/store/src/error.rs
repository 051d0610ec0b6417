use std::fmt;
use std::time::Duration;

use diesel::result::{DatabaseErrorKind, Error as DieselError};

use wardroom_rbac::TeamId;

use crate::Text;

/// The result of anything that Wardroom does.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`]. Each has one HTTP status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// 400: the request cannot be read.
    Malformed,
    /// 401: not signed in.
    Unauthenticated,
    /// 402: the team's plan lacks it, or a limit is reached.
    Plan,
    /// 403: a permission is missing.
    Forbidden,
    /// 404: absent, another team's, or outside the caller's scope.
    NotFound,
    /// 409: against a rule or other data.
    Conflict,
    /// 410: a link that is used, revoked or expired.
    Gone,
    /// 412: the record has changed since it was read.
    Stale,
    /// 413: too large.
    TooLarge,
    /// 422: invalid values.
    Invalid,
    /// 429: too many attempts.
    Throttled,
    /// 503: the database is away, or took too long.
    Unavailable,
    /// 500: a fault of ours, or of the settings.
    Internal,
}

/// Why something was not done. Its code `x_y` is stable, and is worded by the message `error-x_y`.
///
/// An actix handler can return it. It is then answered with the status and the JSON body that the API would give.
pub struct Error(Box<Inner>);

struct Inner {
    kind: ErrorKind,
    code: &'static str,
    message: Text,
    fields: Vec<(String, Text)>,
    retry_after: Option<Duration>,
    shortfall: Option<Shortfall>,
    /// For the log only: it may hold SQL.
    cause: Option<String>,
    sign: Option<Sign>,
}

/// What a database said, where the meaning depends on whose it is or on who asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    /// It is a replica, or is set to take no writes.
    ReadOnly,
    /// The wait for a lock was given up.
    LockedOut,
    /// A prepared statement is older than its table's shape.
    StalePlan,
}

impl Sign {
    fn of(error: &DieselError) -> Option<Self> {
        let DieselError::DatabaseError(_, info) = error else { return None };
        match (info.sqlstate().as_ref().map(|state| state.as_str()), info.message()) {
            (Some("25006"), _) => Some(Self::ReadOnly),
            (Some("55P03"), _) | (_, "database is locked") => Some(Self::LockedOut),
            (Some("0A000"), message) if message.contains("cached plan") => Some(Self::StalePlan),
            _ => None,
        }
    }
}

/// Whose plan falls short, and the plan that would do.
#[doc(hidden)]
pub struct Shortfall {
    pub team: TeamId,
    pub plan: Option<String>,
}

impl Error {
    /// An error of that kind and code.
    pub fn new(kind: ErrorKind, code: &'static str) -> Self {
        let message = Text::id(format!("error-{code}"));
        Self(Box::new(Inner {
            kind,
            code,
            message,
            fields: Vec::new(),
            retry_after: None,
            shortfall: None,
            cause: None,
            sign: None,
        }))
    }

    /// A setting, preset or plugin that stops start-up, with what to mend.
    pub fn setup(problem: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, "setup").saying(Text::plain(problem.to_string()))
    }

    /// A request that cannot be read.
    pub fn malformed(code: &'static str) -> Self {
        Self::new(ErrorKind::Malformed, code)
    }

    /// A missing permission. Pages show the reason; the API does not.
    pub fn forbidden(reason: Text) -> Self {
        Self::new(ErrorKind::Forbidden, "forbidden").saying(reason)
    }

    /// The team's plan lacks it, or a limit is reached.
    #[doc(hidden)]
    pub fn beyond_plan(code: &'static str, shortfall: Shortfall) -> Self {
        let mut error = Self::new(ErrorKind::Plan, code);
        error.0.shortfall = Some(shortfall);
        error
    }

    /// Absent, another team's, or outside the caller's scope.
    pub fn not_found() -> Self {
        Self::new(ErrorKind::NotFound, "not_found")
    }

    /// Against a rule or other data.
    pub fn conflict(code: &'static str) -> Self {
        Self::new(ErrorKind::Conflict, code)
    }

    /// The record has changed since it was read.
    pub fn stale() -> Self {
        Self::new(ErrorKind::Stale, "stale")
    }

    /// Invalid values; name them with [`field`](Self::field).
    pub fn invalid() -> Self {
        Self::new(ErrorKind::Invalid, "invalid")
    }

    /// One field's value is invalid.
    pub fn invalid_field(name: impl Into<String>, problem: Text) -> Self {
        Self::invalid().field(name, problem)
    }

    /// Too many attempts; the next may come after `wait`.
    pub fn throttled(wait: Duration) -> Self {
        let mut error =
            Self::new(ErrorKind::Throttled, "throttled").count("minutes", wait.as_secs().div_ceil(60));
        error.0.retry_after = Some(wait);
        error
    }

    /// The node has no room for more of such work just now.
    #[doc(hidden)]
    pub fn busy() -> Self {
        Self::throttled(Duration::from_secs(1)).saying(Text::id("limit-busy"))
    }

    /// Past one of the limits.
    #[doc(hidden)]
    pub fn too_large() -> Self {
        Self::new(ErrorKind::TooLarge, "too_large")
    }

    /// The database is away. The cause goes to the log only.
    pub fn unavailable(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unavailable, "unavailable").caused_by(cause)
    }

    /// A fault that the caller cannot mend. The cause goes to the log only.
    pub fn internal(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, "internal").caused_by(cause)
    }

    /// Replaces the wording, keeping the kind and code.
    #[must_use]
    pub fn saying(mut self, message: Text) -> Self {
        self.0.message = message;
        self
    }

    /// Gives the message an argument.
    #[must_use]
    pub fn arg(mut self, name: &'static str, value: impl fmt::Display) -> Self {
        self.0.message = self.0.message.arg(name, value);
        self
    }

    /// Gives the message a number.
    #[must_use]
    pub fn count(mut self, name: &'static str, value: impl TryInto<i64>) -> Self {
        self.0.message = self.0.message.count(name, value);
        self
    }

    /// Names a field that is at fault.
    #[must_use]
    pub fn field(mut self, name: impl Into<String>, problem: Text) -> Self {
        self.0.fields.push((name.into(), problem));
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn caused_by(mut self, cause: impl fmt::Display) -> Self {
        self.0.cause = Some(cause.to_string());
        self
    }

    /// Its class.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Its stable code.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// What to tell the caller.
    pub fn message(&self) -> &Text {
        &self.0.message
    }

    /// The fields at fault, each with its problem.
    pub fn fields(&self) -> &[(String, Text)] {
        &self.0.fields
    }

    /// How long to wait before trying again.
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }

    #[doc(hidden)]
    pub fn shortfall(&self) -> Option<&Shortfall> {
        self.0.shortfall.as_ref()
    }

    /// What lay behind it, for operators only.
    pub fn cause(&self) -> Option<&str> {
        self.0.cause.as_deref()
    }

    pub(crate) fn sign(&self) -> Option<Sign> {
        self.0.sign
    }

    pub(crate) fn signed(mut self, sign: Option<Sign>) -> Self {
        self.0.sign = sign;
        self
    }

    pub(crate) fn is_locked_out(&self) -> bool {
        self.0.sign == Some(Sign::LockedOut)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause() {
            Some(cause) => f.write_str(cause)?,
            None => self.0.message.fmt(f)?,
        }
        self.fields().iter().try_for_each(|(name, problem)| write!(f, "; {name}: {problem}"))
    }
}

/// As `Display`, so that an error returned from `main` can be read.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<DieselError> for Error {
    fn from(error: DieselError) -> Self {
        let sqlstate = if let DieselError::DatabaseError(_, info) = &error { info.sqlstate() } else { None };
        let state = sqlstate.as_ref().map_or("", |state| state.as_str());
        let sign = Sign::of(&error);
        let error = match &error {
            DieselError::NotFound => Self::not_found(),
            // An operator may well connect with a role or a file that can only read, or only some tables.
            DieselError::DatabaseError(_, info)
                if state == "42501" || info.message().starts_with("attempt to write a readonly") =>
            {
                Self::conflict("database_read_only").caused_by(error)
            }
            DieselError::DatabaseError(_, info) if state == "57014" || info.message() == "interrupted" => {
                Self::new(ErrorKind::Unavailable, "query_timeout").caused_by(format_args!(
                    "a statement was stopped ({error}); database.query_timeout_seconds sets the limit"
                ))
            }
            // A prepared statement is missing, or is there already.
            _ if matches!(state, "26000" | "42P05") => Self::internal(format_args!(
                "{error}. Behind a pooler such as PgBouncer, set database.statement_cache = false."
            )),
            DieselError::DatabaseError(kind, info) if is_passing(*kind, state, info.message()) => {
                Self::unavailable(error)
            }
            DieselError::RollbackErrorOnCommit { .. } | DieselError::BrokenTransactionManager => {
                Self::unavailable(error)
            }
            _ if sign.is_some() => Self::unavailable(error),
            _ => Self::internal(error),
        };
        error.signed(sign)
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::internal(error)
    }
}

/// Whether the same statement may well succeed a little later.
fn is_passing(kind: DatabaseErrorKind, state: &str, message: &str) -> bool {
    use DatabaseErrorKind::{
        ClosedConnection, ReadOnlyTransaction, SerializationFailure, UnableToSendCommand,
    };
    // The connection; the disk or memory; a shutdown; input and output; a deadlock; an idle transaction.
    const STATES: [&str; 6] = ["08", "53", "57P", "58030", "40P01", "25P03"];
    const SIGNS: [&str; 7] = [
        "database is locked",
        "deadlock detected",
        "disk I/O error",
        "disk is full",
        "no connection to the server",
        "server closed the connection",
        "terminating connection",
    ];
    matches!(kind, ClosedConnection | ReadOnlyTransaction | SerializationFailure | UnableToSendCommand)
        || STATES.iter().any(|start| state.starts_with(start))
        || SIGNS.iter().any(|sign| message.starts_with(sign) || message.ends_with(sign))
}
