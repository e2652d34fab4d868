//! From IR to JASS or Lua.
