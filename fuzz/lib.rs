//! What each fuzz target does with its bytes. senf's own tests include this file, so it is linted and stays in step.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use rayon::{ThreadPool, ThreadPoolBuilder};
use senf_driver::{Budget, GameApi, Input, ScriptOptions, Session, Target};
use senf_format::{Language, Refusal};
use senf_map::objects::{Kind, Table};
use senf_map::{ImportList, MapInfo, Strings};
use senf_source::{FileId, SourceFile, limits};

/// Runs `work` on a stack like the binary's.
pub fn on_deep_stack(work: impl FnOnce() + Send) {
    static POOL: LazyLock<ThreadPool> =
        LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).stack_size(limits::STACK_SIZE).build().unwrap());
    POOL.install(work);
}

/// Any bytes give a script or diagnostics. The text's length chooses among the four kinds of script.
pub fn compile(name: &str, text: &[u8]) {
    let files = vec![Arc::new(SourceFile::new(name, text.to_vec()))];
    let mut session = Session::load(&Input { files, game_api: GameApi::None, ..Input::default() }).unwrap();
    session.compile(&ScriptOptions {
        target: if text.len() & 1 == 0 { Target::Jass } else { Target::Lua },
        release: text.len() & 2 == 0,
        budget: Budget { steps: 100_000, memory: 16 << 20, ..Budget::default() },
        ..ScriptOptions::default()
    });
    for span in session.diagnostics.iter().filter_map(|diagnostic| diagnostic.span) {
        assert!(
            span.range.start <= span.range.end && span.range.end as usize <= session.sources[span.file].text().len()
        );
    }
}

/// The formatter takes whatever has no syntax errors, and formatting it again changes nothing.
pub fn format(text: &[u8]) {
    for name in ["fuzz.wurst", "fuzz.j"] {
        let language = Language::of_path(Path::new(name)).unwrap();
        let file = FileId::from_u32(0);
        match senf_format::format(file, text, language) {
            Ok(once) => assert_eq!(senf_format::format(file, &once, language).as_ref(), Ok(&once)),
            Err(refusal) => assert_ne!(refusal, Refusal::Unfaithful),
        }
    }
}

/// The files inside a map: w3i, wts, imp and object data. Whatever is read can be written and read again.
pub fn map_files(bytes: &[u8]) {
    if let Ok(info) = MapInfo::parse(bytes) {
        let written = info.to_bytes();
        assert_eq!(MapInfo::parse(&written).unwrap().to_bytes(), written);
    }
    if let Ok(imports) = ImportList::parse(bytes) {
        let written = imports.to_bytes();
        assert_eq!(ImportList::parse(&written).unwrap().to_bytes(), written);
    }
    for kind in Kind::ALL {
        if let Ok(table) = Table::parse(kind, "fuzz", bytes) {
            table.to_wurst();
            let written = table.to_bytes();
            assert_eq!(Table::parse(kind, "fuzz", &written).unwrap().to_bytes(), written);
        }
    }
    Strings::parse(bytes.to_vec()).resolve(b"TRIGSTR_001");
}
