//! The package: types, globals, functions and the code that starts them.

use super::plan::{ClassKind, ELEMENTS, Signature, TOP_RANK, Ty, Variable};
use super::{Scope, Writer};

const LIBRARY: &str = include_str!("library.wurst");

impl<'p> Writer<'p> {
    pub(super) fn program(&mut self) {
        let plan = self.plan;
        put!(self, "package Generated\nimport NoWurst");
        self.removable(|this| put!(this, "int fuel = 12"));
        self.removable(|this| put!(this, "let table = InitHashtable()"));
        for (id, parts) in plan.tuples.iter().enumerate() {
            let parts: Vec<_> = parts.iter().zip(0..).map(|(&ty, at)| format!("{} part{at}", plan.name(ty))).collect();
            self.removable(|this| put!(this, "tuple tuple{id}({})", parts.join(", ")));
        }
        for (id, method) in plan.closures.iter().enumerate() {
            self.removable(|this| {
                put!(this, "interface Closure{id}");
                this.indented(|this| this.removable(|this| this.header(method)));
            });
        }
        plan.globals.iter().for_each(|global| self.removable(|this| this.global(global)));
        (0..plan.classes.len()).for_each(|id| self.removable(|this| this.scoped(|this| this.class(id))));
        plan.functions.iter().for_each(|function| self.removable(|this| this.scoped(|this| this.function(function))));
        self.start();
        self.library();
        put!(self, "\n");
    }

    /// Adds the declarations that the program names.
    fn library(&mut self) {
        for declaration in LIBRARY.replace('\r', "").split("\n\n") {
            let name = declaration.split(|c: char| !c.is_ascii_alphabetic()).nth(1).expect("a keyword and a name");
            if self.draft.text.contains(name) {
                self.removable(|this| put!(this, "{}", declaration.trim_end()));
            }
        }
    }

    fn global(&mut self, global: &Variable) {
        let Variable { name, ty, .. } = global;
        let (constant, array) =
            (if global.is_mutable { "" } else { "constant " }, if global.is_array { " array" } else { "" });
        put!(self, "{constant}{}{array} {name}", self.plan.name(*ty));
        if !global.is_array {
            // An initialiser that dies takes the whole program with it.
            let danger = std::mem::take(&mut self.danger);
            put!(self, " = ");
            let depth = self.rng.u32(..2);
            self.expression(*ty, depth);
            self.danger = danger;
        }
        self.scope.variables.push(global.clone());
    }

    fn class(&mut self, id: usize) {
        let (plan, class) = (self.plan, &self.plan.classes[id]);
        match class.kind {
            ClassKind::Concrete => put!(self, "class Class{id}"),
            ClassKind::Abstract => put!(self, "abstract class Class{id}"),
            ClassKind::Interface => put!(self, "interface Class{id}"),
        }
        let superclass = class.parent.filter(|&parent| plan.classes[parent].kind != ClassKind::Interface);
        if let Some(parent) = class.parent {
            put!(self, " {} Class{parent}", if superclass.is_some() { "extends" } else { "implements" });
        }
        self.indented(|this| {
            if class.kind != ClassKind::Interface {
                class.fields.iter().for_each(|field| this.removable(|this| this.field(field)));
                this.removable(|this| this.scoped(|this| this.constructor(id, superclass)));
            }
            this.enter_class(id);
            if class.kind != ClassKind::Interface && this.chance(40) {
                this.removable(|this| {
                    put!(this, "ondestroy");
                    this.scope.rank = plan.destroy_rank;
                    this.block(1);
                });
            }
            for owner in plan.lineage(id) {
                plan.classes[owner].methods.iter().for_each(|method| this.method(id, owner, method));
            }
        });
    }

    fn enter_class(&mut self, id: usize) {
        self.enter(Ty::Class(id));
        let fields = self.plan.lineage(id).flat_map(|owner| &self.plan.classes[owner].fields);
        self.scope.variables.extend(fields.cloned());
    }

    fn enter(&mut self, ty: Ty) {
        self.scope.variables.push(Variable { name: "this".to_owned(), ty, is_mutable: false, is_array: false });
    }

    /// Code that makes objects must not run while one is made, so fields of other types start out null.
    fn field(&mut self, field: &Variable) {
        let array = if field.is_array { format!(" array[{ELEMENTS}]") } else { String::new() };
        put!(self, "{}{array} {}", self.plan.name(field.ty), field.name);
        if !field.is_array && field.ty.is_simple() && self.chance(60) {
            put!(self, " = ");
            self.expression(field.ty, 0);
        }
    }

    fn constructor(&mut self, id: usize, superclass: Option<usize>) {
        put!(self, "construct");
        self.parameters(&self.plan.classes[id].constructor);
        self.indented(|this| {
            if let Some(superclass) = superclass {
                this.start_line();
                put!(this, "super");
                this.arguments(&this.plan.classes[superclass].constructor, 0);
            }
            this.enter_class(id);
            for field in this.plan.lineage(id).flat_map(|owner| &this.plan.classes[owner].fields) {
                if !field.is_array && field.ty.is_simple() && this.chance(60) {
                    this.removable(|this| {
                        put!(this, "{} = ", field.name);
                        this.expression(field.ty, 0);
                    });
                }
            }
            this.start_line();
            put!(this, "skip");
        });
    }

    /// The methods of an abstract class or interface are abstract, and its direct subclasses implement them.
    fn method(&mut self, class: usize, owner: usize, method: &'p Signature) {
        let (kind, parent) = (self.plan.classes[owner].kind, self.plan.classes[class].parent);
        let has_inherited_body = owner != class && (kind == ClassKind::Concrete || parent != Some(owner));
        if has_inherited_body && self.chance(40) {
            return;
        }
        self.removable(|this| {
            this.scoped(|this| {
                if owner == class && kind != ClassKind::Concrete {
                    put!(this, "{}", if kind == ClassKind::Abstract { "abstract " } else { "" });
                    return this.header(method);
                }
                put!(this, "{}", if owner == class { "" } else { "override " });
                this.header(method);
                this.body(method, |this| {
                    if has_inherited_body && this.chance(50) {
                        this.removable(|this| {
                            put!(this, "super.{}", method.name);
                            this.arguments(&method.params, 1);
                        });
                    }
                });
            });
        });
    }

    fn header(&mut self, signature: &Signature) {
        put!(self, "function {}", signature.name);
        self.rest_of_header(signature);
    }

    fn rest_of_header(&mut self, signature: &Signature) {
        self.parameters(&signature.params);
        if let Some(result) = signature.result {
            put!(self, " returns {}", self.plan.name(result));
        }
    }

    fn function(&mut self, function: &'p Signature) {
        let annotation = self.choose(["", "", "", "@inline ", "@inline ", "@noinline "]).unwrap_or_default();
        put!(self, "{annotation}function ");
        if let Some(receiver) = function.receiver {
            put!(self, "{}.", self.plan.name(receiver));
            self.enter(receiver);
        }
        put!(self, "{}", function.name);
        self.rest_of_header(function);
        self.body(function, |this| {
            if this.chance(20) {
                let result = function.result.map(|ty| this.plan.plainest(ty)).unwrap_or_default();
                put!(this, "\n    if fuel <= 0\n        return {result}\n    fuel--");
                this.scope.may_recurse = true;
            }
        });
    }

    fn body(&mut self, signature: &Signature, opening: impl FnOnce(&mut Self)) {
        self.indented(|this| {
            let variables = std::mem::take(&mut this.scope.variables);
            this.scope = Scope {
                variables,
                rank: signature.rank,
                result: signature.result,
                may_return: true,
                ..Scope::default()
            };
            opening(this);
            let count = this.some(0..=3);
            this.statements(count, 1 + u32::from(this.plan.is_large));
            this.start_line();
            match signature.result {
                Some(_) => this.return_statement(),
                None => put!(this, "skip"),
            }
        });
    }

    /// Each scene has a thread of its own, so that the next one sees what a dead one left behind.
    fn start(&mut self) {
        let scenes = self.some(1..=2);
        self.scope.rank = TOP_RANK;
        self.removable(|this| {
            put!(this, "function showGlobals()");
            this.indented(|this| {
                for Variable { name, ty, is_array, .. } in &this.plan.globals {
                    let index = if *is_array { format!("[{}]", this.rng.u32(..ELEMENTS)) } else { String::new() };
                    this.removable(|this| this.show(*ty, |this| put!(this, "{name}{index}")));
                }
            });
        });
        for scene in 0..scenes {
            self.removable(|this| {
                put!(this, "function scene{scene}()");
                this.indented(|this| {
                    let count = this.some(3..=8);
                    this.statements(count, 2 + u32::from(this.plan.is_large));
                    for Variable { name, ty, .. } in this.scope.variables.split_off(this.plan.globals.len()) {
                        this.removable(|this| this.show(ty, |this| put!(this, "{name}")));
                    }
                    this.removable(|this| put!(this, "println(\"done\")"));
                });
            });
        }
        put!(self, "\ninit");
        self.indented(|this| {
            let count = this.some(0..=1);
            this.statements(count, 0);
            for scene in (0..scenes).chain(0..1) {
                this.removable(|this| put!(this, "inThread(function scene{scene})"));
            }
            this.removable(|this| put!(this, "TimerStart(CreateTimer(), 2, false, function showGlobals)"));
        });
    }
}
