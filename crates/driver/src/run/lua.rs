//! Running a Lua script, in real Lua bound to the same game.

use std::sync::Arc;

use senf_game::{Settings, World};
use senf_ir::Program;
use senf_lua::{LuaEngine, SyntaxError};
use senf_source::{Diagnostic, FileId, SourceFile, decode};

use super::{Played, RunOptions, codes, shown};
use crate::timings::phase;
use crate::{Checked, Failure, Input, Session, resolve_path};

pub struct Script {
    file: FileId,
    /// All of the game's API.
    api: Box<Program>,
    /// The API's functions and globals, translated.
    library: Vec<u8>,
}

/// Takes a `.lua` file out of the input, so that the session loads only the game's API and the map.
pub fn split_off_lua(input: &mut Input) -> Result<Option<SourceFile>, Failure> {
    let is_lua = |path: &mut std::path::PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("lua"));
    let scripts: Vec<_> = input.paths.extract_if(.., is_lua).collect();
    let Some(path) = scripts.first().map(|path| resolve_path(path)) else { return Ok(None) };
    if scripts.len() > 1 || !input.paths.is_empty() {
        return Err(Failure::new("a Lua script runs alone").with_hint("name one `.lua` file, and no other source"));
    }
    let text = std::fs::read(&path).map_err(|error| Failure::io("read", &path, &error))?;
    // An input without any source would mean the project around the current directory.
    input.files.push(Arc::new(SourceFile::new(path.with_extension("j"), Vec::new())));
    Ok(Some(SourceFile::new(path, decode::source(text))))
}

impl Session {
    pub(super) fn prepare_lua(&mut self, checked: &Checked, file: SourceFile) -> Option<Script> {
        if self.has_errors() {
            return None;
        }
        let mut api = Box::new(phase("lower", || game_api(&checked.jass)));
        let (game, sources) = (&self.game_names(checked), &self.sources);
        let options = senf_emit::Options { release: false, patch: self.patch, game, sources };
        let library = phase("emit", || senf_emit::lua_library(&mut api, &options));
        Some(Script { file: self.sources.add(file), api, library })
    }

    pub(super) fn run_lua(
        &mut self,
        script: &Script,
        mut settings: Settings,
        options: &RunOptions,
    ) -> Result<Played, Failure> {
        let needs_vm = [(options.leaks, "--leaks"), (options.profile, "--profile"), (options.coverage, "--coverage")];
        if let Some((_, flag)) = needs_vm.into_iter().find(|&(is_asked, _)| is_asked) {
            return Err(
                Failure::new(format!("`{flag}` does not work on a Lua script")).with_hint("run the sources instead")
            );
        }
        // Lua has no operation limit to lift: what is left only stops an endless loop.
        let steps = options.op_limit.filter(|&limit| limit > 0).unwrap_or(senf_lua::STEPS);
        (settings.op_limit, settings.limits.steps) = (0, steps);
        let sources = self.sources.clone();
        let file = &sources[script.file];
        let play = |world: &mut World, seconds| {
            let mut engine = LuaEngine::new(&script.api, steps);
            let in_library = |error| SyntaxError { line: None, ..error };
            engine.add_chunk("Blizzard.j", &script.library).map_err(in_library)?;
            engine.add_chunk(&file.path().to_string_lossy(), file.text())?;
            engine.play(world, seconds);
            Ok::<_, SyntaxError>(())
        };
        let mut world = World::new(shown(&settings, options));
        if let Err(SyntaxError { line, message }) = phase("run", || play(&mut world, options.seconds)) {
            let span = line.map(|line| file.line_range(line.clamp(1, file.line_count())).in_file(script.file));
            self.report([Diagnostic::new(&codes::LUA_SYNTAX, span, message)]);
            return Ok(Played::default());
        }
        let played = self.conclude(&world);
        self.compare_players(&settings, options, &|settings, seconds, trace| {
            let mut world = World::new(settings);
            world.trace = Some(trace);
            // The same text has just been read without error.
            _ = play(&mut world, seconds);
            world
        });
        Ok(played)
    }
}

fn game_api(checked: &senf_check::jass::Checked) -> Program {
    let mut program = Program::default();
    let mut lowerer = senf_lower::jass::Lowerer::new(checked, senf_lower::jass::Options::default());
    for (id, _) in checked.globals.iter().filter(|(_, global)| global.origin.is_game()) {
        lowerer.global(&mut program, id);
    }
    for (id, _) in checked.functions.iter().filter(|(_, function)| function.origin.is_game()) {
        lowerer.function(&mut program, id);
    }
    program
}
