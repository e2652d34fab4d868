//! From IR to cheaper IR.
