//! What would stop a start, or be unsafe in production, found without changing anything.

mod database;
mod files;
mod production;

use wardroom_mail::Courier;
use wardroom_store::{Probe, Token};

use crate::internal::explain;
use crate::providers::Provider;
use crate::{Builder, Error, Result, Settings, Wardroom};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It works.
    Fine,
    /// It works, but is not fit for production.
    Warning,
    /// It does not work.
    Failure,
}

/// One line of the report. It starts with the setting that it is about.
#[derive(Debug)]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// What was found, and what to mend.
    pub text: String,
}

#[derive(Default)]
struct Report(Vec<Finding>);

impl Report {
    fn add(&mut self, severity: Severity, text: String) {
        // Two checks may stumble on one fault.
        if self.0.iter().all(|earlier| earlier.text != text) {
            self.0.push(Finding { severity, text });
        }
    }

    fn fine(&mut self, text: impl Into<String>) {
        self.add(Severity::Fine, text.into());
    }

    fn warn(&mut self, text: impl Into<String>) {
        self.add(Severity::Warning, text.into());
    }

    fn fail(&mut self, text: impl Into<String>) {
        self.add(Severity::Failure, text.into());
    }

    /// The value, or else `None` and a failure.
    fn passes<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.fail(explain(&error))).ok()
    }
}

fn about(setting: &'static str) -> impl Fn(Error) -> Error {
    move |error| Error::setup(format!("{setting}: {error}"))
}

/// Tests the settings, the databases and the mail server. One fault hides as few others as it can.
pub fn check(mut builder: Builder) -> Vec<Finding> {
    let (mut report, settings) = (Report::default(), builder.settings.clone());
    let plugins = builder.register().ok().map(|registrar| registrar.schemas);
    if !data(&mut report, &settings) {
        builder.settings.file.data = Default::default();
    }
    let scratch =
        tempfile::tempdir().map_err(|error| Error::setup(format!("TMPDIR: cannot be used: {error}")));
    let scratch = report.passes(scratch);
    let panel = scratch.as_ref().and_then(|folder| report.passes(rehearse(builder, folder.path())));
    if let Some(panel) = &panel {
        let catalog = panel.0.models.current().catalog;
        let (preset, resources) = (&panel.0.teams.preset().name, catalog.iter().count());
        report.fine(format!(
            "settings: they fit together, under the preset `{preset}`, with {resources} resources."
        ));
        for note in catalog.notes() {
            report.add(if note.is_warning { Severity::Warning } else { Severity::Fine }, note.text.clone());
        }
    }
    database::check(&mut report, &settings, plugins.as_deref(), panel.as_ref());
    mail(&mut report, &settings);
    panel.iter().flat_map(|panel| &panel.0.providers).for_each(|it| provider(&mut report, &settings, it));
    production::check(&mut report, &settings);
    report.0
}

/// Starts up on a throw-away database, so that each rule of start-up is applied and none is written twice.
fn rehearse(mut builder: Builder, folder: &std::path::Path) -> Result<Wardroom> {
    let file = &mut builder.settings.file;
    file.database_url = format!("sqlite://{}", folder.join("rehearsal.db").display());
    file.secret_key = Some(Token::generate()?.reveal().to_owned());
    file.data.team = None;
    builder.build()
}

/// Whether the rehearsal can read `[data]`.
fn data(report: &mut Report, settings: &Settings) -> bool {
    let Some(url) = &settings.file.data.url else { return true };
    let path = Probe::file_of(url);
    if *url == settings.file.database_url && path.as_ref().is_some_and(|path| !path.exists()) {
        return false;
    }
    let product = Probe::open(url).and_then(|mut probe| probe.product());
    let Some(product) = report.passes(product.map_err(about("data.url"))) else { return false };
    report.fine(format!("data.url: {product} answers."));
    if let Some(Err(problem)) = path.as_deref().map(files::can_write) {
        report.warn(format!("data.url: its records cannot be changed: {problem}"));
    }
    true
}

fn provider(report: &mut Report, settings: &Settings, provider: &Provider) {
    let (name, back) = (&provider.name, provider.return_url(&settings.public_url("")));
    match provider.service.check() {
        Ok(()) => report
            .fine(format!("sign-in provider `{name}`: it answers. It must allow the redirect URI {back}")),
        Err(error) => report.fail(format!("sign-in provider `{name}`: {error}")),
    }
}

fn mail(report: &mut Report, settings: &Settings) {
    let Some(courier) = report.passes(Courier::new(&settings.file.mail, settings.mail_domain())) else {
        return;
    };
    if let Some(folder) = courier.folder() {
        report.warn(format!(
            "mail.host: it is not set, so mail is written to {} and nobody can reset their password. Set a mail server.",
            folder.display()
        ));
        if let Err(problem) = files::can_fill(folder) {
            report.fail(format!("mail.folder: {problem}"));
        }
        return;
    }
    match courier.greet() {
        Ok(()) => report.fine("mail.host: the server answers, and takes these settings. No mail was sent."),
        Err(error) => report.fail(format!(
            "mail.host: {error} Check mail.host, mail.port, mail.security, mail.username and mail.password."
        )),
    }
    settings.file.mail.risks().into_iter().for_each(|risk| report.warn(risk));
}
