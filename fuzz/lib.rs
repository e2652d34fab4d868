//! What the fuzz targets share.

use std::sync::{Arc, LazyLock};

use rayon::{ThreadPool, ThreadPoolBuilder};
use senf_driver::{Budget, GameApi, Input, ScriptOptions, Session, Target};
use senf_source::{SourceFile, limits};

/// Runs `work` on a stack like the binary's.
pub fn on_deep_stack(work: impl FnOnce() + Send) {
    static POOL: LazyLock<ThreadPool> =
        LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).stack_size(limits::STACK_SIZE).build().unwrap());
    POOL.install(work);
}

/// Takes one file through every phase. The text's length chooses among the four kinds of script.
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
