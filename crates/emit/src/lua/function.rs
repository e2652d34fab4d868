//! Prints functions and statements.
//!
//! Lua limits a function's locals, registers, nesting and jumps. Surplus locals go into a table, the frame. A function
//! that breaks another limit is printed again with all its locals there, and with whatever does not fit moved into
//! parts: functions that share the frame.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::VecDeque;

use cranelift_entity::EntityRef;
use senf_ir::{Const, Expr, ExprId, Function, FunctionId, GlobalId, LocalId, Stmt, StmtKind, Ty, Var};
use senf_source::Place;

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

pub struct Printer<'a> {
    pub context: &'a Context<'a>,
    pub out: Text,
    pub map: SourceMap<'a>,
    pub sections: Sections,
    pub function: &'a Function,
    pub load: Load,
    id: FunctionId,
    locals: Vec<Cow<'a, str>>,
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
            place: None,
            parts: VecDeque::new(),
            part_count: 0,
            is_in_part: false,
        }
    }

    pub fn definition(&mut self, id: FunctionId) {
        (self.id, self.function) = (id, &self.context.program.functions[id]);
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
        for local in in_frame {
            self.locals[local] = format!("senf_frame[{}]", local + 1).into();
        }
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

    fn statements(&mut self, block: &'a [Stmt]) {
        for (index, stmt) in block.iter().enumerate() {
            self.place = stmt.place.or(self.place);
            if !self.load.has_room(0) {
                return self.continue_in_part(&block[index..]);
            }
            self.load.nodes += 1;
            self.statement(stmt);
            // Lua allows nothing after a `return`.
            if matches!(stmt.kind, StmtKind::Return(_)) {
                return;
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

    fn repetition(&mut self, mut body: &'a [Stmt]) {
        self.keyword("while");
        if let [Stmt { kind: StmtKind::ExitWhen(condition), place }, rest @ ..] = body {
            self.place = place.or(self.place);
            self.negation(*condition);
            body = rest;
        } else {
            self.constant(Const::Bool(true));
        }
        self.out.space();
        self.out.word("do");
        self.end_line();
        self.load.loops += 1;
        self.block(body);
        self.load.loops -= 1;
        self.line("end");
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
