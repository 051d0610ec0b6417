//! The `wardroom` program. Results go to standard output, logs to standard error.

mod account;
mod audit;
mod backup;
mod check;
mod demo;
mod health;
mod init;
mod jobs;
mod logging;
mod permissions;
mod serve;
mod team;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use wardroom::{Builder, Error, Result, Settings, Wardroom, internal};

/// An admin panel for your database, with teams, roles, invitations and an audit log.
#[derive(Parser)]
#[command(name = "wardroom", version)]
struct Arguments {
    /// The settings file [default: wardroom.toml, if it is there]
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a settings file that spells out what is guessed about a database. It overwrites nothing
    Init {
        /// Your application's database, as sqlite://FILE or postgres://USER@HOST/DATABASE
        url: String,
    },
    /// Migrate, then serve. While no team exists, print a one-time set-up link
    Serve,
    /// Serve a throw-away panel full of sample data, on loopback, and print a sign-in for each role
    Demo,
    /// Make and mend teams
    #[command(subcommand)]
    Team(team::Command),
    /// Mend accounts
    #[command(subcommand)]
    Account(account::Command),
    /// Print every permission against the preset's roles
    Permissions {
        /// Print JSON in place of a table
        #[arg(long)]
        json: bool,
    },
    /// Work with the audit log
    #[command(subcommand)]
    Audit(audit::Command),
    /// See and retry background jobs
    #[command(subcommand)]
    Jobs(jobs::Command),
    /// Write all of Wardroom's own data to a file, as it is at one moment. It works while serving
    Backup {
        /// Where to, or - for standard output
        file: PathBuf,
    },
    /// Fill an empty SQLite or PostgreSQL database from a backup of either
    Restore(backup::Restore),
    /// Test the settings, the databases and the mail server, changing nothing, and say what to mend
    Check {
        /// Exit with 1 after warnings too
        #[arg(long)]
        strict: bool,
    },
    /// Exit with 0 if the server at `listen` is ready for requests
    Health,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", internal::explain(&error));
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: Arguments) -> Result<()> {
    let settings = logging::start_with(|| match (&arguments.command, &arguments.config) {
        (Command::Init { .. }, _) => Settings::from_toml(""),
        (_, config) => config.as_ref().map_or_else(Settings::load, Settings::load_from),
    })?;
    match arguments.command {
        Command::Init { url } => init::run(&url, &arguments.config.unwrap_or_else(|| "wardroom.toml".into())),
        Command::Serve => serve::run(&settings),
        Command::Demo => demo::run(&settings),
        Command::Team(command @ team::Command::Create { .. }) => team::run(&build(settings)?, command),
        Command::Team(command) => team::run(&build(internal::with_existing_database(settings)?)?, command),
        Command::Account(command) => {
            account::run(&build(internal::with_existing_database(settings)?)?, command)
        }
        Command::Permissions { json } => permissions::run(&build(settings)?, json),
        Command::Jobs(command) => jobs::run(&build(internal::with_existing_database(settings)?)?, command),
        Command::Audit(command) => audit::run(&build(internal::with_existing_database(settings)?)?, &command),
        Command::Backup { file } => backup::back_up(&builder(settings), &file),
        Command::Restore(restore) => backup::restore(&builder(settings), &restore),
        Command::Check { strict } => check::run(builder(settings), strict),
        Command::Health => health::run(&settings),
    }
}

/// A panel with the plugins that this program ships.
fn builder(settings: Settings) -> Builder {
    Wardroom::builder(settings)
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
}

fn build(settings: Settings) -> Result<Wardroom> {
    builder(settings).build()
}

/// Prints a result. A reader that has seen enough, such as `head`, is no error.
fn print(text: impl std::fmt::Display) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::setup(format!("cannot print: {error}")))
        }
        _ => Ok(()),
    }
}
