//! The phases after loading: check, lower, compile time, prune, optimise, emit.
//!
//! A phase that gives `None` has put its errors into the session.

use senf_check::jass::{self, Origin};
use senf_check::wurst::{self, Purpose};
use senf_emit::GameNames;
use senf_game::ObjectDefinition;
use senf_ir::Program;
use senf_source::{Diagnostic, Name, SourceFile, Sources};

use crate::timings::phase;
use crate::{ScriptOptions, Session, Target, load};

pub struct Checked {
    pub jass: jass::Checked,
    /// `None` for a program that is all JASS.
    pub wurst: Option<wurst::Program>,
}

/// A program that is ready to run or to be emitted.
pub struct Lowered {
    pub program: Program,
    /// What compile-time code has made for the map's object data.
    pub objects: Vec<ObjectDefinition>,
}

pub struct Script {
    pub text: Vec<u8>,
    pub objects: Vec<ObjectDefinition>,
}

impl Session {
    /// Goes on after errors, so the result is whole even where the program is not.
    pub fn check(&mut self) -> Checked {
        self.check_for(Purpose::Lowering)
    }

    pub fn check_for(&mut self, purpose: Purpose) -> Checked {
        let jass = self.check_jass();
        let wurst = (!self.wurst_files.is_empty()).then(|| self.check_wurst(&jass, purpose));
        Checked { jass, wurst }
    }

    pub fn check_jass(&mut self) -> jass::Checked {
        let options = jass::Options { is_beside_wurst: !self.wurst_files.is_empty(), ..self.jass_options() };
        let (jass, diagnostics) = phase("check JASS", || jass::check(&self.sources, &self.jass_files, options));
        self.report(diagnostics);
        jass
    }

    fn check_wurst(&mut self, jass: &jass::Checked, purpose: Purpose) -> wurst::Program {
        let files: Vec<_> = self.wurst_files.iter().map(|file| (file.id, file.tree.clone())).collect();

        let (program, diagnostics) = phase("check Wurst", || wurst::check(&files, jass, purpose));
        self.report(diagnostics);
        program
    }

    /// Runs compile-time code, and leaves only what the entry points reach.
    pub fn lower(&mut self, checked: &Checked, options: &ScriptOptions) -> Option<Lowered> {
        if self.has_errors() {
            return None;
        }
        let Lowered { mut program, objects } = match &checked.wurst {
            Some(source) => self.lower_wurst(source, checked, options)?,
            None => {
                let jass_options = senf_lower::jass::Options { debug: options.debug };
                let program = phase("lower", || senf_lower::jass::program(&checked.jass, jass_options));
                Lowered { program, objects: Vec::new() }
            }
        };
        senf_lower::bypass_forwarders(&mut program, &self.foreign_files);
        verify(&program, "lowering");
        phase("prune", || senf_ir::prune(&mut program));
        if options.stack_traces {
            phase("stack traces", || senf_lower::add_stack_traces(&mut program, &self.sources));
        }
        if options.release {
            let target = match options.target {
                Target::Jass => senf_optimize::Target::Jass,
                Target::Lua => senf_optimize::Target::Lua,
            };
            let options = senf_optimize::Options { target, patch: self.patch };
            phase("optimise", || senf_optimize::optimize(&mut program, &options));
        }
        verify(&program, "optimising");
        Some(Lowered { program, objects })
    }

    pub fn emit(&mut self, checked: &Checked, mut program: Program, options: &ScriptOptions) -> Option<Vec<u8>> {
        let emit = match options.target {
            Target::Jass => senf_emit::jass,
            Target::Lua => senf_emit::lua,
        };
        let text = phase("emit", || {
            let (game, sources) = (&self.game_names(checked), &self.sources);
            emit(&mut program, &senf_emit::Options { release: options.release, patch: self.patch, game, sources })
        });
        // Nobody has to wait for the many small parts of a program to be freed.
        rayon::spawn(|| drop(program));
        text.map_err(|diagnostics| self.report(diagnostics)).ok()
    }

    /// All phases in one.
    pub fn compile(&mut self, options: &ScriptOptions) -> Option<Script> {
        let checked = self.check();
        let Lowered { program, objects } = self.lower(&checked, options)?;
        Some(Script { text: self.emit(&checked, program, options)?, objects })
    }

    /// The errors that the game would find in a JASS script after this session's game API. The script joins the
    /// session's sources, so that they can be shown.
    pub fn check_script(&mut self, script: SourceFile) -> Vec<Diagnostic> {
        let mut files: Vec<_> = self.jass_files.iter().copied().filter(|(_, origin)| origin.is_game()).collect();
        files.push((self.sources.add(script), Origin::Generated));
        phase("check script", || jass::check(&self.sources, &files, self.jass_options()).1)
    }

    /// The names that a script must leave to the game.
    pub fn game_names(&self, checked: &Checked) -> GameNames {
        let is_complete = self.jass_files.iter().any(|&(_, origin)| matches!(origin, Origin::Game | Origin::NamedGame));
        if self.has_game_api() {
            return GameNames { declared: declared_by_game(&checked.jass).collect(), is_complete };
        }
        // The script will meet a game one day, even if it was written without one.
        let mut sources = Sources::default();
        let files = load::builtin_api().clone().map(|file| (sources.add(file), Origin::BuiltIn));
        let (builtin, _) = jass::check(&sources, &files, self.jass_options());
        GameNames { declared: declared_by_game(&builtin).collect(), is_complete }
    }

    fn jass_options(&self) -> jass::Options {
        jass::Options { patch: self.patch, dialect: self.dialect, is_beside_wurst: false }
    }
}

fn declared_by_game(checked: &jass::Checked) -> impl Iterator<Item = Name> {
    let types = checked.types.values().map(|ty| (ty.name, ty.origin));
    let functions = checked.functions.values().map(|function| (function.name, function.origin));
    let globals = checked.globals.values().map(|global| (global.name, global.origin));
    types.chain(functions).chain(globals).filter(|(_, origin)| origin.is_game()).map(|(name, _)| name)
}

/// Debug builds, and so all tests, stop at a phase that breaks the IR's rules.
fn verify(program: &Program, phase: &str) {
    if cfg!(debug_assertions)
        && let Err(violation) = program.verify()
    {
        panic!("{phase} left faulty IR: {violation}");
    }
}
