//! Prints a whole script: the runtime, the functions, the globals' first values and what the game calls by name.

use cranelift_entity::{EntitySet, SecondaryMap};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use senf_ir::{Const, FunctionId, GlobalId, Origin, Program, Role, Var};
use senf_source::Name;

use super::function::Printer;
use super::heat::Heat;
use super::natives::{self, Adapter};
use super::runtime::{self, Sections};
use super::{literal, source_map};
use crate::Options;
use crate::names::{Mentions, Names, Symbol};
use crate::synthesis::is_defined;
use crate::text::Text;
use crate::uses::Uses;

const KEYWORDS: [&str; 22] = [
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in", "local", "nil",
    "not", "or", "repeat", "return", "then", "true", "until", "while",
];

/// The globals of Lua's library and of the game's helpers for Lua, and the natives that the runtime calls.
const LIBRARY: [&str; 46] = [
    "ConvertFogState",
    "DestroyBoolExpr",
    "DestroyCondition",
    "DestroyFilter",
    "ExecuteFunc",
    "FourCC",
    "GetHandleId",
    "IsTriggerEnabled",
    "SaveFogStateHandle",
    "TriggerEvaluate",
    "TriggerExecute",
    "TypeDefine",
    "assert",
    "collectgarbage",
    "coroutine",
    "debug",
    "dofile",
    "error",
    "getmetatable",
    "globals",
    "io",
    "ipairs",
    "load",
    "loadfile",
    "math",
    "next",
    "os",
    "package",
    "pairs",
    "pcall",
    "print",
    "rawequal",
    "rawget",
    "rawlen",
    "rawset",
    "require",
    "select",
    "setmetatable",
    "string",
    "table",
    "tonumber",
    "tostring",
    "type",
    "unpack",
    "utf8",
    "xpcall",
];

/// What Lua's 200 locals leave beside the runtime's and the table for the rest.
const MAX_TOP_LOCALS: usize = 200 - runtime::MAX_LOCALS - 1;

const FUNCTIONS_PER_TASK: usize = 128;

/// One Lua function can define 262,143 others. Past this many, each task's are defined by a function of their own.
const MAX_FUNCTIONS: usize = 100_000;

/// A function that the game calls by name.
pub struct Export {
    pub name: Name,
    pub function: FunctionId,
}

pub enum Kind {
    Map {
        exports: Vec<Export>,
        /// The reals that triggers may be registered on.
        watched: Vec<GlobalId>,
    },
    /// Stands in for the game, so it calls natives as they are and runs its initializers at once.
    Library,
}

/// What the printers of all functions share.
pub struct Context<'a> {
    pub program: &'a Program,
    pub uses: &'a Uses,
    pub options: &'a Options<'a>,
    pub names: Names,
    pub adapters: SecondaryMap<FunctionId, Adapter>,
    pub watched: EntitySet<GlobalId>,
}

pub fn print(program: &Program, uses: &Uses, mut roots: Vec<FunctionId>, kind: &Kind, options: &Options) -> Vec<u8> {
    roots.extend(program.globals.values().filter_map(|global| match global.value {
        Some(Const::Code(callback)) => Some(callback),
        _ => None,
    }));
    let mut functions = uses.reachable(roots);
    functions.retain(|&id| is_defined(&program.functions[id]));
    let Some(&first) = functions.first() else { return Vec::new() };
    let mentions = Mentions::count(program, uses, functions.iter().copied());

    let (exports, watched) = match kind {
        Kind::Map { exports, watched } => (&exports[..], &watched[..]),
        Kind::Library => (&[][..], &[][..]),
    };
    let reserved = KEYWORDS.into_iter().chain(LIBRARY).chain(exports.iter().map(|export| export.name.as_str()));
    let mut names = Names::choose(program, &mentions, reserved, options);
    quote_keywords(&mut names);
    let top_locals = if options.release {
        make_private(mentions.of_script_symbols(program), &Heat::estimate(program, uses, &functions), &mut names)
    } else {
        Vec::new()
    };
    let adapters = match kind {
        Kind::Map { .. } => natives::adapters(program, &mentions, exports.iter().any(|it| is_reserved(it.name))),
        Kind::Library => SecondaryMap::new(),
    };
    let mut context = Context { program, uses, options, names, adapters, watched: EntitySet::new() };
    context.watched.extend(watched.iter().copied());

    let needs_batches = functions.len() > MAX_FUNCTIONS;
    let tasks = functions.par_chunks(FUNCTIONS_PER_TASK).map(|ids| {
        let mut printer = Printer::new(&context, first);
        printer.out.push(if needs_batches { ";(function() " } else { "" });
        ids.iter().for_each(|&id| printer.definition(id));
        printer.out.push(if needs_batches { "end)() " } else { "" });
        printer
    });
    let parts: Vec<_> = tasks.collect();

    let mut tail = Printer::new(&context, first);
    print_source_map(&mut tail.out, &parts, options);
    print_globals(&mut tail, &mentions);
    match kind {
        Kind::Map { .. } => {
            announce_natives(&mut tail, &mentions);
            exports.iter().for_each(|export| print_export(&mut tail, export));
        }
        Kind::Library => {
            for &initializer in &program.load_order {
                tail.out.format(format_args!("{}()\n", context.names.functions[initializer]));
            }
        }
    }
    tail.out.line("end)();");

    let head = head(parts.iter().map(|part| part.sections).fold(tail.sections, Sections::union), &top_locals, options);
    let texts = [&head].into_iter().chain(parts.iter().map(|part| &part.out)).chain([&tail.out]);
    texts.map(|text| &text.bytes[..]).collect::<Vec<_>>().concat()
}

/// The script is one function, so that files that are glued to it neither see its locals nor use up their number.
fn head(sections: Sections, top_locals: &[String], options: &Options) -> Text {
    let mut out = Text::new(options.release);
    out.line("-- this script was compiled with wurst (senf)");
    out.line(";(function()");
    sections.print(&mut out, options.release);
    if options.release {
        out.format(format_args!("local _{}={{}}\n", top_locals.iter().flat_map(|it| [",", it]).collect::<String>()));
    }
    // The source map counts from the next line, wherever in the map's file that ends up.
    out.line("senf_origin = { senf_position(1) }");
    out
}

/// In a release the busiest symbols are locals of the script, which Lua reaches without a lookup. The others are
/// fields of one such local: that costs what a global does, and short names cannot clash with other Lua files.
fn make_private(mut symbols: Vec<(Symbol, u32)>, heat: &Heat, names: &mut Names) -> Vec<String> {
    symbols.sort_by(|&(left, _), &(right, _)| heat.of(right).total_cmp(&heat.of(left)));
    let mut top_locals = Vec::new();
    for (symbol, _) in symbols {
        let name = match symbol {
            Symbol::Function(id) => &mut names.functions[id],
            Symbol::Global(id) => &mut names.globals[id],
            Symbol::Locals(_) => continue,
        };
        if top_locals.len() < MAX_TOP_LOCALS {
            top_locals.push(name.to_string());
        } else {
            name.to_mut().insert_str(0, "_.");
        }
    }
    top_locals
}

/// A name that is not ours to choose may be a keyword.
fn quote_keywords(names: &mut Names) {
    let functions = names.functions.values_mut();
    for name in
        functions.chain(names.globals.values_mut()).filter(|name| name.len() <= 8 && KEYWORDS.contains(&&***name))
    {
        *name = format!("_ENV[\"{name}\"]").into();
    }
}

fn is_reserved(name: Name) -> bool {
    KEYWORDS.contains(&name.as_str()) || LIBRARY.contains(&name.as_str()) || name.as_str().starts_with("senf_")
}

fn print_source_map(out: &mut Text, parts: &[Printer], options: &Options) {
    out.line("senf_sources = {");
    parts.iter().for_each(|part| out.bytes.extend_from_slice(&part.map.table.bytes));
    out.line("}");
    out.line("senf_files = {");
    let mut files = EntitySet::new();
    files.extend(parts.iter().flat_map(|part| part.map.files.iter()));
    source_map::print_files(out, options.sources, &files);
    out.line("}");
    out.gap();
}

fn print_globals(printer: &mut Printer, mentions: &Mentions) {
    for (id, global) in printer.context.program.globals.iter() {
        let value = global.value.filter(|value| !matches!(value, Const::Null(_)));
        if global.origin == Origin::Game || mentions.globals[id] == 0 || value.is_none() && !global.is_array {
            continue;
        }
        printer.var(Var::Global(id));
        printer.out.infix("=");
        match value {
            Some(value) if !global.is_array => printer.constant(value),
            _ => printer.new_array(global.ty),
        }
        printer.out.end_line();
    }
}

/// Lua has no way to declare a native. The game needs none, but `senf run` wants to know what to return.
fn announce_natives(printer: &mut Printer, mentions: &Mentions) {
    let Context { program, options, .. } = printer.context;
    let mut seen = FxHashSet::default();
    for (id, native) in program.functions.iter().filter(|(_, function)| function.role == Role::Native) {
        if mentions.functions[id] > 0 && !options.game.declared.contains(&native.name) && seen.insert(native.name) {
            printer.out.push("if senf_native then senf_native(");
            literal::string(&mut printer.out, native.name.as_str().as_bytes());
            let result = native.result.map_or("nothing", |result| program.type_name(result));
            printer.out.format(format_args!(", \"{result}\") end\n"));
        }
    }
}

fn print_export(printer: &mut Printer, export: &Export) {
    printer.out.push(if is_reserved(export.name) { "senf_export_" } else { "" });
    printer.out.push(export.name.as_str());
    printer.out.infix("=");
    if printer.context.program.functions[export.function].param_count == 0 {
        printer.constant(Const::Code(export.function));
    } else {
        printer.out.push(&printer.context.names.functions[export.function]);
    }
    printer.out.end_line();
}
