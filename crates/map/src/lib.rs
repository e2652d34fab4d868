//! Map archives and the files in them.
