//! Wurst.
