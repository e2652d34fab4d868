//! What can go wrong while a script runs.

senf_source::codes! {
    /// A variable was read before anything was assigned to it. The game ends the thread without a message.
    Error UNSET_VARIABLE = "unset-variable";
    /// The right side of a division or a modulo was zero. The game ends the thread without a message.
    ///
    /// The standard library's `error` ends a thread this way on purpose, after it has printed its message.
    Error DIVISION_BY_ZERO = "thread-divided-by-zero";
    /// A thread ran more operations without sleeping than the game allows, and the game ends it without a message.
    ///
    /// Spread the work over several threads, with `ExecuteFunc`, `TriggerEvaluate` or a timer.
    Error OPERATION_LIMIT = "operation-limit";
    /// A check in the running script failed, such as the one for a null or destroyed receiver.
    Error RUNTIME_ERROR = "runtime-error";
    /// `TriggerSleepAction` only works in trigger actions and under `ExecuteFunc`. In a condition, a timer's callback
    /// or an enumeration, the game ends the thread.
    Error CANNOT_SLEEP = "cannot-sleep";
    /// The script did something that is known to crash the game. The run ends here.
    Error GAME_CRASH = "game-crash";
    /// The code ran longer, called deeper or allocated more than senf allows: most likely a loop or a recursion that
    /// never ends, or a periodic timer that is never stopped.
    Error BUDGET_EXCEEDED = "budget-exceeded";
    /// Compile-time code and tests can only call the natives that senf simulates.
    ///
    /// Guard the call with `if not compiletime`, or move it to an `init` block.
    Error UNSIMULATED_NATIVE = "unsimulated-native";
    /// Compile-time code called `compileError`, or the standard library's `error`.
    Error COMPILE_ERROR = "compile-error";
    /// The script called `testFail`, as a failed assertion does.
    Error TEST_FAILED = "test-failed";
    /// An object-editing native was given something that a map cannot store, or one id was defined twice.
    Error INVALID_OBJECT = "invalid-object-definition";
    /// SQLite refused a statement, or the database lies outside the project.
    Error SQL_ERROR = "sql-error";
    /// With different local players, the script changed the shared world in different ways. In a real game the
    /// players would be disconnected from each other.
    ///
    /// Code that depends on `GetLocalPlayer` may change what is shown. It must not create or destroy objects, draw
    /// random numbers or change the world.
    Error DESYNC = "desync";
    /// A thread used more than four fifths of the operation limit. A little more work, and the game ends it.
    Warning NEAR_OPERATION_LIMIT = "near-operation-limit";
    /// An array index was negative, or not below the patch's array size. senf drops such a write, and reads the
    /// type's default.
    Warning INDEX_OUT_OF_RANGE = "index-out-of-range";
    /// A native was given an object that has been destroyed. The call does nothing.
    Warning DESTROYED_OBJECT = "destroyed-object";
    /// The script did something that this patch lets pass, but that crashes others or may crash this one.
    Warning CRASH_RISK = "crash-risk";
    /// An object was never destroyed, and neither the script nor the game can reach it any more. It takes memory
    /// until the game ends.
    Warning LEAKED_OBJECT = "leaked-object";
    /// An object was destroyed, but a local variable still held it when its function returned. The game never frees
    /// such an id. Set the local to `null` before returning.
    Warning LEAKED_HANDLE_ID = "leaked-handle-id";
}
