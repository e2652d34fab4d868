//! How the reachable code uses each function and global.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use senf_ir::{CallGraph, Const, FunctionId, GlobalId, Origin, Program};

use super::mentions::{Mention, Mentions};

/// A guess at how often code runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heat {
    /// Only while the map starts.
    #[default]
    Startup,
    /// From a callback.
    Event,
    /// From a loop in some caller.
    Loop,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct FunctionUse {
    pub calls: u32,
    pub code_values: u32,
    /// Something other than a plain call depends on it, so it stays, with its signature.
    pub is_exposed: bool,
    pub heat: Heat,
    /// Above that of each callee, but for calls that close a cycle. Functions of one level are independent.
    pub level: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct GlobalUse {
    pub reads: u32,
    pub stores: u32,
    /// It may be read or written in ways that the IR does not show.
    pub is_exposed: bool,
}

#[derive(Default)]
pub struct Census {
    pub functions: SecondaryMap<FunctionId, FunctionUse>,
    pub globals: SecondaryMap<GlobalId, GlobalUse>,
    /// The reachable functions, callees first.
    pub order: Vec<FunctionId>,
}

impl Census {
    pub fn take(program: &Program, mentions: &PrimaryMap<FunctionId, Mentions>) -> Self {
        let mut census = Self::default();
        census.functions.resize(program.functions.len());
        census.globals.resize(program.globals.len());
        let reached = census.count(program, mentions);
        let callees = |(id, mentions): (FunctionId, &Mentions)| {
            if reached.contains(id) { mentions.calls().map(|site| site.callee).collect() } else { Vec::new() }
        };
        let graph = CallGraph::from_edges(mentions.iter().map(callees).collect());
        census.order = graph.post_order();
        census.order.retain(|&id| reached.contains(id));
        for &id in &census.order {
            let below = graph.callees(id).iter().map(|&callee| census.functions[callee].level).max();
            census.functions[id].level = below.unwrap_or(0) + 1;
        }
        census.spread_heat(program, mentions);
        census
    }

    fn count(&mut self, program: &Program, mentions: &PrimaryMap<FunctionId, Mentions>) -> EntitySet<FunctionId> {
        let mut pending: Vec<_> =
            program.load_order.iter().chain(&program.config).chain(&program.main).copied().collect();
        pending.extend(program.functions.iter().filter(|(_, it)| it.origin == Origin::Pinned).map(|(id, _)| id));
        for (id, global) in &program.globals {
            self.globals[id].is_exposed = global.origin != Origin::Script;
            if let Some(Const::Code(target)) = global.value {
                self.functions[target].code_values += 1;
                pending.push(target);
            }
        }
        pending.iter().for_each(|&root| self.functions[root].is_exposed = true);

        let mut reached = EntitySet::with_capacity(program.functions.len());
        pending.retain(|&root| reached.insert(root));
        while let Some(id) = pending.pop() {
            let is_left_alone = mentions[id].has_cast || program.functions[id].origin == Origin::Game;
            self.functions[id].is_exposed |= is_left_alone;
            for &mention in &mentions[id].list {
                let target = self.count_mention(mention, is_left_alone);
                pending.extend(target.filter(|&target| reached.insert(target)));
            }
        }
        reached
    }

    /// Returns the function that is named, if any.
    fn count_mention(&mut self, mention: Mention, exposes: bool) -> Option<FunctionId> {
        match mention {
            Mention::Call(site) => {
                self.functions[site.callee].calls += 1;
                self.functions[site.callee].is_exposed |= exposes;
                Some(site.callee)
            }
            Mention::Code(target) => {
                self.functions[target].code_values += 1;
                self.functions[target].is_exposed = true;
                Some(target)
            }
            Mention::Read(global) | Mention::Store(global) => {
                let usage = &mut self.globals[global];
                *(if matches!(mention, Mention::Read(_)) { &mut usage.reads } else { &mut usage.stores }) += 1;
                usage.is_exposed |= exposes;
                None
            }
        }
    }

    fn spread_heat(&mut self, program: &Program, mentions: &PrimaryMap<FunctionId, Mentions>) {
        for (id, usage) in self.functions.iter_mut() {
            if usage.code_values > 0 || program.functions[id].origin == Origin::Pinned {
                usage.heat = Heat::Event;
            }
        }
        for &id in program.package_initializers.iter().chain(&program.config).chain(&program.main) {
            self.functions[id].heat = Heat::Startup;
        }
        for &id in self.order.iter().rev() {
            let heat = self.functions[id].heat;
            for site in mentions[id].calls() {
                let callee = &mut self.functions[site.callee];
                callee.heat = callee.heat.max(if site.is_in_loop { Heat::Loop } else { heat });
            }
        }
    }
}
