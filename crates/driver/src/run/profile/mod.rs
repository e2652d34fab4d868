//! Where a run spent the game's operations: by function as a table, and by call path as a flame graph.

mod page;

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use senf_ir::Program;
use senf_source::Sources;

pub struct Profile {
    /// Each comes after its parent.
    paths: Vec<Path>,
    rows: Vec<Row>,
    operations: u64,
}

/// One function, as called along one path.
struct Path {
    row: usize,
    parent: Option<usize>,
    /// With all that it calls.
    total: u64,
}

/// One function. The copies of a generic one count together.
#[derive(Default)]
struct Row {
    name: &'static str,
    /// `file:line`, or empty.
    place: String,
    calls: u64,
    own: u64,
    total: u64,
}

impl Profile {
    pub(super) fn new(recorded: &senf_vm::Profile, program: &Program, sources: &Sources) -> Self {
        let mut rows = IndexMap::<_, Row, FxBuildHasher>::default();
        let mut paths = Vec::new();
        for node in recorded.nodes() {
            let function = &program.functions[node.function];
            let entry = rows.entry((function.display_name, function.place));
            paths.push(Path { row: entry.index(), parent: node.parent, total: node.operations });
            let row = entry.or_insert_with(|| {
                let place =
                    function.place.map(|at| format!("{}:{}", sources[at.file].path().display(), sources.line(at)));
                Row { name: function.display_name.as_str(), place: place.unwrap_or_default(), ..Row::default() }
            });
            row.calls += node.calls;
            row.own += node.operations;
        }
        for index in (0..paths.len()).rev() {
            let Path { row, parent, total } = paths[index];
            parent.into_iter().for_each(|parent| paths[parent].total += total);
            // In a recursion, the outermost call already holds the others.
            if std::iter::successors(parent, |&outer| paths[outer].parent).all(|outer| paths[outer].row != row) {
                rows[row].total += total;
            }
        }
        let rows: Vec<_> = rows.into_values().collect();
        Self { operations: rows.iter().map(|row| row.own).sum(), paths, rows }
    }

    /// The `count` functions that spent the most themselves.
    pub fn table(&self, count: usize) -> String {
        let head = format!("{:>12} {:>6} {:>12} {:>9}  function", "own ops", "share", "with callees", "calls");
        let lines = self.ranked().into_iter().take(count).map(|Row { name, place, calls, own, total }| {
            format!("{own:>12} {:>5.1}% {total:>12} {calls:>9}  {name}  {place}", self.percent(*own))
        });
        std::iter::once(head).chain(lines).collect::<Vec<_>>().join("\n")
    }

    fn ranked(&self) -> Vec<&Row> {
        let mut rows: Vec<_> = self.rows.iter().collect();
        rows.sort_by_key(|row| Reverse(row.own));
        rows
    }

    fn percent(&self, operations: u64) -> f64 {
        100.0 * operations as f64 / self.operations.max(1) as f64
    }
}
