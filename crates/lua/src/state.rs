//! A safe face for `bridge.c`: one Lua state, its functions and its threads.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{self, NonNull};

use senf_vm::{Callback, Handle, Value};

const NIL: i32 = 0;
const BOOLEAN: i32 = 1;
const INTEGER: i32 = 2;
const REAL: i32 = 3;
const TEXT: i32 = 4;
const FUNCTION: i32 = 5;
const HANDLE: i32 = 6;

#[repr(C)]
#[derive(Clone, Copy)]
struct RawValue {
    kind: i32,
    integer: i32,
    real: f32,
    text: *const u8,
    length: usize,
}

type RawNative = unsafe extern "C" fn(*mut c_void, u32, *const RawValue, usize, *mut RawValue) -> i32;

unsafe extern "C" {
    safe fn senf_lua_open(max_memory: usize) -> NonNull<c_void>;
    fn senf_lua_close(state: NonNull<c_void>);
    fn senf_lua_compile(state: NonNull<c_void>, name: *const c_char, text: *const u8, length: usize) -> RawValue;
    fn senf_lua_define(state: NonNull<c_void>, name: *const u8, length: usize, index: u32);
    fn senf_lua_global(state: NonNull<c_void>, name: *const u8, length: usize) -> RawValue;
    fn senf_lua_spawn(state: NonNull<c_void>, function: u32) -> NonNull<c_void>;
    fn senf_lua_discard(state: NonNull<c_void>, thread: NonNull<c_void>);
    fn senf_lua_resume(
        state: NonNull<c_void>,
        thread: NonNull<c_void>,
        steps: i64,
        native: RawNative,
        host: *mut c_void,
        result: *mut RawValue,
    ) -> i32;
    fn senf_lua_frame(thread: NonNull<c_void>, level: i32, name: *mut c_char, chunk: *mut c_char, size: usize) -> i32;
}

/// What a native answers.
pub enum Reply {
    Return(Value),
    /// The thread yields; once it is resumed, the native returns nothing.
    Suspend,
    Raise(String),
}

pub enum Status {
    Returned(Value),
    Suspended,
    Raised(String),
    OutOfSteps,
    OutOfMemory,
}

/// A call to a Lua function that is in progress.
pub struct Call {
    /// Empty where Lua cannot tell.
    pub function: String,
    pub chunk: String,
    pub line: u32,
}

/// Answers the call of a native, by its index. An argument that the game has no type for is `None`.
pub type Natives<'a> = dyn FnMut(u32, &[Option<Value>]) -> Reply + 'a;

/// Methods take `&self` because a native may run other threads while its own is being resumed.
pub struct Lua {
    state: NonNull<c_void>,
    threads: RefCell<Threads>,
}

#[derive(Default)]
struct Threads {
    slots: Vec<Option<Thread>>,
    free: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Thread {
    raw: NonNull<c_void>,
    is_running: bool,
}

impl Lua {
    pub fn new(max_memory: usize) -> Self {
        Self { state: senf_lua_open(max_memory), threads: RefCell::default() }
    }

    /// Compiles source text, never bytecode.
    pub fn compile(&self, name: &str, text: &[u8]) -> Result<Callback, String> {
        let name = CString::new(format!("@{}", name.replace('\0', ""))).unwrap_or_default();
        // SAFETY: the state is open, both buffers outlive the call, and the result is copied before the next one.
        match unsafe { senf_lua_compile(self.state, name.as_ptr(), text.as_ptr(), text.len()).read() } {
            Some(Value::Callback(chunk)) => Ok(chunk),
            problem => Err(message(problem)),
        }
    }

    /// Sets a global to a function that calls the native of this index.
    pub fn define(&self, name: &[u8], index: u32) {
        // SAFETY: the state is open, and Lua copies the name.
        unsafe { senf_lua_define(self.state, name.as_ptr(), name.len(), index) }
    }

    pub fn global(&self, name: &[u8]) -> Option<Value> {
        // SAFETY: the state is open, the name outlives the call, and the result is copied before the next one.
        unsafe { senf_lua_global(self.state, name.as_ptr(), name.len()).read() }
    }

    pub fn spawn(&self, function: Callback) -> u32 {
        // SAFETY: the state is open. A number that names no function gives a thread that raises an error.
        let thread = Some(Thread { raw: unsafe { senf_lua_spawn(self.state, function.0) }, is_running: false });
        let threads = &mut *self.threads.borrow_mut();
        let id = threads.free.pop().unwrap_or_else(|| {
            threads.slots.push(None);
            threads.slots.len() as u32 - 1
        });
        threads.slots[id as usize] = thread;
        id
    }

    /// Does nothing to a thread that is running or gone.
    pub fn discard(&self, id: u32) {
        let threads = &mut *self.threads.borrow_mut();
        if let Some(thread) = threads.slots[id as usize].take_if(|thread| !thread.is_running) {
            threads.free.push(id);
            // SAFETY: the state is open, and with its slot the last pointer to the thread is gone.
            unsafe { senf_lua_discard(self.state, thread.raw) }
        }
    }

    /// Runs a thread for at most `steps` instructions. One that a native resumes shares the steps of its caller.
    pub fn resume(&self, id: u32, steps: u64, natives: &mut Natives) -> Status {
        let Some(thread) = self.mark_running(id, true) else {
            return Status::Raised("the thread cannot be resumed".into());
        };
        let mut host = Host { natives, arguments: Vec::new(), result: Value::Null };
        let mut result = RawValue::of(&Value::Null);
        let steps = i64::try_from(steps).unwrap_or(i64::MAX);
        // SAFETY: the thread is marked as running, so it is neither discarded nor resumed again meanwhile. The bridge
        // passes `host` to `call_native` only during this call, and `result` is copied while the thread lives.
        let (status, result) = unsafe {
            let status =
                senf_lua_resume(self.state, thread, steps, call_native, (&raw mut host).cast(), &raw mut result);
            (status, result.read())
        };
        self.mark_running(id, false);
        match status {
            0 => Status::Returned(result.unwrap_or(Value::Bool(true))),
            1 => Status::Suspended,
            2 => Status::Raised(message(result)),
            3 => Status::OutOfSteps,
            _ => Status::OutOfMemory,
        }
    }

    /// The innermost calls of a thread, at most `limit` levels of them.
    pub fn stack(&self, id: u32, limit: i32) -> Vec<Call> {
        let Some(thread) = self.threads.borrow().slots[id as usize] else { return Vec::new() };
        let text = |bytes: &[u8]| CStr::from_bytes_until_nul(bytes).unwrap_or_default().to_string_lossy().into_owned();
        let calls = (0..limit).map_while(|level| {
            let (mut name, mut chunk) = ([0u8; 128], [0u8; 128]);
            // SAFETY: a thread in a slot is alive, and the bridge writes at most the given size to each buffer.
            let line =
                unsafe { senf_lua_frame(thread.raw, level, name.as_mut_ptr().cast(), chunk.as_mut_ptr().cast(), 128) };
            Some(Call { function: text(&name), chunk: text(&chunk), line: u32::try_from(line).ok()? })
        });
        calls.filter(|call| call.line > 0).collect()
    }

    /// Returns the thread, if that changed its state.
    fn mark_running(&self, id: u32, is_running: bool) -> Option<NonNull<c_void>> {
        let mut threads = self.threads.borrow_mut();
        let thread = threads.slots[id as usize].as_mut().filter(|thread| thread.is_running != is_running)?;
        thread.is_running = is_running;
        Some(thread.raw)
    }
}

impl Drop for Lua {
    fn drop(&mut self) {
        // SAFETY: the state is open, and no thread runs, since that would borrow `self`.
        unsafe { senf_lua_close(self.state) }
    }
}

fn message(problem: Option<Value>) -> String {
    match problem {
        Some(Value::Text(text)) => String::from_utf8_lossy(&text).into_owned(),
        _ => "the script raised an error that is not a string".into(),
    }
}

struct Host<'a, 'n> {
    natives: &'a mut Natives<'n>,
    arguments: Vec<Option<Value>>,
    /// Keeps the last result's text alive until the bridge has copied it.
    result: Value,
}

/// # Safety
/// `host` is the [`Host`] of the innermost `resume`, `arguments` holds `count` readable values, and `result` is writable.
unsafe extern "C" fn call_native(
    host: *mut c_void,
    index: u32,
    arguments: *const RawValue,
    count: usize,
    result: *mut RawValue,
) -> i32 {
    // SAFETY: as stated above. A nested `resume` has a host of its own, so this one is not aliased.
    let (host, arguments, result) =
        unsafe { (&mut *host.cast::<Host>(), std::slice::from_raw_parts(arguments, count), &mut *result) };
    host.arguments.clear();
    // SAFETY: the arguments' strings are on the calling thread's stack.
    host.arguments.extend(arguments.iter().map(|argument| unsafe { argument.read() }));
    let reply;
    (reply, host.result) = match (host.natives)(index, &host.arguments) {
        Reply::Return(value) => (0, value),
        Reply::Suspend => (1, Value::Null),
        Reply::Raise(message) => (2, Value::text(message)),
    };
    *result = RawValue::of(&host.result);
    reply
}

impl RawValue {
    /// Borrows the value's text, if it has one.
    fn of(value: &Value) -> Self {
        let plain = |kind, integer| Self { kind, integer, real: 0.0, text: ptr::null(), length: 0 };
        match *value {
            Value::Null => plain(NIL, 0),
            Value::Bool(value) => plain(BOOLEAN, value.into()),
            Value::Int(value) => plain(INTEGER, value),
            Value::Real(real) => Self { real, ..plain(REAL, 0) },
            Value::Text(ref text) => Self { text: text.as_ptr(), length: text.len(), ..plain(TEXT, 0) },
            Value::Callback(callback) => plain(FUNCTION, callback.0 as i32),
            Value::Handle(handle) => plain(HANDLE, handle.0 as i32),
        }
    }

    /// # Safety
    /// A text must still be valid for `length` bytes.
    unsafe fn read(self) -> Option<Value> {
        Some(match self.kind {
            NIL => Value::Null,
            BOOLEAN => Value::Bool(self.integer != 0),
            INTEGER => Value::Int(self.integer),
            REAL => Value::Real(self.real),
            // SAFETY: as stated above.
            TEXT => Value::text(unsafe { std::slice::from_raw_parts(self.text, self.length) }),
            FUNCTION => Value::Callback(Callback(self.integer as u32)),
            HANDLE => Value::Handle(Handle(self.integer as u32)),
            _ => return None,
        })
    }
}
