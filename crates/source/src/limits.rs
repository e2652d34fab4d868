//! Every limit that senf sets itself. Each is far above what real maps need; past one, the answer is an error.

/// Bytes in one source file.
pub const FILE_SIZE: usize = 64 << 20;

/// Brackets, blocks, lambdas, prefix operators and type arguments inside one another.
pub const NESTING: u32 = 1000;

/// The height of one expression's tree: the terms of a sum, the links of `a.b.c`, the `else if`s of one `if`.
pub const CHAIN_LENGTH: u32 = 5000;

/// Type arguments inside type arguments, once generics are specialised.
pub const GENERIC_DEPTH: u32 = 64;

/// Specialised copies of generic classes and functions in one program.
pub const GENERIC_INSTANCES: u32 = 200_000;

/// Scalars in one tuple, once inner tuples are flattened.
pub const TUPLE_WIDTH: u32 = 1024;

/// Module instances in one class, counting the modules that modules use.
pub const MODULE_EXPANSION: u32 = 1024;

/// Calls in progress in one thread of the virtual machine.
pub const CALL_DEPTH: u32 = 100_000;

/// Operations for all compile-time code together, and for each test. `--max-steps` changes it.
pub const COMPILE_TIME_STEPS: u64 = 2_000_000_000;

/// Bytes that compile-time code, or one test, may allocate. `--max-memory` changes it.
pub const COMPILE_TIME_MEMORY: usize = 512 << 20;

/// Bytes that senf unpacks from one map. Files that it does not change are copied without being unpacked.
pub const UNPACKED_SIZE: u64 = 128 << 20;

/// The stack of a thread that walks trees: room for the deepest tree that the parsers let through.
pub const STACK_SIZE: usize = if cfg!(debug_assertions) { 128 << 20 } else { 32 << 20 };
