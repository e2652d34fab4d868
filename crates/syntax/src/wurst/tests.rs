use cranelift_entity::EntityRef;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use senf_source::{FileId, SourceFile, limits};

use super::*;

/// The outline, and each diagnostic as `line: message`.
fn read_as(text: &[u8], flavour: Flavour) -> (String, Vec<String>) {
    let (tree, diagnostics) = parse(FileId::new(0), text, flavour);
    let source = SourceFile::new("test", text.to_vec());
    let describe = |diagnostic: &Diagnostic| {
        format!("{}: {}", source.line(diagnostic.span.unwrap().range.start), diagnostic.message)
    };
    (outline(&tree), diagnostics.iter().map(describe).collect())
}

#[track_caller]
fn tree(declarations: &str) -> String {
    let (tree, diagnostics) = read_as(format!("package P\n{declarations}").as_bytes(), Flavour::Wurst);
    assert_eq!(diagnostics, [""; 0]);
    tree["package P\n".len()..].to_owned()
}

#[track_caller]
fn statements(lines: &str) -> String {
    let tree = tree(&format!("init\n\t{}", lines.replace('\n', "\n\t")));
    tree["(function init [] {".len()..tree.len() - 2].to_owned()
}

fn messages(text: &str) -> Vec<String> {
    read_as(text.as_bytes(), Flavour::Wurst).1
}

#[test]
fn expressions() {
    for (text, expected) in [
        ("a + b * c - d", "(- (+ a (* b c)) d)"),
        ("-a mod b", "(- (mod a b))"),
        ("a / -b * c", "(/ a (- (* b c)))"),
        ("not a == b and c or d", "(or (and (not (== a b)) c) d)"),
        ("a < b == c >= d", "(== (< a b) (>= c d))"),
        ("c ? .5 : x?.y", "(?: c 0.5 x?.y)"),
        ("30..seconds() + 1 .abs()", "(+ (30.0.seconds) (1.abs))"),
        ("a..f(1)..g().h[2]", "((a..f 1)..g).h[2]"),
        ("f<A<B>, C>(x) < g", "(< (f<A<B> C> x) g)"),
        ("f(a < b, c > d)", "(f (< a b) (> c d))"),
        ("Box<int>.make()", "(Box<int>.make)"),
        ("x castTo int < 3", "(< (castTo x int) 3)"),
        ("x castTo A.B castTo int.abs()", "((castTo (castTo x A.B) int).abs)"),
        ("Outer.Box<int>.size.abs()", "(Outer.Box<int>.size.abs)"),
        ("new B<int>(1).f() + new A.g(2)", "(+ ((new B<int> 1).f) ((new A).g 2))"),
        ("0117 + 0", "(+ 79 0)"),
        ("f(x -> x + 1, (a, List<int> b) -> a, -> 1)", "(f (-> [x] (+ x 1)) (-> [a b:List<int>] a) (-> [] 1))"),
        ("f(int a -> a, List<int> b -> g(()))", "(f (-> [a:int] a) (-> [b:List<int>] (g)))"),
        ("f(function a, function B.c)", "(f (function a) (function B c))"),
        ("[$1F, 0xFFFFFFFF, 'hfoo', ''', '\\', '\\n', -2147483648]", "[31 -1 1751543663 39 92 10 -2147483648]"),
        (r#""a\n\"\\""#, r#""a\n\"\\""#),
    ] {
        assert_eq!(statements(&format!("return {text}")), format!("(return {expected})"), "{text}");
    }
}

#[test]
fn statements_and_lambda_blocks() {
    for (text, expected) in [
        ("A<B>.C x\nint array[2] y\nx++\nx *= 2", "(var x:A<B>.C) (var y:int[2]) (+= x 1) (*= x 2)"),
        ("M.thistype x = y castTo M.thistype", "(var x:M.thistype (castTo y M.thistype))"),
        ("if a\n\tb()\nelse if c\nelse\n\tskip", "(if a {(b)} c {} {(skip)})"),
        ("switch x\n\tcase 1 | 2\n\t\tbreak\n\tdefault\n\t\tf()", "(switch x (case 1 2 {(break)}) {(f)})"),
        ("for int i = 9 downto 0 step 2\nfor u from g", "(for-down i:int 9 0 2 {}) (for-from u g {})"),
        ("int continue = 0\ncontinue = 1\ncontinue", "(var continue:int 0) (= continue 1) (continue)"),
        ("let t = f(1) (a, b) ->\n\tg()\n(h).i()", "(let t (f 1 (-> [a b] {(g)}))) ((paren h).i)"),
        ("a\n\t..f(() -> begin\n\t\tg()\n\tend)\n\t..h() ->\n\t\ti()", "((a..f (-> [] {(g)}))..h (-> [] {(i)}))"),
        ("f(a,\nb\n// why\n\t\t+ c\n)", "(f a (+ b c))"),
    ] {
        assert_eq!(statements(text), expected, "{text}");
    }
}

#[test]
fn declarations() {
    assert_eq!(
        tree(
            "import public initlater A\n/** Doc. */\n@Test(1)\npublic function A<T>.f<T: B and C>(vararg T t) returns T"
        ),
        "(import public initlater A)\n(function doc (@Test 1) public A<T>.f<T:<B C>> [t:T...] T)"
    );
    assert_eq!(
        tree("class A<T> extends B implements C, D\n\tuse M\n\tstatic let x = 1\n\tconstruct()\n\tstatic class I"),
        "(class A<T> B <C D> {(use M) (var static constant x 1) (function construct []) (class static I {})})"
    );
    assert_eq!(
        tree("enum E\n\tA\n\tB\ntuple t(int a)\nnativetype u extends handle\nimplements Ord<t>\n\tfunction f()"),
        "(enum E {A B})\n(tuple t [a:int])\n(type u handle)\n(implements Ord<t> {(function f [])})"
    );
}

#[test]
fn jass_outside_packages_ignores_indentation() {
    let text = "globals\n  integer array a\nendglobals\nconstant function f takes real r returns nothing\nloop\n\
                \t\texitwhen 010 > r\n set a[0] = 1\nendloop\nendfunction\npackage P\n\tinit\nendpackage";
    let expected = "(var integer[] a)\n(function jass f [r:real] {(loop {(exitwhen (> 8 r)) (= a[0] 1)})})\n\
                    package P\n(function init [])";
    assert_eq!(read_as(text.as_bytes(), Flavour::Wurst), (expected.to_owned(), vec![]));
}

#[test]
fn a_jurst_library_is_a_package() {
    let text = "library L initializer go requires A, B\nprivate function go takes nothing returns nothing\n\
                if x then\ncall f()\nelseif y\nend\nendfunction\nendlibrary";
    let expected = "package L\n(import public A)\n(import public B)\n(function go [] {(if x {(f)} y {})})\n(function init [] {(go)})";
    assert_eq!(read_as(text.as_bytes(), Flavour::Jurst), (expected.to_owned(), vec![]));
}

#[test]
fn line_ends_and_indentation_styles_agree() {
    let text = "package P\ninit\n\tif a // c\n\t\tb()\n\n\tc()\n";
    let expected = read_as(text.as_bytes(), Flavour::Wurst);
    for (from, to) in [("\n", "\r\n"), ("\n", "\r"), ("\n", " \t\n"), ("\t", "  "), ("package", "\u{feff}package")] {
        assert_eq!(read_as(text.replace(from, to).as_bytes(), Flavour::Wurst), expected, "{to:?}");
    }
}

#[test]
fn each_fault_gives_one_error_and_the_rest_is_read() {
    let text = "package P\ninit\n\tint x =\n\tf(1 2)\n\ta.\n\tg(\n\tif x then\n\t\ty = 1;\nfunction h(int)\n\treturn";
    let (tree, errors) = read_as(text.as_bytes(), Flavour::Wurst);
    assert_eq!(
        errors,
        [
            "3: expected an expression, found the end of the line",
            "4: expected `,` or `)`, found a number",
            "5: expected a member's name, found the end of the line",
            "6: expected an expression, found the end of the line",
            "7: expected the end of the line, found `then`",
            "8: unexpected `;`",
            "9: expected the parameter's name after its type, found `)`",
        ]
    );
    let init = "(function init [] {(var x:int ?) (f 1) a.? (g ?) (if x {(= y 1)})})";
    assert_eq!(tree, format!("package P\n{init}\n(function h [?:int] {{(return)}})"));
}

#[test]
fn messages_name_the_cause() {
    for (body, expected) in [
        ("f(“a b”)", "3: a curly quote (U+201C) cannot stand outside strings and comments"),
        ("let\u{a0}x = 1", "3: a no-break space (U+00A0) cannot stand outside strings and comments"),
        ("f(\u{1b})", "3: unexpected control character U+001B"),
        ("f(a && b)", "3: unexpected `&&`"),
        ("f(\"a)", "3: this string has no closing `\"`"),
        ("f(\"a\\Models\")", "3: this backslash starts no known escape"),
        ("f('abc')", "3: single quotes hold one or four characters"),
        ("f(2147483648)", "3: this number does not fit an int, which runs from -2147483648 to 2147483647"),
        ("f(09)", "3: a leading 0 makes a number octal, and this is no octal number of 32 bits"),
        ("let end = 1", "3: expected the variable's name, but `end` is a keyword"),
        ("f()\n\t\tg()\n\t\th()", "4: this line is indented, but no block starts here"),
        ("if a\n\t\tf()\n\t  g()\n\t  h()", "5: this line's indentation matches no open block"),
        ("f()\n    g()", "4: this file mixes tabs and spaces in its indentation"),
        ("if a\n\t\t\tg()", "4: this block is indented by 8 columns, but the file's first by 4"),
        ("f(a ? b : c ? d : e)", "3: the condition of this `?` is the whole conditional before it"),
        ("f(1 2, -> begin\n\t\tg()\n\tend)", "3: expected `,` or `)`, found a number"),
    ] {
        assert_eq!(messages(&format!("package P\ninit\n\t{body}")), [expected], "{body}");
    }
    assert_eq!(messages("class A\n\tint x\nfunction f()\n\tg()"), ["1: expected `package` or a JASS declaration"]);
}

#[test]
fn huge_input_meets_a_limit() {
    let many = |part: &str| part.repeat(20_000);
    let ifs: String = (1..1500).map(|depth| format!("{}if a\n", "\t".repeat(depth))).collect();
    let texts = [
        format!("package P\nlet a = {}1{}", many("("), many(")")),
        format!("package P\nlet a = 1{}", many(" + 1")),
        format!("package P\nlet a = b{}", many(".c()")),
        format!("package P\nlet a = {}b", many("not ")),
        format!("package P\nlet a = {}b", many("x -> ")),
        format!("package P\nlet a = {}1{}", "(".repeat(9), format!("{})", "+1".repeat(1000)).repeat(9)),
        format!("package P\nfunction f({}B b)", many("A<")),
        format!("package P\nlet a = f{}<B{}()", many("<A"), many(">") + ">"),
        format!("package P\nfunction f({}B b)", many("A.")),
        format!("package P\ninit\n{ifs}"),
        format!("package P\ninit\n\tif a\n{}", many("\telse if a\n")),
        format!("package P\ninit\n\tswitch a\n{}", many("\t\tcase 1\n")),
        format!("package P\ninit\n\tswitch a\n\t\tcase 1{}", many(" | 1")),
        format!("function f takes nothing returns nothing\n{}", many("if a then\n")),
    ];
    let check = move || {
        for text in texts {
            let codes: Vec<_> =
                parse(FileId::new(0), text.as_bytes(), Flavour::Wurst).1.iter().map(|d| d.code).collect();
            assert_eq!(codes, [&codes::TOO_COMPLEX], "{}", &text[..60]);
        }
    };
    std::thread::Builder::new().stack_size(limits::STACK_SIZE).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_long_list_of_comparisons_holds_no_type_arguments() {
    let text = format!("package P\nlet a = f({}1)", "a < b, ".repeat(20_000));
    let (tree, diagnostics) = parse(FileId::new(0), text.as_bytes(), Flavour::Wurst);
    assert_eq!((tree.exprs.len(), tree.types.len(), diagnostics), (60_002, 0, vec![]));
}

#[test]
fn doc_comments_lose_their_frame() {
    assert_eq!(doc_text(b"/** One.\r\n\t\tTwo.\r\n\t\t  Three. */"), "One.\nTwo.\n  Three.");
    assert_eq!(doc_text(b"/**\n * One.\n *\n * Two.\n */"), "One.\n\nTwo.");
}

const PIECES: &str = "package P|\n|\n\t|\n\t\t|\n  |class|function|init|if|else|elseif|for|in|switch|case|default|enum|\
    begin|end|endpackage|endfunction|globals|library|takes|debug|loop|a|b|(|)|[|]|<|>|,|.|..|->|=|-|?|:|1|'|\"|\\|/*|\
    /**|*/|@a|public|let|new|array|use|implements|import|“|ä";

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_a_tree_within_its_bounds(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('|').collect::<Vec<_>>()), 0..40),
        flavour in prop::sample::select(&[Flavour::Wurst, Flavour::Jurst]),
        start in prop::sample::select(&["", "package P\n", "package P\ninit\n\t"]),
    ) {
        let text = start.to_owned() + &pieces.join(" ");
        let (tree, diagnostics) = parse(FileId::new(0), text.as_bytes(), flavour);
        let ranges = (tree.exprs.values().map(|expr| expr.range))
            .chain(tree.stmts.values().map(|statement| statement.range))
            .chain(diagnostics.iter().map(|diagnostic| diagnostic.span.unwrap().range));
        for range in ranges {
            prop_assert!(range.start <= range.end && range.end as usize <= text.len());
        }
        if tree.exprs.values().any(|expr| matches!(expr.kind, ast::ExprKind::Missing)) {
            prop_assert!(senf_source::has_errors(&diagnostics));
        }
    }
}
