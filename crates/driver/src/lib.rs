//! The pipelines: check, compile time, test, run and build.
