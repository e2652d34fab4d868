//! The errors and warnings of the JASS checker.

senf_source::codes! {
    /// Nothing of this name is declared above. In JASS a type, global or function must be declared before its first
    /// use; only a function's own body may name it earlier.
    Error UNKNOWN_NAME = "jass-unknown-name";

    /// Types, globals and functions share one set of names, and a function's parameters and locals share another.
    Error DUPLICATE = "jass-duplicate-name";

    /// The name is declared, but as something else: a function is used as a variable, a variable is called, or a
    /// local hides the type that a later declaration needs.
    Error WRONG_KIND = "jass-wrong-kind";

    /// A value does not have the type that is needed. An integer converts to a real, and a handle to the types that
    /// its own extends. Nothing else converts: use natives such as R2I and I2S.
    Error TYPE_MISMATCH = "jass-type-mismatch";

    /// An operator does not take these types. Arithmetic and ordering take numbers, `%` takes integers, `+` also
    /// joins two strings, and `==` compares numbers, handles, or two values of one type.
    Error OPERANDS = "jass-operands";

    /// A call must pass exactly as many arguments as the function takes.
    Error ARGUMENT_COUNT = "jass-argument-count";

    /// The game passes at most 31 arguments in one call. Pass the rest in globals.
    Error TOO_MANY_ARGUMENTS = "jass-too-many-arguments";

    /// An array is used only through an index, other variables never are, and no array holds `code`.
    Error ARRAY = "jass-array";

    /// A constant cannot be set. A constant function cannot set globals or call functions that are not constant.
    Error CONSTANT = "jass-constant";

    /// A `return` must have a value exactly when its function returns one, and of the declared type: here an integer
    /// does not convert to a real, and null stands only for a handle or a string. Patches before 1.24 checked only a
    /// function's last `return`; `--patch` selects that rule.
    Error RETURN = "jass-return";

    /// Every path through a function that returns a value must reach a `return`. One after `debug` does not count.
    Error MISSING_RETURN = "jass-missing-return";

    /// Locals are declared before a function's first statement, and natives before a file's first function.
    Error ORDER = "jass-declaration-order";

    /// The initial value of a local cannot call the function that it stands in. Use `set` for it.
    Error RECURSIVE_LOCAL = "jass-recursive-local";

    /// Only a function that takes nothing can be a `code` value. Pass data to it in globals or a hashtable.
    Error CODE_PARAMETERS = "jass-code-parameters";

    /// A native cannot be a `code` value. Wrap it in a function.
    Error NATIVE_AS_CODE = "jass-native-as-code";

    /// Some natives crash the game or return null when they are called for a global's initial value. Set the global
    /// from a function that `main` calls.
    Error EARLY_NATIVE = "jass-early-native";

    /// A string literal of more than 1023 bytes crashes the game when a saved game is loaded. Join shorter ones with `+`.
    Error LONG_STRING = "jass-long-string";

    /// Patches before 1.33 crash on names of more than 3958 characters.
    Error LONG_NAME = "jass-long-name";

    /// Patches before 1.29 have no `%` operator. Call ModuloInteger.
    Error NO_MODULO = "jass-no-modulo";

    /// The game calls `main` and `config` without arguments: both must take nothing and return nothing.
    Error ENTRY_POINT = "jass-entry-point";

    /// A parameter or local has the name of a global, function or type. Reported under `//# +shadow`.
    Error SHADOWING = "jass-shadowing";

    /// A function given to Filter or Condition does not return a boolean. Reported under `//# +filter`.
    Error FILTER = "jass-filter";

    /// Two different strings given to StringHash have one hash, so they are one hashtable key. The hash ignores letter
    /// case. Reported under `//# +checkstringhash`.
    Error HASH_COLLISION = "jass-hash-collision";

    /// A number does not fit into 32 signed bits, or a real has more than nine decimals. Reported under
    /// `//# +checknumberliterals`.
    Error NUMBER_OVERFLOW = "jass-number-overflow";

    /// A variable may be read before it is set. The game then ends the thread without a message.
    Warning UNINITIALIZED = "jass-uninitialized";

    /// `and` and `or` are mixed without brackets. In the game `or` binds tighter, unlike in most languages and in the
    /// JASS manual: `a and b or c` means `a and (b or c)`.
    Warning AND_OR = "jass-and-or";

    /// A local still holds an object when its function returns. The game then never reuses that object's handle, even
    /// after the object is destroyed. Set the local to null first; to return the object, pass it through a global.
    Warning HANDLE_LEAK = "jass-handle-leak";

    /// An index lies outside every array. Arrays have 32768 elements from patch 1.29.2 on, and 8192 before.
    Warning INDEX_RANGE = "jass-index-range";

    /// Dividing by zero ends the thread.
    Warning DIVISION_BY_ZERO = "jass-division-by-zero";

    /// ExecuteFunc is given a name that no function without parameters has.
    Warning EXECUTE_FUNC = "jass-execute-func";

    /// A loop can exit before it reaches its `return`, and no other follows. The game accepts that, and the caller then
    /// gets no defined value. senf ends the thread there.
    Warning MAY_NOT_RETURN = "jass-may-not-return";

    /// Only a line feed ends a comment in the game. Where lines end in a bare carriage return, a comment takes in all
    /// the lines after it. Save the file with LF or CRLF line ends.
    Warning COMMENT_RUNS_ON = "jass-comment-runs-on";

    /// No path leads to this statement.
    Warning UNREACHABLE = "jass-unreachable";

    /// The game's API has this native already, so senf drops the second declaration. Remove it before giving the
    /// file itself to the game.
    Warning NATIVE_REDECLARED = "jass-native-redeclared";

    /// The code breaks the rules of JASS in a way that old patches let through, usually to read the game's memory.
    /// senf accepts it under `--patch` or a `//#` annotation, but cannot run or compile it.
    Warning UNTRANSLATABLE = "jass-untranslatable";
}
