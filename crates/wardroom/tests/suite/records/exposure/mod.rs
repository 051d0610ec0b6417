//! An application's database gives away only what the operator meant to offer.

mod choosing;
mod credentials;
mod housekeeping;
mod names;
mod ownership;

use super::*;
use crate::support::each;

/// The tables that the caller may list, sorted.
#[track_caller]
pub(super) fn offered(caller: &Client) -> Vec<String> {
    let mut names = each(&caller.all("/api/v1/data"), "/name");
    names.retain(|name| name != "projects");
    names.sort();
    names
}

/// The same databases and owner after a restart. `settings` go on from `[data]`.
fn restarted(shop: Shop, settings: &str) -> Shop {
    let Shop { owner, panel, data } = shop;
    let setup = panel.node().settings(&format!("[data]\nurl = '{}'\n{settings}", data.url()));
    drop(panel);
    let panel = setup.start();
    Shop { owner: owner.at(panel.url()), panel, data }
}
