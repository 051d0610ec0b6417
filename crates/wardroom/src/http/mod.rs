//! The one way that a request goes: find its route, read its body, and then on one blocking
//! thread authenticate, check the route's guard, and run its handler.

mod cookies;
mod dispatch;
mod failure;
pub mod feature;
pub mod guard;
mod guarded_records;
mod intake;
mod origin;
mod params;
mod request;
mod response;
mod route;
mod schema;
mod serve;
mod shape;
mod trace;
mod unblock;
pub mod wording;

pub use cookies::Held;
pub use failure::{FORBIDDEN, answer_for_host};
pub use intake::{Intake, Takes};
pub use params::Params;
pub use request::{Request, is_api_path};
pub use response::Response;
pub use route::{ForAnyMember, ForAnybody, Handler, Need, Route, Unguarded, delete, get, patch, post, put};
pub use serve::serve;
pub use shape::check_values;
pub use unblock::unblock;
