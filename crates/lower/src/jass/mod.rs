//! From checked JASS to IR, on demand: Wurst code reaches only a small part of `Blizzard.j`.

mod body;
mod by_name;
mod expression;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use senf_check::jass::{Checked, FunctionId, GlobalId, Origin, Ty, TypeId};
use senf_ir as ir;
use senf_source::name;
use senf_syntax::jass::ExprKind;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to keep the statements that `debug` marks.
    pub debug: bool,
}

/// A program that is all JASS: everything that its scripts declare, and what that needs of the game's API.
pub fn program(checked: &Checked, options: Options) -> ir::Program {
    let mut program = ir::Program::default();
    let mut lowerer = Lowerer::new(checked, options);
    // Declaring first numbers everything in the order of the text.
    for (id, _) in checked.globals.iter().filter(|(_, global)| !global.origin.is_game()) {
        lowerer.declare_global(&mut program, id);
    }
    for (id, _) in checked.functions.iter().filter(|(_, function)| !function.origin.is_game()) {
        lowerer.declare_function(&mut program, id);
    }
    let mut entry_point = |name| checked.function_named(name).map(|id| lowerer.declare_function(&mut program, id));
    (program.config, program.main) = (entry_point(name!("config")), entry_point(name!("main")));
    lowerer.complete(&mut program);
    program
}

/// Adds JASS functions and globals to a program, each once. Every call must be given the same program, and returns
/// with all that the item reaches lowered and [`ir::Program::load_order`] up to date.
pub struct Lowerer<'a> {
    checked: &'a Checked,
    options: Options,
    types: SecondaryMap<TypeId, Option<ir::HandleTypeId>>,
    functions: SecondaryMap<FunctionId, Option<ir::FunctionId>>,
    globals: SecondaryMap<GlobalId, Option<ir::GlobalId>>,
    /// Declared, but without their code yet.
    pending: Vec<Pending>,
    initializers: Vec<(GlobalId, ir::FunctionId)>,
    pinned_patterns: FxHashSet<by_name::Pattern>,
}

#[derive(Clone, Copy)]
enum Pending {
    Body(FunctionId, ir::FunctionId),
    Value(GlobalId, ir::GlobalId),
}

impl<'a> Lowerer<'a> {
    pub fn new(checked: &'a Checked, options: Options) -> Self {
        Self {
            checked,
            options,
            types: SecondaryMap::new(),
            functions: SecondaryMap::new(),
            globals: SecondaryMap::new(),
            pending: Vec::new(),
            initializers: Vec::new(),
            pinned_patterns: FxHashSet::default(),
        }
    }

    pub fn function(&mut self, program: &mut ir::Program, id: FunctionId) -> ir::FunctionId {
        let lowered = self.declare_function(program, id);
        self.complete(program);
        lowered
    }

    pub fn global(&mut self, program: &mut ir::Program, id: GlobalId) -> ir::GlobalId {
        let lowered = self.declare_global(program, id);
        self.complete(program);
        lowered
    }

    /// Adds the scripts' globals whose initial values call something, which must happen even if nothing reads them.
    pub fn load_effects(&mut self, program: &mut ir::Program) {
        let checked = self.checked;
        for (id, _) in checked.globals.iter().filter(|(_, global)| !global.origin.is_game()) {
            if let Some(value) = checked.initializer(id)
                && value.tree.nodes().any(|node| matches!(value.exprs[node].kind, ExprKind::Call { .. }))
            {
                self.declare_global(program, id);
            }
        }
        self.complete(program);
    }

    /// `None` for `nothing`, and for the types that no declaration has.
    pub fn ty(&mut self, program: &mut ir::Program, ty: Ty) -> Option<ir::Ty> {
        Some(match ty {
            Ty::Integer => ir::Ty::Int,
            Ty::Real => ir::Ty::Real,
            Ty::Boolean => ir::Ty::Bool,
            Ty::String => ir::Ty::String,
            Ty::Code => ir::Ty::Code,
            Ty::Handle(id) => ir::Ty::Handle(self.handle_type(program, id)),
            Ty::Nothing | Ty::Null | Ty::Unknown => return None,
        })
    }

    pub fn handle_type(&mut self, program: &mut ir::Program, id: TypeId) -> ir::HandleTypeId {
        loop {
            if let Some(lowered) = self.types[id] {
                return lowered;
            }
            let missing: Vec<TypeId> = self.checked.lineage(id).take_while(|&ty| self.types[ty].is_none()).collect();
            for ty in missing.into_iter().rev() {
                let declared = &self.checked.types[ty];
                let parent = declared.parent.and_then(|parent| self.types[parent]);
                self.types[ty] = Some(program.handle_type(declared.name, parent));
            }
        }
    }

    /// The type of a variable. Only a program with errors has one of unknown type.
    fn variable_ty(&mut self, program: &mut ir::Program, ty: Ty) -> ir::Ty {
        self.ty(program, ty).unwrap_or(ir::Ty::Int)
    }

    fn declare_function(&mut self, program: &mut ir::Program, id: FunctionId) -> ir::FunctionId {
        if let Some(lowered) = self.functions[id] {
            return lowered;
        }
        let declared = &self.checked.functions[id];
        let mut function = ir::Function::new(declared.name);
        function.place = Some(declared.span.place());
        function.origin = origin(declared.origin);
        function.result = self.ty(program, declared.result);
        for param in &declared.params {
            function.add_param(param.name, self.variable_ty(program, param.ty));
        }
        if declared.is_native {
            function.role = ir::Role::Native;
            function.origin = if declared.origin.is_game() { ir::Origin::Game } else { ir::Origin::Pinned };
        }
        let lowered = program.functions.push(function);
        self.functions[id] = Some(lowered);
        if !declared.is_native {
            self.pending.push(Pending::Body(id, lowered));
        }
        lowered
    }

    fn declare_global(&mut self, program: &mut ir::Program, id: GlobalId) -> ir::GlobalId {
        if let Some(lowered) = self.globals[id] {
            return lowered;
        }
        let declared = &self.checked.globals[id];
        let ty = self.variable_ty(program, declared.ty);
        let lowered = program.globals.push(ir::Global {
            name: declared.name,
            ty,
            is_array: declared.is_array,
            origin: origin(declared.origin),
            is_game_constant: declared.is_constant && declared.has_value && declared.origin.is_game(),
            value: None,
            initializer: None,
        });
        self.globals[id] = Some(lowered);
        if declared.has_value {
            self.pending.push(Pending::Value(id, lowered));
        }
        lowered
    }

    /// Lowers the code of all that is declared, and of all that this reaches.
    fn complete(&mut self, program: &mut ir::Program) {
        let known_initializers = self.initializers.len();
        while let Some(pending) = self.pending.pop() {
            match pending {
                Pending::Body(id, lowered) => self.lower_body(program, id, lowered),
                Pending::Value(id, lowered) => self.lower_initial_value(program, id, lowered),
            }
        }
        if self.initializers.len() > known_initializers {
            self.initializers.sort();
            program.load_order = self.initializers.iter().map(|&(_, initializer)| initializer).collect();
        }
    }
}

fn origin(origin: Origin) -> ir::Origin {
    if origin.is_game() { ir::Origin::Game } else { ir::Origin::Script }
}
