//! A column's values as text, as JSON and as part of an id, in both directions.

mod decimal;
mod form;
pub(crate) mod id;
mod parse;
mod show;
mod stamp;
mod time;

pub(crate) use form::{Form, commonest, uuid};
pub use parse::Given;
pub(crate) use parse::{array_literal, parse, parse_bound, parse_declared, parse_typed};
pub(crate) use show::{Json, display, plain};
pub(crate) use stamp::{Stamp, TimeForm, Unit};
pub(crate) use time::{moment, next_day};
