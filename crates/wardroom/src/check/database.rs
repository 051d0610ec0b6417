//! Wardroom's own database, and the key that goes with it.

use std::collections::HashSet;

use wardroom_resources::Blueprint;
use wardroom_store::{Probe, Schema, Secrets, Versions, versions};

use super::{Report, about, files};
use crate::{Error, Result, Settings, Wardroom};

/// Thirty-two random hexadecimal digits all but never have fewer.
const FEWEST_DISTINCT_CHARACTERS: usize = 8;

/// `plugins` and `panel` are `None` where the settings were too broken to tell.
pub fn check(report: &mut Report, settings: &Settings, plugins: Option<&[Schema]>, panel: Option<&Wardroom>) {
    let Some(mut probe) = open(report, settings) else { return };
    let found = probe.as_mut().map_or(Ok(Versions::new()), |probe| probe.snapshot(versions));
    let Some(found) = report.passes(found.map_err(about("database_url"))) else { return };
    let schemas =
        plugins.and_then(|plugins| report.passes(compare(&found, plugins).map_err(about("database_url"))));
    let Some(mut probe) = probe.filter(|_| !found.is_empty()) else {
        report.fine("database_url: it is new. The first start makes Wardroom's tables.");
        if settings.file.data.team.is_some() {
            report.fail("data.team: the database has no team yet. Leave it out until there is one.");
        }
        return key(report, settings, false);
    };
    match schemas {
        Some(0) => report.fine("database_url: its tables are up to date."),
        Some(pending) => report.warn(format!(
            "database_url: the next start migrates it (steps: {pending}), after which earlier versions refuse it. \
             Run `wardroom backup` first."
        )),
        None => {}
    }
    let is_unloaded = |name: &&String| {
        *name != Schema::CORE.name && plugins.is_some_and(|plugins| plugins.iter().all(|it| it.name != *name))
    };
    for name in found.keys().filter(is_unloaded) {
        report.warn(format!(
            "database_url: it holds the tables of the plugin `{name}`, which this program lacks. \
             Backups keep them, but this program cannot restore them."
        ));
    }
    if let Some(in_use) =
        report.passes(probe.snapshot(|conn| Secrets::check_key(conn, || settings.secret_key(true))))
    {
        key(report, settings, in_use);
    }
    if let Some(panel) = panel {
        report.passes(probe.snapshot(|conn| wardroom_teams::check_preset(conn, panel.0.teams.preset())));
    }
    // Its query may name columns that have yet to be added.
    if schemas == Some(0) {
        report.passes(probe.snapshot(|conn| Blueprint::check_team(conn, &settings.file.data)));
        if let Some(panel) = panel.filter(|_| settings.file.data.team.is_none()) {
            let note = probe.snapshot(|conn| panel.0.models.current().catalog.note_on_owner(conn));
            report.passes(note).flatten().into_iter().for_each(|note| report.warn(note.text));
        }
    }
}

/// `Some(None)` for a SQLite file that the first start will make.
fn open(report: &mut Report, settings: &Settings) -> Option<Option<Probe>> {
    let url = &settings.file.database_url;
    if let Some(path) = Probe::file_of(url) {
        report.passes(files::can_write(&path).map_err(Error::setup).map_err(about("database_url")))?;
        if !path.exists() {
            return Some(None);
        }
        if files::is_public(&path) {
            report.warn(format!("database_url: every user can read it. Run chmod 600 {}", path.display()));
        }
    }
    let opened = Probe::open(url).and_then(|mut it| Ok((it.product()?, it.obstacles()?, it.risks()?, it)));
    let (product, obstacles, risks, probe) = report.passes(opened.map_err(about("database_url")))?;
    report.fine(format!("database_url: {product} answers."));
    obstacles.iter().for_each(|obstacle| report.fail(format!("database_url: {obstacle}")));
    risks.iter().for_each(|risk| report.warn(format!("database_url: {risk}")));
    Some(Some(probe))
}

/// How many migrations are still to run.
fn compare(found: &Versions, plugins: &[Schema]) -> Result<usize> {
    let pending =
        |schema: &Schema| Ok(schema.migrations.len() - schema.applied_in("the database", found)?.len());
    [Schema::CORE].iter().chain(plugins).map(pending).sum()
}

fn key(report: &mut Report, settings: &Settings, in_use: bool) {
    let (is_in_file, path) = (settings.file.secret_key.is_none(), &settings.file.secret_key_file);
    if is_in_file && !path.exists() {
        return match files::can_write(path) {
            Ok(()) => {
                report.fine(format!("secret_key: the first start makes {}. Back it up.", path.display()))
            }
            Err(problem) => report.fail(format!("secret_key_file: {problem} Move it, or set secret_key.")),
        };
    }
    let Some(key) = report.passes(settings.secret_key(true)) else { return };
    report.fine(if in_use { "secret_key: it opens the database." } else { "secret_key: it is long enough." });
    if key.chars().collect::<HashSet<_>>().len() < FEWEST_DISTINCT_CHARACTERS {
        report.warn(
            "secret_key: it is easy to guess. Before the first start, make one with `openssl rand -hex 32`.",
        );
    }
    if is_in_file && files::is_public(path) {
        report.warn(format!("secret_key_file: every user can read it. Run chmod 600 {}", path.display()));
    }
}
