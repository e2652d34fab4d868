//! The formatter for Wurst and JASS.
