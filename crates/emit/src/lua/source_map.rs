//! The table from a script's lines to source places, which `senf_describe` in the runtime reads after an error.

use cranelift_entity::{EntityRef, EntitySet};
use senf_source::{FileId, Name, Place, Sources};

use super::literal;
use crate::text::Text;

pub struct SourceMap<'a> {
    sources: &'a Sources,
    /// For each finished function: `lines,"name","places",`.
    pub table: Text,
    pub files: EntitySet<FileId>,
    /// For each line so far: `file:line,` without what is the same as before.
    places: Text,
    lines: u32,
    last: Option<(FileId, u32)>,
}

impl<'a> SourceMap<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, table: Text::new(true), files: EntitySet::new(), places: Text::new(true), lines: 0, last: None }
    }

    /// A line without a place belongs to the one before it.
    pub fn add_line(&mut self, place: Option<Place>) {
        if let Some(place) = place {
            let here = (place.file, self.sources.line(place));
            if self.last.is_none_or(|(file, _)| file != place.file) {
                self.files.insert(place.file);
                self.places.number(place.file.index() as u32);
                self.places.push(":");
            }
            if self.last.replace(here) != Some(here) {
                self.places.number(here.1);
            }
        }
        self.places.push(",");
        self.lines += 1;
    }

    pub fn forget_function(&mut self) {
        self.places.bytes.clear();
        (self.lines, self.last) = (0, None);
    }

    pub fn end_function(&mut self, name: Name) {
        self.table.number(std::mem::take(&mut self.lines));
        self.table.push(",");
        literal::string(&mut self.table, name.as_str().as_bytes());
        self.table.push(",\"");
        self.table.bytes.append(&mut self.places.bytes);
        self.table.push("\",\n");
        self.last = None;
    }
}

/// Writes the entries of the table of files. Folders are left out: they would tie a script to one machine.
pub fn print_files(out: &mut Text, sources: &Sources, files: &EntitySet<FileId>) {
    for file in files.iter() {
        out.format(format_args!("[{}]=", file.index()));
        literal::string(out, sources[file].path().file_name().unwrap_or_default().to_string_lossy().as_bytes());
        out.push(",\n");
    }
}
