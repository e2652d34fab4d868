//! The syntax tree of one Wurst file.
//!
//! Nodes live in flat tables, and `file[x]` reads them: an id gives a node, a [`List`] a slice. Declarations have
//! tables of their own, so editing a body moves no [`FunctionId`], [`VariableId`] or other id of an [`Item`].
//!
//! Broken code still gives a whole tree. What is absent is a `Missing` node or a missing [`Ident`], for which the
//! parser has already reported an error. Which modifiers suit which declaration is left to the checker.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{BitOr, Index};

use cranelift_entity::PrimaryMap;
use senf_source::{Name, Range, name};

senf_source::id! {
    pub struct FunctionId;
    pub struct VariableId;
    pub struct ClassId;
    pub struct TupleId;
    pub struct EnumId;
    pub struct NativeTypeId;
    pub struct InstanceId;
    pub struct StmtId;
    pub struct ExprId;
    pub struct TypeId;
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub packages: Vec<Package>,
    /// The JASS declarations outside any package: functions, natives, variables and native types.
    pub top_level: Vec<Item>,
    pub functions: PrimaryMap<FunctionId, Function>,
    pub variables: PrimaryMap<VariableId, Variable>,
    pub classes: PrimaryMap<ClassId, Class>,
    pub tuples: PrimaryMap<TupleId, Tuple>,
    pub enums: PrimaryMap<EnumId, Enum>,
    pub native_types: PrimaryMap<NativeTypeId, NativeType>,
    pub instances: PrimaryMap<InstanceId, Instance>,
    pub stmts: PrimaryMap<StmtId, Stmt>,
    pub exprs: PrimaryMap<ExprId, Expr>,
    pub types: PrimaryMap<TypeId, Type>,
    pub(super) pools: Pools,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub range: Range,
}

impl Ident {
    /// Stands for a name that should have been written at `offset`.
    pub fn missing(offset: u32) -> Self {
        Self { name: name!(""), range: Range::new(offset, offset) }
    }

    pub fn is_missing(self) -> bool {
        self.range.start == self.range.end
    }
}

// Declarations. Each `range` runs from the first modifier (not the doc comment) to the end of the body.

#[derive(Clone, Debug)]
pub struct Package {
    pub name: Ident,
    pub doc: Option<Range>,
    pub imports: Vec<Import>,
    /// In source order, which is the order of initialisation.
    pub items: Vec<Item>,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub struct Import {
    pub package: Ident,
    pub is_public: bool,
    pub is_init_later: bool,
    pub range: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Function(FunctionId),
    Variable(VariableId),
    Class(ClassId),
    Tuple(TupleId),
    Enum(EnumId),
    NativeType(NativeTypeId),
    Instance(InstanceId),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Modifiers {
    pub flags: Flags,
    pub annotations: List<Annotation>,
    /// The whole `/** */` comment; [`doc_text`](super::doc_text) gives its prose.
    pub doc: Option<Range>,
    /// Covers the keywords and annotations; empty, at the start of the declaration, if there are none.
    pub range: Range,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Flags(u16);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const PUBLIC: Self = Self(1);
    pub const PRIVATE: Self = Self(1 << 1);
    pub const PROTECTED: Self = Self(1 << 2);
    pub const STATIC: Self = Self(1 << 3);
    pub const OVERRIDE: Self = Self(1 << 4);
    pub const ABSTRACT: Self = Self(1 << 5);
    /// `constant` or `let`.
    pub const CONSTANT: Self = Self(1 << 6);
    pub const READONLY: Self = Self(1 << 7);

    const KEYWORDS: [(Self, &str); 8] = [
        (Self::PUBLIC, "public"),
        (Self::PRIVATE, "private"),
        (Self::PROTECTED, "protected"),
        (Self::STATIC, "static"),
        (Self::OVERRIDE, "override"),
        (Self::ABSTRACT, "abstract"),
        (Self::CONSTANT, "constant"),
        (Self::READONLY, "readonly"),
    ];

    /// Whether any of `flags` is set.
    pub fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    #[must_use]
    pub fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }

    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        Self::KEYWORDS.into_iter().filter(move |&(flag, _)| self.has(flag)).map(|(_, keyword)| keyword)
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Annotation {
    /// As written, without the `@`.
    pub name: Ident,
    /// The name in lower case, since case does not matter in annotations.
    pub key: Name,
    pub args: List<ExprId>,
    pub range: Range,
}

/// Anything with parameters or a body.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub kind: FunctionKind,
    pub modifiers: Modifiers,
    /// The keyword, for `construct`, `ondestroy` and `init`.
    pub name: Ident,
    /// The extended type of an extension function.
    pub receiver: Option<TypeId>,
    pub type_params: List<TypeParam>,
    pub params: List<Param>,
    /// `None` also for `returns nothing`.
    pub result: Option<TypeId>,
    /// `None` if nothing is indented below it. A function that ends in `endfunction` always has a body.
    pub body: Option<Block>,
    /// It is JASS, outside any package: `/` and `%` of integers give an integer.
    pub is_jass: bool,
    /// From the keyword to the end of the first line's declaration.
    pub signature: Range,
    pub range: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    Function,
    Native,
    Constructor,
    OnDestroy,
    /// An `init` block. The `initializer` of a Jurst library is one that calls the named function.
    Init,
}

#[derive(Clone, Copy, Debug)]
pub struct Param {
    pub name: Ident,
    /// Only a lambda may leave it out.
    pub ty: Option<TypeId>,
    pub is_vararg: bool,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeParam {
    pub name: Ident,
    /// Written `T:`, so each use is specialised. A plain `T` is erased to an integer.
    pub is_specialised: bool,
    pub bounds: List<TypeId>,
    pub range: Range,
}

/// A global, a field or a static field.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub modifiers: Modifiers,
    pub name: Ident,
    pub ty: Option<TypeId>,
    pub value: Option<ExprId>,
    /// It is JASS, outside any package.
    pub is_jass: bool,
    pub range: Range,
}

/// A class, an interface or a module.
#[derive(Clone, Debug)]
pub struct Class {
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub name: Ident,
    pub type_params: List<TypeParam>,
    /// Only a class has one.
    pub superclass: Option<TypeId>,
    /// What a class implements, or an interface extends.
    pub interfaces: List<TypeId>,
    pub members: Vec<Member>,
    pub range: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Module,
}

#[derive(Clone, Copy, Debug)]
pub enum Member {
    /// A method, a constructor or `ondestroy`.
    Function(FunctionId),
    Variable(VariableId),
    Class(ClassId),
    Use(Use),
}

/// `use Module<Args>`
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub modifiers: Modifiers,
    pub module: TypeId,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub struct Tuple {
    pub modifiers: Modifiers,
    pub name: Ident,
    pub fields: List<Param>,
    pub range: Range,
}

#[derive(Clone, Debug)]
pub struct Enum {
    pub modifiers: Modifiers,
    pub name: Ident,
    pub members: Vec<EnumMember>,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub struct EnumMember {
    pub name: Ident,
    pub doc: Option<Range>,
}

/// `nativetype X extends Y`, or JASS's `type X extends Y`.
#[derive(Clone, Copy, Debug)]
pub struct NativeType {
    pub modifiers: Modifiers,
    pub name: Ident,
    pub extends: Option<TypeId>,
    pub range: Range,
}

/// `implements Ord<vec2>`: an instance of a type class.
#[derive(Clone, Debug)]
pub struct Instance {
    pub modifiers: Modifiers,
    pub interface: TypeId,
    pub functions: Vec<FunctionId>,
    pub range: Range,
}

// Types

#[derive(Clone, Copy, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind {
    Missing,
    /// `Name<args>` or `Outer.Name<args>`.
    Named {
        outer: Option<TypeId>,
        name: Ident,
        args: List<TypeId>,
    },
    ThisType,
    /// `Module.thistype`: from a class inside a module, the class that uses the module.
    ThisTypeOf(TypeId),
    /// `T array` or `T array[size]`.
    Array {
        element: TypeId,
        size: Option<ExprId>,
    },
}

// Statements

#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub statements: List<StmtId>,
    /// From the end of the line that opens it to the end of its last statement.
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub enum StmtKind {
    /// A line that could not be read. It may have done anything, such as return.
    Error,
    Skip,
    Local(Local),
    /// Any expression parses; whether it has an effect is for the checker to say.
    Expr(ExprId),
    /// `=`, or with `operator` one of `+= -= *= /=`. `x++` is `x += 1`, with a literal that has the range of `++`.
    /// `target` is any expression; whether it can be assigned is for the checker to say.
    Assign {
        target: ExprId,
        operator: Option<BinaryOp>,
        value: ExprId,
    },
    /// The `if` and each `else if`.
    If {
        arms: List<Arm>,
        otherwise: Option<Block>,
    },
    Switch {
        subject: ExprId,
        cases: List<Case>,
        default: Option<Block>,
    },
    While {
        condition: ExprId,
        body: Block,
    },
    /// `for i = start to end step step`
    ForRange {
        variable: LoopVariable,
        start: ExprId,
        end: ExprId,
        step: Option<ExprId>,
        is_down: bool,
        body: Block,
    },
    ForIn {
        variable: LoopVariable,
        iterable: ExprId,
        body: Block,
    },
    ForFrom {
        variable: LoopVariable,
        iterator: ExprId,
        body: Block,
    },
    /// JASS's `loop`.
    Loop(Block),
    ExitWhen(ExprId),
    Break,
    Continue,
    Return(Option<ExprId>),
}

#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub name: Ident,
    pub ty: Option<TypeId>,
    pub value: Option<ExprId>,
    pub is_constant: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct LoopVariable {
    pub name: Ident,
    pub ty: Option<TypeId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub condition: ExprId,
    pub body: Block,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub values: List<ExprId>,
    pub body: Block,
    pub range: Range,
}

// Expressions

#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub range: Range,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    Missing,
    /// In any notation, `'hfoo'` among them.
    Int(i32),
    Real(f32),
    Bool(bool),
    /// The bytes, with escapes resolved.
    String(List<u8>),
    Null,
    This,
    Super,
    /// `it` is a name like any other.
    Name(Ident),
    /// A receiver that can only be a type: `thistype` or `Box<int>`.
    Type(TypeId),
    /// `receiver.name`; the name is missing in `receiver.`
    Member {
        receiver: ExprId,
        access: Access,
        name: Ident,
    },
    Index {
        array: ExprId,
        index: ExprId,
    },
    /// A lambda block after a call is its last argument, and lies within its range. So also for the next four.
    Call {
        name: Ident,
        type_args: List<TypeId>,
        args: List<ExprId>,
    },
    MethodCall {
        receiver: ExprId,
        access: Access,
        name: Ident,
        type_args: List<TypeId>,
        args: List<ExprId>,
    },
    New {
        class: TypeId,
        args: List<ExprId>,
    },
    /// `super(args)`
    SuperCall(List<ExprId>),
    /// `this(args)`
    ThisCall(List<ExprId>),
    Destroy(ExprId),
    /// `function name` or `function Scope.name`.
    FunctionRef {
        scope: Option<Ident>,
        name: Ident,
    },
    /// An indented body is a [`ExprKind::Block`], as if it stood between `begin` and `end`.
    Lambda {
        params: List<Param>,
        body: ExprId,
    },
    /// `begin` … `end`
    Block(Block),
    /// `[a, b, c]`
    Array(List<ExprId>),
    Paren(ExprId),
    Negate(ExprId),
    Not(ExprId),
    Binary {
        operator: BinaryOp,
        operator_range: Range,
        left: ExprId,
        right: ExprId,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Cast {
        value: ExprId,
        ty: TypeId,
    },
    InstanceOf {
        value: ExprId,
        ty: TypeId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// `.`
    Plain,
    /// `..`
    Cascade,
    /// `?.`
    NullSafe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Remainder,
    Div,
    Mod,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl BinaryOp {
    pub fn text(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::And => "and",
            Self::Or => "or",
        }
    }
}

// Storage

/// Consecutive elements of one of the file's pools.
pub struct List<T> {
    start: u32,
    end: u32,
    element: PhantomData<fn() -> T>,
}

impl<T> List<T> {
    pub const EMPTY: Self = Self { start: 0, end: 0, element: PhantomData };

    /// Appends `elements` to their pool.
    pub(super) fn store(pool: &mut Vec<T>, elements: impl IntoIterator<Item = T>) -> Self {
        let start = pool.len() as u32;
        pool.extend(elements);
        Self { start, end: pool.len() as u32, element: PhantomData }
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<T> {}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<T> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.start..self.end).fmt(f)
    }
}

macro_rules! pools {
    ($($pool:ident: $element:ty,)+) => {
        #[derive(Clone, Debug, Default)]
        pub(super) struct Pools {
            $(pub $pool: Vec<$element>,)+
        }

        $(impl Index<List<$element>> for File {
            type Output = [$element];

            fn index(&self, list: List<$element>) -> &[$element] {
                &self.pools.$pool[list.start as usize..list.end as usize]
            }
        })+
    };
}

pools! {
    exprs: ExprId,
    stmts: StmtId,
    types: TypeId,
    params: Param,
    type_params: TypeParam,
    annotations: Annotation,
    arms: Arm,
    cases: Case,
    bytes: u8,
}

macro_rules! tables {
    ($($table:ident: $id:ty => $node:ty,)+) => {
        $(impl Index<$id> for File {
            type Output = $node;

            fn index(&self, id: $id) -> &$node {
                &self.$table[id]
            }
        })+
    };
}

tables! {
    functions: FunctionId => Function,
    variables: VariableId => Variable,
    classes: ClassId => Class,
    tuples: TupleId => Tuple,
    enums: EnumId => Enum,
    native_types: NativeTypeId => NativeType,
    instances: InstanceId => Instance,
    stmts: StmtId => Stmt,
    exprs: ExprId => Expr,
    types: TypeId => Type,
}

impl File {
    /// The annotation with this lower-case name.
    pub fn annotation(&self, modifiers: &Modifiers, key: Name) -> Option<&Annotation> {
        self[modifiers.annotations].iter().find(|annotation| annotation.key == key)
    }

    /// The expression inside any number of brackets.
    pub fn unparenthesised(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Paren(inner) = self[expr].kind {
            expr = inner;
        }
        expr
    }
}
