//! Mutual recursion. A JASS function can call only itself and earlier ones, so each cycle becomes one function that
//! takes the number of the member to run.
//!
//! Calling back through a trigger would keep the members apart, but it starts a thread: the callee could not sleep,
//! its death would spare the caller, event responses would change, and under `GetLocalPlayer` it would desync.
//!
//! Entering the merged function stays cheap however large the cycle is. The member is found by binary search. Members
//! share their locals, and those of unusually hungry members go into an array. Only parameters that many members have
//! are passed directly; the others travel in globals, as in [`super::arguments`].

use std::cmp::Reverse;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use senf_ir::{
    BinaryOp, Block, Const, Expr, ExprId, Function, FunctionId, GlobalId, LocalId, Program, Stmt, StmtKind, Ty, Var,
};
use senf_source::{Name, name};

use super::arguments::{Carriers, MAX_ARGUMENTS, store_function};
use super::gaps::always_returns;
use crate::synthesis::{Synthesis, add_global, return_value, set_global};
use crate::uses::{FunctionUses, Uses};

/// Of each plain type, the merged function may always declare this many locals.
const ALLOWED_LOCALS: usize = 8;

pub fn merge(program: &mut Program, uses: &mut Uses, release: bool) {
    let mut components = uses.graph(|uses| uses.calls.clone()).components();
    components.retain(|members| members.len() > 1);
    let mut shared = Shared::default();
    let mut routes = FxHashMap::default();
    let mut cycles = Vec::new();
    for members in components {
        cycles.push(merge_cycle(program, uses, &members, &mut shared, &mut routes));
    }
    if cycles.is_empty() {
        return;
    }

    // Each member remains as a door into its cycle. A release saves the detour.
    let mut callers: Vec<_> = routes.keys().copied().collect();
    let known = program.functions.len();
    uses.update(program, callers.iter().copied());
    if release {
        callers = (0..known).map(FunctionId::new).collect();
        callers.retain(|&id| uses[id].calls.iter().any(|callee| routes.contains_key(callee)));
    } else {
        callers.extend(cycles);
    }
    for &caller in &callers {
        reroute(&mut program.functions[caller], &routes);
    }
    uses.update(program, callers);
}

/// What all cycles of a program have in common.
#[derive(Default)]
struct Shared {
    carriers: Carriers,
    /// For a result that the merged function cannot return: the global that holds it, and a function that reads it.
    results: FxHashMap<Ty, GlobalId>,
    readers: FxHashMap<(Ty, Ty), FunctionId>,
}

/// How to call a member.
struct Route {
    merged: FunctionId,
    number: i32,
    /// For each shared parameter, whether the member's next argument goes there, or else its type.
    slots: Vec<Option<Ty>>,
    /// Takes the arguments that are left, and returns the member's number.
    store: Option<FunctionId>,
    /// Takes the merged function's result, and returns the member's.
    fetch: Option<FunctionId>,
}

fn reroute(function: &mut Function, routes: &FxHashMap<FunctionId, Route>) {
    function.walk_exprs_mut(&mut |function, expr| {
        let Expr::Call { function: callee, args } = function[expr] else { return };
        let Some(route) = routes.get(&callee) else { return };
        let mut given = function.args(args).to_vec().into_iter();
        let mut fill = |slot: &Option<Ty>| match *slot {
            Some(unused) => Some(function.constant(Const::default_of(unused))),
            None => given.next(),
        };
        let mut args: Vec<_> = route.slots.iter().filter_map(&mut fill).collect();
        args.push(match route.store {
            Some(store) => function.add_call(store, given.as_slice()),
            None => function.int(route.number),
        });
        function[expr] = match route.fetch {
            Some(fetch) => {
                let call = function.add_call(route.merged, &args);
                Expr::Call { function: fetch, args: function.add_args(&[call]) }
            }
            None => Expr::Call { function: route.merged, args: function.add_args(&args) },
        };
    });
}

fn merge_cycle(
    program: &mut Program,
    uses: &Uses,
    members: &[FunctionId],
    shared: &mut Shared,
    routes: &mut FxHashMap<FunctionId, Route>,
) -> FunctionId {
    let functions: Vec<_> = members.iter().map(|&member| &program.functions[member]).collect();
    let slots = shared_parameters(&functions);
    let mut merged = Function::new(Name::new(&format!("cycle_{}", functions[0].name)));
    merged.place = functions[0].place;
    // The fallback also avoids `code`, whose null cannot be returned.
    let results = functions.iter().filter_map(|function| function.result);
    merged.result = commonest(results.map(|ty| if ty == Ty::Code { Ty::Int } else { ty })).map(|(ty, _)| ty);
    for &ty in &slots {
        merged.add_param(Name::new(&format!("{}Slot", program.type_name(ty))), ty);
    }
    let selector = merged.add_param(name!("member"), Ty::Int);
    let mut pool = Pool::new(&functions, &slots);

    let id = program.functions.push(Function::new(merged.name));
    let mut branches = Vec::new();
    for (number, &member_id) in (0..).zip(members) {
        let door = door(member_id, &program.functions[member_id]);
        let member = std::mem::replace(&mut program.functions[member_id], door);
        let mut params = member.params().map(|(_, param)| param.ty).peekable();
        let taken: Vec<_> = slots.iter().map(|&ty| params.next_if_eq(&ty).is_none().then_some(ty)).collect();
        let carriers = shared.carriers.for_types(program, params);
        let store = (!carriers.is_empty()).then(|| store_function(program, member.name, &carriers, number));
        let store = store.map(|store| program.functions.push(store));
        let detour = member.result.zip(merged.result).filter(|(own, common)| own != common);
        let detour = detour.map(|(own, common)| shared.result_detour(program, own, common));

        let homes = pool.house(program, &mut merged, &member, &uses[member_id], &taken);
        let mut mover = Mover { from: &member, to: &mut merged, homes, result: detour.map(|(global, _)| global) };
        branches.push(mover.body(&carriers));
        routes.insert(member_id, Route { merged: id, number, slots: taken, store, fetch: detour.map(|(_, f)| f) });
    }
    merged.body = search(&mut merged, selector, 0, branches);
    program.functions[id] = merged;
    id
}

impl Shared {
    fn result_detour(&mut self, program: &mut Program, own: Ty, common: Ty) -> (GlobalId, FunctionId) {
        let name = program.type_name(own);
        let global = *self.results.entry(own).or_insert_with(|| add_global(program, &format!("{name}Result"), own));
        let reader = *self.readers.entry((own, common)).or_insert_with(|| {
            let mut reader = Function::new(Name::new(&format!("{name}ResultAfter")));
            reader.add_param(name!("ignored"), common);
            reader.result = Some(own);
            reader.body = vec![return_value(reader.global(global))];
            program.functions.push(reader)
        });
        (global, reader)
    }
}

/// A function with a member's signature that calls the member, until [`reroute`] sends that call into the cycle.
fn door(id: FunctionId, member: &Function) -> Function {
    let mut door = Function::new(member.name);
    (door.origin, door.place, door.result) = (member.origin, member.place, member.result);
    let params: Vec<_> = member.params().map(|(_, param)| door.add_param(param.name, param.ty)).collect();
    let args: Vec<_> = params.into_iter().map(|param| door.local(param)).collect();
    let call = door.add_call(id, &args);
    door.body = vec![if door.result.is_some() { return_value(call) } else { Stmt::generated(StmtKind::Call(call)) }];
    door
}

/// Arguments must keep their order, so each member uses these parameters for as many of its first ones as fit.
fn shared_parameters(members: &[&Function]) -> Vec<Ty> {
    let mut params: Vec<_> = members.iter().map(|it| it.params().map(|(_, param)| param.ty).peekable()).collect();
    let mut slots = Vec::new();
    while let Some((ty, count)) = commonest(params.iter_mut().filter_map(|params| params.peek().copied())) {
        if count * 3 < members.len() || slots.len() + 1 == MAX_ARGUMENTS {
            break;
        }
        slots.push(ty);
        params.iter_mut().for_each(|params| _ = params.next_if_eq(&ty));
    }
    slots
}

fn commonest(types: impl Iterator<Item = Ty>) -> Option<(Ty, usize)> {
    let mut counts: Vec<(Ty, usize)> = Vec::new();
    for ty in types {
        match counts.iter_mut().find(|(known, _)| *known == ty) {
            Some((_, count)) => *count += 1,
            None => counts.push((ty, 1)),
        }
    }
    counts.into_iter().min_by_key(|&(_, count)| Reverse(count))
}

fn search(merged: &mut Function, selector: LocalId, first: usize, mut branches: Vec<Block>) -> Block {
    if branches.len() == 1 {
        return branches.remove(0);
    }
    let upper = branches.split_off(branches.len() / 2);
    let middle = first + branches.len();
    let (number, bound) = (merged.local(selector), merged.int(middle as i32));
    let condition = merged.binary(BinaryOp::Less, number, bound);
    let (then, otherwise) = (search(merged, selector, first, branches), search(merged, selector, middle, upper));
    vec![Stmt::generated(StmtKind::If { condition, then, otherwise })]
}

/// Where a member's local lives in the merged function.
#[derive(Clone, Copy)]
enum Home {
    Local(LocalId),
    Element(LocalId, i32),
}

/// The locals of a merged function. One call runs one member, so every member may use all of them.
struct Pool {
    /// By type, and by whether they are arrays.
    locals: FxHashMap<(Ty, bool), Vec<LocalId>>,
    limits: FxHashMap<Ty, usize>,
    overflow: FxHashMap<Ty, LocalId>,
}

impl Pool {
    fn new(members: &[&Function], slots: &[Ty]) -> Self {
        let mut locals = FxHashMap::<_, Vec<_>>::default();
        for (index, &ty) in slots.iter().enumerate() {
            locals.entry((ty, false)).or_default().push(LocalId::new(index));
        }
        let limit = |ty: Ty| {
            let need = |member: &&Function| member.locals.values().filter(|local| local.ty == ty).count();
            let mut needs: Vec<_> = members.iter().map(need).collect();
            needs.sort();
            let passed = slots.iter().filter(|&&slot| slot == ty).count();
            (ty, needs[needs.len() / 2].max(passed + ALLOWED_LOCALS))
        };
        let limits = [Ty::Int, Ty::Real, Ty::Bool, Ty::String].map(limit).into_iter().collect();
        Self { locals, limits, overflow: FxHashMap::default() }
    }

    fn house(
        &mut self,
        program: &Program,
        merged: &mut Function,
        member: &Function,
        uses: &FunctionUses,
        slots: &[Option<Ty>],
    ) -> Vec<Option<Home>> {
        let passed: Vec<_> = (0..slots.len()).filter(|&slot| slots[slot].is_none()).map(LocalId::new).collect();
        let mut homes: Vec<_> = passed.iter().map(|&slot| Some(Home::Local(slot))).collect();
        homes.resize(member.locals.len(), None);
        let mut homeless: Vec<_> = (passed.len()..homes.len()).filter(|&local| uses.locals[local] > 0).collect();
        homeless.sort_by_key(|&local| Reverse(uses.locals[local]));

        let mut next = FxHashMap::<_, usize>::default();
        for index in homeless {
            let local = member.locals[LocalId::new(index)];
            let kind = (local.ty, local.is_array);
            let (locals, next) = (self.locals.entry(kind).or_default(), next.entry(kind).or_default());
            while locals.get(*next).is_some_and(|local| passed.contains(local)) {
                *next += 1;
            }
            let mut declare = |suffix: &str, is_array| {
                let id = merged.add_local(Name::new(&format!("{}{suffix}", program.type_name(local.ty))), local.ty);
                merged.locals[id].is_array = is_array;
                id
            };
            homes[index] = Some(match self.limits.get(&local.ty).filter(|&&limit| !local.is_array && *next >= limit) {
                Some(limit) => {
                    let array = *self.overflow.entry(local.ty).or_insert_with(|| declare("Slots", true));
                    Home::Element(array, (*next - limit) as i32)
                }
                None => {
                    if *next == locals.len() {
                        locals.push(declare("Slot", local.is_array));
                    }
                    Home::Local(locals[*next])
                }
            });
            *next += 1;
        }
        homes
    }
}

/// Copies a member's body into the merged function.
struct Mover<'a> {
    from: &'a Function,
    to: &'a mut Function,
    /// `None` for a local that is never used.
    homes: Vec<Option<Home>>,
    /// The global that carries the result, if the merged function returns another type.
    result: Option<GlobalId>,
}

impl Mover<'_> {
    fn body(&mut self, carriers: &[GlobalId]) -> Block {
        let mut body = Block::new();
        for (param, &carrier) in (self.from.param_count - carriers.len()..).zip(carriers) {
            if self.homes[param].is_some() {
                let value = self.to.global(carrier);
                body.push(Stmt::generated(self.set(Var::Local(LocalId::new(param)), value)));
            }
        }
        body.append(&mut self.block(&self.from.body));
        if !always_returns(&body) {
            body.push(Stmt::generated(self.empty_return()));
        }
        body
    }

    fn block(&mut self, block: &[Stmt]) -> Block {
        let mut copy = Block::with_capacity(block.len());
        for stmt in block {
            let kind = match &stmt.kind {
                &StmtKind::Set { var, value } => {
                    let value = self.expr(value);
                    self.set(var, value)
                }
                &StmtKind::SetElement { array, index, value } => StmtKind::SetElement {
                    array: self.place(array).0,
                    index: self.expr(index),
                    value: self.expr(value),
                },
                &StmtKind::Call(call) => StmtKind::Call(self.expr(call)),
                StmtKind::If { condition, then, otherwise } => StmtKind::If {
                    condition: self.expr(*condition),
                    then: self.block(then),
                    otherwise: self.block(otherwise),
                },
                StmtKind::Loop(body) => StmtKind::Loop(self.block(body)),
                &StmtKind::ExitWhen(condition) => StmtKind::ExitWhen(self.expr(condition)),
                &StmtKind::Return(Some(value)) => match self.result {
                    Some(global) => {
                        copy.push(set_global(global, self.expr(value)));
                        self.empty_return()
                    }
                    None => StmtKind::Return(Some(self.expr(value))),
                },
                StmtKind::Return(None) => self.empty_return(),
                &StmtKind::Fail(reason) => StmtKind::Fail(self.expr(reason)),
            };
            copy.push(Stmt { kind, place: stmt.place });
        }
        copy
    }

    fn empty_return(&mut self) -> StmtKind {
        StmtKind::Return(self.to.result.map(|ty| self.to.constant(Const::default_of(ty))))
    }

    fn set(&mut self, var: Var, value: ExprId) -> StmtKind {
        match self.place(var) {
            (array, Some(index)) => StmtKind::SetElement { array, index, value },
            (var, None) => StmtKind::Set { var, value },
        }
    }

    fn place(&mut self, var: Var) -> (Var, Option<ExprId>) {
        let Var::Local(local) = var else { return (var, None) };
        match self.homes[local.index()].expect("every local in use has a home") {
            Home::Local(local) => (Var::Local(local), None),
            Home::Element(array, index) => (Var::Local(array), Some(self.to.int(index))),
        }
    }

    fn expr(&mut self, expr: ExprId) -> ExprId {
        let copy = match self.from[expr] {
            constant @ Expr::Const(_) => constant,
            Expr::Read(var) => match self.place(var) {
                (array, Some(index)) => Expr::Element { array, index },
                (var, None) => Expr::Read(var),
            },
            Expr::Element { array, index } => Expr::Element { array: self.place(array).0, index: self.expr(index) },
            Expr::Unary { op, operand } => Expr::Unary { op, operand: self.expr(operand) },
            Expr::Binary { op, left, right } => Expr::Binary { op, left: self.expr(left), right: self.expr(right) },
            Expr::Call { function, args } => {
                let args: Vec<_> = self.from.args(args).iter().map(|&arg| self.expr(arg)).collect();
                Expr::Call { function, args: self.to.add_args(&args) }
            }
        };
        self.to.add(copy)
    }
}
