//! Functions and globals that the game looks up by name while the map runs. They must keep those names.

use senf_check::jass::{FunctionId, GlobalId, Symbol};
use senf_ir as ir;
use senf_source::{Name, name};

use super::Lowerer;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sought {
    Function,
    Global,
}

/// What is known of a name that is built at run time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    sought: Sought,
    prefix: Vec<u8>,
    suffix: Vec<u8>,
}

impl Lowerer<'_> {
    /// Keeps the function that `ExecuteFunc` finds under this name. Returns whether there is one.
    pub fn pin_function(&mut self, program: &mut ir::Program, name: &[u8]) -> bool {
        let is_found = self.pin_exactly(program, Sought::Function, name);
        self.complete(program);
        is_found
    }

    /// Keeps the global that `TriggerRegisterVariableEvent` finds under this name. Returns whether there is one.
    pub fn pin_global(&mut self, program: &mut ir::Program, name: &[u8]) -> bool {
        let is_found = self.pin_exactly(program, Sought::Global, name);
        self.complete(program);
        is_found
    }

    /// Pins what a call of `native` may look up. `caller` holds the arguments.
    pub(super) fn pin_named_by(
        &mut self,
        program: &mut ir::Program,
        caller: &ir::Function,
        native: Name,
        args: &[ir::ExprId],
    ) {
        let (sought, name) = match *args {
            [name] if native == name!("ExecuteFunc") => (Sought::Function, name),
            [_, name, ..] if native == name!("TriggerRegisterVariableEvent") => (Sought::Global, name),
            _ => return,
        };
        let mut parts = Vec::new();
        concatenated(program, caller, name, &mut parts);
        let prefix: Vec<u8> = parts.iter().map_while(|part| *part).flatten().copied().collect();
        let Some(last_unknown) = parts.iter().rposition(Option::is_none) else {
            self.pin_exactly(program, sought, &prefix);
            return;
        };
        let suffix = parts[last_unknown..].iter().flatten().flat_map(|part| part.iter().copied()).collect();
        self.pin_matching(program, &Pattern { sought, prefix, suffix });
    }

    fn pin_exactly(&mut self, program: &mut ir::Program, sought: Sought, name: &[u8]) -> bool {
        match (sought, self.checked.symbol(Name::from_bytes(name))) {
            (Sought::Function, Some(Symbol::Function(id))) => self.pin_function_id(program, id),
            (Sought::Global, Some(Symbol::Global(id))) => self.pin_global_id(program, id),
            _ => false,
        }
    }

    fn pin_matching(&mut self, program: &mut ir::Program, pattern: &Pattern) {
        if !self.pinned_patterns.insert(pattern.clone()) {
            return;
        }
        let checked = self.checked;
        let matches = |name: Name| {
            let name = name.as_str().as_bytes();
            name.strip_prefix(&*pattern.prefix).is_some_and(|rest| rest.ends_with(&pattern.suffix))
        };
        match pattern.sought {
            Sought::Function => {
                for (id, _) in checked.functions.iter().filter(|(_, function)| matches(function.name)) {
                    self.pin_function_id(program, id);
                }
            }
            Sought::Global => {
                for (id, _) in checked.globals.iter().filter(|(_, global)| !global.is_constant && matches(global.name))
                {
                    self.pin_global_id(program, id);
                }
            }
        }
    }

    fn pin_function_id(&mut self, program: &mut ir::Program, id: FunctionId) -> bool {
        let function = &self.checked.functions[id];
        let can_be_run = !function.is_native && function.params.is_empty();
        if can_be_run {
            let lowered = self.declare_function(program, id);
            pin(&mut program.functions[lowered].origin);
        }
        can_be_run
    }

    fn pin_global_id(&mut self, program: &mut ir::Program, id: GlobalId) -> bool {
        let global = &self.checked.globals[id];
        let can_be_watched = !global.is_array && global.ty.is_number();
        if can_be_watched {
            let lowered = self.declare_global(program, id);
            pin(&mut program.globals[lowered].origin);
        }
        can_be_watched
    }
}

fn pin(origin: &mut ir::Origin) {
    if *origin == ir::Origin::Script {
        *origin = ir::Origin::Pinned;
    }
}

/// Appends the parts that a string is joined from: the bytes of each literal, and `None` for anything else.
fn concatenated<'a>(
    program: &'a ir::Program,
    function: &ir::Function,
    id: ir::ExprId,
    parts: &mut Vec<Option<&'a [u8]>>,
) {
    match function[id] {
        ir::Expr::Binary { op: ir::BinaryOp::Concat, left, right } => {
            concatenated(program, function, left, parts);
            concatenated(program, function, right, parts);
        }
        ir::Expr::Const(ir::Const::String(text)) => parts.push(Some(&program.strings[text])),
        _ => parts.push(None),
    }
}
