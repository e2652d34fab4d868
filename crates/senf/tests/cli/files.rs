//! Files as people save them, and paths as people type them.

use senf_source::decode::Form;

use crate::folder::{Finished, Folder};

/// The same text in each form that an editor may save it in.
fn saved_forms(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = clean.replace('\n', "\r\n");
    let utf16 = |big_endian, marked| Form::Utf16 { big_endian, marked }.encode(windows.as_bytes());
    vec![
        ("clean", clean.into()),
        ("byte order mark", Form::Utf8WithMark.encode(clean.as_bytes())),
        ("UTF-16", utf16(false, true)),
        ("UTF-16, big-endian", utf16(true, true)),
        ("UTF-16 without a mark", utf16(false, false)),
        ("Windows-1252", clean.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("CRLF", windows.clone().into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("no final line end", clean.trim_end().into()),
        ("trailing blanks", clean.replace('\n', " \t\n").into()),
        ("tabs", clean.replace("    ", "\t").into()),
        ("two spaces", clean.replace("    ", "  ").into()),
    ]
}

/// Saves `name` in every form in turn, and wants the same output from `args` each time.
fn reads_alike(folder: &Folder, name: &str, clean: &str, args: &[&str], output: &str) {
    for (form, bytes) in saved_forms(clean) {
        folder.write(name, bytes);
        let finished = folder.senf(args);
        assert_eq!((finished.status, finished.stdout.as_str()), (Some(0), output), "{form}: {}", finished.stderr);
    }
}

const TOOL: (&str, &str) = ("Bücher/Tool.wurst", "package Tool\npublic constant tool = \"saw\"\n");
const USES_TOOL: (&str, &str) = ("wurst/Main.wurst", "package Main\nimport Tool\ninit\n    print(tool)\n");
const HELLO: &str = "package Hello\ninit\n    print(\"hello\")\n";

#[test]
fn wurst_sources() {
    let clean = "package Main\n// Größe\ninit\n    if true\n        print(\"a\")\n    print(\"b\")\n";
    reads_alike(&Folder::new(), "Main.wurst", clean, &["run", "Main.wurst", "--deny", "warnings"], "a\nb\n");
}

#[test]
fn jass_sources() {
    let clean = "function main takes nothing returns nothing\n    local string s = \"Größe\"\n    call BJDebugMsg(SubString(s, 0, 2))\nendfunction\n";
    reads_alike(&Folder::new(), "map.j", clean, &["run", "map.j"], "Gr\n");
}

#[test]
fn the_build_file() {
    let main = "package Main\ninit\n    print(isLua)\n";
    let folder = Folder::with(&[("wurst/Main.wurst", main)]);
    let clean = "projectName: x\nbuildMapData:\n    name: Größe\nscriptMode: LUA\n";
    reads_alike(&folder, "wurst.build", clean, &["run", "--deny", "warnings", "--allow", "guessed-encoding"], "true\n");
}

#[test]
fn the_run_arguments() {
    let clean = "Some prose\n-stacktraces\n-lib Bücher\n";
    reads_alike(&Folder::with(&[TOOL, USES_TOOL]), "wurst_run.args", clean, &["run", "--deny", "warnings"], "saw\n");
}

#[test]
fn the_list_of_library_folders() {
    reads_alike(&Folder::with(&[TOOL, USES_TOOL]), "wurst.dependencies", "gone\nBücher\n", &["run"], "saw\n");
}

#[test]
fn the_maps_strings() {
    let folder = Folder::with(&[("wurst/Main.wurst", "package Main\ninit\n    print(\"TRIGSTR_007\")\n")]);
    for (name, bytes) in senf_map::blank::files("Blank") {
        folder.write(&format!("base.w3x/{name}"), bytes);
    }
    for (form, bytes) in saved_forms("STRING 7\n// Ability\n{\nGröße\n}\n") {
        folder.write("base.w3x/war3map.wts", bytes);
        assert_eq!(folder.senf(&["run"]).status(0).stdout.trim_end(), "Größe", "{form}");
    }
}

#[test]
fn strings_keep_their_bytes() {
    let folder = Folder::new();
    folder.write("Main.wurst", b"package Main\ninit\n    print(\"\xcf\xf0\xe8\xe2\xe5\xf2\")\n");
    folder.senf(&["compile", "Main.wurst", "-o", "out.j"]).status(0);
    assert!(folder.read("out.j").windows(8).any(|bytes| bytes == b"\"\xcf\xf0\xe8\xe2\xe5\xf2\""));
}

#[test]
fn paths_may_have_spaces_accents_backslashes_and_any_letter_case() {
    let folder = Folder::with(&[("Meine Karte/Höhle/Hello.WURST", HELLO)]);
    for path in ["Meine Karte/Höhle/Hello.WURST", "Meine Karte\\Höhle\\Hello.WURST", "meine karte/höhle/hello.wurst"]
    {
        folder.senf(&["run", path]).status(0).stdout_has("hello");
    }
}

#[test]
fn the_game_api_may_have_any_letter_case() {
    let main = "function main takes nothing returns nothing\n    call Helper()\nendfunction\n";
    let helper = "function Helper takes nothing returns nothing\n    call Rare()\nendfunction\n";
    let natives = "native Rare takes nothing returns nothing\n";
    let folder = Folder::with(&[("map.j", main), ("api/COMMON.J", natives), ("api/blizzard.j", helper)]);
    folder.senf(&["check", "map.j", "--game-api", "api"]).status(0);
    folder.senf(&["check", "map.j", "api/blizzard.j", "api/COMMON.J"]).status(0);
    folder.senf(&["check", "map.j"]).status(1).stderr_has("Helper");
    folder.senf(&["check", "map.j", "--game-api", "."]).status(2).stderr_has("there is no common.j");
}

#[test]
fn the_project_is_found_from_inside() {
    let folder = Folder::with(&[("wurst/deep/Hello.wurst", HELLO)]);
    Finished::of(folder.command(&["run"]).current_dir(folder.path("wurst/deep"))).status(0).stdout_has("hello");
}

#[test]
fn a_file_named_twice_is_read_once() {
    let folder = Folder::with(&[("wurst/Hello.wurst", HELLO)]);
    assert_eq!(folder.senf(&["run", ".", "wurst/Hello.wurst", "./wurst/Hello.wurst"]).status(0).stdout, "hello\n");
}

#[test]
fn what_is_not_a_program_is_status_2() {
    let folder = Folder::with(&[("notes.txt", ""), ("empty/x", ""), ("Hello.wurst", HELLO)]);
    folder.senf(&["check", "Gone.wurst"]).status(2).stderr_has("cannot read Gone.wurst");
    folder.senf(&["check", "notes.txt"]).status(2).stderr_has("notes.txt is not a source file");
    folder.senf(&["check", "empty"]).status(2).stderr_has("empty is not a project");
    folder.senf(&["check", "Hello.wurst", "--lib", "gone"]).status(2).stderr_has("cannot read gone");
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_cycles_end() {
    let folder = Folder::with(&[("wurst/Hello.wurst", HELLO), ("far/Far.wurst", "package Far\ninit\n    print(1)\n")]);
    let links = [
        ("..", "wurst/up"),
        (".", "wurst/a"),
        ("Hello.wurst", "wurst/Again.wurst"),
        ("../far", "wurst/far"),
        ("../wurst", "far/back"),
        ("loop", "wurst/loop"),
        ("gone", "wurst/Gone.wurst"),
    ];
    for (target, link) in links {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    assert_eq!(folder.senf(&["run"]).status(0).stdout, "1\nhello\n");
}

#[test]
fn a_failed_compile_leaves_the_old_script() {
    let folder = Folder::with(&[("Main.wurst", "package Main\ninit\n    gone()\n"), ("out.j", "old")]);
    folder.senf(&["compile", "Main.wurst", "-o", "out.j"]).status(1);
    assert_eq!(folder.read("out.j"), b"old");
}

#[test]
fn a_source_is_never_written_over() {
    let script = "function main takes nothing returns nothing // mine\nendfunction\n";
    let folder = Folder::with(&[("war3map.j", script)]);
    folder.senf(&["compile", "war3map.j", "-o", "./war3map.j"]).status(2).stderr_has("one of the program's sources");
    assert_eq!(folder.read("war3map.j"), script.as_bytes());
}

#[test]
fn the_script_is_the_same_for_any_number_of_threads() {
    let folder = Folder::new();
    for i in 0..40 {
        let class = format!("class C{i}\n    int n = {i}\n    function show()\n        print(n)\n");
        folder.write(&format!("wurst/P{i}.wurst"), format!("package P{i}\n{class}init\n    new C{i}().show()\n"));
    }
    for target in ["jass", "lua"] {
        let scripts = ["1", "2", "5"].map(|threads| {
            let mut command = folder.command(&["compile", "--release", "--target", target, "-o", "out"]);
            Finished::of(command.env("RAYON_NUM_THREADS", threads)).status(0);
            folder.read("out")
        });
        assert!(scripts.iter().all(|script| *script == scripts[0]));
    }
}

#[test]
fn compile_time_code_runs_as_the_disk_lists_the_files_unless_they_are_sorted() {
    let folder = Folder::new();
    for name in ["C", "a", "B", "_e", "d"] {
        let import = if name == "a" { "import d\n" } else { "" };
        let text = format!("package {name}\n{import}@compiletime function f()\n    println(\"{name}\")\n");
        folder.write(&format!("wurst/{name}.wurst"), text);
    }
    let order = |args: &[&str]| {
        let finished = folder.senf(&[&["compile", "-o", "out.j", "--allow", "warnings"], args].concat()).status(0);
        (finished.stderr.lines().map(str::to_owned).collect::<Vec<_>>(), folder.read("out.j"))
    };
    let entries = std::fs::read_dir(folder.path("wurst")).unwrap();
    let listed = entries.map(|entry| entry.unwrap().path().file_stem().unwrap().to_string_lossy().into_owned());
    let is_plain = |name: &String| name != "d";
    let (sorted, default) = (order(&["--sort-files"]), order(&[]));
    assert_eq!(sorted.0, ["d", "a", "B", "C", "_e"]);
    assert!(default.0.into_iter().filter(is_plain).eq(listed.filter(is_plain)));
    assert_eq!(sorted.1, default.1);
}
