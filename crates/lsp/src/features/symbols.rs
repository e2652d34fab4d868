//! The outline of a file, and the search through all outlines.

use rustc_hash::FxHashSet;
use senf_source::{Dialect, Name, Range};
use senf_syntax::jass;
use senf_syntax::wurst::ast::{self, Flags, FunctionKind, Item, Member};
use serde_json::{Value, json};

use super::View;
use super::matching::score;
use crate::analysis::Kind;
use crate::analysis::exports::class_kind;
use crate::protocol::{Answer, field};
use crate::workspace::Workspace;

const MOST_RESULTS: usize = 256;

struct Symbol {
    name: Name,
    name_range: Range,
    range: Range,
    kind: Kind,
    is_constant: bool,
    /// The text to show beside the name.
    detail: Option<Range>,
    children: Vec<Symbol>,
}

impl Symbol {
    fn new(name: Name, name_range: Range, range: Range, kind: Kind) -> Self {
        let range = Range::new(range.start.min(name_range.start), range.end.max(name_range.end));
        Self { name, name_range, range, kind, is_constant: false, detail: None, children: Vec::new() }
    }

    fn of(name: ast::Ident, range: Range, kind: Kind) -> Self {
        Self::new(name.name, name.range, range, kind)
    }

    /// The protocol's `SymbolKind`.
    fn code(&self) -> u8 {
        match self.kind {
            _ if self.is_constant => 14,
            Kind::Module => 2,
            Kind::Package => 4,
            Kind::Class | Kind::Handle => 5,
            Kind::Method => 6,
            Kind::Field => 8,
            Kind::Constructor => 9,
            Kind::Enum => 10,
            Kind::Interface => 11,
            Kind::Function | Kind::Annotation => 12,
            Kind::Global | Kind::Local | Kind::Param => 13,
            Kind::EnumMember => 22,
            Kind::Tuple => 23,
            Kind::TypeParam => 26,
        }
    }

    fn is_named(&self) -> bool {
        !self.name.as_str().is_empty()
    }

    fn as_tree(&self, view: View) -> Value {
        let mut described = json!({
            "name": self.name.as_str(),
            "detail": self.detail.map(|detail| view.string(detail)).unwrap_or_default(),
            "kind": self.code(),
            "range": view.range(self.range),
            "selectionRange": view.range(self.name_range),
        });
        described["children"] = self.children.iter().filter(|it| it.is_named()).map(|it| it.as_tree(view)).collect();
        described
    }

    fn as_entry(&self, view: View, container: Option<Name>) -> Value {
        let (location, container) =
            (view.location(self.name_range.in_file(view.file)), container.map_or("", Name::as_str));
        json!({ "name": self.name.as_str(), "kind": self.code(), "location": location, "containerName": container })
    }
}

/// Each symbol with the name of the one around it.
fn flatten(symbols: Vec<Symbol>, container: Option<Name>, flat: &mut Vec<(Symbol, Option<Name>)>) {
    for mut symbol in symbols {
        let (name, children) = (symbol.name, std::mem::take(&mut symbol.children));
        flat.extend(symbol.is_named().then_some((symbol, container)));
        flatten(children, Some(name), flat);
    }
}

pub fn in_document(view: View, _params: &Value) -> Answer {
    let symbols = outline(view);
    if view.client.has_symbol_trees {
        return Ok(symbols.iter().filter(|it| it.is_named()).map(|it| it.as_tree(view)).collect());
    }
    let mut flat = Vec::new();
    flatten(symbols, None, &mut flat);
    Ok(flat.iter().map(|(symbol, container)| symbol.as_entry(view, *container)).collect())
}

pub fn in_workspace(workspace: &mut Workspace, params: &Value) -> Answer {
    let query: String = field(params, "/query")?;
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    for view in workspace.views().filter(|view| seen.insert(view.source().path())) {
        let mut flat = Vec::new();
        flatten(outline(view), None, &mut flat);
        let is_foreign = !view.analysis.is_own(view.file);
        for (symbol, container) in flat {
            if let Some(score) = score(query.trim().as_bytes(), symbol.name.as_str()) {
                found.push(((score, is_foreign, symbol.name.as_str().len()), view, symbol, container));
            }
        }
    }
    found.sort_by_key(|&(rank, ..)| rank);
    Ok(found.iter().take(MOST_RESULTS).map(|(_, view, symbol, container)| symbol.as_entry(*view, *container)).collect())
}

fn outline(view: View) -> Vec<Symbol> {
    let Some((_, tree)) = view.analysis.tree(view.file) else { return jass_outline(view) };
    let items = |items: &[Item]| items.iter().map(|&it| item(tree, it, false)).collect::<Vec<_>>();
    let package =
        |it: &ast::Package| Symbol { children: items(&it.items), ..Symbol::of(it.name, it.range, Kind::Package) };
    items(&tree.top_level).into_iter().chain(tree.packages.iter().map(package)).collect()
}

fn item(tree: &ast::File, declaration: Item, is_member: bool) -> Symbol {
    match declaration {
        Item::Function(id) => {
            let function = &tree[id];
            let kind = match function.kind {
                FunctionKind::Constructor => Kind::Constructor,
                _ if is_member || function.receiver.is_some() => Kind::Method,
                _ => Kind::Function,
            };
            Symbol { detail: Some(function.signature), ..Symbol::of(function.name, function.range, kind) }
        }
        Item::Variable(id) => Symbol {
            is_constant: tree[id].modifiers.flags.has(Flags::CONSTANT),
            detail: tree[id].ty.map(|ty| tree[ty].range),
            ..Symbol::of(tree[id].name, tree[id].range, if is_member { Kind::Field } else { Kind::Global })
        },
        Item::Class(id) => {
            let members = tree[id].members.iter().filter_map(|member| match *member {
                Member::Function(id) => Some(Item::Function(id)),
                Member::Variable(id) => Some(Item::Variable(id)),
                Member::Class(id) => Some(Item::Class(id)),
                Member::Use(_) => None,
            });
            let children = members.map(|member| item(tree, member, true)).collect();
            Symbol { children, ..Symbol::of(tree[id].name, tree[id].range, class_kind(tree[id].kind)) }
        }
        Item::Tuple(id) => {
            let children = tree[tree[id].fields].iter().map(|it| Symbol::of(it.name, it.range, Kind::Field)).collect();
            Symbol { children, ..Symbol::of(tree[id].name, tree[id].range, Kind::Tuple) }
        }
        Item::Enum(id) => {
            let children =
                tree[id].members.iter().map(|it| Symbol::of(it.name, it.name.range, Kind::EnumMember)).collect();
            Symbol { children, ..Symbol::of(tree[id].name, tree[id].range, Kind::Enum) }
        }
        Item::NativeType(id) => Symbol::of(tree[id].name, tree[id].range, Kind::Handle),
        Item::Instance(id) => {
            let children = tree[id].functions.iter().map(|&id| item(tree, Item::Function(id), true)).collect();
            let interface = tree[tree[id].interface].range;
            let symbol = Symbol::new(senf_source::name!("implements"), interface, tree[id].range, Kind::Class);
            Symbol { children, detail: Some(interface), ..symbol }
        }
    }
}

fn jass_outline(view: View) -> Vec<Symbol> {
    let (file, _) = jass::parse(view.file, view.text(), Dialect::Game);
    let symbol = |name: jass::Ident, range, kind| Symbol::new(name.name, name.range, range, kind);
    let symbols = file.items.iter().map(|item| match item {
        jass::Item::Type { name, parent } => {
            Symbol { detail: Some(parent.range), ..symbol(*name, name.range, Kind::Handle) }
        }
        jass::Item::Global(it) => Symbol {
            is_constant: it.is_constant,
            detail: Some(it.ty.range),
            ..symbol(it.name, it.ty.range, Kind::Global)
        },
        jass::Item::Function(it) => symbol(it.name, it.range, Kind::Function),
    });
    symbols.collect()
}
