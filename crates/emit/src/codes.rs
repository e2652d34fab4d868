//! What a correct program can ask for and a target cannot give.

senf_source::codes! {
    /// A string holds a byte that no JASS literal can: 0 or 255. The second is a letter in some legacy encodings,
    /// such as `я` in Windows-1251. Save the source file as UTF-8, or build for Lua.
    Error UNWRITABLE_STRING = "unwritable-string";

    /// Natives, and whatever `ExecuteFunc` or `TriggerRegisterVariableEvent` looks up, keep their names in the
    /// script. Such a name must be legal there, and nothing else that keeps its name may have it. Rename one of them.
    Error UNAVAILABLE_NAME = "unavailable-name";

    /// With `--dialect manual` a function may return any handle for any other. Since patch 1.29 the game checks this,
    /// so the script needs a native that gives the result's type, such as `LoadUnitHandle`, and this type has none.
    Error IMPOSSIBLE_CAST = "impossible-cast";
}
