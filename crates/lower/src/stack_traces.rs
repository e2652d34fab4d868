//! Makes a script track its call stack, so that `getStackTraceString` can name source lines.
//!
//! Each function that may lead to that call takes a slot in a global array, and writes there where it is before each
//! call that may. A callback leaves a null below its own slots, so that a trace ends where its thread began.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use senf_ir::{
    BinaryOp, Block, CallGraph, Const, Expr, ExprId, Function, FunctionId, Global, Origin, Program, Role, Stmt,
    StmtKind, Ty, Var,
};
use senf_source::{Name, Place, Sources, name};

use crate::builder::Builder;

pub(crate) const STACK_TRACE_FUNCTION: &str = "getStackTraceString";

/// More would scroll the message itself off the screen.
const LINES: i32 = 20;

/// A thread that dies never gives its slots back, so a callback starts over from here, within any patch's arrays.
const DEEPEST_START: i32 = 500;

/// The program should be pruned, or it tracks calls that never happen.
pub fn add_stack_traces(program: &mut Program, sources: &Sources) {
    let name = Name::new(STACK_TRACE_FUNCTION);
    let is_reader = |function: &Function| {
        function.display_name == name && function.param_count == 0 && function.result == Some(Ty::String)
    };
    let readers: Vec<FunctionId> = program.functions.iter().filter(|(_, f)| is_reader(f)).map(|(id, _)| id).collect();
    if readers.is_empty() {
        return;
    }
    let mut global = |name, ty, value: Option<Const>| {
        let global = Global { is_array: value.is_none(), value, ..Global::new(name, ty) };
        Var::Global(program.globals.push(global))
    };
    let stack = global(name!("callStack"), Ty::String, None);
    let depth = global(name!("callDepth"), Ty::Int, Some(Const::Int(0)));
    // The optimiser must still find these in `main`, and their traces may as well go on into it.
    let callbacks = program.package_initializers.iter().map(|&initializer| (initializer, initializer)).collect();
    let mut tracer = Tracer { traced: callers(program, &readers), program, sources, stack, depth, callbacks };
    for id in tracer.program.functions.keys() {
        if readers.contains(&id) {
            tracer.write_reader(id);
        } else if tracer.program.functions[id].origin != Origin::Game {
            tracer.wrap_callbacks(id);
            tracer.track(id);
        }
    }
}

/// The functions that may lead to one of `targets`, and those.
fn callers(program: &Program, targets: &[FunctionId]) -> EntitySet<FunctionId> {
    let graph = CallGraph::of_calls(program);
    let mut callers = SecondaryMap::<FunctionId, Vec<FunctionId>>::new();
    for caller in program.functions.keys() {
        graph.callees(caller).iter().for_each(|&callee| callers[callee].push(caller));
    }
    let (mut found, mut pending) = (EntitySet::new(), targets.to_vec());
    while let Some(function) = pending.pop() {
        if found.insert(function) {
            pending.append(&mut callers[function]);
        }
    }
    found
}

struct Tracer<'t> {
    program: &'t mut Program,
    sources: &'t Sources,
    traced: EntitySet<FunctionId>,
    stack: Var,
    depth: Var,
    /// One wrapper for each function, so that its `code` values stay equal.
    callbacks: FxHashMap<FunctionId, FunctionId>,
}

impl Tracer<'_> {
    fn write_reader(&mut self, id: FunctionId) {
        let mut function = self.program.functions[id].clone();
        function.clear_body();
        (function.role, function.origin) = (Role::Plain, Origin::Script);
        let mut code = Builder::new(function);
        let trace = Var::Local(code.function.add_local(name!("trace"), Ty::String));
        let slot = Var::Local(code.function.add_local(name!("slot"), Ty::Int));
        let (empty, top) = (code.string(self.program, ""), code.read(self.depth));
        code.set(trace, empty);
        code.set(slot, top);
        let round = code.nested(|code| {
            code.increase(slot, -1);
            let (current, lowest) = (code.read(slot), code.with_int(BinaryOp::Subtract, self.depth, LINES));
            let (line, none) = (code.element_at(self.stack, slot), code.constant(Const::Null(Ty::String)));
            let ends = [
                code.with_int(BinaryOp::Less, slot, 0),
                code.binary(BinaryOp::Less, current, lowest),
                code.binary(BinaryOp::Equal, line, none),
            ];
            ends.into_iter().for_each(|is_done| code.emit(StmtKind::ExitWhen(is_done)));
            let parts = [code.read(trace), code.string(self.program, "\n  in "), code.element_at(self.stack, slot)];
            code.chain(BinaryOp::Concat, parts).into_iter().for_each(|longer| code.set(trace, longer));
        });
        code.emit(StmtKind::Loop(round));
        let result = code.read(trace);
        code.return_value(result);
        self.program.functions[id] = code.finish();
    }

    fn wrap_callbacks(&mut self, id: FunctionId) {
        // The flat table is far quicker to search than the trees, and few functions have a callback.
        if !self.program.functions[id].exprs.values().any(|expr| matches!(expr, Expr::Const(Const::Code(_)))) {
            return;
        }
        let mut uses = Vec::new();
        self.program.functions[id].walk_exprs(&mut |expr, kind| match kind {
            Expr::Const(Const::Code(target)) if self.traced.contains(target) => uses.push((expr, target)),
            _ => {}
        });
        for (expr, target) in uses {
            let wrapper = self.callbacks.get(&target).copied().unwrap_or_else(|| self.callback(target));
            self.callbacks.insert(target, wrapper);
            self.program.functions[id][expr] = Expr::Const(Const::Code(wrapper));
        }
    }

    fn callback(&mut self, target: FunctionId) -> FunctionId {
        let mut code =
            Builder::new(Function::new(Name::new(&format!("enter_{}", self.program.functions[target].name))));
        code.function.result = self.program.functions[target].result;
        let is_deep = code.with_int(BinaryOp::Greater, self.depth, DEEPEST_START);
        code.when(is_deep, |code| {
            let bottom = code.int(0);
            code.set(self.depth, bottom);
        });
        let slot = self.take_slot(&mut code);
        let none = code.constant(Const::Null(Ty::String));
        code.set_element_at(self.stack, slot, none);
        let call = code.call(target, &[]);
        if code.function.result.is_some() {
            self.leave(&mut code, slot, Some(call));
        } else {
            code.emit(StmtKind::Call(call));
            self.leave(&mut code, slot, None);
        }
        self.program.functions.push(code.finish())
    }

    fn take_slot(&self, code: &mut Builder) -> Var {
        let slot = Var::Local(code.function.add_local(name!("stackSlot"), Ty::Int));
        let top = code.read(self.depth);
        code.set(slot, top);
        code.increase(self.depth, 1);
        slot
    }

    fn leave(&self, code: &mut Builder, slot: Var, mut result: Option<ExprId>) {
        if let Some(value) = &mut result
            && self.calls_traced(&code.function, *value)
        {
            code.settle(self.program, std::slice::from_mut(value));
        }
        let below = code.read(slot);
        code.set(self.depth, below);
        code.emit(StmtKind::Return(result));
    }

    fn calls_traced(&self, function: &Function, expr: ExprId) -> bool {
        function
            .any_expr(expr, &mut |part| matches!(part, Expr::Call { function, .. } if self.traced.contains(function)))
    }

    /// Generated functions have no place, and stay out of traces.
    fn track(&mut self, id: FunctionId) {
        if !self.traced.contains(id) {
            return;
        }
        let mut has_lines = false;
        senf_ir::walk_block(&self.program.functions[id].body, &mut |stmt| has_lines |= stmt.place.is_some());
        if !has_lines {
            return;
        }
        let body = std::mem::take(&mut self.program.functions[id].body);
        let mut code = Builder::new(self.program.functions[id].clone());
        let slot = self.take_slot(&mut code);
        self.track_block(&mut code, slot, body);
        if !code.has_ended() && code.function.result.is_none() {
            code.place = None;
            let below = code.read(slot);
            code.set(self.depth, below);
        }
        self.program.functions[id] = code.finish();
    }

    fn track_block(&mut self, code: &mut Builder, slot: Var, block: Block) {
        let mut noted = None;
        for mut stmt in block {
            code.place = stmt.place;
            if stmt.exprs().any(|expr| self.calls_traced(&code.function, expr)) {
                let line = self.line(&code.function, stmt.place);
                if noted.as_ref() != Some(&line) {
                    let text = code.string(self.program, &line);
                    code.set_element_at(self.stack, slot, text);
                    noted = Some(line);
                }
            }
            for inner in stmt.blocks_mut() {
                *inner = code.nested(|code| self.track_block(code, slot, std::mem::take(inner)));
                noted = None;
            }
            match stmt {
                Stmt { kind: StmtKind::Return(result), .. } => self.leave(code, slot, result),
                _ => code.append(vec![stmt]),
            }
        }
    }

    fn line(&self, function: &Function, place: Option<Place>) -> String {
        let Some(place) = place else { return function.display_name.to_string() };
        let file = self.sources[place.file].path().file_name().unwrap_or_default().to_string_lossy();
        format!("{} ({file}:{})", function.display_name, self.sources.line(place))
    }
}
