//! JASS.
