//! The names in a JASS file. A name is a local of its function or else global, so the tokens tell all, in broken code too.

use senf_check::jass::{Checked, Origin, Symbol};
use senf_source::{FileId, Name, Range};
use senf_syntax::jass::{Token, TokenKind, tokens};

use super::Occurrence;
use super::entity::{Entity, JassLocal};

/// Goes through a file's tokens, and knows the locals in scope.
struct Walk<'a> {
    file: FileId,
    text: &'a [u8],
    tokens: Vec<Token>,
    locals: Vec<JassLocal>,
    /// The first word of the current line, other than `constant` and `debug`.
    line: Option<TokenKind>,
}

impl<'a> Walk<'a> {
    fn new(file: FileId, text: &'a [u8]) -> Self {
        Self { file, text, tokens: tokens(text), locals: Vec::new(), line: None }
    }

    fn kind(&self, at: usize, step: isize) -> TokenKind {
        at.checked_add_signed(step).and_then(|at| self.tokens.get(at)).map_or(TokenKind::Newline, |token| token.kind)
    }

    fn name(&self, at: usize) -> Name {
        Name::from_bytes(self.tokens[at].range.slice(self.text))
    }

    fn pass(&mut self, at: usize) {
        use TokenKind::*;
        match (self.line, self.tokens[at].kind) {
            (_, Newline) => self.line = None,
            (None, Constant | Debug) => {}
            (None, first) => {
                self.line = Some(first);
                if matches!(first, Function | Native | EndFunction | Globals) {
                    self.locals.clear();
                }
            }
            (Some(line @ (Function | Native | Local)), Name) => {
                let is_array = self.kind(at, -1) == Array;
                let to_type = if is_array { 2 } else { 1 };
                if self.kind(at, -to_type) == Name && matches!(self.kind(at, -to_type - 1), Takes | Comma | Local) {
                    let (span, ty) = (self.tokens[at].range.in_file(self.file), self.name(at - to_type as usize));
                    self.locals.push(JassLocal { name: self.name(at), span, ty, is_array, is_param: line != Local });
                }
            }
            _ => {}
        }
    }

    /// Types and functions are never local.
    fn may_be_local(&self, at: usize) -> bool {
        use TokenKind::*;
        !matches!(self.kind(at, -1), Function | Native | Returns | Call)
            && !matches!(self.kind(at, 1), OpenParen | Name | Array)
    }

    /// The name inside the string of `ExecuteFunc("name")`.
    fn executed_name(&self, at: usize) -> Option<Range> {
        let is_argument = self.kind(at, -1) == TokenKind::OpenParen && self.kind(at, 1) == TokenKind::CloseParen;
        let callee = at.checked_sub(2).filter(|_| is_argument)?;
        let Range { start, end } = self.tokens[at].range;
        (self.tokens[callee].range.slice(self.text) == b"ExecuteFunc").then(|| Range::new(start + 1, end - 1))
    }
}

pub fn occurrences(checked: &Checked, file: FileId, text: &[u8]) -> Vec<Occurrence> {
    let mut walk = Walk::new(file, text);
    let mut found = Vec::new();
    for at in 0..walk.tokens.len() {
        walk.pass(at);
        let range = match walk.tokens[at].kind {
            TokenKind::Name => Some(walk.tokens[at].range),
            TokenKind::String => walk.executed_name(at),
            _ => None,
        };
        let Some(range) = range else { continue };
        let name = Name::from_bytes(range.slice(text));
        let is_variable = walk.tokens[at].kind == TokenKind::Name && walk.may_be_local(at);
        let local = walk.locals.iter().rfind(|local| is_variable && local.name == name);
        let entity = local.copied().map(Entity::JassLocal).or_else(|| checked.symbol(name).map(Entity::Jass));
        found.extend(entity.map(|entity| Occurrence { range, entity }));
    }
    found
}

/// JASS sees only what is declared above.
pub fn names_at(
    checked: &Checked,
    files: &[(FileId, Origin)],
    file: FileId,
    text: &[u8],
    offset: u32,
) -> Vec<(Entity, u8)> {
    let mut walk = Walk::new(file, &text[..offset as usize]);
    (0..walk.tokens.len()).for_each(|at| walk.pass(at));
    let locals =
        walk.locals.iter().filter(|local| local.span.range.end < offset).map(|&local| (Entity::JassLocal(local), 0));
    let symbols = (checked.types.iter().map(|(id, ty)| (Symbol::Type(id), ty.name, ty.span)))
        .chain(checked.functions.iter().map(|(id, it)| (Symbol::Function(id), it.name, Some(it.span))))
        .chain(checked.globals.iter().map(|(id, it)| (Symbol::Global(id), it.name, Some(it.span))));
    let earlier: Vec<_> = files.iter().map(|&(id, _)| id).take_while(|&id| id != file).collect();
    let globals =
        symbols.filter(|&(symbol, name, _)| checked.symbol(name) == Some(symbol)).filter_map(|(symbol, _, span)| {
            let distance = match span {
                Some(span) if span.file == file => Some(2).filter(|_| span.range.end < offset)?,
                Some(span) => Some(4).filter(|_| earlier.contains(&span.file))?,
                None => 4,
            };
            Some((Entity::Jass(symbol), distance))
        });
    locals.chain(globals).collect()
}
