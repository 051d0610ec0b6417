//! SQLite's maths functions, for a library that was built without them. An application's schema may call them.

use std::f64::consts::PI;
use std::sync::LazyLock;

use diesel::connection::SimpleConnection;
use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::Double;
use diesel::sqlite::{Sqlite, SqliteFunctionBehavior, SqliteType, SqliteValue};
use diesel::{Connection as _, QueryResult, SqliteConnection};

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

/// These give an integer back as it is.
const ROUNDING: [(&str, Unary); 4] =
    [("ceil", f64::ceil), ("ceiling", f64::ceil), ("floor", f64::floor), ("trunc", f64::trunc)];

const UNARY: [(&str, Unary); 20] = [
    ("acos", f64::acos),
    ("acosh", f64::acosh),
    ("asin", f64::asin),
    ("asinh", f64::asinh),
    ("atan", f64::atan),
    ("atanh", f64::atanh),
    ("cos", f64::cos),
    ("cosh", f64::cosh),
    ("degrees", |x| x * (180.0 / PI)),
    ("exp", f64::exp),
    ("ln", |x| positive(x).ln()),
    ("log", |x| positive(x).log10()),
    ("log10", |x| positive(x).log10()),
    ("log2", |x| positive(x).log2()),
    ("radians", |x| x * (PI / 180.0)),
    ("sin", f64::sin),
    ("sinh", f64::sinh),
    ("sqrt", f64::sqrt),
    ("tan", f64::tan),
    ("tanh", f64::tanh),
];

const BINARY: [(&str, Binary); 5] = [
    ("atan2", f64::atan2),
    ("log", |base, x| positive(x).ln() / positive(base.ln())),
    ("mod", |x, y| x % y),
    ("pow", f64::powf),
    ("power", f64::powf),
];

/// SQLite makes NULL of what is not a number.
fn positive(x: f64) -> f64 {
    if x > 0.0 { x } else { f64::NAN }
}

static ARE_BUILT_IN: LazyLock<bool> = LazyLock::new(|| {
    SqliteConnection::establish(":memory:").is_ok_and(|mut conn| conn.batch_execute("SELECT sqrt(1)").is_ok())
});

/// Call it before the connection reads the schema.
pub fn provide(conn: &mut SqliteConnection) -> QueryResult<()> {
    if *ARE_BUILT_IN {
        return Ok(());
    }
    let pure = SqliteFunctionBehavior::DETERMINISTIC | SqliteFunctionBehavior::INNOCUOUS;
    for (name, function) in ROUNDING {
        conn.register_sql_function::<Double, Double, _, _, _>(name, pure, move |x: Number| match x {
            Number::Real(x) => Number::Real(function(x)),
            other => other,
        })?;
    }
    for (name, function) in UNARY {
        conn.register_sql_function::<Double, Double, _, _, _>(name, pure, move |x: Number| {
            x.real().map_or(Number::Null, |x| Number::Real(function(x)))
        })?;
    }
    for (name, function) in BINARY {
        let call = move |(x, y): (Number, Number)| {
            x.real().zip(y.real()).map_or(Number::Null, |(x, y)| Number::Real(function(x, y)))
        };
        conn.register_sql_function::<(Double, Double), Double, _, _, _>(name, pure, call)?;
    }
    conn.register_noarg_sql_function::<Double, _, _>("pi", pure, || PI)
}

/// An argument or a result. A blob, or text that is no number, counts as NULL.
#[derive(Clone, Copy, Debug, FromSqlRow)]
enum Number {
    Null,
    Integer(i64),
    Real(f64),
}

impl Number {
    fn real(self) -> Option<f64> {
        match self {
            Self::Null => None,
            Self::Integer(number) => Some(number as f64),
            Self::Real(number) => Some(number),
        }
    }

    fn parse(text: &str) -> Self {
        let text = text.trim_ascii();
        // Rust would also read `inf` and `nan`.
        let real = || text.parse().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()));
        text.parse().map_or_else(|_| real().map_or(Self::Null, Self::Real), Self::Integer)
    }
}

impl FromSql<Double, Sqlite> for Number {
    fn from_sql(mut value: SqliteValue<'_, '_, '_>) -> deserialize::Result<Self> {
        Ok(match value.value_type() {
            None | Some(SqliteType::Binary) => Self::Null,
            Some(SqliteType::Text) => Self::parse(value.read_text()),
            Some(SqliteType::Float | SqliteType::Double) => Self::Real(value.read_double()),
            Some(_) => Self::Integer(value.read_long()),
        })
    }

    fn from_nullable_sql(value: Option<SqliteValue<'_, '_, '_>>) -> deserialize::Result<Self> {
        value.map_or(Ok(Self::Null), <Self as FromSql<Double, Sqlite>>::from_sql)
    }
}

impl ToSql<Double, Sqlite> for Number {
    fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Sqlite>) -> serialize::Result {
        match *self {
            Self::Null => return Ok(IsNull::Yes),
            Self::Integer(number) => out.set_value(number),
            Self::Real(number) => out.set_value(number),
        }
        Ok(IsNull::No)
    }
}
