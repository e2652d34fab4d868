//! The IR as text, for tests and for reading. Nothing parses it.

use std::fmt::{self, Display, Formatter};

use bstr::BStr;

use crate::{
    BinaryOp, Const, Expr, ExprId, Function, FunctionId, Global, Inline, LocalId, Origin, Program, Role, Stmt,
    StmtKind, Ty, UnaryOp, Var,
};

/// Prints what the script holds: all but the game's own functions and globals.
impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for global in self.globals.values().filter(|global| global.origin != Origin::Game) {
            self.print_global(f, global)?;
        }
        for (id, _) in self.functions.iter().filter(|(_, function)| function.origin != Origin::Game) {
            write!(f, "{}", self.display_function(id))?;
        }
        Ok(())
    }
}

impl Program {
    pub fn display_function(&self, id: FunctionId) -> impl Display {
        Printer { program: self, function: &self.functions[id] }
    }

    pub fn type_name(&self, ty: Ty) -> &'static str {
        match ty {
            Ty::Int => "integer",
            Ty::Real => "real",
            Ty::Bool => "boolean",
            Ty::String => "string",
            Ty::Code => "code",
            Ty::Handle(handle) => self.handle_types[handle].name.as_str(),
        }
    }

    fn print_global(&self, f: &mut Formatter<'_>, global: &Global) -> fmt::Result {
        let pinned = if global.origin == Origin::Pinned { "pinned " } else { "" };
        let array = if global.is_array { "[]" } else { "" };
        write!(f, "{pinned}global {}: {}{array}", global.name, self.type_name(global.ty))?;
        if let Some(value) = global.value {
            f.write_str(" = ")?;
            self.print_const(f, value)?;
        }
        writeln!(f)
    }

    fn print_const(&self, f: &mut Formatter<'_>, constant: Const) -> fmt::Result {
        match constant {
            Const::Int(value) => write!(f, "{value}"),
            Const::Real(value) => write!(f, "{:?}", value.get()),
            Const::Bool(value) => write!(f, "{value}"),
            Const::String(string) => write!(f, "{:?}", BStr::new(&self.strings[string])),
            Const::Code(function) => write!(f, "function {}", self.functions[function].name),
            Const::Null(_) => f.write_str("null"),
        }
    }
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let function = self.function;
        let pinned = if function.origin == Origin::Pinned { "pinned " } else { "" };
        let inline = match function.inline {
            Inline::Auto => "",
            Inline::Always => "inline ",
            Inline::Never => "noinline ",
        };
        let keyword = if function.role == Role::Native { "native" } else { "function" };
        write!(f, "{pinned}{inline}{keyword} {}(", function.name)?;
        for (position, (param, _)) in function.params().enumerate() {
            f.write_str(if position == 0 { "" } else { ", " })?;
            self.declaration(f, param)?;
        }
        match function.result {
            Some(ty) => writeln!(f, "): {}", self.program.type_name(ty))?,
            None => writeln!(f, ")")?,
        }
        for local in function.locals.keys().skip(function.param_count) {
            f.write_str("    local ")?;
            self.declaration(f, local)?;
            writeln!(f)?;
        }
        self.block(f, &function.body, 1)
    }
}

impl Printer<'_> {
    fn declaration(&self, f: &mut Formatter<'_>, id: LocalId) -> fmt::Result {
        let local = self.function.locals[id];
        self.var(f, Var::Local(id))?;
        write!(f, ": {}{}", self.program.type_name(local.ty), if local.is_array { "[]" } else { "" })
    }

    fn block(&self, f: &mut Formatter<'_>, block: &[Stmt], depth: usize) -> fmt::Result {
        for stmt in block {
            write!(f, "{:1$}", "", 4 * depth)?;
            match stmt.kind {
                StmtKind::Set { var, .. } => self.var(f, var).and_then(|()| f.write_str(" = "))?,
                StmtKind::SetElement { array, index, .. } => {
                    self.element(f, array, index).and_then(|()| f.write_str(" = "))?;
                }
                StmtKind::Call(_) => {}
                StmtKind::If { .. } => f.write_str("if ")?,
                StmtKind::Loop(_) => f.write_str("loop")?,
                StmtKind::ExitWhen(_) => f.write_str("exitwhen ")?,
                StmtKind::Return(None) => f.write_str("return")?,
                StmtKind::Return(Some(_)) => f.write_str("return ")?,
                StmtKind::Fail(_) => f.write_str("fail ")?,
            }
            if let Some(last) = stmt.exprs().next_back() {
                self.expr(f, last)?;
            }
            writeln!(f)?;
            for (position, inner) in stmt.blocks().enumerate() {
                if position == 1 && !inner.is_empty() {
                    writeln!(f, "{:1$}else", "", 4 * depth)?;
                }
                self.block(f, inner, depth + 1)?;
            }
        }
        Ok(())
    }

    fn expr(&self, f: &mut Formatter<'_>, id: ExprId) -> fmt::Result {
        match self.function[id] {
            Expr::Const(constant) => self.program.print_const(f, constant),
            Expr::Read(var) => self.var(f, var),
            Expr::Element { array, index } => self.element(f, array, index),
            Expr::Unary { op, operand } => {
                match op {
                    UnaryOp::Negate => f.write_str("-")?,
                    UnaryOp::Not => f.write_str("not ")?,
                    UnaryOp::IntToReal => f.write_str("real ")?,
                    UnaryOp::Reinterpret(ty) => write!(f, "bits as {} ", self.program.type_name(ty))?,
                }
                self.operand(f, operand)
            }
            Expr::Binary { op, left, right } => {
                self.operand(f, left)?;
                write!(f, " {} ", symbol(op))?;
                self.operand(f, right)
            }
            Expr::Call { function, args } => {
                write!(f, "{}(", self.program.functions[function].name)?;
                for (position, &arg) in self.function.args(args).iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { ", " })?;
                    self.expr(f, arg)?;
                }
                f.write_str(")")
            }
        }
    }

    fn operand(&self, f: &mut Formatter<'_>, id: ExprId) -> fmt::Result {
        if !matches!(self.function[id], Expr::Unary { .. } | Expr::Binary { .. }) {
            return self.expr(f, id);
        }
        f.write_str("(")?;
        self.expr(f, id)?;
        f.write_str(")")
    }

    fn element(&self, f: &mut Formatter<'_>, array: Var, index: ExprId) -> fmt::Result {
        self.var(f, array)?;
        f.write_str("[")?;
        self.expr(f, index)?;
        f.write_str("]")
    }

    /// Locals may share a name, so each carries its number.
    fn var(&self, f: &mut Formatter<'_>, var: Var) -> fmt::Result {
        match var {
            Var::Local(local) => write!(f, "{}.{}", self.function.locals[local].name, local.as_u32()),
            Var::Global(global) => write!(f, "{}", self.program.globals[global].name),
        }
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Remainder => "%",
        BinaryOp::Modulo => "mod",
        BinaryOp::Concat => "++",
        BinaryOp::Equal => "==",
        BinaryOp::NotEqual => "!=",
        BinaryOp::Less => "<",
        BinaryOp::LessOrEqual => "<=",
        BinaryOp::Greater => ">",
        BinaryOp::GreaterOrEqual => ">=",
        BinaryOp::And => "and",
        BinaryOp::Or => "or",
    }
}
