//! The faults that only show once generic code is specialised or compile-time code has run.

senf_source::codes! {
    /// Each type argument of a `<T:>` parameter gets its own copy of the code. Here the copies have no end, usually
    /// because a function calls itself with a larger type, as `f<T>` does with `f<Box<T>>`.
    ///
    /// Recurse with the same type, or use a plain `<T>`, which has one copy for all types.
    Error ENDLESS_SPECIALISATION = "endless-specialisation";

    /// Generic code does something that the type it is specialised for does not allow: it casts the value to an
    /// integer or passes it to a plain `<T>` although the type has no `ToIndex` and `FromIndex` functions, needs an
    /// instance of a type class that the type lacks, or constructs a type that has no constructor without parameters.
    Error UNFIT_TYPE_ARGUMENT = "unfit-type-argument";

    /// JASS has no arrays of `code`. Fields and the locals that a closure captures are kept in arrays too, so they
    /// cannot hold `code` either, not even inside a tuple or through a type parameter.
    ///
    /// Keep a closure, a `trigger` or a `boolexpr` instead.
    Error CODE_IN_ARRAY = "code-in-array";

    /// The game has no arrays of arrays, so an array field becomes one array for each of its elements. A field with
    /// more elements than an array can have is refused.
    ///
    /// Use a hashtable or a list.
    Error ARRAY_FIELD_TOO_LARGE = "array-field-too-large";

    /// The value of `compiletime(…)` is written into the script. That works for numbers, booleans, strings, tuples,
    /// functions, objects and hashtables. Other handles exist only in the game that made them, a real must be finite,
    /// a string must not end inside a character, and an object's id must fit the game's arrays.
    Error CANNOT_CARRY_OVER = "cannot-carry-over";

    /// A `@compiletime` variable or a hashtable from compile time holds a value that cannot be written into the
    /// script, such as a unit. The rest carries over, and this value is missing when the map starts.
    ///
    /// Set it in an `init` block.
    Warning LEFT_AT_COMPILE_TIME = "left-at-compile-time";
}
