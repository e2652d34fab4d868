//! Builds Lua with the game's 32-bit numbers, and the bridge to it.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=src/bridge.c");

    // `lua-src` takes no definitions but those in the environment.
    let flags = format!("{} -DLUA_32BITS", env::var("CFLAGS").unwrap_or_default());
    #[allow(unsafe_code)]
    // SAFETY: the build script has started no other thread yet.
    unsafe {
        env::set_var("CFLAGS", flags)
    };

    // Optimised in every profile: an endless loop must reach its limit soon in tests too.
    let lua = lua_src::Build::new().debug(false).opt_level("2").build(lua_src::Lua53);
    cc::Build::new().include(lua.include_dir()).file("src/bridge.c").compile("senf_lua_bridge");
    lua.print_cargo_metadata();
}
