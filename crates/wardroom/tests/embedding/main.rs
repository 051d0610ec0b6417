//! The panel inside a host's app. It is a program of its own, because `permission!` is program-wide.

#![cfg(test)]

mod engine;
mod guards;
mod host;
mod host_projects;
mod host_sign_in;
mod manage;
mod mounting;
mod plugins;
mod start_up;
