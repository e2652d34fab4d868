//! Tests of the binary that need more than a program and its output.

mod commands;
mod files;
mod folder;
mod install;
mod reports;
mod repositories;
