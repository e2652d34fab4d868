//! Writes the code that rebuilds the state from compile time when the map starts.

use rustc_hash::FxHashMap;
use senf_ir::{self as ir, Const, Expr, Var};
use senf_source::{Name, name};

use super::super::classes::ClassId;
use super::super::lowerer::{add_global, header};
use super::super::start::Pieces;
use super::Plan;
use super::carry::{Carried, Store, Value};
use crate::builder::Builder;

/// More than any one statement here costs, with the function it may call.
const STATEMENT_COST: u32 = 100;

/// Short functions also suit Lua, and the game's parser.
const LONGEST_PIECE: u32 = 2500;

pub(super) struct Restored {
    /// What stands for each result of `compiletime(…)`.
    pub replacements: FxHashMap<ir::GlobalId, Expr>,
    pub at_start: Pieces,
    pub after_initializers: FxHashMap<ir::FunctionId, Pieces>,
}

struct Restorer<'r> {
    program: &'r mut ir::Program,
    piece_length: usize,
    tables: FxHashMap<u32, ir::GlobalId>,
    natives: FxHashMap<Name, ir::FunctionId>,
    pieces: Pieces,
    piece: Option<(Builder, usize)>,
}

pub(super) fn restore(program: &mut ir::Program, plan: &Plan, carried: &Carried) -> Restored {
    // Compile-time code has called each native that is needed here, so the program has them.
    let is_needed = |function: &ir::Function| function.role == ir::Role::Native && !carried.tables.is_empty();
    let natives = program.functions.iter().filter(|(_, function)| is_needed(function));
    let mut restorer = Restorer {
        natives: natives.map(|(id, function)| (function.name, id)).collect(),
        program,
        piece_length: (plan.options.patch.op_limit() as u32 / STATEMENT_COST).min(LONGEST_PIECE) as usize,
        tables: FxHashMap::default(),
        pieces: Pieces::default(),
        piece: None,
    };
    restorer.tables(carried);
    restorer.objects(plan, carried);
    for store in &carried.fields {
        let default = Const::default_of(restorer.program.globals[store.global].ty);
        if restorer.expr(&store.value, default.ty()) != Expr::Const(default) {
            restorer.store(store);
        }
    }
    let without_initializer = carried.variables.iter().filter(|(initializer, _)| initializer.is_none());
    without_initializer.flat_map(|(_, stores)| stores).for_each(|store| restorer.store(store));
    let at_start = restorer.finish();

    let mut after_initializers = FxHashMap::default();
    for (initializer, stores) in &carried.variables {
        if let Some(initializer) = *initializer {
            stores.iter().for_each(|store| restorer.store(store));
            after_initializers.insert(initializer, restorer.finish());
        }
    }
    let results = carried.results.iter();
    let replacements = results
        .map(|&(global, ref value)| (global, restorer.expr(value, restorer.program.globals[global].ty)))
        .collect();
    Restored { replacements, at_start, after_initializers }
}

impl Restorer<'_> {
    /// The piece that takes the next statement.
    fn code(&mut self) -> &mut Builder {
        if self.piece.as_ref().is_some_and(|&(_, length)| length == self.piece_length) {
            self.end_piece();
        }
        let (code, length) =
            self.piece.get_or_insert_with(|| (Builder::new(ir::Function::new(name!("restoreState"))), 0));
        *length += 1;
        code
    }

    fn end_piece(&mut self) {
        self.pieces.0.extend(self.piece.take().map(|(code, _)| code.finish()));
    }

    fn finish(&mut self) -> Pieces {
        self.end_piece();
        std::mem::take(&mut self.pieces)
    }

    fn expr(&mut self, value: &Value, ty: ir::Ty) -> Expr {
        Expr::Const(match *value {
            Value::Null => Const::default_of(ty),
            Value::Int(value) => Const::Int(value),
            Value::Real(value) => Const::real(value),
            Value::Bool(value) => Const::Bool(value),
            Value::Text(ref text) => Const::String(self.program.strings.intern(text)),
            Value::Code(function) => Const::Code(function),
            Value::Handle(table) => {
                return self.tables.get(&table).map_or(Expr::Const(Const::Null(ty)), |&id| Expr::Read(Var::Global(id)));
            }
        })
    }

    fn store(&mut self, store: &Store) {
        let ir::Global { ty, is_array, .. } = self.program.globals[store.global];
        let value = self.expr(&store.value, ty);
        let code = self.code();
        let value = code.function.add(value);
        if is_array {
            let index = code.int(store.index);
            code.set_element(Var::Global(store.global), index, value);
        } else {
            code.set(Var::Global(store.global), value);
        }
    }

    fn tables(&mut self, carried: &Carried) {
        let Some(&create) = self.natives.get(&name!("InitHashtable")) else { return };
        let Some(ty) = self.program.functions[create].result else { return };
        for &handle in carried.tables.keys() {
            let global = add_global(self.program, name!("compiletimeTable"), ty, false);
            self.tables.insert(handle, global);
            let code = self.code();
            let table = code.call(create, &[]);
            code.set(Var::Global(global), table);
        }
        for (&handle, entries) in &carried.tables {
            for (parent, child, value) in entries {
                let save = match value {
                    Value::Int(_) => name!("SaveInteger"),
                    Value::Real(_) => name!("SaveReal"),
                    Value::Bool(_) => name!("SaveBoolean"),
                    Value::Text(_) => name!("SaveStr"),
                    Value::Handle(_) if self.natives.contains_key(&name!("SaveHashtableHandle")) => {
                        name!("SaveHashtableHandle")
                    }
                    Value::Handle(_) => name!("SaveAgentHandle"),
                    Value::Null | Value::Code(_) => continue,
                };
                let Some(&save) = self.natives.get(&save) else { continue };
                let (table, value) = (self.expr(&Value::Handle(handle), ty), self.expr(value, ty));
                let code = self.code();
                let args = [code.function.add(table), code.int(*parent), code.int(*child), code.function.add(value)];
                code.run(save, &args);
            }
        }
    }

    fn objects(&mut self, plan: &Plan, carried: &Carried) {
        let classes = &plan.classes;
        for (&root, &last) in &carried.last_ids {
            if let Some(space) = classes.spaces[root] {
                self.program.globals[space.last_id].value = Some(Const::Int(last));
            }
        }
        let mut revivers = FxHashMap::<ClassId, ir::FunctionId>::default();
        for &(id, object) in &carried.objects {
            let class = &classes.all[id];
            let (Some(lowered), Some(space)) = (class.lowered, classes.spaces[class.space]) else { continue };
            let revive = *revivers.entry(id).or_insert_with(|| {
                let name = named!("restore_{}", class.name);
                let mut code = Builder::new(header(name, &[(name!("this"), ir::Ty::Int)], Some(ir::Ty::Int)));
                code.function.role = ir::Role::Allocator(lowered);
                let (type_id, this) = (code.int(class.type_id), code.param(0));
                code.set_element_at(Var::Global(space.type_ids), this, type_id);
                space.living.into_iter().for_each(|living| code.increase(Var::Global(living), 1));
                let object = code.read(this);
                code.return_value(object);
                self.program.functions.push(code.finish())
            });
            let code = self.code();
            let object = code.int(object);
            code.run(revive, &[object]);
        }
    }
}
