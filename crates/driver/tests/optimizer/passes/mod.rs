//! What each pass makes of a small program.
//!
//! A case in the `.txt` files here is a line `=== name`, a program, a line `--- becomes`, and the optimised IR. The
//! program is JASS if it holds `endfunction`, and else the inside of a Wurst package. A name may end in `(lua)` or in a
//! patch, such as `(1.26)`. `SENF_BLESS=1` writes the IR anew.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use senf_driver::{ScriptOptions, Target};
use senf_ir::Origin;

const DIVIDER: &str = "--- becomes\n";

#[test]
fn each_pass_does_its_job() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/optimizer/passes");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let (mut cases, mut faults) = (0, String::new());
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt")) {
        let mut blessed = Vec::new();
        for case in fs::read_to_string(&path).unwrap().replace('\r', "").split("=== ").skip(1) {
            let (name, rest) = case.split_once('\n').unwrap();
            let (source, expected) = rest.split_once(DIVIDER).unwrap_or((rest, ""));
            let found = optimized(name, source);
            if found.trim_end() != expected.trim_end() {
                write!(faults, "{}: {name}\nexpected\n{expected}found\n{found}\n", path.display()).unwrap();
            }
            blessed.push(format!("=== {name}\n{}\n{DIVIDER}{found}", source.trim_end()));
            cases += 1;
        }
        if std::env::var_os("SENF_BLESS").is_some() {
            fs::write(&path, blessed.join("\n")).unwrap();
        }
    }
    assert!(cases > 0 && faults.is_empty(), "{faults}");
}

fn optimized(name: &str, source: &str) -> String {
    let api = include_bytes!("game.j");
    let mut session = match source.contains("endfunction") {
        true => crate::load(api, "war3map.j", source.as_bytes()),
        false => crate::load(api, "Test.wurst", format!("package Test\nimport NoWurst\n{source}").as_bytes()),
    };
    let mut options = ScriptOptions { release: true, ..ScriptOptions::default() };
    match name.strip_suffix(')').and_then(|name| name.rsplit_once('(')) {
        Some((_, "lua")) => options.target = Target::Lua,
        Some((_, patch)) => session.patch = patch.parse().unwrap(),
        None => {}
    }
    let checked = session.check();
    let Some(lowered) = session.lower(&checked, &options) else {
        panic!("{name}: {}", session.diagnostics.iter().find(|it| it.is_error()).unwrap().message);
    };
    let mut program = lowered.program;
    // Only what is not the game's is printed.
    if let Some(config) = program.config {
        program.functions[config].origin = Origin::Game;
    }
    program.to_string()
}
