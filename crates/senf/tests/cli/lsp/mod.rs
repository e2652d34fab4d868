//! `senf lsp`, over real stdio.

mod commands;
mod completion;
mod diagnostics;
mod editor;
mod fixes;
mod navigation;
mod presentation;
mod protocol;
mod rename;
