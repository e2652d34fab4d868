//! The syntax of JASS as flat lists, so that no pass over it needs to recurse.

use std::ops::Index;

use cranelift_entity::EntityRef;
use senf_source::{Name, Range};

senf_source::id! {
    pub struct ExprId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub range: Range,
}

/// A file's declarations.
#[derive(Clone, Debug, Default)]
pub struct File {
    pub items: Vec<Item>,
    /// The initial values of the globals.
    pub exprs: Exprs,
    /// The names in text that was skipped after an error. They may be declared there.
    pub skipped: Vec<Name>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Type { name: Ident, parent: Ident },
    Global(Variable),
    Function(Function),
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub is_constant: bool,
    pub is_array: bool,
    pub ty: Ident,
    pub name: Ident,
    pub value: Option<Tree>,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// From the first keyword to the end of the body.
    pub range: Range,
    /// The `//#` comments on the lines just above.
    pub annotations: Option<Range>,
    pub is_constant: bool,
    pub name: Ident,
    pub params: Box<[Param]>,
    pub result: Option<Ident>,
    /// The text for [`super::parse_body`]. `None` for a native.
    pub body: Option<Range>,
}

#[derive(Clone, Copy, Debug)]
pub struct Param {
    pub ty: Ident,
    pub name: Ident,
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    /// A block is the run from the statement that opens it to the one that closes it. They always pair up.
    pub stmts: Vec<Stmt>,
    /// Exactly the statements' trees, in their order.
    pub exprs: Exprs,
    /// The `endfunction`.
    pub end: Range,
    /// Whether a syntax error has cost a statement, or a part of one.
    pub has_gaps: bool,
    /// See [`File::skipped`].
    pub skipped: Vec<Name>,
}

#[derive(Clone, Copy, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// One line: only the head of a block.
    pub range: Range,
    /// Whether `debug` stands before this statement or a block around it.
    pub is_debug: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum StmtKind {
    Local(Variable),
    /// The target is an [`ExprKind::Variable`] or an [`ExprKind::Element`].
    Set {
        target: Tree,
        value: Tree,
    },
    Call(Tree),
    If(Tree),
    ElseIf(Tree),
    Else,
    EndIf,
    Loop,
    EndLoop,
    ExitWhen(Tree),
    Return(Option<Tree>),
    /// A `debug` with nothing after it.
    Empty,
}

/// A whole expression: a run of nodes in which operands come before their operator.
#[derive(Clone, Copy, Debug)]
pub struct Tree {
    pub first: ExprId,
    pub root: ExprId,
}

impl Tree {
    /// In the order of evaluation.
    pub fn nodes(self) -> impl DoubleEndedIterator<Item = ExprId> + ExactSizeIterator {
        (self.first.index()..self.root.index() + 1).map(ExprId::new)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Exprs {
    pub(super) nodes: Vec<Expr>,
    pub(super) args: Vec<ExprId>,
    /// The arguments of the calls being parsed, innermost last.
    pub(super) pending_args: Vec<ExprId>,
}

impl Exprs {
    #[inline]
    pub(super) fn push(&mut self, expr: Expr) -> ExprId {
        self.nodes.push(expr);
        ExprId::new(self.nodes.len() - 1)
    }

    #[inline]
    pub fn args(&self, args: Args) -> &[ExprId] {
        &self.args[args.start as usize..][..args.len as usize]
    }

    /// The expression inside any brackets.
    pub fn unbracketed(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Bracketed(inner) = self[id].kind {
            id = inner;
        }
        id
    }

    /// The nodes of one tree, in the order of evaluation.
    #[inline]
    pub fn of(&self, tree: Tree) -> impl Iterator<Item = (ExprId, &Expr)> {
        (tree.first.index()..).map(ExprId::new).zip(&self.nodes[tree.first.index()..=tree.root.index()])
    }

    pub fn iter(&self) -> impl Iterator<Item = (ExprId, &Expr)> {
        self.nodes.iter().enumerate().map(|(index, expr)| (ExprId::new(index), expr))
    }
}

impl Index<ExprId> for Exprs {
    type Output = Expr;

    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id.index()]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub range: Range,
}

impl Expr {
    /// The variable or function that this node names.
    pub fn ident(&self) -> Option<Ident> {
        let (ExprKind::Variable(name)
        | ExprKind::Element { array: name, .. }
        | ExprKind::Call { function: name, .. }
        | ExprKind::Code(name)) = self.kind
        else {
            return None;
        };
        let length = name.as_str().len() as u32;
        let start = if matches!(self.kind, ExprKind::Code(_)) { self.range.end - length } else { self.range.start };
        Some(Ident { name, range: Range::new(start, start + length) })
    }
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    /// A number or a rawcode.
    Integer(i32),
    /// [`super::literal`] reads the value of this and of a string from the text, when it is needed.
    Real,
    String,
    Boolean(bool),
    Null,
    Variable(Name),
    Element {
        array: Name,
        index: ExprId,
    },
    Call {
        function: Name,
        args: Args,
    },
    /// `function f`
    Code(Name),
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    Bracketed(ExprId),
    /// Stands for text that has a syntax error.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub struct Args {
    pub(super) start: u32,
    pub(super) len: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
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

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::And => "and",
            Self::Or => "or",
        }
    }
}
