//! The integer expressions that give arrays their sizes.

use senf_source::limits;
use senf_syntax::wurst::ast::{self, BinaryOp, ExprKind};

use super::codes;
use super::program::VariableId;
use super::report::{Report, Target};
use super::resolve::Resolver;
use super::scope::Symbol;

impl Resolver<'_> {
    pub fn array_size(&self, size: ast::ExprId, report: &mut Report) -> u32 {
        let message = match self.constant(size, &mut { limits::CHAIN_LENGTH }, report).map(u32::try_from) {
            Some(Ok(size)) => return size,
            Some(Err(_)) => "the size of an array cannot be negative",
            None => "the size of an array must be made of integer literals, constants and arithmetic",
        };
        report.say(&codes::INVALID_ARRAY, self.tree[size].range.in_file(self.home.file), message);
        1
    }

    /// `steps` ends constants that are defined by each other.
    fn constant(&self, expr: ast::ExprId, steps: &mut u32, report: &mut Report) -> Option<i32> {
        *steps = steps.checked_sub(1)?;
        match self.tree[expr].kind {
            ExprKind::Int(value) => Some(value),
            ExprKind::Paren(inner) => self.constant(inner, steps, report),
            ExprKind::Negate(inner) => Some(self.constant(inner, steps, report)?.wrapping_neg()),
            ExprKind::Binary { operator, left, right, .. } => {
                let (left, right) = (self.constant(left, steps, report)?, self.constant(right, steps, report)?);
                match operator {
                    BinaryOp::Add => Some(left.wrapping_add(right)),
                    BinaryOp::Subtract => Some(left.wrapping_sub(right)),
                    BinaryOp::Multiply => Some(left.wrapping_mul(right)),
                    BinaryOp::Div => left.checked_div(right),
                    BinaryOp::Mod => {
                        left.checked_rem(right).map(|rest| if rest < 0 { rest.wrapping_add(right) } else { rest })
                    }
                    _ => None,
                }
            }
            _ => {
                let program = self.program;
                let variable = self.named_variable(expr, report)?;
                let variable = &program.variables[program.variables[variable].replaced_by.unwrap_or(variable)];
                let Some(node) = variable.node else { return variable.literal };
                let owner = Resolver::new(program, variable.home);
                let value = owner.tree[node].value.filter(|_| variable.is_constant)?;
                owner.constant(value, steps, &mut Report::default())
            }
        }
    }

    fn named_variable(&self, expr: ast::ExprId, report: &mut Report) -> Option<VariableId> {
        let program = self.program;
        let (name, found) = match self.tree[expr].kind {
            ExprKind::Name(name) => {
                let in_class =
                    |scope| program.members(&program.inner_view(scope), name.name).find_map(Symbol::variable);
                let place = (name.name, name.range.in_file(self.home.file));
                let member = program.enclosing(self.home).find_map(in_class);
                (name, member.or_else(|| program.nearest(self.home.package, place, Symbol::variable, report))?)
            }
            ExprKind::Member { receiver, name, .. } => {
                let ExprKind::Name(class) = self.tree[receiver].kind else { return None };
                let (scopes, ..) = self.static_view(self.find(class, report)?)?;
                (name, program.members(&scopes, name.name).find_map(Symbol::variable)?)
            }
            _ => return None,
        };
        report.refer(name.range.in_file(self.home.file), Target::Symbol(Symbol::Variable(found)));
        Some(found)
    }
}
