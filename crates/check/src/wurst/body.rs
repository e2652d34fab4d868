//! Checked code: every name is resolved, every expression typed, and most sugar removed.
//!
//! Operators that are overloaded have become calls, and integers that stand for reals are converted. One conversion
//! is left implicit: wherever a declaration says `T` for an erased type parameter and the use has another type, the
//! value passes through that type's `toIndex` or `fromIndex`.

use cranelift_entity::PrimaryMap;
use senf_source::{FileId, Name, Range};

use super::program::{ClassId, FunctionId, Shape, TypeParamId, VariableId};
use super::ty::{Ty, TyArgs};

senf_source::id! {
    pub struct ExprId;
    pub struct LocalId;
    pub struct LambdaId;
}

/// The code of one function or initialiser, with the lambdas inside it.
#[derive(Clone, Debug)]
pub struct Body {
    pub file: FileId,
    pub this: Option<LocalId>,
    pub params: Vec<LocalId>,
    /// A constructor starts with [`StmtKind::SuperConstructor`] or [`StmtKind::OtherConstructor`] if it calls one.
    pub statements: Block,
    /// An initialiser's expression.
    pub value: Option<ExprId>,
    /// It iterates over the fields of a type parameter, so each specialisation must be checked on its own.
    pub is_template: bool,
    pub locals: PrimaryMap<LocalId, Local>,
    pub exprs: PrimaryMap<ExprId, Expr>,
    pub lambdas: PrimaryMap<LambdaId, Lambda>,
    /// Its [`ExprKind::Compiletime`]s, each after those inside it.
    pub(super) compiletime: Vec<ExprId>,

    pub(super) lists: Vec<ExprId>,
    pub(super) strings: Vec<u8>,
}

impl Body {
    pub(super) fn new(file: FileId) -> Self {
        Self {
            file,
            this: None,
            params: Vec::new(),
            statements: Block::new(),
            value: None,
            is_template: false,
            locals: PrimaryMap::new(),
            exprs: PrimaryMap::new(),
            lambdas: PrimaryMap::new(),
            compiletime: Vec::new(),

            lists: Vec::new(),
            strings: Vec::new(),
        }
    }

    /// Calls `visit` with the operands of an expression, in the order of evaluation. Statements inside it are not
    /// among them.
    pub fn for_each_operand(&self, expr: ExprId, mut visit: impl FnMut(ExprId)) {
        use ExprKind::*;
        match self.exprs[expr].kind {
            Error | Int(_) | Real(_) | Bool(_) | String(_) | Null | Local(_) | Global(..) | Target | NewInstance => {}
            TypeIdOfClass(..) | Code(..) | Lambda(_) | Block { value: None, .. } => {}
            Field { object: only, .. } | TupleField { tuple: only, .. } | InstanceOf { object: only, .. } => {
                visit(only)
            }
            Destroy(only) | Negate(only) | Not(only) | IntToReal(only) | Cast(only) => visit(only),
            TypeIdOfObject(only) | Compiletime(only) | Block { value: Some(only), .. } => visit(only),
            Element { array: first, index: second } | Binary { left: first, right: second, .. } => {
                [first, second].into_iter().for_each(visit);
            }
            Conditional { condition, then, otherwise } => [condition, then, otherwise].into_iter().for_each(visit),
            Array(list)
            | Tuple(list)
            | Call { args: list, .. }
            | BoundCall { args: list, .. }
            | New { args: list, .. } => {
                self.list(list).iter().copied().for_each(visit);
            }
        }
    }

    pub fn list(&self, list: List) -> &[ExprId] {
        &self.lists[list.start as usize..list.end as usize]
    }

    /// The bytes of a string literal, with its escapes resolved.
    pub fn string(&self, text: Text) -> &[u8] {
        text.0.slice(&self.strings)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct List {
    pub(super) start: u32,
    pub(super) end: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Text(pub(super) Range);

#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub name: Name,
    pub range: Range,
    /// Of the elements, for an array or a vararg parameter.
    pub ty: Ty,
    pub shape: Shape,
    pub kind: LocalKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Variable,
    Constant,
    Param,
    Vararg,
    /// Counts in `for i = a to b`.
    LoopVariable,
    /// Takes the values of `for x in e`.
    Element,
    /// `this`, `it` and temporaries.
    Implicit,
}

#[derive(Clone, Debug)]
pub struct Lambda {
    pub range: Range,
    /// The abstract method that it implements; the expression's type is the class or interface that it extends.
    /// `None` for a lambda of type `code`.
    pub implements: Option<FunctionId>,
    /// The closure object itself.
    pub it: Option<LocalId>,
    pub params: Vec<LocalId>,
    pub result: Ty,
    /// The outer locals (`this` among them) that it or a lambda inside it uses. Each is copied when the closure is
    /// made; inside, the same id means the copy.
    pub captures: Vec<LocalId>,
    pub statements: Block,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Ty,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Only in programs with errors.
    Error,
    /// Also a member of an enum.
    Int(i32),
    Real(f32),
    Bool(bool),
    String(Text),
    /// The default value of the expression's type, which can be any type.
    Null,
    Local(LocalId),
    /// With the type arguments of its class, if it is static in a generic one.
    Global(VariableId, TyArgs),
    /// With the type arguments of the class that declares the field.
    Field {
        object: ExprId,
        field: VariableId,
        class_args: TyArgs,
    },
    /// `array` is a `Local`, `Global` or `Field`.
    Element {
        array: ExprId,
        index: ExprId,
    },
    /// Only as the initialiser of an array.
    Array(List),
    Tuple(List),
    TupleField {
        tuple: ExprId,
        index: u32,
    },
    /// In the value of a compound assignment: what its target holds. The target's operands are not evaluated again.
    Target,
    /// `type_args` match the function's `type_params`; `args` start with the receiver.
    Call {
        function: FunctionId,
        type_args: TyArgs,
        args: List,
        dispatch: Dispatch,
    },
    /// `K.less(a, b)`: `function` is the type class's, and the instance depends on what `param` stands for.
    BoundCall {
        param: TypeParamId,
        function: FunctionId,
        type_args: TyArgs,
        args: List,
    },
    /// Of the expression's type.
    New {
        constructor: FunctionId,
        args: List,
    },
    /// `wurstNewInstance<T>()`: of the class that the expression's type stands for, made without arguments.
    NewInstance,
    Destroy(ExprId),
    Negate(ExprId),
    Not(ExprId),
    IntToReal(ExprId),
    /// Operands have the same type, or are both objects or both handles. `==` compares tuples field by field.
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// Between integers, objects, enums and type parameters, to the expression's type.
    Cast(ExprId),
    InstanceOf {
        object: ExprId,
        class: ClassId,
        args: TyArgs,
    },
    TypeIdOfObject(ExprId),
    TypeIdOfClass(ClassId, TyArgs),
    /// `function f`. With the type `string` it is the name that `ExecuteFunc` needs to find `f`.
    Code(FunctionId, TyArgs),
    Lambda(LambdaId),
    /// Runs the statements, then yields the value if there is one.
    Block {
        statements: Box<[Stmt]>,
        value: Option<ExprId>,
    },
    /// `compiletime(e)`; `e` uses no outer locals.
    Compiletime(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    /// Exactly this function: anything but a method, or a method through `super` or a module's name.
    Static,
    /// The receiver's class decides.
    Virtual,
    /// As `Virtual`, on an implicit or explicit `this`.
    VirtualOnThis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    /// Also joins strings.
    Add,
    Subtract,
    Multiply,
    /// `div` on integers, `/` on reals.
    Divide,
    /// `mod` on integers, `%` on reals.
    Modulo,
    /// JASS's `%`.
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

pub type Block = Vec<Stmt>;

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Expr(ExprId),
    /// Without a value, a scalar starts as its type's default.
    Let {
        local: LocalId,
        value: Option<ExprId>,
    },
    /// `target` is a `Local`, `Global`, `Field` or `Element`, or a `TupleField` or `Tuple` of targets. Its operands
    /// are evaluated before the value.
    Assign {
        target: ExprId,
        value: ExprId,
    },
    If {
        condition: ExprId,
        then: Block,
        otherwise: Block,
    },
    /// The subject is evaluated once. Patterns have its type and are compared in order. A switch over all members of
    /// an enum counts as covering every path even without a default.
    Switch {
        subject: ExprId,
        cases: Vec<Case>,
        default: Option<Block>,
        is_exhaustive: bool,
    },
    /// JASS's `loop` is `while true`, and its `exitwhen` an `If` with a `Break`.
    While {
        condition: ExprId,
        body: Block,
    },
    /// `from`, `to` and `step` are integers, evaluated once, in this order.
    ForRange {
        variable: LocalId,
        from: ExprId,
        to: ExprId,
        step: Option<ExprId>,
        downward: bool,
        body: Block,
    },
    ForEach(Box<ForEach>),
    /// Runs the body for each argument of the vararg parameter.
    ForVararg {
        variable: LocalId,
        vararg: LocalId,
        body: Block,
    },
    Break,
    Continue,
    /// Inside a lambda it returns from the lambda.
    Return(Option<ExprId>),
    /// `super(…)`, written or implied. The class's [`super::program::Class::setup`] follows it.
    SuperConstructor {
        constructor: FunctionId,
        args: List,
    },
    /// `this(…)`: the other constructor has done the setup.
    OtherConstructor {
        constructor: FunctionId,
        args: List,
    },
}

#[derive(Clone, Debug)]
pub struct Case {
    pub patterns: List,
    pub body: Block,
}

/// `for x in e` and `for x from e`.
#[derive(Clone, Debug)]
pub struct ForEach {
    /// Set to `start` before the loop; the three calls below use it.
    pub iterator: LocalId,
    pub start: ExprId,
    pub has_next: ExprId,
    pub variable: LocalId,
    pub next: ExprId,
    /// Runs after the loop, and before each `return` in it once the returned value is known.
    pub close: Option<ExprId>,
    pub body: Block,
}
