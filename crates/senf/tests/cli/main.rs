//! Tests of the binary that need more than a program and its output.

mod commands;
mod files;
mod fmt;
mod folder;
mod fuzz;
mod grill;
mod install;
mod lsp;
mod lua;
mod maps;
mod pjass;
mod reports;
mod repositories;
mod run;
mod scripts;
mod testing;
