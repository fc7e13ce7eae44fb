//! The integration tests, as one binary. All orders and quotes in them are made up.
#![allow(clippy::unwrap_used, clippy::panic)]

mod commands;
mod compat;
mod project;
mod properties;
mod reading;
mod support;
