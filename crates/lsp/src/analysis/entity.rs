//! Whatever a name can stand for, in either language.

use senf_check::jass::{Symbol, Ty};
use senf_check::wurst::ide::{self, Model};
use senf_source::{FileId, Name, Range, Span, decode};
use senf_syntax::wurst::doc_text;

pub use ide::EntityKind as Kind;

use super::Analysis;

#[derive(Clone, Copy)]
pub enum Entity {
    Wurst(ide::Entity),
    Jass(Symbol),
    JassLocal(JassLocal),
}

#[derive(Clone, Copy)]
pub struct JassLocal {
    pub name: Name,
    pub span: Span,
    pub ty: Name,
    pub is_array: bool,
    pub is_param: bool,
}

pub struct Param {
    pub name: Name,
    /// As it stands in the signature.
    pub label: String,
}

impl Analysis {
    /// Only a model makes Wurst entities, so there is one whenever this is asked.
    fn model(&self) -> &Model {
        self.wurst.as_ref().expect("a Wurst entity comes from a model")
    }

    /// The place of its name is an entity's identity, also across the two languages.
    pub fn declaration(&self, entity: Entity) -> Option<Span> {
        match entity {
            Entity::Wurst(entity) => self.model().declaration(entity),
            Entity::Jass(Symbol::Type(id)) => self.jass.types[id].span,
            Entity::Jass(Symbol::Function(id)) => Some(self.jass.functions[id].span),
            Entity::Jass(Symbol::Global(id)) => Some(self.jass.globals[id].span),
            Entity::JassLocal(local) => Some(local.span),
        }
    }

    pub fn name(&self, entity: Entity) -> Name {
        match entity {
            Entity::Wurst(entity) => self.model().name(entity),
            Entity::Jass(Symbol::Type(id)) => self.jass.types[id].name,
            Entity::Jass(Symbol::Function(id)) => self.jass.functions[id].name,
            Entity::Jass(Symbol::Global(id)) => self.jass.globals[id].name,
            Entity::JassLocal(local) => local.name,
        }
    }

    pub fn kind(&self, entity: Entity) -> Kind {
        match entity {
            Entity::Wurst(entity) => self.model().kind(entity),
            Entity::Jass(Symbol::Type(_)) => Kind::Handle,
            Entity::Jass(Symbol::Function(_)) => Kind::Function,
            Entity::Jass(Symbol::Global(_)) => Kind::Global,
            Entity::JassLocal(local) if local.is_param => Kind::Param,
            Entity::JassLocal(_) => Kind::Local,
        }
    }

    pub fn is_constant(&self, entity: Entity) -> bool {
        match entity {
            Entity::Wurst(entity) => self.model().is_constant(entity),
            Entity::Jass(Symbol::Global(id)) => self.jass.globals[id].is_constant,
            Entity::Jass(_) | Entity::JassLocal(_) => false,
        }
    }

    pub fn is_deprecated(&self, entity: Entity) -> bool {
        matches!(entity, Entity::Wurst(entity) if self.model().is_deprecated(entity))
    }

    /// Whether the game or the language looks for it under this very name.
    pub fn is_found_by_name(&self, entity: Entity) -> bool {
        match entity {
            Entity::Wurst(entity) => self.model().is_found_by_name(entity),
            Entity::Jass(Symbol::Function(id)) => {
                self.jass.functions[id].is_native || matches!(self.name(entity).as_str(), "main" | "config")
            }
            Entity::Jass(Symbol::Type(_)) => true,
            Entity::Jass(Symbol::Global(_)) | Entity::JassLocal(_) => false,
        }
    }

    /// Its declaration in one line, in the language of the file that names it.
    pub fn signature(&self, entity: Entity) -> String {
        let (jass, name) = (&self.jass, self.name(entity));
        let word = |is_there: bool, word: &'static str| if is_there { word } else { "" };
        match entity {
            Entity::Wurst(entity) => self.model().signature(entity),
            Entity::Jass(Symbol::Type(id)) => match jass.types[id].parent {
                Some(parent) => format!("type {name} extends {}", jass.types[parent].name),
                None => format!("type {name}"),
            },
            Entity::Jass(Symbol::Function(id)) => {
                let function = &jass.functions[id];
                let params: Vec<_> = self.params(entity).into_iter().flatten().map(|param| param.label).collect();
                let params = if params.is_empty() { "nothing".to_owned() } else { params.join(", ") };
                let keyword = if function.is_native { "native" } else { "function" };
                let (constant, result) = (word(function.is_constant, "constant "), jass.type_name(function.result));
                format!("{constant}{keyword} {name} takes {params} returns {result}")
            }
            Entity::Jass(Symbol::Global(id)) => {
                let global = &jass.globals[id];
                let (constant, array) = (word(global.is_constant, "constant "), word(global.is_array, " array"));
                format!("{constant}{}{array} {name}", jass.type_name(global.ty))
            }
            Entity::JassLocal(local) => {
                format!("{}{}{} {name}", word(!local.is_param, "local "), local.ty, word(local.is_array, " array"))
            }
        }
    }

    /// `None` if it cannot be called.
    pub fn params(&self, entity: Entity) -> Option<Vec<Param>> {
        Some(match entity {
            Entity::Wurst(entity) => {
                let (params, _) = self.model().params(entity)?;
                params.iter().map(|param| Param { name: param.name, label: self.model().show_param(param) }).collect()
            }
            Entity::Jass(Symbol::Function(id)) => (self.jass.functions[id].params.iter())
                .map(|param| Param {
                    name: param.name,
                    label: format!("{} {}", self.jass.type_name(param.ty), param.name),
                })
                .collect(),
            Entity::Jass(_) | Entity::JassLocal(_) => return None,
        })
    }

    pub fn is_vararg(&self, entity: Entity) -> bool {
        matches!(entity, Entity::Wurst(entity) if matches!(self.model().params(entity), Some((_, true))))
    }

    /// The constructors of a class, or else the entity itself.
    pub fn callees(&self, entity: Entity) -> Vec<Entity> {
        match entity {
            Entity::Wurst(entity) => self.model().callees(entity).into_iter().map(Entity::Wurst).collect(),
            _ => vec![entity],
        }
    }

    /// A Wurst doc comment, or the comment lines just above a JASS declaration.
    pub fn doc(&self, entity: Entity) -> Option<String> {
        let span = self.declaration(entity)?;
        if let (Entity::Wurst(entity), Some((model, _))) = (entity, self.tree(span.file)) {
            return Some(doc_text(self.session.sources.text(model.doc(entity)?)));
        }
        let source = Some(self.source(span.file)).filter(|_| !matches!(entity, Entity::JassLocal(_)))?;
        let above = (1..source.line(span.range.start)).rev().map(|line| source.line_range(line).slice(source.text()));
        let comments = above.map_while(|line| line.trim_ascii().strip_prefix(b"//")).take(40);
        let mut lines: Vec<_> = comments
            .filter(|line| line.iter().any(|byte| !byte.is_ascii_punctuation() && *byte != b' '))
            .map(<[u8]>::trim_ascii)
            .collect();
        lines.reverse();
        (!lines.is_empty()).then(|| decode::to_utf8(&lines.join(&b'\n')).into_owned())
    }

    /// The likely type of a JASS expression that starts with the word at `first`.
    pub fn jass_type_at(&self, file: FileId, first: Range) -> &'static str {
        match (
            self.occurrences_at(file, first.start).iter().find(|it| it.range == first).map(|it| it.entity),
            first.slice(self.text(file)),
        ) {
            (Some(Entity::JassLocal(local)), _) => local.ty.as_str(),
            (Some(Entity::Jass(Symbol::Global(id))), _) => self.jass.type_name(self.jass.globals[id].ty),
            (Some(Entity::Jass(Symbol::Function(id))), _) => self.jass.type_name(self.jass.functions[id].result),
            (_, [b'"', ..]) => "string",
            (_, b"true" | b"false" | b"not") => "boolean",
            (_, b"function") => "code",
            (_, b"null") => "handle",
            (_, number) if number.contains(&b'.') => "real",
            _ => "integer",
        }
    }

    pub fn type_declaration(&self, entity: Entity) -> Option<Span> {
        let ty = match entity {
            Entity::Wurst(entity) => return self.model().type_declaration(entity),
            Entity::JassLocal(local) => return self.declaration(Entity::Jass(self.jass.symbol(local.ty)?)),
            Entity::Jass(Symbol::Type(id)) => Ty::Handle(id),
            Entity::Jass(Symbol::Function(id)) => self.jass.functions[id].result,
            Entity::Jass(Symbol::Global(id)) => self.jass.globals[id].ty,
        };
        if let Ty::Handle(id) = ty { self.jass.types[id].span } else { None }
    }

    /// The declarations that must keep one name.
    pub fn family(&self, entity: Entity) -> Vec<Span> {
        match entity {
            Entity::Wurst(entity) => self.model().family(entity),
            _ => Vec::from_iter(self.declaration(entity)),
        }
    }

    pub fn implementations(&self, entity: Entity) -> Vec<Span> {
        match entity {
            Entity::Wurst(entity) => self.model().implementations(entity),
            Entity::Jass(Symbol::Type(base)) => {
                let subtypes = self.jass.types.iter().filter(|&(id, _)| id != base && self.jass.extends(id, base));
                subtypes.filter_map(|(_, ty)| ty.span).collect()
            }
            Entity::Jass(_) | Entity::JassLocal(_) => Vec::new(),
        }
    }
}
