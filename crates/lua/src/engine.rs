//! Runs a Lua script's threads for the game.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use senf_game::{Callback, Engine, Fault, Frame, Game, Outcome, ThreadId, Type, Value, World};
use senf_ir::{Program, Role};
use senf_source::{Name, limits, name};

use crate::natives::{GameNative, Native, type_named};
use crate::state::{Lua, Reply, Status};

/// The instructions that a thread may run without sleeping. The game has no such limit, and would hang.
pub const STEPS: u64 = 500_000_000;

const MAX_FRAMES: i32 = 200;

const PRELUDE: &str = "prelude";

#[derive(Debug)]
pub struct SyntaxError {
    pub line: Option<u32>,
    pub message: String,
}

impl SyntaxError {
    /// Lua writes `name:line: problem`, and a name may hold colons too.
    fn parse(text: String) -> Self {
        let split = |(at, _)| Some((text[..at].rsplit_once(':')?.1.parse().ok()?, text[at + 2..].to_owned()));
        match text.match_indices(": ").find_map(split) {
            Some((line, message)) => Self { line: Some(line), message },
            None => Self { line: None, message: text },
        }
    }
}

pub struct LuaEngine {
    /// Shared so that a running thread's natives can borrow the rest of the engine.
    lua: Rc<Lua>,
    natives: Vec<Rc<Native>>,
    /// Errors that scripts have caught in threads that have yet to end.
    errors: FxHashMap<u32, String>,
    steps: u64,
    /// Chunks that have yet to run, in order.
    chunks: Vec<Callback>,
}

impl LuaEngine {
    /// An engine with the natives of `api`, whose threads may each run `steps` instructions at a time.
    pub fn new(api: &Program, steps: u64) -> Self {
        let lua = Rc::new(Lua::new(limits::COMPILE_TIME_MEMORY));
        let mut engine = Self { lua, natives: Vec::new(), errors: FxHashMap::default(), steps, chunks: Vec::new() };
        engine.define(name!("senf_on_error"), Native::OnError);
        engine.define(name!("senf_native"), Native::Declare);
        for name in [name!("println"), name!("testSuccess"), name!("testFail")] {
            engine.define(name, Native::Game(GameNative::untyped(name, Type::Nothing)));
        }
        for native in api.functions.values().filter(|function| function.role == Role::Native) {
            engine.define(native.name, Native::Game(GameNative::of(api, native)));
        }
        engine.add_chunk(PRELUDE, include_bytes!("prelude.lua")).expect("the prelude is valid Lua");
        engine
    }

    /// Compiles source text that [`Self::play`] will run.
    pub fn add_chunk(&mut self, name: &str, text: &[u8]) -> Result<(), SyntaxError> {
        self.chunks.push(self.lua.compile(name, text).map_err(SyntaxError::parse)?);
        Ok(())
    }

    /// Runs the chunks, then `config` and `main`, then up to `seconds` of virtual time.
    pub fn play(&mut self, world: &mut World, seconds: f64) {
        // What these names mean is known only once the chunks have run.
        for start in ["if config then return config() end", "return (main or error('the script has no `main`', 0))()"] {
            self.add_chunk(PRELUDE, start.as_bytes()).expect("this is valid Lua");
        }
        let entries = std::mem::take(&mut self.chunks);
        Game::new(world, self).play(&entries, seconds);
    }

    fn define(&mut self, name: Name, native: Native) {
        self.lua.define(name.as_str().as_bytes(), self.natives.len() as u32);
        self.natives.push(Rc::new(native));
    }

    fn call_native(&mut self, world: &mut World, thread: u32, index: u32, arguments: &[Option<Value>]) -> Reply {
        let text = |position: usize| match arguments.get(position) {
            Some(Some(Value::Text(text))) => String::from_utf8_lossy(text).into_owned(),
            _ => String::new(),
        };
        match &*self.natives[index as usize].clone() {
            Native::Game(native) => match native.convert(arguments) {
                Ok(arguments) => {
                    let result = Game::new(world, self).call_native(&native.binding, &arguments);
                    return result.map_or(Reply::Suspend, Reply::Return);
                }
                Err(problem) => return Reply::Raise(problem),
            },
            Native::OnError => _ = self.errors.entry(thread).or_insert_with(|| text(0)),
            Native::Declare => {
                let name = Name::new(&text(0));
                self.define(name, Native::Game(GameNative::untyped(name, type_named(&text(1)))));
            }
        }
        Reply::Return(Value::Null)
    }
}

impl Engine for LuaEngine {
    fn spawn(&mut self, callback: Callback) -> ThreadId {
        ThreadId(self.lua.spawn(callback))
    }

    fn resume(&mut self, world: &mut World, thread: ThreadId) -> Outcome {
        let (lua, thread) = (self.lua.clone(), thread.0);
        match lua.resume(thread, self.steps, &mut |index, arguments| self.call_native(world, thread, index, arguments))
        {
            Status::Returned(result) => match self.errors.remove(&thread) {
                Some(report) => Outcome::Died(Fault::Failed(report)),
                None => Outcome::Returned(result),
            },
            Status::Suspended => Outcome::Interrupted,
            Status::Raised(problem) => Outcome::Died(Fault::Failed(problem)),
            Status::OutOfSteps => Outcome::Died(Fault::OutOfSteps),
            Status::OutOfMemory => Outcome::Died(Fault::OutOfMemory),
        }
    }

    fn discard(&mut self, thread: ThreadId) {
        self.errors.remove(&thread.0);
        self.lua.discard(thread.0);
    }

    /// The script is not among the program's sources, so a frame's name tells its line.
    fn stack(&self, thread: ThreadId) -> Vec<Frame> {
        let calls = self.lua.stack(thread.0, MAX_FRAMES).into_iter().filter(|call| call.chunk != PRELUDE);
        let names = calls.map(|call| match call.function.as_str() {
            "" => format!("{}:{}", call.chunk, call.line),
            function => format!("{function} ({}:{})", call.chunk, call.line),
        });
        names.map(|name| Frame { function: Name::new(&name), place: None }).collect()
    }

    fn function(&mut self, name: &[u8]) -> Option<Callback> {
        match self.lua.global(name)? {
            Value::Callback(function) => Some(function),
            _ => None,
        }
    }
}
