//! Each route and whom it admits, against `../fixtures/routes.txt`, which may only grow.

use std::collections::{BTreeMap, BTreeSet};

use wardroom::internal::{self, Admits};
use wardroom_testkit::TestPanel;

const SNAPSHOT: &str = include_str!("../fixtures/routes.txt");
/// Some paths and permissions take their noun from the preset.
const PRESETS: [&str; 5] = ["agency", "backoffice", "hosting", "saas", "workspace"];

/// By route, the presets that have it.
type Routes = BTreeMap<String, BTreeSet<&'static str>>;

fn start(preset: &str) -> TestPanel {
    TestPanel::setup()
        .preset(preset)
        .plugin(wardroom_posts::Posts)
        .plugin(wardroom_approvals::Approvals)
        .plugin(wardroom_approvals::AccessReviews)
        .plugin(wardroom_webhooks::Webhooks)
        .plugin(wardroom_sites::Sites)
        .plugin(wardroom_reports::Reports)
        .plugin(wardroom_branding::Branding)
        .plugin(wardroom_portal::Portal)
        .plugin(wardroom_oidc::Oidc)
        .plugin(wardroom_scim::Scim)
        .start()
}

fn guard(admits: Admits) -> String {
    match admits {
        Admits::Anybody => "anybody".to_owned(),
        Admits::Account => "account".to_owned(),
        Admits::Member => "member".to_owned(),
        Admits::Holders(mut permissions) => {
            permissions.sort();
            permissions.join("|")
        }
    }
}

fn served() -> Routes {
    let mut routes = Routes::new();
    for preset in PRESETS {
        for (method, path, admits) in internal::routes(start(preset).wardroom()) {
            routes.entry(format!("{path} {method} {}", guard(admits))).or_default().insert(preset);
        }
    }
    routes
}

fn promised() -> Routes {
    let mut routes = Routes::new();
    for line in SNAPSHOT.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (route, presets) = match line.split_once(" in ") {
            Some((route, presets)) => (route, presets.split(',').collect()),
            None => (line, PRESETS.to_vec()),
        };
        routes.entry(route.to_owned()).or_default().extend(presets);
    }
    routes
}

/// What only the first has, as lines of the snapshot.
fn only_in(these: &Routes, those: &Routes) -> String {
    let line = |(route, presets): (&String, &BTreeSet<&'static str>)| {
        let presets = Vec::from_iter(those.get(route).map_or_else(|| presets.clone(), |it| presets - it));
        match presets.as_slice() {
            [] => String::new(),
            all if all == PRESETS => format!("{route}\n"),
            some => format!("{route} in {}\n", some.join(",")),
        }
    };
    these.iter().map(line).collect()
}

#[test]
fn every_route_stays_and_keeps_its_guard() {
    let (served, promised) = (served(), promised());
    let (lost, new) = (only_in(&promised, &served), only_in(&served, &promised));
    assert!(
        lost.is_empty(),
        "These routes are gone or have another guard. Programs rely on them, so bring them back:\n{lost}\n\
         These are served and not in the snapshot:\n{new}"
    );
    assert!(new.is_empty(), "Add these lines to crates/server/tests/fixtures/routes.txt:\n{new}");
}

/// The program has no library to take its list from.
#[test]
fn the_snapshot_is_of_the_plugins_that_the_program_ships() {
    let plugins = |source: &'static str| {
        Vec::from_iter(source.lines().map(str::trim).filter(|line| line.starts_with(".plugin(")))
    };
    assert_eq!(plugins(include_str!("routes.rs")), plugins(include_str!("../../src/main.rs")));
}
