//! Threads with stacks deep enough for any tree that the parsers let through.

use std::io::Write;
use std::{process, thread};

use senf_driver::Failure;
use senf_source::limits::STACK_SIZE;

use crate::report;
use crate::status::Status;

/// More would gain little, and their stacks together must fit in a small address space.
const MAX_THREADS: usize = 16;

/// The status that Rust gives a panic.
const PANIC_STATUS: i32 = 101;

/// Runs `work` on a deep stack, and ends the process without waiting for threads or destructors.
pub fn run_and_exit(work: fn() -> Status) -> ! {
    let worker = thread::Builder::new().name("senf".into()).stack_size(STACK_SIZE).spawn(move || exit(work()));
    match worker {
        Ok(worker) => drop(worker.join()),
        Err(error) => exit(report::failure(&cannot_start(&error))),
    }
    report::failure(
        &Failure::new("senf crashed").with_hint("this is a bug in senf, whatever the input: please report it"),
    );
    process::exit(PANIC_STATUS)
}

/// For what is large when the process is about to end: the system takes memory back faster than destructors do.
pub fn discard<T>(value: T) {
    std::mem::forget(value);
}

#[allow(unsafe_code)]
fn exit(status: Status) -> ! {
    // The reader may be gone, and then nobody is left to tell.
    let _ = std::io::stdout().flush();
    // SAFETY: it has no preconditions. It skips the allocator's tidying up, which takes milliseconds and helps nobody.
    unsafe { libc::_exit(status as i32) }
}

/// Starts the pool with the calling thread as one of its workers, which spares every parallel phase a hand-over.
pub fn join_pool() -> Result<(), Failure> {
    pool().use_current_thread().build_global().map_err(|error| cannot_start(&error))
}

/// Starts the pool for a caller that spends its time waiting.
pub fn start_pool() -> Result<(), Failure> {
    pool().build_global().map_err(|error| cannot_start(&error))
}

fn pool() -> rayon::ThreadPoolBuilder {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok()).filter(|&count| count > 0);
    let count = asked.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS));
    rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_SIZE)
}

fn cannot_start(error: &dyn std::error::Error) -> Failure {
    Failure::new(format!("cannot start a thread: {error}"))
}
