//! What an `import` could bring, read from the syntax alone: most of a library is never loaded or checked.

use std::fs;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use senf_source::{FileId, Name, Range, SourceFile, decode, limits, name};
use senf_syntax::wurst::ast::{self, ClassKind, Flags, Item, TypeKind};
use senf_syntax::wurst::{self, Flavour};

use super::{Analysis, Kind};

/// A public declaration of a package.
pub struct Export<'a> {
    pub package: Name,
    pub name: Name,
    pub kind: Kind,
    /// The type that an extension function extends; `?` for a type parameter.
    pub extends: Option<Name>,
    pub signature: &'a [u8],
    pub doc: Option<&'a [u8]>,
}

impl Analysis {
    /// Every package that the project or one of its libraries has, with the text of its file.
    pub fn importable(&self) -> impl Iterator<Item = (&ast::Package, &ast::File, &[u8])> {
        let loaded = self.session.wurst_files.iter().map(|file| (&*file.tree, self.text(file.id)));
        let unloaded =
            self.libraries.get_or_init(|| self.read_libraries()).iter().map(|(file, tree)| (tree, file.text()));
        let mut seen = FxHashSet::default();
        (loaded.chain(unloaded))
            .flat_map(|(tree, text)| tree.packages.iter().map(move |package| (package, tree, text)))
            .filter(move |(package, ..)| {
                seen.insert(package.name.name) && !package.name.name.as_str().ends_with("_config")
            })
    }

    /// From the packages that `is_imported` denies, other than those of tests.
    pub fn exports(&self, is_imported: impl Fn(Name) -> bool, is_wanted: impl Fn(Name) -> bool) -> Vec<Export<'_>> {
        let mut found = Vec::new();
        for (package, tree, text) in self.importable() {
            let owner = package.name.name;
            if !is_imported(owner) && !owner.as_str().ends_with("Tests") {
                found.extend(package.items.iter().filter_map(|&item| export(owner, tree, text, item, &is_wanted)));
            }
        }
        found
    }

    fn read_libraries(&self) -> Vec<(SourceFile, ast::File)> {
        let listed =
            self.library_folders.iter().flat_map(|folder| senf_driver::source_files(folder).unwrap_or_default());
        let paths: Vec<_> = listed.filter(|path| self.file(path).is_none()).collect();
        let read = |path: std::path::PathBuf| {
            let flavour = Flavour::of_path(&path)?;
            fs::metadata(&path).ok().filter(|file| file.len() <= limits::FILE_SIZE as u64)?;
            let text = decode::source(fs::read(&path).ok()?);
            let (tree, _) = wurst::parse(FileId::from_u32(0), &text, flavour);
            Some((SourceFile::new(path, text), tree))
        };
        paths.into_par_iter().filter_map(read).collect()
    }
}

fn export<'a>(
    package: Name,
    tree: &ast::File,
    text: &'a [u8],
    item: Item,
    is_wanted: impl Fn(Name) -> bool,
) -> Option<Export<'a>> {
    let (name, modifiers, kind, end) = match item {
        Item::Function(id) => (tree[id].name, tree[id].modifiers, Kind::Function, tree[id].signature.end),
        Item::Variable(id) => (tree[id].name, tree[id].modifiers, Kind::Global, tree[id].name.range.end),
        Item::Class(id) => (tree[id].name, tree[id].modifiers, class_kind(tree[id].kind), tree[id].name.range.end),
        Item::Tuple(id) => (tree[id].name, tree[id].modifiers, Kind::Tuple, tree[id].range.end),
        Item::Enum(id) => (tree[id].name, tree[id].modifiers, Kind::Enum, tree[id].name.range.end),
        Item::NativeType(id) => (tree[id].name, tree[id].modifiers, Kind::Handle, tree[id].range.end),
        Item::Instance(_) => return None,
    };
    if !modifiers.flags.has(Flags::PUBLIC) || !is_wanted(name.name) {
        return None;
    }
    let extends = if let Item::Function(id) = item { extended_type(tree, &tree[id]) } else { None };
    Some(Export {
        package,
        name: name.name,
        kind: if extends.is_some() { Kind::Method } else { kind },
        extends,
        signature: Range::new(modifiers.range.end.min(end), end).slice(text).trim_ascii(),
        doc: modifiers.doc.map(|doc| doc.slice(text)),
    })
}

pub fn class_kind(kind: ClassKind) -> Kind {
    match kind {
        ClassKind::Class => Kind::Class,
        ClassKind::Interface => Kind::Interface,
        ClassKind::Module => Kind::Module,
    }
}

/// Spelled as the checker shows types.
fn extended_type(tree: &ast::File, function: &ast::Function) -> Option<Name> {
    let TypeKind::Named { name, .. } = tree[function.receiver?].kind else { return None };
    Some(match name.name.as_str() {
        _ if tree[function.type_params].iter().any(|param| param.name.name == name.name) => name!("?"),
        "integer" => name!("int"),
        "bool" => name!("boolean"),
        _ => name.name,
    })
}
