//! Plans that are paid for: subscriptions, and the provider that keeps them.
//!
//! The provider is the one source of truth. An event only says which subscription to fetch, so the
//! order and number of events do not matter. No call to the provider is made inside a transaction.
//!
//! This crate is a part of `wardroom`, which re-exports what is stable.

mod checkout;
mod events;
mod ids;
mod lease;
mod manage;
mod money;
mod operator;
mod overview;
mod payments;
mod provider;
mod repair;
mod schema;
mod settings;
mod status;
mod stripe;
mod subscription;
mod sync;

pub use money::Money;
pub use operator::set_plan;
pub use overview::{Overview, Usage, overview};
pub use payments::Payments;
pub use provider::{Invoice, Price};
pub use repair::JOB_KIND;
pub use settings::BillingSettings;
pub use status::Status;
pub use subscription::Subscription;
