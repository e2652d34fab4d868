//! Types, type parameters and parameters.

use senf_source::{Range, limits};
use smallvec::SmallVec;

use super::Parser;
use crate::wurst::ast::{List, Param, Type, TypeId, TypeKind, TypeParam};
use crate::wurst::token::Kind;

impl Parser<'_> {
    /// A type where nothing else can follow it, so that `<` and `.` always belong to it.
    pub(super) fn ty(&mut self) -> TypeId {
        let start = self.start();
        let element = self.qualified_type(|parser| parser.kind == Kind::Less, |_| true);
        if !self.eat(Kind::Array) {
            return element;
        }
        let size = self.eat(Kind::OpenBracket).then(|| {
            let size = self.expr();
            self.close(Kind::CloseBracket, "`]`");
            size
        });
        self.add_type(TypeKind::Array { element, size }, start)
    }

    /// A type inside an expression, where `<` may compare and `.` may call.
    pub(super) fn cast_type(&mut self) -> TypeId {
        self.qualified_type(
            |parser| parser.after_type_args(parser.at).is_some(),
            |parser| {
                (parser.peek(1).is_name() || parser.peek(1) == Kind::ThisType) && parser.peek(2) != Kind::OpenParen
            },
        )
    }

    /// The class after `new`. Brackets are optional there, so a dot starts a member of the new object.
    pub(super) fn class_type(&mut self) -> TypeId {
        self.qualified_type(|parser| parser.kind == Kind::Less, |_| false)
    }

    fn qualified_type(&mut self, has_args: fn(&Self) -> bool, dot_belongs: fn(&Self) -> bool) -> TypeId {
        let start = self.start();
        let mut ty = match self.kind {
            Kind::ThisType => {
                self.advance();
                self.add_type(TypeKind::ThisType, start)
            }
            kind if kind.is_name() => self.type_segment(None, has_args),
            _ => {
                self.expected("a type");
                let at = self.last_end();
                return self.tree.types.push(Type { kind: TypeKind::Missing, range: Range::new(at, at) });
            }
        };
        let mut segments = 1;
        while self.kind == Kind::Dot && dot_belongs(self) {
            self.advance();
            ty = if self.eat(Kind::ThisType) {
                self.add_type(TypeKind::ThisTypeOf(ty), start)
            } else {
                self.type_segment(Some(ty), has_args)
            };
            segments += 1;
            self.limit_segments(segments);
        }
        ty
    }

    /// Qualifiers nest in the tree, but no real name has more than a few.
    pub(super) fn limit_segments(&mut self, segments: u32) {
        if segments > limits::GENERIC_DEPTH {
            self.give_up(format!("this name has more than {} parts", limits::GENERIC_DEPTH));
        }
    }

    /// `Name` or `Name<args>`.
    pub(super) fn type_segment(&mut self, outer: Option<TypeId>, has_args: fn(&Self) -> bool) -> TypeId {
        let start = outer.map_or(self.start(), |outer| self.tree[outer].range.start);
        let name = self.name("a type");
        let args = if has_args(self) { self.type_args() } else { List::EMPTY };
        self.add_type(TypeKind::Named { outer, name, args }, start)
    }

    pub(super) fn type_args(&mut self) -> List<TypeId> {
        if !self.enter() {
            return List::EMPTY;
        }
        self.advance();
        let args = if self.kind == Kind::Greater { List::EMPTY } else { self.types(Kind::Comma) };
        self.expect(Kind::Greater);
        self.leave();
        args
    }

    pub(super) fn types(&mut self, separator: Kind) -> List<TypeId> {
        let mut types = SmallVec::<[TypeId; 4]>::new();
        loop {
            types.push(self.ty());
            if !self.eat(separator) {
                return List::store(&mut self.tree.pools.types, types);
            }
        }
    }

    pub(super) fn add_type(&mut self, kind: TypeKind, start: u32) -> TypeId {
        self.tree.types.push(Type { kind, range: self.since(start) })
    }

    pub(super) fn type_params(&mut self) -> List<TypeParam> {
        if !self.eat(Kind::Less) || self.eat(Kind::Greater) {
            return List::EMPTY;
        }
        let mut params = SmallVec::<[TypeParam; 4]>::new();
        loop {
            let name = self.name("a type parameter");
            let is_specialised = self.eat(Kind::Colon);
            let has_bounds = is_specialised && !matches!(self.kind, Kind::Comma | Kind::Greater);
            let bounds = if has_bounds { self.types(Kind::And) } else { List::EMPTY };
            params.push(TypeParam { name, is_specialised, bounds, range: self.since(name.range.start) });
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.expect(Kind::Greater);
        List::store(&mut self.tree.pools.type_params, params)
    }

    /// `(int a, int b)`
    pub(super) fn params(&mut self) -> List<Param> {
        self.bracketed_params(Self::param)
    }

    pub(super) fn bracketed_params(&mut self, param: fn(&mut Self) -> Param) -> List<Param> {
        if !self.expect(Kind::OpenParen) || self.eat(Kind::CloseParen) {
            return List::EMPTY;
        }
        let params = self.param_list(param);
        self.close(Kind::CloseParen, "`,` or `)`");
        params
    }

    pub(super) fn param_list(&mut self, param: fn(&mut Self) -> Param) -> List<Param> {
        let mut params = SmallVec::<[Param; 4]>::new();
        loop {
            params.push(param(self));
            if !self.eat(Kind::Comma) {
                return List::store(&mut self.tree.pools.params, params);
            }
        }
    }

    pub(super) fn param(&mut self) -> Param {
        let start = self.start();
        let is_vararg = self.eat(Kind::Vararg);
        let ty = Some(self.ty());
        let name = self.name("the parameter's name after its type");
        Param { name, ty, is_vararg, range: self.since(start) }
    }

    pub(super) fn lambda_param(&mut self) -> Param {
        if self.is_at_typed_name() {
            return self.param();
        }
        let name = self.name("a parameter");
        Param { name, ty: None, is_vararg: false, range: name.range }
    }
}
