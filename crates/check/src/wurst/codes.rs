//! The Wurst checker's diagnostics.

senf_source::codes! {
    /// No package of this name is in the project's `wurst` folder or in a library.
    /// A library's package is found by its file name. `senf install` fetches a project's dependencies.
    Error UNKNOWN_PACKAGE = "unknown-package";
    /// A package is initialised after those it imports, so imports cannot form a cycle.
    /// Move the shared code into a package of its own, or write `import initlater` for one import of the cycle.
    Error IMPORT_CYCLE = "import-cycle";
    /// Nothing that this import brings is used. Imports are also how a library's package comes to be loaded and
    /// initialised, so check that the program does not count on that before you remove it.
    Warning UNUSED_IMPORT = "unused-import";
    /// The name is not declared here or in an imported package.
    Error UNKNOWN_NAME = "unresolved-name";
    /// The name exists, but is `private` or `protected`, or is not `public` in its package.
    Error NOT_VISIBLE = "not-visible";
    /// A `protected` field is meant for its own package and for subclasses.
    Warning PROTECTED_FIELD = "protected-field";
    /// A `private` constructor is meant for its own class. Make it `protected` to let subclasses call it.
    Warning PRIVATE_CONSTRUCTOR = "private-constructor";
    /// Several declarations fit equally well. Wurst does not pick the most specific overload: a call must fit
    /// exactly one. A declaration in the package itself wins over imported ones.
    Error AMBIGUOUS = "ambiguous-name";
    /// The name is taken. Functions may share a name if their parameters differ; a local may hide a field or a
    /// global, but not another local; a field may not hide one of a superclass.
    Error DUPLICATE = "already-defined";
    /// Names that start with `__wurst` are kept for generated code, and may clash with it.
    Warning RESERVED_NAME = "reserved-prefix";
    /// The value's type is not the one needed here. Only an integer literal stands for a real: convert other
    /// integers with `toReal()` or by adding `0.`.
    Error TYPE_MISMATCH = "wrong-type";
    /// The type cannot be used in this place: a module or an array as the type of a value, `code` in a field or an
    /// array, a tuple inside itself.
    Error INVALID_TYPE = "invalid-type";
    /// There is too little to infer a type from. Write the variable's type, or the call's type arguments.
    Error CANNOT_INFER = "cannot-infer";
    /// The number of type arguments differs from that of the type parameters.
    Error TYPE_ARGUMENTS = "type-arguments";
    /// A plain `<T>` stores its values as integers. For a type `X` other than `int`, a class or an enum it needs
    /// `XToIndex(X) returns int` and `XFromIndex(int) returns X`. A parameter written `<T:>` takes any type.
    Error NO_INDEX_CONVERSION = "no-index-conversion";
    /// A plain `<T>` is erased to an integer and `<T:>` is specialised, so one cannot be the argument of the other
    /// in a field, a result or a supertype.
    Error MIXED_GENERICS = "mixed-generics";
    /// A type class is an interface with one `<T:>` parameter and no supertype. An instance, `implements Ord<vec2>`,
    /// provides exactly its functions, once for each type, in the package of the interface or of the type.
    Error INVALID_TYPE_CLASS = "invalid-type-class";
    /// The type has no instance of the type class that bounds the parameter. To pass a type parameter on, repeat
    /// the bound on it.
    Error UNSATISFIED_BOUND = "unsatisfied-bound";
    /// No function of this name takes these arguments.
    Error NO_MATCHING_CALL = "no-matching-call";
    /// The operator is not defined for these types. `op_plus`, `op_minus`, `op_mult`, `op_divReal`, `op_index` and
    /// `op_indexAssign`, as methods or extension functions, define it for other types.
    Error INVALID_OPERANDS = "invalid-operands";
    /// `castTo` converts between objects, enums and `int`, and up or down a class hierarchy.
    /// `instanceof` needs an object and a class that it may or may not be an instance of.
    Error INVALID_CAST = "invalid-cast";
    /// A member of an object needs an object, and a static member is reached through its class.
    Error STATIC_MISMATCH = "static-mismatch";
    /// Only a variable, a field, an array's element or a part of a tuple can be assigned. A `constant` or `let`
    /// keeps its first value, and a `readonly` variable is changed only where it is declared.
    Error NOT_ASSIGNABLE = "not-assignable";
    /// An array is used through its elements. It cannot be passed, returned or captured; as a field it needs a
    /// constant size.
    Error INVALID_ARRAY = "invalid-array";
    /// The modifier has no meaning on this kind of declaration, or contradicts another.
    Error INVALID_MODIFIER = "invalid-modifier";
    /// The declaration lacks a part that it needs, or has one that it cannot have.
    Error INVALID_DECLARATION = "invalid-declaration";
    /// `senf test` calls a test without an object, so it leaves out methods and extension functions.
    Warning UNRUNNABLE_TEST = "unrunnable-test";
    /// A class extends one class and implements interfaces; an interface extends interfaces; `use` takes a module.
    /// None may lead back to itself.
    Error INVALID_HIERARCHY = "invalid-hierarchy";
    /// A function that replaces one of a superclass or a module is marked `override`, and takes the same
    /// parameters. Static and private functions of a class cannot be overridden.
    Error INVALID_OVERRIDE = "invalid-override";
    /// A class that is not `abstract` implements every abstract function of its supertypes and modules.
    Error NOT_IMPLEMENTED = "not-implemented";
    /// `new` needs a class that is not abstract. A constructor may start with `super(…)` or `this(…)`; without
    /// either, the superclass needs a constructor that takes no arguments.
    Error INVALID_CONSTRUCTION = "invalid-construction";
    /// A lambda stands where an interface or abstract class with one abstract function is expected, or `code`.
    /// As `code` it takes no parameters and captures no local variable.
    Error INVALID_LAMBDA = "invalid-lambda";
    /// `for x in e` needs `e.iterator()`; the iterator needs `hasNext()`, `next()` and `close()`.
    /// `for x from e` needs only `hasNext()` and `next()`.
    Error NOT_ITERABLE = "not-iterable";
    /// A switch takes an `int`, a `string`, a `boolean` or an enum. It names each case once, and over an enum it
    /// covers every member or has a `default`.
    Error INVALID_SWITCH = "invalid-switch";
    /// The statement cannot stand here, or does nothing.
    Error INVALID_STATEMENT = "invalid-statement";
    /// `?.` needs a receiver that can be null. Its result can be used only if that can be null too.
    Error INVALID_NULL_SAFE = "invalid-null-safe";
    /// `wurstForFields` and `wurstMapFields` take an optional object or tuple and a lambda `(name, value) -> …`
    /// without parameter types, which is repeated for each field.
    Error INVALID_FIELD_ITERATION = "invalid-field-iteration";
    /// `@config` in package `X_config` replaces the variable or function of `X` with the same name and type.
    Error INVALID_CONFIG = "invalid-config";
    /// The original is not marked `@configurable`, so its author may not expect it to be replaced.
    Warning NOT_CONFIGURABLE = "not-configurable";
    /// An annotation is declared as a function marked `@annotation`, and its arguments fit that function.
    Warning UNKNOWN_ANNOTATION = "unknown-annotation";
    /// Globals are initialised from top to bottom, so an initialiser cannot read a later one.
    Error USED_BEFORE_DECLARATION = "global-order";
    /// On some path the local variable is read before it has a value.
    Error UNASSIGNED = "unassigned-variable";
    /// JASS code reads a variable that may have no value yet. In the game that ends the thread.
    Warning UNASSIGNED_IN_JASS = "unassigned-in-jass";
    /// On some path the object in this variable has been destroyed.
    Error USED_AFTER_DESTROY = "used-after-destroy";
    /// The object in `this` or in a parameter has been destroyed, so its id may be given to another at any time.
    Warning DESTROYED_ARGUMENT = "destroyed-argument";
    /// A function with a result returns one on every path.
    Error MISSING_RETURN = "no-return";
    /// The statement follows a `return`, `break` or `continue`, and can never run.
    Error UNREACHABLE = "dead-code";
    /// The variable is never read. A name that starts with `_` says that this is meant.
    Warning UNUSED_VARIABLE = "unused-variable";
    /// The assignment changes nothing: its value is never read, or is the one the variable already has.
    Warning USELESS_ASSIGNMENT = "useless-assignment";
    /// Changing the variable of a `for` loop changes which rounds the loop makes.
    Warning LOOP_VARIABLE_CHANGED = "loop-variable-changed";
    /// The declaration is marked `@deprecated`.
    Warning DEPRECATED = "deprecated";
    /// When one side of `+` is a string, the other gets its `toString()` by itself.
    Warning REDUNDANT_TO_STRING = "redundant-to-string";
    /// A tuple, a class's modules or a type is larger than senf's limits allow.
    Error TOO_LARGE = "declaration-too-large";
}
