//! Functions, variables, classes and the other declarations.

use senf_source::{Name, Range};
use smallvec::SmallVec;

use super::Parser;
use crate::wurst::Flavour;
use crate::wurst::ast::*;
use crate::wurst::token::Kind;

impl Parser<'_> {
    pub(super) fn modifiers(&mut self) -> Modifiers {
        let start = self.start();
        let mut modifiers = Modifiers { range: Range::new(start, start), ..Modifiers::default() };
        let mut annotations = SmallVec::<[Annotation; 2]>::new();
        loop {
            modifiers.doc = self.doc().or(modifiers.doc);
            if self.kind == Kind::Annotation {
                annotations.push(self.annotation());
            } else if let Some(flag) = self.modifier_flag() {
                modifiers.flags = modifiers.flags | flag;
                self.advance();
            } else {
                break;
            }
            modifiers.range = self.since(start);
            // An annotation may have a line of its own.
            if self.kind == Kind::Newline && !self.peek(1).is_layout() && !annotations.is_empty() {
                self.skip_line();
            }
        }
        modifiers.annotations = List::store(&mut self.tree.pools.annotations, annotations);
        modifiers
    }

    fn modifier_flag(&self) -> Option<Flags> {
        Some(match self.kind {
            Kind::Public => Flags::PUBLIC,
            Kind::Private => Flags::PRIVATE,
            Kind::Protected => Flags::PROTECTED,
            Kind::Static => Flags::STATIC,
            Kind::Override => Flags::OVERRIDE,
            Kind::Abstract => Flags::ABSTRACT,
            Kind::Constant => Flags::CONSTANT,
            Kind::Readonly if !matches!(self.peek(1), Kind::Assign | Kind::Newline) => Flags::READONLY,
            _ => return None,
        })
    }

    fn annotation(&mut self) -> Annotation {
        let word = self.advance();
        let range = Range::new(word.start + 1, word.end);
        let text = range.slice(self.text);
        let name = Ident { name: Name::from_bytes(text), range };
        let has_capitals = text.iter().any(u8::is_ascii_uppercase);
        let key = if has_capitals { Name::from_bytes(&text.to_ascii_lowercase()) } else { name.name };
        let args = match self.kind {
            Kind::OpenParen => self.bracketed_exprs(Kind::CloseParen, "`,` or `)`"),
            _ => SmallVec::new(),
        };
        Annotation { name, key, args: List::store(&mut self.tree.pools.exprs, args), range: self.since(word.start) }
    }

    /// A declaration in a package. `None` if the line is none.
    pub(super) fn item(&mut self, modifiers: Modifiers) -> Option<Item> {
        Some(match self.kind {
            Kind::Function | Kind::Native | Kind::Init => Item::Function(self.function(modifiers, false)),
            Kind::Class | Kind::Interface | Kind::Module => Item::Class(self.class(modifiers)),
            Kind::Tuple => Item::Tuple(self.tuple(modifiers)),
            Kind::Enum => Item::Enum(self.enumeration(modifiers)),
            Kind::NativeType => Item::NativeType(self.native_type(modifiers)),
            Kind::Type if self.peek(2) == Kind::Extends => Item::NativeType(self.native_type(modifiers)),
            Kind::Implements => Item::Instance(self.instance(modifiers)),
            _ => Item::Variable(self.variable(modifiers, "a declaration")?),
        })
    }

    /// Any kind of function. `is_in_interface` matters only in Jurst, where no indentation shows a body.
    pub(super) fn function(&mut self, mut modifiers: Modifiers, is_in_interface: bool) -> FunctionId {
        let keyword = self.range();
        let kind = match self.kind {
            Kind::Native => FunctionKind::Native,
            Kind::Construct => FunctionKind::Constructor,
            Kind::OnDestroy => FunctionKind::OnDestroy,
            Kind::Init => FunctionKind::Init,
            _ => FunctionKind::Function,
        };
        let (mut receiver, mut type_params, mut params, mut result) = (None, List::EMPTY, List::EMPTY, None);
        let name = if matches!(kind, FunctionKind::Function | FunctionKind::Native) {
            self.advance();
            receiver = self.receiver();
            let name = self.name("the function's name");
            type_params = self.type_params();
            let may_take = self.has_end_keywords() || kind == FunctionKind::Native;
            params = if may_take && self.eat(Kind::Takes) { self.jass_params() } else { self.params() };
            result = (self.eat(Kind::Returns) && !self.eat(Kind::Nothing)).then(|| self.ty());
            name
        } else {
            let name = self.word();
            if kind == FunctionKind::Constructor {
                params = self.params();
            }
            name
        };
        let signature = self.since(keyword.start);
        self.end_line();
        if self.has_end_keywords() {
            // JASS's `constant function` promises nothing that Wurst could use.
            modifiers.flags = modifiers.flags.without(Flags::CONSTANT);
        }
        let has_body = match kind {
            FunctionKind::Native => false,
            _ if !self.has_end_keywords() => self.kind == Kind::Indent,
            _ if is_in_interface => !matches!(self.kind, Kind::Function | Kind::End) && self.modifier_flag().is_none(),
            _ => !modifiers.flags.has(Flags::ABSTRACT),
        };
        let body = has_body.then(|| {
            let block = self.block();
            self.end_block(Kind::EndFunction, keyword);
            block
        });
        let (is_jass, range) = (!self.is_in_package, self.since(modifiers.range.start));
        let function =
            Function { kind, modifiers, name, receiver, type_params, params, result, body, is_jass, signature, range };
        self.tree.functions.push(function)
    }

    /// The `Type.` before the name of an extension function.
    fn receiver(&mut self) -> Option<TypeId> {
        let mut receiver = None;
        let mut segments = 0;
        while self.kind.is_name() && self.kind_at(self.after_type_args(self.at + 1).unwrap_or(self.at + 1)) == Kind::Dot
        {
            receiver = Some(self.type_segment(receiver, |parser| parser.kind == Kind::Less));
            self.expect(Kind::Dot);
            segments += 1;
            self.limit_segments(segments);
        }
        receiver
    }

    fn jass_params(&mut self) -> List<Param> {
        if self.eat(Kind::Nothing) { List::EMPTY } else { self.param_list(Self::param) }
    }

    /// `what` says what else could have stood here.
    pub(super) fn variable(&mut self, mut modifiers: Modifiers, what: &str) -> Option<VariableId> {
        if self.eat(Kind::Let) {
            modifiers.flags = modifiers.flags | Flags::CONSTANT;
        }
        let may_infer = self.eat(Kind::Var) || modifiers.flags.has(Flags::CONSTANT);
        let has_type = self.is_at_typed_name();
        if !may_infer && !has_type {
            self.no_declaration(what);
            return None;
        }
        let ty = has_type.then(|| self.ty());
        let name = self.name("the variable's name");
        let value = self.initial_value();
        self.end_line();
        let (is_jass, range) = (!self.is_in_package, self.since(modifiers.range.start));
        Some(self.tree.variables.push(Variable { modifiers, name, ty, value, is_jass, range }))
    }

    fn no_declaration(&mut self, what: &str) {
        let is_statement = matches!(self.kind, Kind::If | Kind::For | Kind::While | Kind::Switch | Kind::Return)
            || (self.kind.is_name() && matches!(self.peek(1), Kind::OpenParen | Kind::Dot | Kind::DotDot));
        if is_statement {
            let hint = Some("statements belong in a function or an `init` block");
            self.error(self.range(), format!("expected {what}, found a statement"), hint);
        } else if self.kind.is_name() && self.peek(1) == Kind::Assign {
            self.error(self.range(), "a variable needs `let`, `var`, `constant` or a type before its name", None);
        }
        self.expected(what);
        self.skip_line_and_block();
    }

    fn class(&mut self, modifiers: Modifiers) -> ClassId {
        let kind = match self.kind {
            Kind::Interface => ClassKind::Interface,
            Kind::Module => ClassKind::Module,
            _ => ClassKind::Class,
        };
        let keyword = self.advance();
        let name = self.name("a name");
        let type_params = self.type_params();
        let superclass = (kind == ClassKind::Class && self.eat(Kind::Extends)).then(|| self.ty());
        let has_interfaces = match kind {
            ClassKind::Class => self.eat(Kind::Implements),
            ClassKind::Interface => self.eat(Kind::Extends),
            ClassKind::Module => false,
        };
        let interfaces = if has_interfaces { self.types(Kind::Comma) } else { List::EMPTY };
        self.end_line();
        let mut members = Vec::new();
        self.lines(|parser| members.extend(parser.class_member(kind)));
        self.end_block(Kind::End, keyword);
        let range = self.since(modifiers.range.start);
        self.tree.classes.push(Class { kind, modifiers, name, type_params, superclass, interfaces, members, range })
    }

    fn class_member(&mut self, owner: ClassKind) -> Option<Member> {
        let modifiers = self.modifiers();
        Some(match self.kind {
            Kind::Function | Kind::Construct | Kind::OnDestroy => {
                Member::Function(self.function(modifiers, owner == ClassKind::Interface))
            }
            Kind::Class => Member::Class(self.class(modifiers)),
            Kind::Use => {
                self.advance();
                let module = self.ty();
                self.end_line();
                Member::Use(Use { modifiers, module, range: self.since(modifiers.range.start) })
            }
            _ => Member::Variable(self.variable(modifiers, "a field, a function or a constructor")?),
        })
    }

    fn tuple(&mut self, modifiers: Modifiers) -> TupleId {
        self.advance();
        let name = self.name("the tuple's name");
        let fields = self.params();
        self.end_line();
        self.tree.tuples.push(Tuple { modifiers, name, fields, range: self.since(modifiers.range.start) })
    }

    fn enumeration(&mut self, modifiers: Modifiers) -> EnumId {
        let keyword = self.advance();
        let name = self.name("the enum's name");
        self.end_line();
        let mut members = Vec::new();
        self.lines(|parser| {
            loop {
                let doc = parser.doc();
                let name = parser.name("a member's name");
                members.extend((!name.is_missing()).then_some(EnumMember { name, doc }));
                if parser.kind != Kind::Comma {
                    break;
                }
                let comma = parser.advance();
                parser.error(comma, "the members of an enum stand one on each line, without commas", None);
            }
            parser.end_line();
        });
        self.end_block(Kind::End, keyword);
        self.tree.enums.push(Enum { modifiers, name, members, range: self.since(modifiers.range.start) })
    }

    pub(super) fn native_type(&mut self, modifiers: Modifiers) -> NativeTypeId {
        self.advance();
        let name = self.name("the type's name");
        let extends = self.eat(Kind::Extends).then(|| self.ty());
        self.end_line();
        self.tree.native_types.push(NativeType { modifiers, name, extends, range: self.since(modifiers.range.start) })
    }

    fn instance(&mut self, modifiers: Modifiers) -> InstanceId {
        let keyword = self.advance();
        let interface = self.ty();
        self.end_line();
        let mut functions = Vec::new();
        self.lines(|parser| {
            let modifiers = parser.modifiers();
            if parser.kind == Kind::Function {
                functions.push(parser.function(modifiers, false));
            } else {
                parser.expected("a function");
                parser.skip_line_and_block();
            }
        });
        self.end_block(Kind::End, keyword);
        self.tree.instances.push(Instance { modifiers, interface, functions, range: self.since(modifiers.range.start) })
    }

    /// In Jurst, `private` says what Wurst assumes.
    pub(super) fn item_modifiers(&mut self) -> Modifiers {
        let mut modifiers = self.modifiers();
        if self.flavour == Flavour::Jurst {
            modifiers.flags = modifiers.flags.without(Flags::PRIVATE);
        }
        modifiers
    }
}
