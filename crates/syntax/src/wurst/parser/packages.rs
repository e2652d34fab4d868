//! The top of a file: packages, their imports, and the JASS between them.

use super::Parser;
use crate::wurst::Flavour;
use crate::wurst::ast::*;
use crate::wurst::token::Kind;

impl Parser<'_> {
    pub(super) fn file(&mut self) {
        let mut top_level = Vec::new();
        // Wurst without a `package` line is one fault, however long it is.
        let mut is_lost = false;
        while self.kind != Kind::Eof {
            if self.is_at_package() {
                let package = self.package();
                self.tree.packages.push(package);
            } else if !self.jass_declaration(&mut top_level) {
                if !is_lost {
                    let hint = Some("Wurst code starts with `package Name`; only JASS may stand outside a package");
                    self.error(self.range(), "expected `package` or a JASS declaration", hint);
                }
                is_lost = true;
                self.advance();
                self.skip_line();
                continue;
            }
            is_lost = false;
        }
        self.tree.top_level = top_level;
    }

    fn is_at_package(&self) -> bool {
        self.kind == Kind::Package
            || (self.flavour == Flavour::Jurst
                && matches!(self.kind, Kind::Library | Kind::Scope)
                && self.peek(1).is_name())
    }

    /// Reads one into `items`, if one starts here.
    fn jass_declaration(&mut self, items: &mut Vec<Item>) -> bool {
        let mut keyword = 0;
        while matches!(self.peek(keyword), Kind::Constant | Kind::Annotation) && keyword < 8 {
            keyword += 1;
        }
        let is_jass_function = self.flavour == Flavour::Jurst || self.peek(keyword + 2) != Kind::OpenParen;
        match self.peek(keyword) {
            Kind::Globals if keyword == 0 => self.globals(items),
            Kind::Function if !is_jass_function || self.peek(keyword + 2) == Kind::Dot => return false,
            Kind::Function | Kind::Native => {
                let modifiers = self.modifiers();
                items.push(Item::Function(self.function(modifiers, false)));
            }
            Kind::Type | Kind::NativeType => {
                let modifiers = self.modifiers();
                items.push(Item::NativeType(self.native_type(modifiers)));
            }
            _ => return false,
        }
        true
    }

    fn globals(&mut self, items: &mut Vec<Item>) {
        let keyword = self.advance();
        self.end_line();
        self.lines_until(
            |parser| matches!(parser.kind, Kind::Function | Kind::Native),
            |parser| {
                let modifiers = parser.item_modifiers();
                items.extend(parser.variable(modifiers, "a variable").map(Item::Variable));
            },
        );
        self.end_block(Kind::EndGlobals, keyword);
    }

    fn package(&mut self) -> Package {
        let doc = self.doc();
        let start = self.advance().start;
        self.is_in_package = true;
        let name = self.name("the package's name");
        let mut package = Package { name, doc, imports: Vec::new(), items: Vec::new(), range: name.range };
        let initializer = if self.flavour == Flavour::Jurst { self.library_header(&mut package) } else { None };
        self.end_line();
        self.package_body(&mut package);
        package.items.extend(initializer.map(|name| Item::Function(self.init_calling(name))));
        if !self.is_at_package() && self.kind != Kind::Eof {
            self.advance();
            self.end_line();
        }
        self.is_in_package = false;
        package.range = self.since(start);
        package
    }

    fn package_body(&mut self, package: &mut Package) {
        let is_jurst = self.flavour == Flavour::Jurst;
        let mut open = 0;
        while !(self.is_at_package_end() || (is_jurst && (self.kind == Kind::End || self.is_at_package()))) {
            match self.kind {
                // The body as a whole may be indented, with its imports or after them.
                Kind::Indent if open == 0 && package.items.is_empty() => {
                    open += 1;
                    self.advance();
                }
                Kind::Indent => {
                    open += 1;
                    self.stray_indent();
                }
                Kind::Dedent => {
                    open -= 1;
                    self.advance();
                    if self.kind == Kind::End && self.last_line_failed {
                        self.skip_line();
                    }
                }
                Kind::Import => {
                    if !package.items.is_empty() {
                        self.error(self.range(), "imports must come before the package's declarations", None);
                    }
                    package.imports.push(self.import());
                }
                Kind::Globals if is_jurst => self.globals(&mut package.items),
                _ => self.whole_line(|parser| {
                    let modifiers = parser.item_modifiers();
                    package.items.extend(parser.item(modifiers));
                }),
            }
        }
    }

    fn import(&mut self) -> Import {
        let start = self.advance().start;
        let mut is_public = self.eat(Kind::Public);
        let is_init_later = self.eat(Kind::InitLater);
        is_public |= self.eat(Kind::Public);
        let package = self.name("a package's name");
        let range = self.since(start);
        self.end_line();
        Import { package, is_public, is_init_later, range }
    }

    /// `initializer f requires A, B`, in either order. Gives `f`.
    fn library_header(&mut self, package: &mut Package) -> Option<Ident> {
        let mut initializer = None;
        loop {
            match self.kind {
                Kind::Initializer => {
                    self.advance();
                    initializer = Some(self.name("a function's name"));
                }
                Kind::Requires | Kind::Uses | Kind::Needs | Kind::Comma => {
                    self.advance();
                    let name = self.name("a package's name");
                    let import = Import { package: name, is_public: true, is_init_later: false, range: name.range };
                    package.imports.push(import);
                }
                _ => return initializer.filter(|name| !name.is_missing()),
            }
        }
    }

    fn init_calling(&mut self, name: Ident) -> FunctionId {
        let range = name.range;
        let call = ExprKind::Call { name, type_args: List::EMPTY, args: List::EMPTY };
        let call = self.tree.exprs.push(Expr { kind: call, range });
        let statement = self.tree.stmts.push(Stmt { kind: StmtKind::Expr(call), range });
        let statements = List::store(&mut self.tree.pools.stmts, [statement]);
        self.tree.functions.push(Function {
            kind: FunctionKind::Init,
            modifiers: Modifiers { range, ..Modifiers::default() },
            name: Ident { name: senf_source::name!("init"), range },
            receiver: None,
            type_params: List::EMPTY,
            params: List::EMPTY,
            result: None,
            body: Some(Block { statements, range }),
            is_jass: false,
            signature: range,
            range,
        })
    }
}
