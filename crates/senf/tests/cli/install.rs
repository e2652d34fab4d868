//! `install`, `remove` and `outdated`, against repositories and a mirror in a temporary folder.

use std::fs;

use crate::repositories::World;

#[test]
fn the_lock_pins_commits_until_update_moves_them() {
    let world = World::new("# mine\r\ndependencies: # why\r\nprojectName: P\r\n");
    let first = world.publish("lib", "v", "1");
    world.senf(&["install", "../remote/lib"]).status(0).stderr_has("lib: installed at");
    assert_eq!(world.text("wurst.build"), "# mine\r\ndependencies: # why\r\n- ../remote/lib\r\nprojectName: P\r\n");
    assert!(
        world
            .text("wurst.lock")
            .contains(&format!("version: 1\ndependencies:\n- source: ../remote/lib\n  commit: '{first}'"))
    );
    world.senf(&["outdated"]).status(0).stdout_has("lib: up to date");

    let second = world.publish("lib", "v", "2");
    world.senf(&["outdated"]).status(1).stdout_has(&second[..10]);
    fs::remove_dir_all(world.0.path("p/_build")).unwrap();
    world.senf(&["outdated"]).status(1).stdout_has("lib: not installed");
    world.senf(&["install"]).status(0);
    assert_eq!(world.installed("lib/v"), "1");

    world.senf(&["install", "--update"]).status(0).stderr_has("lib: moved from");
    assert_eq!(world.installed("lib/v"), "2");
    assert!(world.text("wurst.lock").contains(&second));

    fs::rename(world.0.path("remote"), world.0.path("gone")).unwrap();
    world.senf(&["install"]).status(0).stderr_has("lib: already at");
}

#[test]
fn a_revision_is_a_branch_a_tag_or_a_commit() {
    let world = World::new("");
    let first = world.publish("h.test/lib", "v", "first");
    world.publish("h.test/lib", "v", "tagged");
    world.git("remote/h.test/lib", &["tag", "-am", "A release", "v1"]);
    world.publish("h.test/lib", "v", "branched");
    world.git("remote/h.test/lib", &["branch", "fix/x"]);
    world.publish("h.test/lib", "v", "newest");
    for (revision, text) in [("v1", "tagged"), (&first, "first"), ("fix/x", "branched"), (&first[..8], "first")] {
        world.senf(&["install", &format!("https://h.test/lib:{revision}")]).status(0);
        assert_eq!(world.installed("lib/v"), text);
        assert_eq!(world.text("wurst.build"), format!("dependencies:\n- https://h.test/lib:{revision}\n"));
        world.senf(&["outdated"]).status(0);
    }
}

#[test]
fn dependencies_of_dependencies_come_and_go_with_them() {
    let world = World::new("dependencies:\n- ../remote/a\n- https://h.test/b\n");
    world.publish("a", "wurst.build", "dependencies: [../c, 'https://h.test/B:other']");
    world.publish("h.test/b", "wurst.build", "dependencies: ../../secret");
    world.publish("c", "wurst.build", "dependencies: ../a");
    world.publish("secret", "v", "1");
    let report = world.senf(&["install"]).status(0);
    report.stderr_has("a asks for https://h.test/B:other").stderr_has("may not ask for ../../secret");
    assert_eq!(world.libraries(), ["a", "b", "c"]);

    fs::rename(world.0.path("remote"), world.0.path("gone")).unwrap();
    world.senf(&["remove", "x"]).status(2).stderr_has("it lists a, b");
    world.senf(&["remove", "A"]).status(0);
    assert_eq!(world.libraries(), ["b"]);
    assert_eq!(world.text("wurst.build"), "dependencies:\n- https://h.test/b\n");
    assert_eq!(world.text("wurst.lock").matches("source:").count(), 1);
}

#[test]
fn the_users_work_in_a_dependency_goes_only_when_asked() {
    let world = World::new("dependencies: ../remote/lib\n");
    let checkout = "p/_build/dependencies/lib";
    world.publish("lib", "v", "1");
    world.senf(&["install"]).status(0);
    world.publish("lib", "v", "2");

    world.0.write(&format!("{checkout}/v"), "mine");
    world.senf(&["install"]).status(0);
    world.senf(&["install", "--update"]).status(2).stderr_has("has changed files").stderr_has("--force");
    world.git(checkout, &["stash", "-q"]);
    world.senf(&["install", "--update"]).status(2).stderr_has("has stashed changes");
    world.git(checkout, &["stash", "pop", "-q"]);
    world.git(checkout, &["commit", "-qam", "Mine"]);
    world.senf(&["install"]).status(2).stderr_has("commits that are not pushed");
    assert_eq!(world.installed("lib/v"), "mine");

    world.senf(&["install", "--update", "--force"]).status(0);
    assert_eq!(world.installed("lib/v"), "2");
    world.0.write(&format!("{checkout}/new"), "mine");
    world.senf(&["remove", "lib"]).status(0).stderr_has("so it stays");
    assert_eq!(world.installed("lib/new"), "mine");
}

#[test]
fn a_failed_install_changes_nothing() {
    let world = World::new("dependencies:\n- ../remote/lib\n- ../remote/copied\n");
    world.0.write("p/_build/dependencies/copied/v", "by hand");
    world.publish("lib", "v", "1");
    world.senf(&["install"]).status(0).stderr_has("copied: not a git checkout");
    world.publish("lib", "v", "2");
    world.publish("other", "v", "1");
    let state = || (world.text("wurst.build"), world.text("wurst.lock"), world.installed("lib/v"), world.libraries());
    let before = state();

    world.senf(&["install", "../remote/none"]).status(2).stderr_has("../remote/none: git says");
    world.senf(&["install", "../remote/other:none"]).status(2).stderr_has("no branch or tag `none`");
    world.senf(&["install", "../remote/other:abcdef12"]).status(2).stderr_has("no branch, tag or commit");
    world.senf(&["install", "--", "--upload-pack=x"]).status(2).stderr_has("cannot start with `-`");
    assert_eq!(state(), before);

    world.0.write("p/wurst.build", format!("{}- ../remote/none\n", before.0));
    world.senf(&["install", "--update"]).status(2);
    assert_eq!((world.text("wurst.lock"), world.installed("lib/v")), (before.1, before.2));
    assert!(!world.0.path("p/_build/.staging").exists());
}

#[test]
fn a_checkout_that_a_kill_left_aside_comes_back() {
    let world = World::new("dependencies: ../remote/lib\n");
    world.0.write("p/_build/.staging/set-aside/lib/v", "old");
    world.senf(&["install"]).status(0);
    assert_eq!(world.installed("lib/v"), "old");
}

#[test]
fn the_game_api_follows_the_patch_and_the_users_own_files_stay() {
    let world = World::new("wc3Patch: v1.31\n");
    world.senf(&["install"]).status(0).stderr_has("warning: the game's API was not fetched");
    for (folder, text) in [("TFT-v1.31.1.12173/Scripts", "old"), ("Reforged-v2.0.4.23745/scripts", "new")] {
        world.0.write(&format!("mirror/war3extract/{folder}/common.j"), format!("// native {text}"));
        world.0.write(&format!("mirror/war3extract/{folder}/Blizzard.j"), format!("// function {text}"));
    }
    world.senf(&["install"]).status(0).stderr_has("fetched for v1.31");
    world.senf(&["install", "--mirror", "nowhere"]).status(0).stderr_has("already at v1.31");
    assert_eq!(world.text("_build/common.j"), "// native old");

    world.0.write("p/wurst.build", "");
    world.senf(&["install"]).status(0).stderr_has("fetched for v2.0");
    assert_eq!(world.text("_build/blizzard.j"), "// function new");

    world.0.write("p/wurst.build", "wc3Patch: classic");
    world.0.write("p/_build/common.j", "// edited");
    world.senf(&["install"]).status(0).stderr_has("is your own");
    fs::remove_file(world.0.path("p/_build/core-jass.provenance")).unwrap();
    world.senf(&["install"]).status(0).stderr_has("is your own");
    assert_eq!([world.text("_build/common.j"), world.text("_build/blizzard.j")], ["// edited", "// function new"]);
}
