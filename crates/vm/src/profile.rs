//! The game's operations by call path.

use rustc_hash::FxHashMap;
use senf_ir::FunctionId;

/// Deeper calls count for the path that reaches this far.
const MAX_DEPTH: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Profile {
    nodes: Vec<ProfileNode>,
    children: FxHashMap<(Option<usize>, FunctionId), usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProfileNode {
    pub function: FunctionId,
    /// An earlier node, or `None` where a thread starts.
    pub parent: Option<usize>,
    pub calls: u64,
    /// Spent in the function itself.
    pub operations: u64,
}

impl Profile {
    pub fn nodes(&self) -> &[ProfileNode] {
        &self.nodes
    }

    /// The node of a call from the end of `path`. A function that calls itself stays in its node.
    pub(crate) fn enter(&mut self, path: &[usize], function: FunctionId) -> usize {
        let parent = path.last().copied();
        if parent.is_some_and(|parent| self.nodes[parent].function != function) && path.len() >= MAX_DEPTH {
            return path[path.len() - 1];
        }
        let node = parent.filter(|&parent| self.nodes[parent].function == function).unwrap_or_else(|| {
            *self.children.entry((parent, function)).or_insert_with(|| {
                self.nodes.push(ProfileNode { function, parent, calls: 0, operations: 0 });
                self.nodes.len() - 1
            })
        });
        self.nodes[node].calls += 1;
        node
    }

    pub(crate) fn spend(&mut self, node: usize, operations: u64) {
        self.nodes[node].operations += operations;
    }
}
