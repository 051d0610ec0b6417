//! The settings as they are written, in a file or in the environment.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use config::{Config, ConfigError, Environment, FileFormat};
use serde::Deserialize;
use wardroom_billing::BillingSettings;
use wardroom_mail::MailSettings;
use wardroom_rbac::did_you_mean;
use wardroom_resources::DataSettings;
use wardroom_store::{DatabaseSettings, Error, Limits, Result, text_list};

use super::monitoring::{LogSettings, MetricsSettings};

/// To suggest from.
const KEYS: &str = "listen listen_path public_url database_url preset secret_key secret_key_file signup trusted_proxies \
    mail mail.host mail.port mail.security mail.username mail.password mail.from mail.ca_file mail.folder \
    database database.statement_cache database.connections database.query_timeout_seconds \
    data data.url data.team data.include data.exclude data.schemas data.read_only data.conventions data.tables \
    limits limits.body_megabytes limits.body_values limits.body_pause_seconds limits.bodies_at_once_megabytes \
    limits.json_depth limits.upload_megabytes limits.csv_megabytes limits.csv_rows limits.csv_field_kilobytes \
    limits.page_size limits.page_megabytes \
    limits.failed_sign_ins limits.team_mails_per_day limits.password_hashes limits.password_queue \
    log log.format log.requests metrics metrics.token \
    billing billing.default_plan billing.stripe_secret_key billing.stripe_webhook_secret billing.stripe_api_url \
    billing.prices billing.trial_days billing.grace_days";

const TABLE_KEYS: &str = "label team_column project_column owner_column title_column shared key sort hidden shown \
    read_only field_permissions choices soft_delete housekeeping fields";
const FIELD_KEYS: &str = "references stored_as fill required";

#[derive(Clone, Deserialize)]
#[serde(default)]
pub struct File {
    pub listen: String,
    pub listen_path: Option<String>,
    pub public_url: Option<String>,
    pub database_url: String,
    pub preset: String,
    pub secret_key: Option<String>,
    pub secret_key_file: PathBuf,
    pub signup: bool,
    #[serde(deserialize_with = "text_list")]
    pub trusted_proxies: Vec<String>,
    pub limits: Limits,
    pub log: LogSettings,
    pub metrics: MetricsSettings,
    pub mail: MailSettings,
    pub database: DatabaseSettings,
    pub data: DataSettings,
    pub billing: BillingSettings,
    plugins: BTreeMap<String, config::Value>,
    /// The one plugin whose section stands at the top.
    webhooks: Option<config::Value>,
}

impl Default for File {
    fn default() -> Self {
        Self {
            listen: "127.0.0.1:8080".to_owned(),
            listen_path: None,
            public_url: None,
            database_url: "sqlite://wardroom.db".to_owned(),
            preset: "workspace".to_owned(),
            secret_key: None,
            secret_key_file: "wardroom.key".into(),
            signup: false,
            trusted_proxies: Vec::new(),
            limits: Limits::default(),
            log: LogSettings::default(),
            metrics: MetricsSettings::default(),
            mail: MailSettings::default(),
            database: DatabaseSettings::default(),
            data: DataSettings::default(),
            billing: BillingSettings::default(),
            plugins: BTreeMap::new(),
            webhooks: None,
        }
    }
}

/// Where a plugin's settings are written.
pub fn section_of(plugin: &str) -> String {
    if plugin == "webhooks" { plugin.to_owned() } else { format!("plugins.{plugin}") }
}

impl File {
    /// The plugins' settings, by section.
    pub fn plugin_sections(&self) -> BTreeMap<String, config::Value> {
        let nested = self.plugins.iter().map(|(name, section)| (format!("plugins.{name}"), section.clone()));
        nested.chain(self.webhooks.clone().map(|section| (section_of("webhooks"), section))).collect()
    }

    pub fn read(origin: &str, toml: &str, with_environment: bool) -> Result<Self> {
        let written = Config::builder().add_source(config::File::from_str(toml, FileFormat::Toml));
        let in_file = |problem: String| Error::setup(format!("{origin}: {problem}"));
        let (file, unknown) = Self::deserialize_noting_unknown(written.build_cloned()).map_err(in_file)?;
        if let Some(key) = unknown.first() {
            return Err(in_file(format!("there is no setting `{key}`.{}", suggestion(key))));
        }
        if !with_environment {
            return Ok(file);
        }
        let environment =
            Environment::with_prefix("WARDROOM").prefix_separator("_").separator("__").ignore_empty(true);
        let (file, unknown) = Self::deserialize_noting_unknown(written.add_source(environment).build())
            .map_err(Error::setup)?;
        // Other programs may use the prefix, so only what looks like a slip is remarked on.
        for key in unknown.iter().filter(|key| !suggestion(key).is_empty()) {
            let variable = format!("WARDROOM_{}", key.replace('.', "__").to_uppercase());
            tracing::warn!(
                "{variable} is not a setting.{} A dot is written as two underscores.",
                suggestion(key)
            );
        }
        Ok(file)
    }

    fn deserialize_noting_unknown(
        config: Result<Config, ConfigError>,
    ) -> Result<(Self, Vec<String>), String> {
        let mut unknown = Vec::new();
        let file =
            config.and_then(|config| serde_ignored::deserialize(config, |key| unknown.push(key.to_string())));
        unknown.sort();
        Ok((file.map_err(|error| without_source(&error.to_string()))?, unknown))
    }
}

/// The parser quotes the line that it stumbled on, which may hold a password.
fn without_source(message: &str) -> String {
    let is_quotation =
        |line: &str| line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').starts_with('|');
    message.lines().filter(|line| !is_quotation(line) && !line.is_empty()).collect::<Vec<_>>().join(": ")
}

/// A top-level key that is written below a section's heading lands in that section.
fn suggestion(key: &str) -> String {
    match key.rsplit_once('.') {
        Some((_, name)) if KEYS.split(' ').any(|known| known == name) => {
            format!(" Put `{name}` above the first [section].")
        }
        Some((place, name)) if place.starts_with("data.tables.") => {
            did_you_mean(name, if place.contains(".fields.") { FIELD_KEYS } else { TABLE_KEYS }.split(' '))
        }
        _ => did_you_mean(key, KEYS.split(' ')),
    }
}

/// Reads UTF-8, or what a byte-order mark declares, as Windows editors write it.
pub fn read_text(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) if !text.contains('\0') => Ok(text.into_owned()),
        _ => Err("it is not UTF-8; save it in that encoding".to_owned()),
    }
}
