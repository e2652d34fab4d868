//! Lowers a Wurst program and runs its compile-time code, for a script or for its tests.

use std::sync::atomic::{AtomicBool, Ordering};

use senf_game::{Halt, Handle, Mode};
use senf_ir::{FunctionId, GlobalId, Program};
use senf_lower::wurst::compiletime::{Entry, State, Value};
use senf_lower::wurst::{self, Goal, Test};
use senf_source::FileId;
use senf_vm::Bytecode;

use crate::timings::phase;
use crate::{Checked, Lowered, ScriptOptions, Session, Target};

impl Session {
    /// The script with the results of compile time in it. It is not pruned yet.
    pub(crate) fn lower_wurst(
        &mut self,
        source: &senf_check::wurst::Program,
        checked: &Checked,
        options: &ScriptOptions,
    ) -> Option<Lowered> {
        let lowered = self.lower_for(source, checked, &self.lower_options(options))?;
        let (carried, objects) = phase("compile time", || {
            let record_writes = lowered.plan.watched_globals().collect();
            let code = Bytecode::new(&lowered.program, senf_vm::Options { record_writes, ..vm_options() });
            let mut game = self.run_steps(&code, &lowered.plan.steps, options)?;
            let (carried, diagnostics) = lowered.plan.carry(&lowered.program, &LeftBehind(&game));
            self.report(diagnostics);
            (!self.has_errors()).then(|| (carried, game.world.take_objects()))
        })?;
        Some(Lowered { program: phase("settle", || lowered.settle(&carried)), objects })
    }

    /// Calls `run` with the tests, in the order of their names, and the game as compile time has left it.
    pub fn after_compile_time<T>(
        &mut self,
        checked: &Checked,
        options: &ScriptOptions,
        coverage: bool,
        run: impl FnOnce(&mut Self, &senf_game::Session<'_>, &[Test]) -> T,
    ) -> Option<T> {
        if self.has_errors() {
            return None;
        }
        let (program, steps, tests) = match &checked.wurst {
            Some(source) => {
                let is_covered = |file: &FileId| coverage && !self.foreign_files.contains(file);
                let whole_files = self.sources.iter().map(|(file, _)| file).filter(is_covered).collect();
                let options = wurst::Options { goal: Goal::Tests, whole_files, ..self.lower_options(options) };
                let lowered = self.lower_for(source, checked, &options)?;
                (lowered.program, lowered.plan.steps, lowered.tests)
            }
            None => (Program::default(), Vec::new(), Vec::new()),
        };
        let code = Bytecode::new(&program, senf_vm::Options { coverage, ..vm_options() });
        let game = phase("compile time", || self.run_steps(&code, &steps, options))?;
        Some(run(self, &game, &tests))
    }

    fn lower_options(&self, options: &ScriptOptions) -> wurst::Options {
        wurst::Options {
            is_lua: options.target == Target::Lua,
            unchecked_dispatch: options.unchecked_dispatch,
            stack_traces: options.stack_traces,
            debug: options.debug,
            patch: self.patch,
            file_order: self.file_order(options.sorts_files),
            ..wurst::Options::default()
        }
    }

    fn lower_for<'a>(
        &mut self,
        source: &'a senf_check::wurst::Program,
        checked: &'a Checked,
        options: &wurst::Options,
    ) -> Option<wurst::Lowered<'a>> {
        phase("lower", || wurst::lower(source, &checked.jass, options)).map_err(|errors| self.report(errors)).ok()
    }

    /// Stops at the first failure, since later steps count on what the earlier ones did.
    fn run_steps<'c>(
        &mut self,
        code: &'c Bytecode<'c>,
        steps: &[FunctionId],
        options: &ScriptOptions,
    ) -> Option<senf_game::Session<'c>> {
        let failure = |halt| match halt {
            Halt::Success => None,
            Halt::Failure(failure) => Some(failure),
        };
        let mut game = senf_game::Session::new(code, self.game_settings(Mode::CompileTime, options));
        let is_running = AtomicBool::new(true);
        let failed = rayon::in_place_scope(|scope| {
            scope.spawn(|_| code.translate_ahead(steps, || is_running.load(Ordering::Relaxed)));
            let failed = steps.iter().find_map(|&step| game.call(step, &[]).err().and_then(failure));
            is_running.store(false, Ordering::Relaxed);
            failed
        });
        let failed = failed.or_else(|| game.drain().err().and_then(failure));
        self.compile_time_output = game.world.take_output();
        let Some(failed) = failed else { return Some(game) };
        self.report([failed.to_diagnostic(&self.sources).with_note("at compile time")]);
        None
    }
}

/// Arrays have no bound here. An index that the game lacks is refused only if it must carry over.
fn vm_options() -> senf_vm::Options {
    senf_vm::Options { lazy_globals: true, array_size: usize::MAX, ..senf_vm::Options::default() }
}

struct LeftBehind<'g, 'c>(&'g senf_game::Session<'c>);

impl State for LeftBehind<'_, '_> {
    fn global(&self, global: GlobalId) -> Value {
        carried(self.0.machine().global(global).unwrap_or_default())
    }

    fn element(&self, array: GlobalId, index: i32) -> Value {
        carried(self.0.machine().element(array, index))
    }

    fn has_run(&self, initializer: FunctionId) -> bool {
        self.0.machine().is_initialized(initializer)
    }

    fn writes(&self, global: GlobalId) -> Vec<i32> {
        self.0.machine().writes(global)
    }

    fn entries(&self, handle: u32) -> Option<Vec<Entry>> {
        let entries = self.0.world.hashtable_entries(Handle(handle))?;
        Some(entries.into_iter().map(|(parent, child, value)| (parent, child, carried(value))).collect())
    }
}

fn carried(value: senf_vm::Value) -> Value {
    match value {
        senf_vm::Value::Null => Value::Null,
        senf_vm::Value::Int(value) => Value::Int(value),
        senf_vm::Value::Real(value) => Value::Real(value),
        senf_vm::Value::Bool(value) => Value::Bool(value),
        senf_vm::Value::Text(text) => Value::Text(text),
        senf_vm::Value::Callback(callback) => Value::Code(callback.function()),
        senf_vm::Value::Handle(handle) => Value::Handle(handle.0),
    }
}
