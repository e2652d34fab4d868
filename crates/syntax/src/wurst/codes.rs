//! The kinds of error and warning that reading Wurst can give.

senf_source::codes! {
    /// The text does not follow Wurst's grammar. The message says what could have stood there.
    Error SYNTAX = "wurst-syntax";
    /// Outside strings and comments Wurst has only ASCII letters, digits and its own operators. Text copied from a web
    /// page often brings no-break spaces and curly quotes that look like the plain ones.
    Error CHARACTER = "wurst-character";
    /// A number, character code or string is malformed. Integers have 32 bits; single quotes hold one or four
    /// characters; a string ends on its line, and a backslash in it is written `\\`.
    Error LITERAL = "wurst-literal";
    /// A line is indented although nothing above opens a block, or it returns to a depth that no open block has.
    /// A tab counts as four spaces.
    Error INDENTATION = "wurst-indentation";
    /// The code is nested deeper, or an expression is longer, than senf accepts. Split it into smaller parts.
    Error TOO_COMPLEX = "wurst-too-complex";
    /// The file indents with both tabs and spaces, or by steps of different sizes, so blocks may not be what they
    /// seem in an editor. `senf fmt` mends it.
    Warning UNEVEN_INDENTATION = "uneven-indentation";
    /// In Wurst `a ? b : c ? d : e` means `(a ? b : c) ? d : e`, unlike in most languages. Brackets say which is meant.
    Warning CONDITIONAL_CHAIN = "conditional-chain";
}
