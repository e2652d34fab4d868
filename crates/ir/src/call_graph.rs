//! Who calls whom, and which functions are recursive together.

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::{Const, Expr, FunctionId, Program};

pub struct CallGraph {
    edges: PrimaryMap<FunctionId, Vec<FunctionId>>,
}

impl CallGraph {
    /// An edge for each call.
    pub fn of_calls(program: &Program) -> Self {
        Self::new(program, |expr| match expr {
            Expr::Call { function, .. } => Some(function),
            _ => None,
        })
    }

    /// An edge for each call and each `code` value: all that JASS wants declared first.
    pub fn of_uses(program: &Program) -> Self {
        Self::new(program, |expr| match expr {
            Expr::Call { function, .. } | Expr::Const(Const::Code(function)) => Some(function),
            _ => None,
        })
    }

    /// From edges that the caller has already. They may repeat.
    pub fn from_edges(edges: PrimaryMap<FunctionId, Vec<FunctionId>>) -> Self {
        Self { edges }
    }

    fn new(program: &Program, target_of: impl Fn(Expr) -> Option<FunctionId> + Sync) -> Self {
        let functions = program.functions.as_values_slice().par_iter().with_min_len(256);
        let edges = functions.map(|function| {
            let (mut targets, mut seen) = (Vec::new(), FxHashSet::default());
            function.walk_exprs(&mut |_, expr| targets.extend(target_of(expr).filter(|&target| seen.insert(target))));
            targets
        });
        Self { edges: edges.collect::<Vec<_>>().into() }
    }

    /// In the order of first use.
    pub fn callees(&self, function: FunctionId) -> &[FunctionId] {
        &self.edges[function]
    }

    /// Whether a component's functions can reach themselves.
    pub fn is_recursive(&self, component: &[FunctionId]) -> bool {
        match *component {
            [only] => self.edges[only].contains(&only),
            _ => true,
        }
    }

    /// Every function after its callees, but for the calls that close a cycle.
    pub fn post_order(&self) -> Vec<FunctionId> {
        let mut seen = EntitySet::with_capacity(self.edges.len());
        let mut order = Vec::with_capacity(self.edges.len());
        let mut path = Vec::new();
        for root in self.edges.keys() {
            if seen.insert(root) {
                path.push((root, self.edges[root].iter()));
            }
            while let Some((function, callees)) = path.last_mut() {
                if let Some(&callee) = callees.find(|&&callee| seen.insert(callee)) {
                    path.push((callee, self.edges[callee].iter()));
                } else {
                    order.push(*function);
                    path.pop();
                }
            }
        }
        order
    }

    /// The strongly connected components, callees before their callers, each sorted by id.
    ///
    /// This is Tarjan's algorithm with its own stack, since call chains can be as long as the program.
    pub fn components(&self) -> Vec<Vec<FunctionId>> {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        // The lowest position on `open`, from 1, that a function is known to reach.
        let mut lowest = vec![UNSEEN; self.edges.len()];
        let mut open = Vec::new();
        let mut path = Vec::new();
        let mut components = Vec::new();
        for root in self.edges.keys() {
            let mut next = Some(root);
            loop {
                if let Some(function) = next.take().filter(|function| lowest[function.index()] == UNSEEN) {
                    open.push(function);
                    lowest[function.index()] = open.len();
                    path.push((function, open.len(), self.edges[function].iter()));
                }
                let Some((function, position, callees)) = path.last_mut() else { break };
                next = callees.next().copied();
                if next.is_some() {
                    continue;
                }
                let (function, position) = (*function, *position);
                path.pop();
                let reach = self.edges[function].iter().map(|callee| lowest[callee.index()]).fold(position, usize::min);
                lowest[function.index()] = reach;
                if reach == position {
                    let mut component = open.split_off(position - 1);
                    component.iter().for_each(|member| lowest[member.index()] = DONE);
                    component.sort_unstable();
                    components.push(component);
                }
            }
        }
        components
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn components(edges: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
        let edges = edges.into_iter().map(|callees| callees.into_iter().map(FunctionId::new).collect()).collect();
        let components = CallGraph { edges }.components();
        components.into_iter().map(|component| component.into_iter().map(FunctionId::index).collect()).collect()
    }

    #[test]
    fn cycles_are_one_component_after_their_callees() {
        let edges = vec![vec![1], vec![2, 4], vec![3, 1], vec![], vec![2], vec![5, 0]];
        assert_eq!(components(edges), [vec![3], vec![1, 2, 4], vec![0], vec![5]]);
    }

    #[test]
    fn a_long_chain_needs_no_stack() {
        let length = 200_000;
        let ring = (0..length).map(|index| vec![(index + 1) % length]).collect();
        assert_eq!(components(ring).len(), 1);
    }
}
