//! Embedded Lua 5.3 with 32-bit numbers, bound to the simulated world.
