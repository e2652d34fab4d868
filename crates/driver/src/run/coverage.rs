//! Which lines have run, as LCOV.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use senf_ir::{Program, walk_block};
use senf_source::{FileId, Place, Sources};

#[derive(Default)]
struct File {
    /// A line counts as often as its most frequent statement.
    lines: BTreeMap<u32, u64>,
    /// By line and name: how often the first statement ran.
    functions: BTreeMap<(u32, &'static str), u64>,
}

/// Covers every statement of `program` outside `left_out`; `hits` says how often each has run.
pub fn lcov(
    sources: &Sources,
    program: &Program,
    hits: &FxHashMap<Place, u64>,
    left_out: &FxHashSet<FileId>,
) -> String {
    let mut files = BTreeMap::<FileId, File>::new();
    let hits_at = |place: Place| hits.get(&place).copied().unwrap_or(0);
    for function in program.functions.values() {
        let mut first = None;
        walk_block(&function.body, &mut |stmt| {
            if let Some(place) = stmt.place.filter(|place| !left_out.contains(&place.file)) {
                let count = files.entry(place.file).or_default().lines.entry(sources.line(place)).or_default();
                *count = hits_at(place).max(*count);
                first.get_or_insert(place);
            }
        });
        if let Some((place, first)) = function.place.zip(first).filter(|(place, first)| place.file == first.file) {
            let key = (sources.line(place), function.display_name.as_str());
            files.entry(place.file).or_default().functions.insert(key, hits_at(first));
        }
    }
    let mut text = String::new();
    for (id, file) in files {
        // Writing to a string cannot fail.
        _ = write_record(&mut text, &sources[id].path().to_string_lossy().replace(['\n', '\r'], " "), &file);
    }
    text
}

fn write_record(text: &mut String, path: &str, file: &File) -> std::fmt::Result {
    writeln!(text, "TN:\nSF:{path}")?;
    // LCOV knows functions by name alone, and overloads share theirs.
    let mut seen = FxHashSet::default();
    for (&(line, name), count) in &file.functions {
        let name = if seen.insert(name) { name.to_owned() } else { format!("{name}@{line}") }.replace(',', ";");
        writeln!(text, "FN:{line},{name}\nFNDA:{count},{name}")?;
    }
    let reached = file.functions.values().filter(|&&count| count > 0).count();
    writeln!(text, "FNF:{}\nFNH:{reached}", file.functions.len())?;
    file.lines.iter().try_for_each(|(line, count)| writeln!(text, "DA:{line},{count}"))?;
    let reached = file.lines.values().filter(|&&count| count > 0).count();
    writeln!(text, "LF:{}\nLH:{reached}\nend_of_record", file.lines.len())
}
