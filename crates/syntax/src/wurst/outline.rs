//! Prints a tree without its positions, so that two trees can be compared and a test can state one.

use super::ast::*;

/// The whole tree as nested lists, one line for each declaration of a package.
pub fn outline(file: &File) -> String {
    let printer = Printer(file);
    let mut lines: Vec<String> = file.top_level.iter().map(|&item| printer.item(item)).collect();
    for package in &file.packages {
        lines.push(format!("package {}", package.name.name));
        for import in &package.imports {
            let (public, later) = (flag(import.is_public, "public"), flag(import.is_init_later, "initlater"));
            lines.push(node("import", [public, later, name(import.package)]));
        }
        lines.extend(package.items.iter().map(|&item| printer.item(item)));
    }
    lines.join("\n")
}

/// `(head part part)`, without the empty parts.
fn node(head: &str, parts: impl IntoIterator<Item = String>) -> String {
    let mut text = format!("({head}");
    for part in parts.into_iter().filter(|part| !part.is_empty()) {
        text.push(' ');
        text.push_str(&part);
    }
    text + ")"
}

fn flag(is_set: bool, word: &str) -> String {
    if is_set { word.to_owned() } else { String::new() }
}

fn name(ident: Ident) -> String {
    if ident.is_missing() { "?".to_owned() } else { ident.name.to_string() }
}

fn enclosed(open: &str, parts: impl Iterator<Item = String>, close: &str) -> String {
    format!("{open}{}{close}", parts.collect::<Vec<_>>().join(" "))
}

#[derive(Clone, Copy)]
struct Printer<'a>(&'a File);

impl Printer<'_> {
    fn item(self, item: Item) -> String {
        let file = self.0;
        match item {
            Item::Function(id) => self.function(&file[id]),
            Item::Variable(id) => {
                let Variable { modifiers, ty, value, .. } = file[id];
                node("var", [self.modifiers(modifiers), self.maybe_ty(ty), name(file[id].name), self.maybe(value)])
            }
            Item::Class(id) => self.class(&file[id]),
            Item::Tuple(id) => {
                node("tuple", [self.modifiers(file[id].modifiers), name(file[id].name), self.params(file[id].fields)])
            }
            Item::Enum(id) => {
                let members = enclosed("{", file[id].members.iter().map(|member| name(member.name)), "}");
                node("enum", [self.modifiers(file[id].modifiers), name(file[id].name), members])
            }
            Item::NativeType(id) => {
                node("type", [self.modifiers(file[id].modifiers), name(file[id].name), self.maybe_ty(file[id].extends)])
            }
            Item::Instance(id) => {
                let functions = enclosed("{", file[id].functions.iter().map(|&id| self.function(&file[id])), "}");
                node("implements", [self.modifiers(file[id].modifiers), self.ty(file[id].interface), functions])
            }
        }
    }

    fn modifiers(self, modifiers: Modifiers) -> String {
        let annotations = self.0[modifiers.annotations]
            .iter()
            .map(|annotation| node(&format!("@{}", annotation.name.name), self.exprs(annotation.args)));
        let doc = modifiers.doc.map(|_| "doc".to_owned());
        enclosed("", doc.into_iter().chain(annotations).chain(modifiers.flags.keywords().map(str::to_owned)), "")
    }

    fn function(self, function: &Function) -> String {
        let receiver = function.receiver.map(|ty| self.ty(ty) + ".").unwrap_or_default();
        let parts = [
            flag(function.is_jass, "jass"),
            self.modifiers(function.modifiers),
            receiver + &name(function.name) + &self.type_params(function.type_params),
            self.params(function.params),
            self.maybe_ty(function.result),
            self.maybe_block(function.body),
        ];
        node(if function.kind == FunctionKind::Native { "native" } else { "function" }, parts)
    }

    fn class(self, class: &Class) -> String {
        let members = class.members.iter().map(|member| match *member {
            Member::Function(id) => self.item(Item::Function(id)),
            Member::Variable(id) => self.item(Item::Variable(id)),
            Member::Class(id) => self.item(Item::Class(id)),
            Member::Use(used) => node("use", [self.modifiers(used.modifiers), self.ty(used.module)]),
        });
        let parts = [
            self.modifiers(class.modifiers),
            name(class.name) + &self.type_params(class.type_params),
            self.maybe_ty(class.superclass),
            self.types(class.interfaces),
            enclosed("{", members, "}"),
        ];
        node(&format!("{:?}", class.kind).to_lowercase(), parts)
    }

    fn type_params(self, params: List<TypeParam>) -> String {
        let each = |param: &TypeParam| name(param.name) + &flag(param.is_specialised, ":") + &self.types(param.bounds);
        if params.is_empty() { String::new() } else { enclosed("<", self.0[params].iter().map(each), ">") }
    }

    fn params(self, params: List<Param>) -> String {
        let each = |param: &Param| self.typed(param.name, param.ty) + &flag(param.is_vararg, "...");
        enclosed("[", self.0[params].iter().map(each), "]")
    }

    fn typed(self, ident: Ident, ty: Option<TypeId>) -> String {
        ty.map_or_else(|| name(ident), |ty| format!("{}:{}", name(ident), self.ty(ty)))
    }

    fn types(self, types: List<TypeId>) -> String {
        if types.is_empty() { String::new() } else { enclosed("<", self.0[types].iter().map(|&ty| self.ty(ty)), ">") }
    }

    fn maybe_ty(self, ty: Option<TypeId>) -> String {
        ty.map(|ty| self.ty(ty)).unwrap_or_default()
    }

    fn ty(self, ty: TypeId) -> String {
        match self.0[ty].kind {
            TypeKind::Missing => "?".to_owned(),
            TypeKind::ThisType => "thistype".to_owned(),
            TypeKind::ThisTypeOf(module) => self.ty(module) + ".thistype",
            TypeKind::Named { outer, name: own, args } => {
                outer.map(|outer| self.ty(outer) + ".").unwrap_or_default() + &name(own) + &self.types(args)
            }
            TypeKind::Array { element, size } => format!("{}[{}]", self.ty(element), self.maybe(size)),
        }
    }

    fn maybe_block(self, block: Option<Block>) -> String {
        block.map(|block| self.block(block)).unwrap_or_default()
    }

    fn block(self, block: Block) -> String {
        enclosed("{", self.0[block.statements].iter().map(|&statement| self.statement(statement)), "}")
    }

    fn statement(self, statement: StmtId) -> String {
        let variable = |variable: LoopVariable| self.typed(variable.name, variable.ty);
        match self.0[statement].kind {
            StmtKind::Error => "error".to_owned(),
            StmtKind::Skip => node("skip", []),
            StmtKind::Break => node("break", []),
            StmtKind::Continue => node("continue", []),
            StmtKind::Local(Local { name, ty, value, is_constant }) => {
                node(if is_constant { "let" } else { "var" }, [self.typed(name, ty), self.maybe(value)])
            }
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Assign { target, operator, value } => {
                node(&format!("{}=", operator.map_or("", BinaryOp::text)), [self.expr(target), self.expr(value)])
            }
            StmtKind::If { arms, otherwise } => {
                let arms = self.0[arms].iter().flat_map(|arm| [self.expr(arm.condition), self.block(arm.body)]);
                node("if", arms.chain([self.maybe_block(otherwise)]))
            }
            StmtKind::Switch { subject, cases, default } => {
                let case = |case: &Case| node("case", self.exprs(case.values).chain([self.block(case.body)]));
                let cases = self.0[cases].iter().map(case);
                node("switch", [self.expr(subject)].into_iter().chain(cases).chain([self.maybe_block(default)]))
            }
            StmtKind::While { condition, body } => node("while", [self.expr(condition), self.block(body)]),
            StmtKind::ForRange { variable: counter, start, end, step, is_down, body } => {
                let parts = [variable(counter), self.expr(start), self.expr(end), self.maybe(step), self.block(body)];
                node(if is_down { "for-down" } else { "for" }, parts)
            }
            StmtKind::ForIn { variable: each, iterable, body } => {
                node("for-in", [variable(each), self.expr(iterable), self.block(body)])
            }
            StmtKind::ForFrom { variable: each, iterator, body } => {
                node("for-from", [variable(each), self.expr(iterator), self.block(body)])
            }
            StmtKind::Loop(body) => node("loop", [self.block(body)]),
            StmtKind::ExitWhen(condition) => node("exitwhen", [self.expr(condition)]),
            StmtKind::Return(value) => node("return", [self.maybe(value)]),
        }
    }

    fn maybe(self, expr: Option<ExprId>) -> String {
        expr.map(|expr| self.expr(expr)).unwrap_or_default()
    }

    fn exprs(self, exprs: List<ExprId>) -> std::vec::IntoIter<String> {
        self.0[exprs].iter().map(|&expr| self.expr(expr)).collect::<Vec<_>>().into_iter()
    }

    fn expr(self, expr: ExprId) -> String {
        let member = |receiver, access, member| {
            let dot = match access {
                Access::Plain => ".",
                Access::Cascade => "..",
                Access::NullSafe => "?.",
            };
            self.expr(receiver) + dot + &name(member)
        };
        match self.0[expr].kind {
            ExprKind::Missing => "?".to_owned(),
            ExprKind::Int(value) => value.to_string(),
            ExprKind::Real(value) => format!("{value:?}"),
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::String(bytes) => format!("\"{}\"", self.0[bytes].escape_ascii()),
            ExprKind::Null => "null".to_owned(),
            ExprKind::This => "this".to_owned(),
            ExprKind::Super => "super".to_owned(),
            ExprKind::Name(ident) => name(ident),
            ExprKind::Type(ty) => self.ty(ty),
            ExprKind::Member { receiver, access, name } => member(receiver, access, name),
            ExprKind::Index { array, index } => format!("{}[{}]", self.expr(array), self.expr(index)),
            ExprKind::Call { name: callee, type_args, args } => {
                node(&(name(callee) + &self.types(type_args)), self.exprs(args))
            }
            ExprKind::MethodCall { receiver, access, name, type_args, args } => {
                node(&(member(receiver, access, name) + &self.types(type_args)), self.exprs(args))
            }
            ExprKind::New { class, args } => node(&format!("new {}", self.ty(class)), self.exprs(args)),
            ExprKind::SuperCall(args) => node("super", self.exprs(args)),
            ExprKind::ThisCall(args) => node("this", self.exprs(args)),
            ExprKind::Destroy(value) => node("destroy", [self.expr(value)]),
            ExprKind::FunctionRef { scope, name: own } => node("function", scope.into_iter().chain([own]).map(name)),
            ExprKind::Lambda { params, body } => node("->", [self.params(params), self.expr(body)]),
            ExprKind::Block(block) => self.block(block),
            ExprKind::Array(elements) => enclosed("[", self.exprs(elements), "]"),
            ExprKind::Paren(inner) => node("paren", [self.expr(inner)]),
            ExprKind::Negate(value) => node("-", [self.expr(value)]),
            ExprKind::Not(value) => node("not", [self.expr(value)]),
            ExprKind::Binary { operator, left, right, .. } => {
                node(operator.text(), [self.expr(left), self.expr(right)])
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                node("?:", [condition, then, otherwise].map(|part| self.expr(part)))
            }
            ExprKind::Cast { value, ty } => node("castTo", [self.expr(value), self.ty(ty)]),
            ExprKind::InstanceOf { value, ty } => node("instanceof", [self.expr(value), self.ty(ty)]),
        }
    }
}
