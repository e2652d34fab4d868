//! Tests of the optimiser that look inside the pipeline. Those that only run a program are in `tests/optimizer/`.

mod generated;
mod passes;

use std::sync::Arc;

use senf_driver::{GameApi, Input, Session};
use senf_source::SourceFile;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// One source file, with `api` as all of the game's API.
fn load(api: &[u8], name: &str, text: &[u8]) -> Session {
    let files = [("common.j", api), (name, text)].map(|(name, text)| Arc::new(SourceFile::new(name, text.to_vec())));
    let input = Input { files: files.to_vec(), game_api: GameApi::None, ..Input::default() };
    Session::load(&input).expect("nothing is read from disk")
}
