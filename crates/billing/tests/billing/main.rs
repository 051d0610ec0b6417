//! Plans, limits and payments, through HTTP and against a stand-in for Stripe on loopback.

#![cfg(test)]

mod checkout;
mod downgrade;
mod features;
mod lifecycle;
mod limits;
mod operator;
mod page;
mod repair;
mod start_up;
mod stripe;
mod support;
mod webhook;
