//! `senf grill`.

use crate::repositories::World;

#[test]
fn grills_commands_keep_their_options_and_exit_codes() {
    let world = World::new("");
    world.publish("github.com/wurstscript/wurstStdlib2", "wurst/Library.wurst", "package Library\n");
    world.publish("h.test/lib", "v", "1");
    let grill = |args: &[&str]| world.senf(&[&["grill"], args, &["-projectDir", "game", "--unknown"]].concat());

    world.senf(&["grill", "generate", "game", "--script-mode", "JASS", "--map-format", "folder", "--no-ci"]).status(0);
    assert!(world.text("game/wurst.build").contains("scriptMode: JASS"));
    assert!(world.0.path("p/game/_build/dependencies/wurstStdlib2/wurst/Library.wurst").exists());
    grill(&["install", "wurstscript"]).status(0);
    grill(&["INSTALL", "https://h.test/lib"]).status(0);
    world.publish("h.test/lib", "v", "2");
    grill(&["outdated"]).status(1);
    grill(&["install"]).status(0);
    grill(&["outdated"]).status(0);
    grill(&["remove", "https://h.test/lib"]).status(0);
    grill(&["remove", "https://h.test/lib"]).status(1);

    grill(&["typecheck", "--quiet"]).status(0);
    assert!(world.text("game/_build/grill/output.j").contains("Hello, "));
    grill(&["test", "Main.wurst"]).status(0).stdout_has("1 passed");
    grill(&["build", "base.w3x", "-opt"]).status(0).stdout_has("Build succeeded. Output file: game");
    grill(&["exportobjects"]).status(0);
    grill(&["build", "none.w3x"]).status(1);
    grill(&["frobnicate"]).status(1);
    world.0.write("p/game/wurst/Bad.wurst", "package Bad\ninit\n    unknown()\n");
    grill(&["typecheck"]).status(1);
}
