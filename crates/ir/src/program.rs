//! A whole program: its tables of functions, globals, handle types, strings and classes.

use std::ops::{Index, IndexMut};

use cranelift_entity::{EntityRef, PrimaryMap};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use senf_source::{Name, Place};

use crate::{Args, Block, Const, Expr, ExprId, LocalId, Ty, UnaryOp, Var};

senf_source::id! {
    pub struct FunctionId;
    pub struct GlobalId;
    pub struct HandleTypeId;
    pub struct StringId;
    pub struct ClassId;
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub functions: PrimaryMap<FunctionId, Function>,
    pub globals: PrimaryMap<GlobalId, Global>,
    pub handle_types: PrimaryMap<HandleTypeId, HandleType>,
    pub classes: PrimaryMap<ClassId, Class>,
    pub strings: Strings,
    /// The [`Global::initializer`]s of JASS globals, which run in this order before `config`.
    pub load_order: Vec<FunctionId>,
    pub config: Option<FunctionId>,
    pub main: Option<FunctionId>,
    /// Initialisers that `main` runs in threads of their own. Each is named once, as a `code` value in a statement
    /// that starts it, and `main` goes no further if its thread dies. The optimiser finds constants by this.
    pub package_initializers: Vec<FunctionId>,
}

#[derive(Clone, Debug)]
pub struct HandleType {
    pub name: Name,
    /// `None` for `handle` itself.
    pub parent: Option<HandleTypeId>,
}

/// Who provides a function or global when the map runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// The emitted script. The name is a wish: emitters make it legal and unique.
    #[default]
    Script,
    /// The emitted script, under exactly this name and with this signature: it is looked up by name while the map
    /// runs (`ExecuteFunc`, `TriggerRegisterVariableEvent`), or it is a native that the script declares.
    Pinned,
    /// The game (`common.j`, `Blizzard.j`, `@extern`). It is used by name and never emitted or changed.
    Game,
}

#[derive(Clone, Debug)]
pub struct Global {
    pub name: Name,
    pub ty: Ty,
    pub is_array: bool,
    pub origin: Origin,
    /// One of the game's constants: it is set before the script loads, and never changes.
    pub is_game_constant: bool,
    /// The value when the script loads. A scalar without one is unset.
    pub value: Option<Const>,
    /// A function without parameters that sets this global, and maybe others with it. At compile time and in tests
    /// it runs at the first use of any of them; otherwise only where it is called or in [`Program::load_order`].
    pub initializer: Option<FunctionId>,
}

impl Global {
    /// A global of the script without a value.
    pub fn new(name: Name, ty: Ty) -> Self {
        Self {
            name,
            ty,
            is_array: false,
            origin: Origin::Script,
            is_game_constant: false,
            value: None,
            initializer: None,
        }
    }

    /// Whether reading it may end the thread.
    pub fn may_be_unset(&self) -> bool {
        self.value.is_none() && !self.is_game_constant
    }
}

/// A class that can have instances. Objects are integers that index their fields' arrays; 0 is null.
#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    /// Above 0, and numbered so that the subclasses of a class tend to be neighbours.
    pub type_id: i32,
    /// The array, shared by a connected hierarchy, that holds each living object's type id, and 0 for other ids.
    pub type_ids: GlobalId,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// As the user knows it, for stack traces and profiles: `LinkedList.add`.
    pub display_name: Name,
    pub place: Option<Place>,
    pub origin: Origin,
    pub role: Role,
    pub inline: Inline,
    /// The parameters are the first locals.
    pub param_count: usize,
    pub locals: PrimaryMap<LocalId, Local>,
    pub result: Option<Ty>,
    /// The globals in which the rest of a tuple is returned. Only a caller reads them, and only for this result.
    pub more_results: Vec<GlobalId>,
    pub body: Block,
    pub exprs: PrimaryMap<ExprId, Expr>,
    arguments: Vec<ExprId>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Plain,
    /// Has no body; it is bound by name.
    Native,
    /// Bound by name at compile time and in tests; the body is what the game runs.
    CompiletimeNative,
    /// Returns a new object of this class. A class whose allocator is unreachable has no instances, unless they
    /// were made at compile time, in which case a function of this role restores them.
    Allocator(ClassId),
    /// Forwards its arguments by the class of the first one. The body is generated from this description.
    Dispatcher(Box<Dispatch>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dispatch {
    /// See [`Class::type_ids`].
    pub type_ids: GlobalId,
    /// Each target has the dispatcher's signature.
    pub cases: Vec<(ClassId, FunctionId)>,
    /// Called with the receiver if that is null or destroyed; it never returns. `None` leaves the check out.
    pub on_invalid: Option<FunctionId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inline {
    #[default]
    Auto,
    Always,
    Never,
}

/// A parameter or local variable. Locals start unset, and local arrays empty, at each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    /// A wish, like a function's name.
    pub name: Name,
    pub ty: Ty,
    pub is_array: bool,
    /// A JASS author declared it, so it keeps a handle's id taken after the return unless he set it to null. Maps may
    /// count on that. Any other local lets go of its handle.
    pub keeps_reference: bool,
}

impl Function {
    /// A function of the script that takes nothing, returns nothing and does nothing.
    pub fn new(name: Name) -> Self {
        Self {
            name,
            display_name: name,
            place: None,
            origin: Origin::Script,
            role: Role::Plain,
            inline: Inline::Auto,
            param_count: 0,
            locals: PrimaryMap::new(),
            result: None,
            more_results: Vec::new(),
            body: Block::new(),
            exprs: PrimaryMap::new(),
            arguments: Vec::new(),
        }
    }

    /// Parameters must be added before any other local.
    pub fn add_param(&mut self, name: Name, ty: Ty) -> LocalId {
        debug_assert_eq!(self.param_count, self.locals.len());
        self.param_count += 1;
        self.add_local(name, ty)
    }

    pub fn add_local(&mut self, name: Name, ty: Ty) -> LocalId {
        self.locals.push(Local { name, ty, is_array: false, keeps_reference: false })
    }

    pub fn params(&self) -> impl ExactSizeIterator<Item = (LocalId, &Local)> {
        self.locals.iter().take(self.param_count)
    }

    /// A copy without the body and its locals.
    pub fn signature(&self) -> Self {
        Self {
            locals: self.params().map(|(_, param)| *param).collect(),
            body: Block::new(),
            exprs: PrimaryMap::new(),
            arguments: Vec::new(),
            role: self.role.clone(),
            more_results: self.more_results.clone(),
            ..*self
        }
    }

    /// Leaves only the signature.
    pub fn clear_body(&mut self) {
        self.locals = self.params().map(|(_, param)| *param).collect();
        self.body.clear();
        self.exprs.clear();
        self.arguments.clear();
    }

    pub fn add(&mut self, expr: Expr) -> ExprId {
        self.exprs.push(expr)
    }

    pub fn add_args(&mut self, args: &[ExprId]) -> Args {
        let start = self.arguments.len() as u32;
        self.arguments.extend_from_slice(args);
        Args { start, len: args.len() as u32 }
    }

    pub fn add_call(&mut self, function: FunctionId, args: &[ExprId]) -> ExprId {
        let args = self.add_args(args);
        self.add(Expr::Call { function, args })
    }

    pub fn args(&self, args: Args) -> &[ExprId] {
        &self.arguments[args.start as usize..][..args.len as usize]
    }

    pub fn args_mut(&mut self, args: Args) -> &mut [ExprId] {
        &mut self.arguments[args.start as usize..][..args.len as usize]
    }
}

impl Index<ExprId> for Function {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

impl IndexMut<ExprId> for Function {
    fn index_mut(&mut self, id: ExprId) -> &mut Expr {
        &mut self.exprs[id]
    }
}

impl Program {
    /// The handle type of this name, which is added if it is new.
    pub fn handle_type(&mut self, name: Name, parent: Option<HandleTypeId>) -> HandleTypeId {
        let known = self.handle_types.iter().find(|(_, ty)| ty.name == name).map(|(id, _)| id);
        known.unwrap_or_else(|| self.handle_types.push(HandleType { name, parent }))
    }

    /// The type of a scalar, or of an array's elements.
    pub fn type_of_var(&self, function: &Function, var: Var) -> Ty {
        match var {
            Var::Local(local) => function.locals[local].ty,
            Var::Global(global) => self.globals[global].ty,
        }
    }

    /// `None` for a call that returns nothing.
    pub fn type_of(&self, function: &Function, expr: ExprId) -> Option<Ty> {
        match function[expr] {
            Expr::Const(constant) => Some(constant.ty()),
            Expr::Read(var) | Expr::Element { array: var, .. } => Some(self.type_of_var(function, var)),
            Expr::Unary { op: UnaryOp::Negate, operand } => self.type_of(function, operand),
            Expr::Unary { op: UnaryOp::Not, .. } => Some(Ty::Bool),
            Expr::Unary { op: UnaryOp::IntToReal, .. } => Some(Ty::Real),
            Expr::Unary { op: UnaryOp::Reinterpret(ty), .. } => Some(ty),
            Expr::Binary { op, .. } if op.is_comparison() => Some(Ty::Bool),
            // Chains lean left, so the right operand answers sooner.
            Expr::Binary { right, .. } => self.type_of(function, right),
            Expr::Call { function: callee, .. } => self.functions[callee].result,
        }
    }
}

/// The program's string constants; equal bytes have equal ids.
#[derive(Clone, Debug, Default)]
pub struct Strings(IndexSet<Box<[u8]>, FxBuildHasher>);

impl Strings {
    pub fn intern(&mut self, bytes: &[u8]) -> StringId {
        StringId::new(self.0.get_index_of(bytes).unwrap_or_else(|| self.0.insert_full(bytes.into()).0))
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (StringId, &[u8])> {
        self.0.iter().enumerate().map(|(index, bytes)| (StringId::new(index), &**bytes))
    }
}

impl Index<StringId> for Strings {
    type Output = [u8];

    fn index(&self, id: StringId) -> &[u8] {
        &self.0[id.index()]
    }
}
