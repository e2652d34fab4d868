//! Prints functions and statements.
//!
//! Lua limits a function's locals, registers, nesting and jumps. Surplus locals go into a table, the frame. A function
//! that breaks another limit is printed again with all its locals there, and with whatever does not fit moved into
//! parts: functions that share the frame.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::VecDeque;

use cranelift_entity::EntityRef;
use senf_ir::{Const, Expr, ExprId, Function, FunctionId, GlobalId, LocalId, Stmt, StmtKind, Ty, Var, walk_block};
use senf_source::Place;

use super::counting::{Counting, CountingLoops, Limit};
use super::literal;
use super::runtime::{Section, Sections};
use super::script::Context;
use super::source_map::SourceMap;
use crate::text::Text;

/// A function with more parameters takes its frame instead.
pub const MAX_PARAMETERS: usize = 100;

/// Lua allows 200 locals, within 255 registers.
const MAX_LOCALS: usize = 120;
const MAX_TEMPORARIES: usize = 120;

/// A `for` takes four locals.
const LOCALS_PER_FOR: usize = 4;
const MAX_NESTED_FORS: usize = 10;

/// Lua allows 200 levels, and one of ours can be three of those.
const MAX_DEPTH: usize = 55;

/// A jump can cross 131,071 instructions, and a node needs at most a handful.
const MAX_NODES: usize = 15_000;

/// How much of Lua's limits the function or part that is being printed has used.
#[derive(Clone, Copy, Default)]
pub struct Load {
    pub depth: usize,
    pub temporaries: usize,
    pub nodes: usize,
    loops: usize,
}

impl Load {
    pub fn has_room(self, temporaries: usize) -> bool {
        let fits = self.temporaries == 0 || self.temporaries + temporaries <= MAX_TEMPORARIES;
        fits && self.depth < MAX_DEPTH && self.nodes < MAX_NODES
    }
}

#[derive(Clone, Copy)]
pub enum Part<'a> {
    /// Returns nothing, `"exit"` to leave the loop around it, or `"return"` and a result.
    Block(&'a [Stmt]),
    Value(ExprId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LocalState {
    InFrame,
    Declared,
    /// Its first mention is an assignment outside any block, which will declare it.
    Awaited,
    Unmentioned,
}

pub struct Printer<'a> {
    pub context: &'a Context<'a>,
    pub out: Text,
    pub map: SourceMap<'a>,
    pub sections: Sections,
    pub function: &'a Function,
    pub load: Load,
    id: FunctionId,
    locals: Vec<Cow<'a, str>>,
    states: Vec<LocalState>,
    counting_loops: CountingLoops<'a>,
    place: Option<Place>,
    parts: VecDeque<(Part<'a>, Option<Place>)>,
    part_count: usize,
    is_in_part: bool,
}

impl<'a> Printer<'a> {
    pub fn new(context: &'a Context<'a>, first: FunctionId) -> Self {
        Self {
            context,
            out: Text::new(context.options.release),
            map: SourceMap::new(context.options.sources),
            sections: Sections::default(),
            function: &context.program.functions[first],
            load: Load::default(),
            id: first,
            locals: Vec::new(),
            states: Vec::new(),
            counting_loops: CountingLoops::default(),
            place: None,
            parts: VecDeque::new(),
            part_count: 0,
            is_in_part: false,
        }
    }

    pub fn definition(&mut self, id: FunctionId) {
        (self.id, self.function) = (id, &self.context.program.functions[id]);
        self.counting_loops = CountingLoops::of(self.function);
        let start = self.out.bytes.len();
        self.main_part(MAX_LOCALS);
        if !self.parts.is_empty() {
            self.out.bytes.truncate(start);
            self.map.forget_function();
            self.main_part(0);
        }
        let mut number = 0;
        while let Some((part, place)) = self.parts.pop_front() {
            number += 1;
            self.place = place;
            self.part(number, part);
        }
        if !self.context.options.release {
            self.end_line();
        }
        self.map.end_function(self.function.display_name);
    }

    fn main_part(&mut self, max_locals: usize) {
        let (function, uses) = (self.function, &self.context.uses[self.id]);
        self.parts.clear();
        (self.part_count, self.is_in_part, self.load, self.place) = (0, false, Load::default(), function.place);
        self.context.names.of_locals(function, uses, &mut self.locals);
        let takes_frame = function.param_count > MAX_PARAMETERS;
        let named_params = if takes_frame { 0 } else { function.param_count };

        let name = &self.context.names.functions[self.id];
        if name.ends_with(']') {
            self.out.format(format_args!("{name}=function"));
        } else {
            self.out.push("function ");
            self.out.push(name);
        }
        self.out.push(if takes_frame { "(senf_frame" } else { "(" });
        self.list(0..named_params);
        self.out.push(")");
        self.end_line();
        self.out.indent();

        let mut locals: Vec<_> =
            (function.param_count..function.locals.len()).filter(|&it| uses.locals[it] > 0).collect();
        let mut in_frame = Vec::new();
        if named_params + locals.len() > max_locals {
            locals.sort_by_key(|&local| Reverse(uses.locals[local]));
            in_frame = locals.split_off(max_locals.saturating_sub(named_params));
        }
        if !takes_frame && (max_locals == 0 || !in_frame.is_empty()) {
            self.keyword("local senf_frame");
            self.out.push("=");
            self.out.space();
            self.out.push("{");
            self.list(0..if max_locals == 0 { named_params } else { 0 });
            self.out.push("}");
            self.end_line();
        }
        in_frame.extend(0..if takes_frame || max_locals == 0 { function.param_count } else { 0 });
        self.plan_declarations(&locals);
        for local in in_frame {
            self.locals[local] = format!("senf_frame[{}]", local + 1).into();
            self.states[local] = LocalState::InFrame;
        }
        locals.retain(|&local| self.states[local] != LocalState::Awaited);
        if !locals.is_empty() {
            self.keyword("local");
            self.list(locals);
            self.end_line();
        }
        for (id, local) in function.locals.iter().filter(|(id, local)| local.is_array && uses.locals[id.index()] > 0) {
            self.out.start_line();
            self.local(id);
            self.out.infix("=");
            self.new_array(local.ty);
            self.end_line();
        }
        self.statements(&function.body);
        self.out.outdent();
        self.line("end");
    }

    fn plan_declarations(&mut self, locals: &[usize]) {
        let (function, states) = (self.function, &mut self.states);
        states.clear();
        states.resize(function.locals.len(), LocalState::Declared);
        locals.iter().for_each(|&local| states[local] = LocalState::Unmentioned);
        self.counting_loops.counters().for_each(|counter| states[counter.index()] = LocalState::Declared);
        let mut mention = |var, state| match var {
            Var::Local(local) if states[local.index()] == LocalState::Unmentioned => states[local.index()] = state,
            _ => {}
        };
        for outermost in function.body.iter().take_while(|_| !locals.is_empty()) {
            walk_block(std::slice::from_ref(outermost), &mut |stmt| {
                for root in stmt.exprs() {
                    function.walk_expr(root, &mut |_, expr| {
                        if let Expr::Read(var) = expr {
                            mention(var, LocalState::Declared);
                        }
                    });
                }
                if let StmtKind::Set { var, .. } = stmt.kind {
                    mention(
                        var,
                        if std::ptr::eq(stmt, outermost) { LocalState::Awaited } else { LocalState::Declared },
                    );
                }
            });
        }
    }

    fn part(&mut self, number: usize, part: Part<'a>) {
        (self.is_in_part, self.load) = (true, Load::default());
        self.out.format(format_args!("senf_parts[\"{}.{number}\"]=function(senf_frame)", self.id.index()));
        self.end_line();
        self.out.indent();
        match part {
            Part::Block(block) => self.statements(block),
            Part::Value(value) => {
                self.keyword("return");
                self.expr(value);
                self.end_line();
            }
        }
        self.out.outdent();
        self.line("end");
    }

    pub fn call_part(&mut self, part: Part<'a>) {
        self.sections.add(Section::Parts);
        self.parts.push_back((part, self.place));
        self.part_count += 1;
        self.out.separate();
        self.out.format(format_args!("senf_parts[\"{}.{}\"](senf_frame)", self.id.index(), self.part_count));
    }

    fn continue_in_part(&mut self, rest: &'a [Stmt]) {
        self.keyword("local senf_signal,senf_result=");
        self.call_part(Part::Block(rest));
        if self.load.loops > 0 {
            self.out.push(" if senf_signal==\"exit\" then break end");
        }
        let signal = if self.is_in_part { "senf_signal," } else { "" };
        self.out.format(format_args!(" if senf_signal then return {signal}senf_result end"));
        self.end_line();
    }

    fn list(&mut self, locals: impl IntoIterator<Item = usize>) {
        for (position, local) in locals.into_iter().enumerate() {
            if position > 0 {
                self.out.comma();
            }
            self.local(LocalId::new(local));
        }
    }

    pub fn local(&mut self, local: LocalId) {
        self.out.word(&self.locals[local.index()]);
    }

    pub fn new_array(&mut self, ty: Ty) {
        let (section, array) = match ty {
            Ty::Int => (Section::Integers, "setmetatable({},senf_integers)"),
            Ty::Real => (Section::Reals, "setmetatable({},senf_reals)"),
            Ty::Bool => (Section::Booleans, "setmetatable({},senf_booleans)"),
            Ty::String | Ty::Code | Ty::Handle(_) => (Section::Core, "{}"),
        };
        self.sections.add(section);
        self.out.push(array);
    }

    fn keyword(&mut self, keyword: &str) {
        self.out.start_line();
        self.out.push(keyword);
        self.out.space();
    }

    fn end_line(&mut self) {
        self.out.end_line();
        self.map.add_line(self.place);
    }

    fn line(&mut self, text: &str) {
        self.out.line(text);
        self.map.add_line(None);
    }

    fn block(&mut self, block: &'a [Stmt]) {
        self.out.indent();
        self.load.depth += 1;
        self.statements(block);
        self.load.depth -= 1;
        self.out.outdent();
    }

    fn statements(&mut self, mut block: &'a [Stmt]) {
        while let [stmt, rest @ ..] = block {
            self.place = stmt.place.or(self.place);
            if !self.load.has_room(0) {
                return self.continue_in_part(block);
            }
            self.load.nodes += 1;
            block = rest;
            match (&stmt.kind, rest.first().and_then(|next| self.counting(next))) {
                (&StmtKind::Set { var, value }, Some(counting)) if var == Var::Local(counting.counter) => {
                    self.count(counting, Some(value));
                    block = &rest[1..];
                }
                // Lua allows nothing after a `return`.
                (StmtKind::Return(_), _) => return self.statement(stmt),
                _ => self.statement(stmt),
            }
        }
    }

    fn statement(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            &StmtKind::Set { var: Var::Global(global), value } if self.context.watched.contains(global) => {
                self.set_watched(global, value);
            }
            &StmtKind::Set { var, value } => {
                self.out.start_line();
                if let Var::Local(local) = var
                    && self.states[local.index()] == LocalState::Awaited
                {
                    self.states[local.index()] = LocalState::Declared;
                    self.out.push("local");
                }
                self.var(var);
                self.out.infix("=");
                self.expr(value);
            }
            &StmtKind::SetElement { array, index, value } => {
                self.out.start_line();
                self.element(array, index);
                self.out.infix("=");
                self.expr(value);
            }
            &StmtKind::Call(call) => {
                self.out.start_line();
                self.expr(call);
            }
            StmtKind::If { condition, then, otherwise } => return self.branches(*condition, then, otherwise),
            StmtKind::Loop(_) if let Some(counting) = self.counting(stmt) => return self.count(counting, None),
            StmtKind::Loop(body) => return self.repetition(body),
            &StmtKind::ExitWhen(condition) => {
                self.keyword("if");
                self.expr(condition);
                self.out.infix("then");
                self.out.word(if self.load.loops > 0 { "break end" } else { "return \"exit\" end" });
            }
            &StmtKind::Return(value) => self.leave(value),
            &StmtKind::Fail(reason) => {
                self.out.start_line();
                self.out.push("error(");
                self.expr(reason);
                self.out.push(",0)");
            }
        }
        self.end_line();
    }

    fn set_watched(&mut self, global: GlobalId, value: ExprId) {
        self.sections.add(Section::Watch);
        self.keyword("do local senf_new,senf_old=");
        self.expr(value);
        let name = &self.context.names.globals[global];
        self.out.format(format_args!(",{name} {name}=senf_new senf_changed("));
        literal::string(&mut self.out, self.context.program.globals[global].name.as_str().as_bytes());
        self.out.push(",senf_old,senf_new) end");
    }

    fn leave(&mut self, value: Option<ExprId>) {
        self.out.start_line();
        self.out.push(if self.is_in_part { "return \"return\"" } else { "return" });
        let Some(value) = value else { return };
        self.out.push(if self.is_in_part { "," } else { "" });
        self.out.space();
        // A tail call takes this function out of error reports, so it must leave another with a place in the source.
        if self.calls_runtime(value)
            || !self.context.options.release && matches!(self.function[value], Expr::Call { .. })
        {
            self.bracketed(value);
        } else {
            self.expr(value);
        }
    }

    fn counting(&self, stmt: &Stmt) -> Option<Counting<'a>> {
        let counting = self.counting_loops.get(stmt)?;
        let fits = self.states[counting.counter.index()] != LocalState::InFrame && self.load.loops < MAX_NESTED_FORS;
        fits.then_some(counting)
    }

    fn count(&mut self, counting: Counting<'a>, start: Option<ExprId>) {
        self.keyword("for");
        self.local(counting.counter);
        self.out.infix("=");
        match start {
            Some(start) => self.expr(start),
            None => self.local(counting.counter),
        }
        self.out.comma();
        match counting.limit {
            Limit::Literal(limit) => self.constant(Const::Int(limit)),
            Limit::Local(limit) => self.local(limit),
        }
        if counting.step != 1 {
            self.out.comma();
            self.constant(Const::Int(counting.step));
        }
        self.holding(LOCALS_PER_FOR, |this| this.do_block(counting.body));
    }

    fn repetition(&mut self, body: &'a [Stmt]) {
        match body {
            [Stmt { kind: StmtKind::ExitWhen(condition), place }, rest @ ..] => {
                self.place = place.or(self.place);
                self.keyword("while");
                self.negation(*condition);
                self.do_block(rest);
            }
            [rest @ .., Stmt { kind: StmtKind::ExitWhen(condition), place }] => {
                self.line("repeat");
                self.loop_body(rest);
                self.place = place.or(self.place);
                self.keyword("until");
                self.expr(*condition);
                self.end_line();
            }
            _ => {
                self.keyword("while");
                self.constant(Const::Bool(true));
                self.do_block(body);
            }
        }
    }

    fn do_block(&mut self, body: &'a [Stmt]) {
        self.out.space();
        self.out.word("do");
        self.end_line();
        self.loop_body(body);
        self.line("end");
    }

    fn loop_body(&mut self, body: &'a [Stmt]) {
        self.load.loops += 1;
        self.block(body);
        self.load.loops -= 1;
    }

    fn branches(&mut self, condition: ExprId, then: &'a [Stmt], mut otherwise: &'a [Stmt]) {
        self.branch("if", condition, then);
        while let [Stmt { kind: StmtKind::If { condition, then, otherwise: rest }, place }] = otherwise
            && self.load.has_room(0)
        {
            self.place = place.or(self.place);
            self.branch("elseif", *condition, then);
            otherwise = rest;
        }
        if !otherwise.is_empty() {
            self.line("else");
            self.block(otherwise);
        }
        self.line("end");
    }

    fn branch(&mut self, keyword: &str, condition: ExprId, then: &'a [Stmt]) {
        self.keyword(keyword);
        self.expr(condition);
        self.out.space();
        self.out.word("then");
        self.end_line();
        self.block(then);
    }
}
