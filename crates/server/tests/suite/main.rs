//! The `wardroom` program, run as its users run it.

#![cfg(test)]

mod backups;
mod checking;
mod commands;
mod company_sign_in;
mod data_settings;
mod databases;
mod demo;
mod licences;
mod logs;
#[cfg(target_os = "linux")]
mod memory;
mod plugin_backups;
mod program;
mod released_data;
mod routes;
mod serving;
mod upgrades;
