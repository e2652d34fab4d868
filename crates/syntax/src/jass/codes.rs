//! The syntax errors of JASS.

senf_source::codes! {
    /// The text does not follow the grammar of JASS. Each declaration and statement takes one line and starts with
    /// its keyword: `local`, `set`, `call`, `if`, `loop`, `exitwhen` or `return`.
    Error SYNTAX = "jass-syntax";

    /// The game takes one `globals` block in a file. Only vJass, and JASS files in a Wurst program, may have more.
    Error SECOND_GLOBALS = "jass-second-globals";

    /// Outside strings and comments, JASS uses only ASCII letters, digits and its operators. Text pasted from a web
    /// page often holds no-break spaces or curly quotes. The bytes 0x00 and 0xFF are refused everywhere, since the
    /// game takes them for the end of the file.
    Error CHARACTER = "jass-character";

    /// A literal is malformed. A number that starts with 0 is octal. A rawcode holds one or four bytes, and an escape
    /// only as its sole character. The escapes of strings are \b \t \r \n \f \" and \\.
    Error LITERAL = "jass-literal";

    /// A name starts with a letter, goes on with letters, digits and underscores, and does not end with an
    /// underscore. Keywords and `alias` are reserved.
    Error NAME = "jass-invalid-name";

    /// Every `if`, `loop`, `function` and `globals` needs its `endif`, `endloop`, `endfunction` or `endglobals`, and
    /// `exitwhen` needs a loop around it.
    Error BLOCK = "jass-block";

    /// An array cannot be given a value where it is declared, and a constant must be.
    Error INITIALIZER = "jass-initializer";

    /// Only globals and functions can be `constant`.
    Error CONSTANT_LOCAL = "jass-constant-local";

    /// Brackets, blocks or types are nested more deeply than senf follows. Move the inner part into a function.
    Error TOO_DEEP = "jass-too-deep";

    /// An expression has more terms, or an `if` more branches, than senf compiles. Split it up.
    Error TOO_LONG = "jass-too-long";

    /// The file is written in vJass, an extension that JassHelper translates into JASS. senf reads the result of that
    /// translation: the `war3map.j` inside the saved map.
    Error VJASS = "vjass";
}
