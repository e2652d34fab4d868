//! The language server, for Wurst and JASS.
//!
//! One thread handles messages in order (`server`). The `workspace` holds the open documents and an `analysis` of each
//! project or loose file, which it brings up to date only when an answer needs it or the editor falls silent. Each of
//! the `features` is a function from an analysis to JSON.

mod analysis;
mod client;
mod commands;
mod copies;
mod features;
mod protocol;
mod server;
mod text;
mod transport;
mod uri;
mod watch;
mod workspace;

pub use server::serve;
