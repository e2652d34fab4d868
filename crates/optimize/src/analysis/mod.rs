//! Facts about code. Nothing here changes it.

pub mod census;
pub mod effects;
pub mod mentions;
pub mod natives;
pub mod summary;

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use senf_ir::{Const, FunctionId, GlobalId};

use census::Census;
use mentions::Mentions;
use summary::Summary;

/// All that is known about the whole program. Ids stay as they are until the last pruning, so it lasts over rounds.
pub struct Facts {
    pub mentions: PrimaryMap<FunctionId, Mentions>,
    pub summaries: PrimaryMap<FunctionId, Summary>,
    pub census: Census,
    /// The globals that have one value whenever they are read.
    pub constants: SecondaryMap<GlobalId, Option<Const>>,
    /// See [`senf_ir::Class::type_ids`].
    pub type_id_arrays: EntitySet<GlobalId>,
    /// See [`senf_ir::Function::more_results`].
    pub result_globals: EntitySet<GlobalId>,
}
