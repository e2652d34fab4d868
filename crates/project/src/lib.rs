//! Project files, dependencies and game API files.
