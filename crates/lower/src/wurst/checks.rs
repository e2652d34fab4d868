//! What the script does when one of its checks fails.

use senf_check::wurst::ty::Ty;
use senf_ir::{self as ir, BinaryOp};
use senf_source::name;

use super::lowerer::{Lowerer, header};
use crate::stack_traces::STACK_TRACE_FUNCTION;

#[derive(Default)]
pub(super) struct Checks {
    fail: Option<ir::FunctionId>,
    invalid_object: Option<ir::FunctionId>,
}

impl Lowerer<'_> {
    /// `fail(message)` tells the players and ends the thread.
    pub fn fail_function(&mut self) -> ir::FunctionId {
        if let Some(known) = self.checks.fail {
            return known;
        }
        let id =
            self.define(header(name!("failCheck"), &[(name!("message"), ir::Ty::String)], None), |lowerer, code| {
                let mut message = code.read(code.param(0));
                if let Some(error) = lowerer.error_function() {
                    code.run(error, &[message]);
                } else if let Some(show) = lowerer.game_function(name!("BJDebugMsg")) {
                    if lowerer.options.stack_traces {
                        let trace = code.call(lowerer.stack_trace_function(), &[]);
                        message = code.binary(BinaryOp::Concat, message, trace);
                    }
                    code.run(show, &[message]);
                }
                let message = code.read(code.param(0));
                code.emit(ir::StmtKind::Fail(message));
            });
        *self.checks.fail.insert(id)
    }

    fn error_function(&mut self) -> Option<ir::FunctionId> {
        let error = self.source.find_function("ErrorHandling", "error")?;
        let takes_text = matches!(self.source.functions[error].params[..], [only] if only.ty == Ty::String);
        takes_text.then(|| self.function(self.instance(error, Default::default(), 1)))
    }

    fn stack_trace_function(&mut self) -> ir::FunctionId {
        let name = senf_source::Name::new(STACK_TRACE_FUNCTION);
        self.define(header(name, &[], Some(ir::Ty::String)), |_, _| {})
    }

    /// A function of the game's API.
    pub fn game_function(&mut self, name: senf_source::Name) -> Option<ir::FunctionId> {
        let id = self.jass_source.function_named(name).filter(|&id| self.jass_source.functions[id].origin.is_game())?;
        Some(self.jass.function(&mut self.program, id))
    }

    /// A function that takes a null or destroyed object and fails. `action` completes "Cannot …".
    pub fn invalid_object_handler(&mut self, name: senf_source::Name, action: &str) -> ir::FunctionId {
        let report = self.invalid_object_function();
        self.define(header(named!("invalid_{name}"), &[(name!("this"), ir::Ty::Int)], None), |lowerer, code| {
            let args = [code.read(code.param(0)), code.string(&mut lowerer.program, action)];
            code.run(report, &args);
        })
    }

    /// `invalidObject(this, action)`.
    pub fn invalid_object_function(&mut self) -> ir::FunctionId {
        if let Some(known) = self.checks.invalid_object {
            return known;
        }
        let fail = self.fail_function();
        let params = [(name!("this"), ir::Ty::Int), (name!("action"), ir::Ty::String)];
        let id = self.define(header(name!("invalidObject"), &params, None), |lowerer, code| {
            let [then, otherwise] = [": the object is null.", ": the object is already destroyed."].map(|reason| {
                code.nested(|code| {
                    let program = &mut lowerer.program;
                    let parts =
                        [code.string(program, "Cannot "), code.read(code.param(1)), code.string(program, reason)];
                    let message = code.chain(BinaryOp::Concat, parts);
                    code.run(fail, message.as_slice());
                })
            });
            let is_null = code.with_int(BinaryOp::Equal, code.param(0), 0);
            code.branch(is_null, then, otherwise);
        });
        *self.checks.invalid_object.insert(id)
    }
}
