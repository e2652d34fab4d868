//! Projects as users have them on disk.

mod settings;
