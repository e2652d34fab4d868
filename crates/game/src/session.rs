//! A world whose script runs on the VM.

use std::sync::Arc;

use senf_ir::{FunctionId, Program, Role, Ty};
use senf_vm::{Bytecode, Callback, Frame, Handle, Machine, NativeCall, Stop, ThreadId, Usage, Value};

use crate::clock::Time;
use crate::{Binding, Engine, Game, Halt, Holders, Mode, Outcome, Settings, Type, World};

#[derive(Clone)]
pub struct Session<'c> {
    pub world: World,
    engine: Vm<'c>,
}

#[derive(Clone)]
struct Vm<'c> {
    machine: Machine<'c>,
    /// By function; `None` for those with a body that is run.
    bindings: Arc<[Option<Binding>]>,
    /// Argument lists that no native is using.
    spare_arguments: Vec<Vec<Value>>,
}

impl<'c> Session<'c> {
    pub fn new(code: &'c Bytecode<'c>, settings: Settings) -> Self {
        let program = code.program();
        let mut machine = Machine::new(code, settings.limits);
        machine.set_operation_limit(settings.op_limit);
        let bindings = program.functions.keys().map(|function| bind(program, function)).collect();
        Self { world: World::new(settings), engine: Vm { machine, bindings, spare_arguments: Vec::new() } }
    }

    pub fn machine(&self) -> &Machine<'c> {
        &self.engine.machine
    }

    /// A copy for one test, with its own budgets and no output yet.
    pub fn for_test(&self) -> Self {
        let mut copy = self.clone();
        copy.engine.machine.restart_counts();
        copy.world.take_output();
        Arc::make_mut(&mut copy.world.settings).mode = Mode::Test;
        copy
    }

    /// Runs a function to its end, through any sleep.
    pub fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Result<Value, Halt> {
        let thread = self.engine.machine.spawn(function, arguments);
        let result = self.game().finish(thread);
        self.world.halt.take().map_or(Ok(result), Err)
    }

    /// Runs virtual time until nothing is pending.
    pub fn drain(&mut self) -> Result<(), Halt> {
        self.game().run_until(Time::END);
        self.world.halt.take().map_or(Ok(()), |halt| {
            self.world.clock.clear();
            Err(halt)
        })
    }

    /// Loads the script, and runs `config`, `main` and up to `seconds` of virtual time.
    pub fn play(&mut self, seconds: f64) {
        let program = self.machine().code().program();
        self.game().load(program.load_order.iter().copied().map(Callback::from));
        let entries: Vec<_> = program.config.into_iter().chain(program.main).map(Callback::from).collect();
        self.game().play(&entries, seconds);
    }

    fn game(&mut self) -> Game<'_> {
        Game::new(&mut self.world, &mut self.engine)
    }
}

fn bind(program: &Program, function: FunctionId) -> Option<Binding> {
    let function = &program.functions[function];
    if !matches!(function.role, Role::Native | Role::CompiletimeNative) {
        return None;
    }
    let result = function.result.map_or(Type::Nothing, |ty| match ty {
        Ty::Int => Type::Integer,
        Ty::Real => Type::Real,
        Ty::Bool => Type::Boolean,
        Ty::String => Type::String,
        Ty::Code => Type::Code,
        Ty::Handle(kind) => Type::Handle(program.handle_types[kind].name),
    });
    Some(Binding::new(function.name, result)).filter(|binding| function.role == Role::Native || binding.is_simulated())
}

impl Vm<'_> {
    /// `Err` if the thread cannot go on.
    #[inline(always)]
    fn call_native(&mut self, world: &mut World, call: NativeCall, buffer: &mut Vec<Value>) -> Result<(), Outcome> {
        let Some(binding) = self.bindings[call.function.as_u32() as usize] else {
            return self.machine.run_body(call).map_err(Outcome::Died);
        };
        let arguments = self.machine.arguments(call, buffer);
        let mut game = Game::new(world, self);
        let outer = game.enter_native(&binding);
        let mut result = game.run_native(&binding, arguments);
        game.leave_native(outer, &binding, &mut result).map_err(|_| Outcome::Interrupted)?;
        self.machine.answer(call, &mut result);
        Ok(())
    }

    fn run(&mut self, world: &mut World, thread: ThreadId, arguments: &mut Vec<Value>) -> Result<Value, Outcome> {
        loop {
            match self.machine.resume(thread) {
                Stop::Native(call) => self.call_native(world, call, arguments)?,
                Stop::OutOfRange { array, index } => Game::new(world, self).index_out_of_range(array, index),
                Stop::Assigned(global) => {
                    let name = self.machine.code().program().globals[global].name.as_str();
                    let value = self.machine.global(global).unwrap_or_default().to_real();
                    Game::new(world, self)
                        .variable_assigned(name.as_bytes(), value)
                        .map_err(|_| Outcome::Interrupted)?;
                }
                Stop::Returned(result) => return Ok(result),
                Stop::Died(fault) => return Err(Outcome::Died(fault)),
            }
        }
    }
}

impl Engine for Vm<'_> {
    fn spawn(&mut self, callback: Callback) -> ThreadId {
        self.machine.spawn(callback.function(), &[])
    }

    fn resume(&mut self, world: &mut World, thread: ThreadId) -> Outcome {
        let mut arguments = self.spare_arguments.pop().unwrap_or_default();
        let outcome = self.run(world, thread, &mut arguments).map_or_else(|outcome| outcome, Outcome::Returned);
        self.spare_arguments.push(arguments);
        outcome
    }

    fn discard(&mut self, thread: ThreadId) {
        self.machine.discard(thread);
    }

    fn stack(&self, thread: ThreadId) -> Vec<Frame> {
        self.machine.frames(thread).collect()
    }

    fn function(&mut self, name: &[u8]) -> Option<Callback> {
        let code = self.machine.code();
        code.function_named(name).filter(|&id| code.program().functions[id].param_count == 0).map(Callback::from)
    }

    fn real_variable(&mut self, name: &[u8]) -> Option<f32> {
        let mut globals = self.machine.code().program().globals.iter();
        let (global, _) = globals.find(|(_, global)| global.name.as_str().as_bytes() == name)?;
        self.machine.global(global).map(|value| value.to_real())
    }

    fn take_usage(&mut self, thread: ThreadId) -> Usage {
        self.machine.take_usage(thread)
    }

    fn spend_steps(&mut self, steps: u64) -> bool {
        self.machine.spend_steps(steps)
    }

    fn holders(&self, handle: Handle) -> Option<Holders> {
        let references = self.machine.references(handle)?;
        let abandoned_in = references.abandoned_in.map(|(function, local)| {
            let function = &self.machine.code().program().functions[function];
            (Frame { function: function.display_name, place: function.place }, function.locals[local].name)
        });
        Some(Holders { variables: references.held, abandoned_in })
    }

    fn visit_integers(&self, visit: &mut dyn FnMut(i32)) {
        let integers = self.machine.code().program().globals.iter().filter(|(_, global)| global.ty == Ty::Int);
        for (global, _) in integers {
            let elements = (0..self.machine.array_len(global)).map(|index| self.machine.element(global, index as i32));
            elements.chain(self.machine.global(global)).for_each(|value| visit(value.to_int()));
        }
    }
}
