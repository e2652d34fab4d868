//! Types, constants, expressions and statements.

use senf_source::Place;

use crate::{FunctionId, GlobalId, HandleTypeId, StringId};

senf_source::id! {
    pub struct LocalId;
    /// An expression in its function's arena. Expressions form trees: an id has at most one user.
    pub struct ExprId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// 32 bits, wrapping around.
    Int,
    /// An IEEE 754 single.
    Real,
    Bool,
    /// Bytes, or null, which differs from `""`.
    String,
    Code,
    Handle(HandleTypeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Const {
    Int(i32),
    Real(Real),
    Bool(bool),
    String(StringId),
    /// A function without parameters, as a value of type `code`.
    Code(FunctionId),
    /// The null of a string, code or handle type.
    Null(Ty),
}

/// A real kept as its bits, so that constants can be compared exactly and hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Real(u32);

impl Real {
    pub fn get(self) -> f32 {
        f32::from_bits(self.0)
    }
}

impl Const {
    pub fn real(value: f32) -> Self {
        Self::Real(Real(value.to_bits()))
    }

    /// What an array element holds before it is set.
    pub fn default_of(ty: Ty) -> Self {
        match ty {
            Ty::Int => Self::Int(0),
            Ty::Real => Self::real(0.0),
            Ty::Bool => Self::Bool(false),
            Ty::String | Ty::Code | Ty::Handle(_) => Self::Null(ty),
        }
    }

    pub fn ty(self) -> Ty {
        match self {
            Self::Int(_) => Ty::Int,
            Self::Real(_) => Ty::Real,
            Self::Bool(_) => Ty::Bool,
            Self::String(_) => Ty::String,
            Self::Code(_) => Ty::Code,
            Self::Null(ty) => ty,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Var {
    Local(LocalId),
    Global(GlobalId),
}

/// Operands and arguments are evaluated once, left to right. Nothing converts implicitly, but for a handle that
/// stands for one of its supertypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Const(Const),
    /// Reading a variable that was never set ends the thread.
    Read(Var),
    /// An element that is unset or out of range reads as its type's default.
    Element {
        array: Var,
        index: ExprId,
    },
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    /// Both operands have one type (or are both handles).
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    Call {
        function: FunctionId,
        args: Args,
    },
}

impl Expr {
    /// Whether this is a number that is safe to divide by.
    pub fn is_nonzero(self) -> bool {
        match self {
            Self::Const(Const::Int(value)) => value != 0,
            Self::Const(Const::Real(value)) => value.get() != 0.0,
            _ => false,
        }
    }
}

/// A call's arguments: a run of [`crate::Function::args`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Args {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Negate,
    Not,
    IntToReal,
    /// The same bits as another type: the return bug and shadowing casts of old JASS. Never made from Wurst.
    Reinterpret(Ty),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// Truncates integers. A zero divisor ends the thread, here and in the next two.
    Divide,
    /// JASS's `%` on integers: the result has the dividend's sign.
    Remainder,
    /// Wurst's `mod` and `%`: the remainder, plus the divisor if it is negative.
    Modulo,
    /// Joins strings. Null counts as `""`, but two nulls give null.
    Concat,
    /// On reals it is tolerant, as in the game: true when they differ by less than 0.001.
    Equal,
    /// Exact on reals, so it is not always the negation of `Equal`.
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Skips its right operand when the left decides, as does `Or`.
    And,
    Or,
}

impl BinaryOp {
    /// Whether the result is a boolean whatever the operands are.
    pub fn is_comparison(self) -> bool {
        use BinaryOp::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    /// Whether the right operand may be skipped.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    /// Whether a zero right operand ends the thread.
    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder | Self::Modulo)
    }
}

pub type Block = Vec<Stmt>;

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    /// `None` in generated code.
    pub place: Option<Place>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    Set {
        var: Var,
        value: ExprId,
    },
    /// Evaluates the index, then the value. A write out of range is dropped.
    SetElement {
        array: Var,
        index: ExprId,
        value: ExprId,
    },
    /// An [`Expr::Call`] whose result, if any, is dropped.
    Call(ExprId),
    /// `elseif` is an `otherwise` block that holds a single `If`.
    If {
        condition: ExprId,
        then: Block,
        otherwise: Block,
    },
    Loop(Block),
    /// Leaves the innermost loop.
    ExitWhen(ExprId),
    Return(Option<ExprId>),
    /// Ends the thread after a failed check. The string tells the VM's user why; the game shows nothing.
    Fail(ExprId),
}
