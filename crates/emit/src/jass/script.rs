//! Prints a whole script: types, globals, natives and functions, in the order that the game demands.

use cranelift_entity::EntitySet;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use senf_ir::{Const, FunctionId, GlobalId, HandleTypeId, Origin, Program, Role, Ty, Var};
use senf_source::{Diagnostic, Place};

use super::function::Printer;
use super::loading::Initializer;
use super::reinterpret::ShadowCast;
use crate::names::{self, Mentions, Names};
use crate::synthesis::is_defined;
use crate::uses::Uses;
use crate::{Options, codes};

/// Tools take a map's script for the World Editor's unless it starts with these words.
const HEADER: &str = "// this script was compiled with wurst (senf)";

const KEYWORDS: [&str; 38] = [
    "alias",
    "and",
    "array",
    "boolean",
    "call",
    "code",
    "constant",
    "debug",
    "else",
    "elseif",
    "endfunction",
    "endglobals",
    "endif",
    "endloop",
    "exitwhen",
    "extends",
    "false",
    "function",
    "globals",
    "handle",
    "if",
    "integer",
    "local",
    "loop",
    "native",
    "not",
    "nothing",
    "null",
    "or",
    "real",
    "return",
    "returns",
    "set",
    "string",
    "takes",
    "then",
    "true",
    "type",
];

const FUNCTIONS_PER_TASK: usize = 128;

/// What the script defines, in order.
pub struct Layout {
    pub initializers: Vec<Initializer>,
    pub functions: Vec<FunctionId>,
    pub casts: Vec<ShadowCast>,
}

pub fn print(program: &Program, uses: &Uses, layout: &Layout, options: &Options) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let initializers = layout.initializers.iter().map(|initializer| initializer.function);
    let retypers = layout.casts.iter().map(|cast| cast.retyper);
    let mentions = Mentions::count(program, uses, layout.functions.iter().copied().chain(initializers).chain(retypers));
    let names = Names::choose(program, &mentions, KEYWORDS, options);
    let script = Script { program, uses, layout, options, mentions, names };

    let tasks = layout.functions.par_chunks(FUNCTIONS_PER_TASK);
    let (head, mut parts): (_, Vec<_>) =
        rayon::join(|| script.head(), || tasks.map(|ids| script.functions(ids)).collect());
    parts.insert(0, head);

    let mut errors = script.unavailable_names();
    errors.extend(parts.iter().flat_map(|part| &part.unwritable).map(|&(string, place)| {
        let text = String::from_utf8_lossy(&program.strings[string]);
        let start: String = text.chars().take(40).collect();
        let message = format!("JASS cannot hold a string with the byte 0 or 255: {start:?}");
        Diagnostic::new(&codes::UNWRITABLE_STRING, place.map(Place::span), message).with_hint("save the file as UTF-8")
    }));
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok(parts.iter().map(|part| &part.out.bytes[..]).collect::<Vec<_>>().concat())
}

struct Script<'a> {
    program: &'a Program,
    uses: &'a Uses,
    layout: &'a Layout,
    options: &'a Options<'a>,
    mentions: Mentions,
    names: Names,
}

impl Script<'_> {
    fn printer(&self) -> Printer<'_> {
        Printer::new(self.program, &self.names, self.layout.functions[0], self.options.release)
    }

    fn head(&self) -> Printer<'_> {
        let mut printer = self.printer();
        printer.out.line(HEADER);
        let (globals, natives) = (self.globals(), self.natives());
        self.declare_types(&mut printer, &globals, &natives);
        self.declare_globals(&mut printer, &globals);
        for &native in &natives {
            printer.enter(native, &self.uses[native]);
            printer.signature("native", native);
        }
        printer.out.gap();
        printer
    }

    fn functions(&self, ids: &[FunctionId]) -> Printer<'_> {
        let mut printer = self.printer();
        for &id in ids {
            if let Some(cast) = self.layout.casts.iter().find(|cast| cast.reader == id) {
                printer.enter(cast.retyper, &self.uses[cast.retyper]);
                printer.signature("function", cast.retyper);
                printer.out.push("local");
                printer.ty(cast.to);
                printer.var(Var::Global(cast.global));
                printer.out.push("\nendfunction\n");
            }
            printer.definition(id, &self.uses[id]);
        }
        printer
    }

    fn globals(&self) -> Vec<GlobalId> {
        let is_ours = |id: &GlobalId| self.program.globals[*id].origin != Origin::Game;
        self.program.globals.keys().filter(|&id| self.mentions.globals[id] > 0).filter(is_ours).collect()
    }

    /// Those that the script uses and the game does not declare, each name once.
    fn natives(&self) -> Vec<FunctionId> {
        let mut seen = FxHashSet::default();
        let natives = self.program.functions.iter().filter(|&(id, function)| {
            function.role == Role::Native
                && function.origin != Origin::Game
                && self.mentions.functions[id] > 0
                && !self.options.game.declared.contains(&function.name)
                && seen.insert(function.name)
        });
        natives.map(|(id, _)| id).collect()
    }

    fn declare_types(&self, printer: &mut Printer, globals: &[GlobalId], natives: &[FunctionId]) {
        let types = &self.program.handle_types;
        let is_known =
            |&id: &HandleTypeId| types[id].parent.is_none() || self.options.game.declared.contains(&types[id].name);
        if types.keys().all(|id| is_known(&id)) {
            return;
        }
        let functions = self.layout.functions.iter().chain(natives).map(|&id| &self.program.functions[id]);
        let used = functions.flat_map(|function| function.locals.values().map(|local| local.ty).chain(function.result));
        let mut declared = EntitySet::new();
        for ty in used.chain(globals.iter().map(|&id| self.program.globals[id].ty)) {
            let Ty::Handle(ty) = ty else { continue };
            let lineage = std::iter::successors(Some(ty), |&ty| types[ty].parent);
            let missing: Vec<_> = lineage.take_while(|ty| !is_known(ty) && declared.insert(*ty)).collect();
            for ty in missing.into_iter().rev() {
                let parent = types[ty].parent.map_or("handle", |parent| types[parent].name.as_str());
                printer.out.format(format_args!("type {} extends {parent}\n", types[ty].name));
            }
        }
    }

    fn declare_globals(&self, printer: &mut Printer, globals: &[GlobalId]) {
        printer.out.line("globals");
        printer.out.indent();
        let computed: FxHashSet<_> = self.layout.initializers.iter().map(|initializer| initializer.global).collect();
        for &id in globals.iter().filter(|id| !computed.contains(id)) {
            self.declare_global(printer, id);
            let global = &self.program.globals[id];
            if let Some(value) = global.value.filter(|value| !global.is_array && !matches!(value, Const::Code(_))) {
                printer.place = None;
                printer.out.infix("=");
                printer.constant(value);
            }
            printer.out.end_line();
        }
        for initializer in &self.layout.initializers {
            printer.enter(initializer.function, &self.uses[initializer.function]);
            self.declare_global(printer, initializer.global);
            printer.out.infix("=");
            printer.converted(initializer.value);
            printer.out.end_line();
        }
        printer.out.outdent();
        printer.out.line("endglobals");
    }

    fn declare_global(&self, printer: &mut Printer, id: GlobalId) {
        let global = &self.program.globals[id];
        printer.out.start_line();
        printer.ty(global.ty);
        printer.out.push(if global.is_array { " array" } else { "" });
        printer.var(Var::Global(id));
    }

    fn unavailable_names(&self) -> Vec<Diagnostic> {
        let (program, game) = (self.program, self.options.game);
        let functions = self.layout.functions.iter().copied().chain(self.natives()).map(|id| &program.functions[id]);
        let functions = functions.filter(|function| function.origin == Origin::Pinned || !is_defined(function));
        let globals = program.globals.values().filter(|global| global.origin == Origin::Pinned);
        let kept = functions.map(|it| (it.name, it.place)).chain(globals.map(|global| (global.name, None)));

        names::unavailable(kept, |name| names::is_legal(name) && !KEYWORDS.contains(&name), game)
    }
}
