//! Statements.

use super::Writer;
use super::plan::{TOP_RANK, Ty};

/// See [`Writer::fill`].
const CALLS: [&str; 4] =
    ["SaveInteger(table, $n, 0, $i)", "MoveLocation($l, $r, 0)", "println(\"at $#\")", "noted<int>($#, $i)"];

impl Writer<'_> {
    pub(super) fn statements(&mut self, count: u32, depth: u32) {
        (0..count).for_each(|_| self.removable(|this| this.statement(depth)));
    }

    pub(super) fn block(&mut self, depth: u32) {
        self.indented(|this| {
            let count = this.some(1..=4);
            this.statements(count, depth);
        });
    }

    /// `depth` is how deep blocks may still nest.
    fn statement(&mut self, depth: u32) {
        match self.rng.u32(..if depth == 0 { 64 } else { 100 }) {
            0..14 => self.local(depth),
            14..34 => self.assignment(),
            34..44 => {
                let ty = self.any_type();
                self.show(ty, |this| this.expression(ty, 2));
            }
            44..54 => self.call_statement(),
            54..57 => self.game_statement(),
            57..59 => self.destruction(),
            59..64 => self.jump(),
            64..82 => self.branches(depth - 1),
            82..86 => self.switch(depth - 1),
            _ => self.scoped(|this| this.repetition(depth - 1)),
        }
    }

    /// Prints the value that `write` gives.
    pub(super) fn show(&mut self, ty: Ty, write: impl FnOnce(&mut Self)) {
        put!(self, "show(");
        write(self);
        let mut ty = ty;
        while let Ty::Tuple(id) = ty {
            let (at, &part) = self.choose(self.plan.tuples[id].iter().enumerate()).expect("a tuple has parts");
            put!(self, ".part{at}");
            ty = part;
        }
        match ty {
            Ty::Location => put!(self, " == null)"),
            Ty::Colour | Ty::Class(_) | Ty::Closure(_) | Ty::Box(_) => put!(self, " castTo int)"),
            _ => put!(self, ")"),
        }
    }

    fn local(&mut self, depth: u32) {
        let (ty, is_mutable) = (self.any_type(), self.chance(70));
        let number = self.names + 1;
        // The name is taken now, but comes into scope only after the initialiser.
        self.declare("v", ty, is_mutable);
        let variable = self.scope.variables.pop();
        match ty {
            Ty::Closure(id) if depth > 0 && self.scope.rank > 0 && self.chance(50) => {
                put!(self, "Closure{id} v{number} = ");
                self.closure(id, |this| {
                    this.indented(|this| {
                        this.statements(2, depth - 1);
                        this.start_line();
                        this.return_statement();
                    });
                });
            }
            _ => {
                put!(self, "{} v{number} = ", if is_mutable { "var" } else { "let" });
                self.expression(ty, 2);
            }
        }
        self.scope.variables.extend(variable);
    }

    fn assignment(&mut self) {
        let mutable = self.scope.variables.iter().filter(|it| it.is_mutable).map(|it| it.ty).collect::<Vec<_>>();
        let ty = if self.chance(70) { self.choose(mutable).unwrap_or(Ty::Int) } else { self.any_type() };
        if !self.place(ty, 1, true) {
            return self.local(0);
        }
        let operators: &[&str] = match ty {
            Ty::Int => &[" = $i", " = $i", " = $n", " += $i", " -= $i", " *= $i", "++", "--"],
            Ty::Real => &[" = $r", " += $r", " *= $r", " = $n"],
            _ => &[" = $t"],
        };
        let template = self.choose(operators).expect("there is `=`");
        self.fill(template, ty, 2);
    }

    fn call_statement(&mut self) {
        match self.choose(self.callable()) {
            Some(signature) => self.call(signature, 2),
            None => self.assignment(),
        }
    }

    fn game_statement(&mut self) {
        let callbacks =
            self.callable().filter(|it| it.receiver.is_none() && it.params.is_empty() && it.result.is_none());
        match self.choose(callbacks) {
            Some(callback) if self.chance(70) => put!(self, "inThread(function {})", callback.name),
            _ if self.scope.rank == TOP_RANK && self.indent == 1 && self.chance(20) => {
                put!(self, "inThread(function showGlobals)")
            }
            _ if self.danger > 0 && self.chance(20) => put!(self, "TriggerSleepAction(0.25)"),
            _ => {
                let template = self.choose(CALLS).expect("there are calls");
                self.fill(template, Ty::Int, 1);
            }
        }
    }

    fn destruction(&mut self) {
        let objects = self.plan.types.iter().filter(|ty| ty.is_object());
        match self.choose(objects).filter(|_| self.plan.destroy_rank < self.scope.rank) {
            Some(&ty) => {
                // The checker would refuse later uses of a variable that it sees destroyed.
                self.fill("destroy same<$T>(", ty, 0);
                if self.danger > 0 {
                    self.expression(ty, 1)
                } else {
                    self.fresh(ty, 1)
                }
                put!(self, ")");
            }
            None => self.assignment(),
        }
    }

    /// A jump always has a condition, since the code after a plain one would be refused as unreachable.
    fn jump(&mut self) {
        let jumps =
            [("break", self.scope.is_in_loop), ("continue", self.scope.is_in_loop), ("return", self.scope.may_return)];
        let Some((jump, _)) = self.choose(jumps.into_iter().filter(|&(_, is_allowed)| is_allowed)) else {
            return self.assignment();
        };
        self.fill("if $b", Ty::Bool, 2);
        self.indented(|this| {
            let count = this.rng.u32(..2);
            this.statements(count, 0);
            this.start_line();
            if jump == "return" { this.return_statement() } else { put!(this, "{jump}") }
        });
    }

    pub(super) fn return_statement(&mut self) {
        match self.scope.result {
            Some(ty) => self.fill("return $t", ty, 2),
            None => put!(self, "return"),
        }
    }

    fn branches(&mut self, depth: u32) {
        self.fill("if $b", Ty::Bool, 2);
        self.block(depth);
        for (percent, opening) in [(20, "else if $b"), (50, "else")] {
            if self.chance(percent) {
                self.removable(|this| {
                    this.scoped(|this| this.fill(opening, Ty::Bool, 2));
                    this.block(depth);
                });
            }
        }
    }

    fn switch(&mut self, depth: u32) {
        let subjects =
            [("switch $x", ["0", "1 | 3"]), ("switch $c", ["RED", "BLUE"]), ("switch $s", ["\"\"", "\"a\""])];
        let (subject, cases) = self.choose(subjects).expect("there are subjects");
        self.fill(subject, Ty::Int, 1);
        self.indented(|this| {
            for case in cases {
                this.removable(|this| {
                    put!(this, "case {case}");
                    this.block(depth.min(1));
                });
            }
            this.start_line();
            put!(this, "default");
            this.block(0);
        });
    }

    fn repetition(&mut self, depth: u32) {
        let name = format!("i{}", self.names + 1);
        self.declare("i", Ty::Int, false);
        let counter = self.scope.variables.pop();
        let header = self.choose([
            "for @ = 0 to $n",
            "for @ = $n to $x",
            "for @ = $x to 5 step 2",
            "for @ = $x downto -1",
            "for @ in new Countdown($x)",
            "var @ = $n",
        ]);
        let header = header.expect("there are loops").replace('@', &name);
        self.fill(&header, Ty::Int, 1);
        self.scope.variables.extend(counter);
        self.scope.is_in_loop = true;
        if header.starts_with("var") {
            self.start_line();
            put!(self, "while {name} < 5");
            if self.chance(50) {
                self.fill(" and $b", Ty::Bool, 1);
            }
            self.indented(|this| {
                this.start_line();
                put!(this, "{name}++");
            });
        }
        self.block(depth);
    }
}
