//! `senf run`: a whole map in the headless game.

mod coverage;
mod desync;
mod lua;
mod map;
mod profile;
mod scenario;

use senf_check::jass;
use senf_game::{Halt, Mode, Printer, Settings, Trace, World};
use senf_ir::{Origin, Program, Ty};
use senf_source::{Diagnostic, Name};
use senf_vm::Bytecode;

pub use self::coverage::lcov;
pub use self::lua::split_off_lua;
pub use self::profile::Profile;
pub use self::scenario::Scenario;
use crate::timings::phase;
use crate::{Checked, Failure, Lowered, ScriptOptions, Session, Target};

pub mod codes {
    senf_source::codes! {
        /// A script starts at `function main takes nothing returns nothing`, and this one has none.
        Error NO_MAIN = "no-main";
        /// Lua could not read the script.
        Error LUA_SYNTAX = "lua-syntax";
    }
}

/// What a run may take. It only has to keep a runaway script from taking the machine.
const MEMORY: usize = 2000 << 20;

#[derive(Clone, Default)]
pub struct RunOptions {
    pub seconds: f64,
    /// By default the patch's; 0 lifts it.
    pub op_limit: Option<u64>,
    pub seed: i32,
    pub local_player: u32,
    pub scenario: Scenario,
    pub leaks: bool,
    /// The two local players to compare.
    pub desync: Option<[u32; 2]>,
    pub profile: bool,
    pub coverage: bool,
    pub printer: Option<Printer>,
}

/// How a run went. Its findings are in the session.
#[derive(Default)]
pub struct Played {
    /// Whether the script called `testSuccess`.
    pub has_succeeded: bool,
    pub seconds: f64,
    /// The game's operations; `None` for Lua.
    pub operations: Option<u64>,
    pub unsimulated: Vec<(Name, u64)>,
    pub profile: Option<Profile>,
    /// As LCOV.
    pub coverage: Option<String>,
}

/// A program that is ready for [`Session::run`].
pub enum Runnable {
    Ir { program: Box<Program>, target: Target },
    Lua(lua::Script),
}

impl Session {
    /// Compiles the session's sources, unless there is a Lua script to run: `given`, or the one in a Lua map.
    /// `None` if there are errors.
    pub fn prepare_run(
        &mut self,
        checked: &Checked,
        given: Option<senf_source::SourceFile>,
        options: &ScriptOptions,
    ) -> Result<Option<(Runnable, Settings)>, Failure> {
        // These guess at what the run is about to show, and a large map has a thousand of them.
        let guesses =
            [jass::codes::UNINITIALIZED.name, jass::codes::HANDLE_LEAK.name, jass::codes::DIVISION_BY_ZERO.name];
        self.diagnostics.retain(|found| found.is_error() || !guesses.contains(&found.code.name));
        let lua = match (given, &mut self.map) {
            (None, Some(map)) if map.is_lua() && self.project.is_none() && self.wurst_files.is_empty() => {
                map.lua_script()?
            }
            (given, _) => given,
        };
        let mut settings = self.game_settings(Mode::Run, options);
        settings.limits.memory = MEMORY;
        let (runnable, objects) = if let Some(file) = lua {
            let Some(script) = self.prepare_lua(checked, file) else { return Ok(None) };
            (Runnable::Lua(script), Vec::new())
        } else {
            let Some(lowered) = self.lower_to_run(checked, options) else { return Ok(None) };
            if lowered.program.main.is_none() {
                self.report([Diagnostic::new(&codes::NO_MAIN, None, "there is no function `main` to run")]);
                return Ok(None);
            }
            (Runnable::Ir { program: Box::new(lowered.program), target: options.target }, lowered.objects)
        };
        phase("read map", || map::furnish(&mut settings, self.map.as_mut(), objects))?;
        Ok(Some((runnable, settings)))
    }

    /// JASS runs whole, as the game would run it: pruning would hide code from findings, counts and coverage.
    fn lower_to_run(&mut self, checked: &Checked, options: &ScriptOptions) -> Option<Lowered> {
        if checked.wurst.is_some() || options.release || self.has_errors() {
            return self.lower(checked, options);
        }
        let options = senf_lower::jass::Options { debug: options.debug };
        let program = phase("lower", || senf_lower::jass::program(&checked.jass, options));
        Some(Lowered { program, objects: Vec::new() })
    }

    pub fn run(&mut self, runnable: &Runnable, settings: Settings, options: &RunOptions) -> Result<Played, Failure> {
        let mut settings = Settings { seed: options.seed, local_player: options.local_player, ..settings };
        options.scenario.apply(&mut settings, options.desync)?;
        match runnable {
            Runnable::Ir { program, target } => Ok(self.run_ir(program, *target, settings, options)),
            Runnable::Lua(script) => self.run_lua(script, settings, options),
        }
    }

    fn run_ir(&mut self, program: &Program, target: Target, mut settings: Settings, options: &RunOptions) -> Played {
        // Lua has neither of JASS's limits. The one that is left stops an endless loop.
        let (op_limit, array_size) = match target {
            Target::Jass => (settings.op_limit, self.patch.array_size() as usize),
            Target::Lua => (senf_lua::STEPS, usize::MAX),
        };
        settings.op_limit = options.op_limit.unwrap_or(op_limit);
        let vm_options = senf_vm::Options {
            array_size,
            watched: watchable_variables(program).collect(),
            count_references: true,
            coverage: options.coverage,
            profile: options.profile,
            ..senf_vm::Options::default()
        };
        let code = Bytecode::new(program, vm_options);
        let play = |settings, seconds, trace| {
            let mut game = senf_game::Session::new(&code, settings);
            game.world.trace = trace;
            game.play(seconds);
            game
        };
        let game = phase("run", || play(shown(&settings, options), options.seconds, None));
        let machine = game.machine();
        let played = Played {
            operations: Some(machine.operations()),
            profile: options.profile.then(|| Profile::new(machine.profile(), program, &self.sources)),
            coverage: options.coverage.then(|| lcov(&self.sources, program, machine.coverage(), &self.foreign_files)),
            ..self.conclude(&game.world)
        };
        self.compare_players(&settings, options, &|settings, seconds, trace| {
            play(settings, seconds, Some(trace)).world
        });
        played
    }

    fn conclude(&mut self, world: &World) -> Played {
        let findings: Vec<_> = world.findings().iter().map(|finding| finding.to_diagnostic(&self.sources)).collect();
        self.report(findings);
        Played {
            has_succeeded: world.halt() == Some(&Halt::Success),
            seconds: world.seconds(),
            unsimulated: world.unsimulated(),
            ..Played::default()
        }
    }

    fn compare_players(&mut self, settings: &Settings, options: &RunOptions, play: &Replay<'_>) {
        if let Some(players) = options.desync {
            let desync = phase("compare", || desync::find(settings, players, options.seconds, play, &self.sources));
            self.report(desync);
        }
    }
}

/// For a run without the optimiser, of a project whose builds have it.
pub fn suggest_release(findings: &mut [Diagnostic]) {
    let limits = [senf_game::codes::OPERATION_LIMIT.name, senf_game::codes::NEAR_OPERATION_LIMIT.name];
    for finding in findings.iter_mut().filter(|finding| limits.contains(&finding.code.name)) {
        finding.hint = Some("the project's builds are optimised: try `senf run --release`".into());
    }
}

/// Plays the script again for so many seconds, recording into the trace.
type Replay<'a> = dyn Fn(Settings, f64, Trace) -> World + Sync + 'a;

/// The settings of the one run whose output and findings the user sees.
fn shown(settings: &Settings, options: &RunOptions) -> Settings {
    Settings { printer: options.printer.clone(), find_leaks: options.leaks, ..settings.clone() }
}

/// The globals that `TriggerRegisterVariableEvent` may be given.
fn watchable_variables(program: &Program) -> impl Iterator<Item = senf_ir::GlobalId> {
    let pinned = program.globals.iter().filter(|(_, global)| global.origin == Origin::Pinned);
    pinned.filter(|(_, global)| global.ty == Ty::Real && !global.is_array).map(|(id, _)| id)
}
