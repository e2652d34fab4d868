//! Completion. The server matches and ranks, and sends only the best, since a map sees ten thousand names.

use senf_source::{Name, Range, decode};
use senf_syntax::wurst::doc_text;
use senf_syntax::wurst::lexer::is_word_byte;
use serde_json::{Value, json};

use super::fixes::add_import;
use super::matching::score;
use super::{View, markdown};
use crate::analysis::exports::Export;
use crate::analysis::{Entity, Kind, Word, WordKind};
use crate::protocol::Answer;

const MOST_ITEMS: usize = 200;
/// A list of members is for browsing too, and `unit` has hundreds.
const MOST_MEMBERS: usize = 600;
const KEYWORD_DISTANCE: u8 = 2;
const IMPORT_DISTANCE: u8 = 5;

const WURST_KEYWORDS: &str = "abstract and array begin boolean break case castTo class code constant construct continue \
    default destroy div downto else end endpackage enum extends false for from function if implements import in init \
    initlater instanceof int interface let mod module native new not null ondestroy or override package private \
    protected public readonly real return returns skip static step string super switch this thistype to true tuple use \
    var vararg while";
const JASS_KEYWORDS: &str = "and array boolean call code constant debug else elseif endfunction endglobals endif endloop \
    exitwhen extends false function globals if integer local loop native not nothing null or real return returns set \
    string takes then true type";

enum Offer<'a> {
    Visible(Entity),
    Import(Export<'a>),
    Package,
    Keyword,
}

struct Item<'a> {
    name: &'static str,
    distance: u8,
    offer: Offer<'a>,
}

/// What the words before the one being typed ask for.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Anything,
    /// With the end of the dot.
    Member(u32),
    Package,
    Class,
    Annotation,
    /// A name is being made up.
    Nothing,
}

impl Context {
    fn at(view: View, word_start: u32) -> Self {
        if view.language() == "jass" {
            return Self::Anything;
        }
        if view.text()[..word_start as usize].ends_with(b"@") {
            return Self::Annotation;
        }
        let words = view.analysis.words(view.file);
        let line = view.source().line(word_start);
        let on_line =
            words.before(word_start).iter().rev().take_while(|word| view.source().line(word.range.start) == line);
        let before: Vec<&Word> = on_line.collect();
        let text = |word: &Word| word.range.slice(view.text());
        match before[..] {
            [dot, ..] if dot.kind == WordKind::Dot => Self::Member(dot.range.end),
            [.., first] if text(first) == b"import" => Self::Package,
            [last, ..] if last.kind == WordKind::Constant && last.range.end == word_start => Self::Nothing,
            [last, ..] => match text(last) {
                b"new" => Self::Class,
                b"let" | b"var" | b"class" | b"interface" | b"module" | b"enum" | b"tuple" | b"package" => {
                    Self::Nothing
                }
                _ => Self::Anything,
            },
            [] => Self::Anything,
        }
    }

    fn allows(self, kind: Kind) -> bool {
        match self {
            Self::Class => kind == Kind::Class,
            Self::Annotation => kind == Kind::Annotation,
            _ => kind != Kind::Annotation,
        }
    }
}

/// What the name at `name` can stand for, whatever its arguments.
pub fn namesakes(view: View, name: Range) -> Vec<Entity> {
    let wanted = Name::from_bytes(name.slice(view.text()));
    let (visible, _) = visible(view, Context::at(view, name.start), name.end, |name| name == wanted);
    visible.into_iter().map(|(entity, _)| entity).collect()
}

/// With their distances; and for members, the types whose extension functions apply.
fn visible(
    view: View,
    context: Context,
    offset: u32,
    is_wanted: impl Fn(Name) -> bool,
) -> (Vec<(Entity, u8)>, Vec<Name>) {
    let analysis = view.analysis;
    let (found, receiver_types) = match (analysis.tree(view.file), context) {
        (_, Context::Package | Context::Nothing) => return Default::default(),
        (None, _) => {
            let mut found = analysis.jass_names_at(view.file, offset);
            found.retain(|&(entity, _)| is_wanted(analysis.name(entity)));
            return (found, Vec::new());
        }
        (Some((model, _)), Context::Member(dot_end)) => {
            let members = model.members_at(view.cursor(offset), dot_end, is_wanted);
            (members.visible, members.receiver_types)
        }
        (Some((model, _)), _) => (model.names_at(view.cursor(offset), is_wanted), Vec::new()),
    };
    let found = found.into_iter().map(|candidate| (Entity::Wurst(candidate.entity), candidate.distance));
    (found.filter(|&(entity, _)| context.allows(analysis.kind(entity))).collect(), receiver_types)
}

pub fn complete(view: View, params: &Value) -> Answer {
    let offset = view.offset(params)?;
    let text = view.text();
    let length = text[..offset as usize].iter().rev().take_while(|&&byte| is_word_byte(byte)).count();
    let typed = Range::new(offset - length as u32, offset);
    let prefix = typed.slice(text);
    if view.analysis.words(view.file).is_prose_at(offset, text) || prefix.first().is_some_and(u8::is_ascii_digit) {
        return Ok(json!({ "isIncomplete": false, "items": [] }));
    }
    let context = Context::at(view, typed.start);
    let mut ranked: Vec<_> =
        items(view, context, typed).into_iter().filter_map(|item| Some((score(prefix, item.name)?, item))).collect();
    // A prefix in the other letter case is as good as any, unless all else is equal.
    ranked.sort_by_key(|&(score, ref item)| (score.max(1), item.distance, score, item.name));
    ranked.truncate(if matches!(context, Context::Member(_)) { MOST_MEMBERS } else { MOST_ITEMS });
    let items = ranked.iter().enumerate().map(|(rank, (_, item))| describe(view, item, rank, context, typed));
    // Each further letter can bring names that were cut off, or that need an import.
    let mut list = json!({ "isIncomplete": true });
    list["items"] = items.collect();
    Ok(list)
}

fn items(view: View<'_>, context: Context, typed: Range) -> Vec<Item<'_>> {
    let (analysis, prefix) = (view.analysis, typed.slice(view.text()));
    let is_wanted = |name: Name| !name.as_str().is_empty() && score(prefix, name.as_str()).is_some();
    let (entities, receiver_types) = visible(view, context, typed.end, is_wanted);
    let entities = entities.into_iter();
    let mut items: Vec<_> = entities
        .map(|(entity, distance)| Item {
            name: analysis.name(entity).as_str(),
            distance,
            offer: Offer::Visible(entity),
        })
        .collect();
    if context == Context::Anything {
        let keywords = if view.language() == "jass" { JASS_KEYWORDS } else { WURST_KEYWORDS };
        items.extend(keywords.split(' ').map(|name| Item { name, distance: KEYWORD_DISTANCE, offer: Offer::Keyword }));
    }
    let Some((model, _)) = analysis.tree(view.file) else { return items };
    let is_imported = model.imports_at(view.cursor(typed.end));
    let is_member = matches!(context, Context::Member(_));
    if context == Context::Package {
        let packages = analysis.importable().map(|(package, ..)| package.name.name).filter(|&name| is_wanted(name));
        let distance = |name| u8::from(is_imported(name));
        items.extend(packages.map(|name| Item {
            name: name.as_str(),
            distance: distance(name),
            offer: Offer::Package,
        }));
    } else if context != Context::Nothing && if is_member { !receiver_types.is_empty() } else { !prefix.is_empty() } {
        let fits = |export: &Export| export.extends.map_or(!is_member, |ty| receiver_types.contains(&ty));
        let exports =
            analysis.exports(is_imported, is_wanted).into_iter().filter(|it| fits(it) && context.allows(it.kind));
        items.extend(exports.map(|it| Item {
            name: it.name.as_str(),
            distance: IMPORT_DISTANCE,
            offer: Offer::Import(it),
        }));
    }
    items
}

fn describe(view: View, item: &Item, rank: usize, context: Context, typed: Range) -> Value {
    let analysis = view.analysis;
    let mut described = json!({ "label": item.name, "sortText": format!("{rank:03}") });
    // Whether a call takes arguments, if it is one.
    let (kind, doc, has_params) = match &item.offer {
        Offer::Keyword => (KEYWORD, None, None),
        Offer::Package => (item_kind(Kind::Package), None, None),
        &Offer::Visible(entity) => {
            described["detail"] = analysis.signature(entity).into();
            if analysis.is_deprecated(entity) {
                described["tags"] = json!([1]);
            }
            let kind = analysis.kind(entity);
            let params = matches!(kind, Kind::Function | Kind::Method).then(|| analysis.params(entity)).flatten();
            let code = if analysis.is_constant(entity) { CONSTANT } else { item_kind(kind) };
            (code, analysis.doc(entity), params.map(|params| !params.is_empty()))
        }
        Offer::Import(export) => {
            let signature = decode::to_utf8(export.signature);
            described["detail"] = format!("{signature} (import {})", export.package).into();
            described["labelDetails"] = json!({ "description": export.package.as_str() });
            described["additionalTextEdits"] = json!(Vec::from_iter(add_import(view, typed.start, export.package)));
            let is_function = matches!(export.kind, Kind::Function | Kind::Method);
            (item_kind(export.kind), export.doc.map(doc_text), is_function.then(|| !signature.contains("()")))
        }
    };
    described["kind"] = kind.into();
    if let Some(doc) = doc {
        described["documentation"] = markdown(doc);
    }
    let (before, after) = (&view.text()[..typed.start as usize], &view.text()[typed.end as usize..]);
    let is_bare = context == Context::Annotation
        || before.trim_ascii_end().ends_with(b"function")
        || after.first().is_some_and(|&next| next == b'(' || is_word_byte(next));
    if let Some(has_params) = has_params.filter(|_| view.client.has_snippets && !is_bare) {
        described["insertText"] = format!("{}({})", item.name, if has_params { "$0" } else { "" }).into();
        described["insertTextFormat"] = 2.into();
    }
    described
}

const KEYWORD: u8 = 14;
const CONSTANT: u8 = 21;

/// The protocol's `CompletionItemKind`.
fn item_kind(kind: Kind) -> u8 {
    match kind {
        Kind::Method => 2,
        Kind::Function | Kind::Annotation => 3,
        Kind::Constructor => 4,
        Kind::Field => 5,
        Kind::Global | Kind::Local | Kind::Param => 6,
        Kind::Class | Kind::Handle => 7,
        Kind::Interface => 8,
        Kind::Package | Kind::Module => 9,
        Kind::Enum => 13,
        Kind::EnumMember => 20,
        Kind::Tuple => 22,
        Kind::TypeParam => 25,
    }
}
