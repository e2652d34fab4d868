use cranelift_entity::EntityRef;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const WURST: Language = Language::Wurst(Flavour::Wurst);

fn formatted(text: &str, language: Language) -> String {
    String::from_utf8(format(FileId::new(0), text.as_bytes(), language).unwrap()).unwrap()
}

#[track_caller]
fn check(language: Language, text: &str, expected: &str) {
    assert_eq!(formatted(text, language), expected);
    assert_eq!(formatted(expected, language), expected, "a second run changes it");
}

const TIDY_WURST: &str = "\
// Header
package P
import A

/** Doc. */
@Test(1) public function List<T>.f<T:, U: Ord and Show>(vararg int a) returns Map<T, List<U>>
	int array[2] b = [-1, - -2]
	for i = (1) to (a - -b[0]) step 2 // why
		b[i]++
		// at the end of the block
	// before the next
	if not (a < 1) and c?.d > 12 .abs() + 3..half()
			or f<int>(/* inline */ a ? .5 : 1)
		// nothing here
		skip
	else
		// nor here
	new A()
		// first
		..f(() -> begin
			g(\"two  spaces\")
		end)
		..h(1,
			2) (x, y) ->
				x.set(y)
	call(
		new B()
			..c(),
		2
	)
	while f(
		1
	)
		skip
	switch a
		case 1 | 2
			return
";

const TIDY_JASS: &str = "\
globals
	constant integer A = -'hfoo' // why
	integer array b
endglobals

constant function f takes integer a, code c returns integer
	local real r = -(a + 1) * -.5
	loop
		exitwhen (a == 0) or not (b[a] >= +1)
		debug if a != 1 then
			call g(function f, \"two\n  lines\")
			// at the end of the block
		elseif (a < 2) then
			// nothing here
		else
			set b[a - 1] = a - -1
		endif
	endloop
	return (a)
endfunction
";

#[test]
fn tidy_text_stays() {
    check(WURST, TIDY_WURST, TIDY_WURST);
    check(Language::Jass, TIDY_JASS, TIDY_JASS);
}

#[test]
fn wurst_gets_tabs_single_spaces_and_single_blank_lines() {
    check(
        WURST,
        "\n\npackage  P\n  class A < T >\n    int x=f ( a,b )*- 1   //c  \n\n\n\n    function g ( )\n      x ++\nendpackage",
        "package P\nclass A<T>\n\tint x = f(a, b) * -1 //c\n\n\tfunction g()\n\t\tx++\nendpackage\n",
    );
}

#[test]
fn blocks_that_end_in_keywords_are_indented_too() {
    let flat = |text: &str| text.lines().map(|line| format!("{}\n", line.trim_start())).collect::<String>();
    let jass = "globals\n\tinteger a\nendglobals\nfunction f takes nothing returns nothing\n\tif a then\n\t\tloop\n\
                \t\t\texitwhen (a)\n\t\tendloop\n\telse\n\t\treturn\n\tendif\nendfunction\n";
    check(Language::Jass, &flat(jass), jass);
    check(WURST, &flat(jass), jass);
    let jurst = format!("library L\n{jass}class A\n\tfunction g()\n\t\th()\n\tend\nend\nendlibrary\n");
    check(Language::Wurst(Flavour::Jurst), &flat(&jurst), &jurst);
}

#[test]
fn line_ends_and_foreign_bytes_stay() {
    for end in ["\r\n", "\r"] {
        check(WURST, &"package P\n\n\nlet a=1".replace('\n', end), &"package P\n\nlet a = 1\n".replace('\n', end));
    }
    let latin = format(FileId::new(0), b"package P\nlet a=\"\xe4\" // \xa0", WURST).unwrap();
    assert_eq!(latin, b"package P\nlet a = \"\xe4\" // \xa0\n");
}

#[test]
fn broken_text_is_refused() {
    for (text, language) in [("package P\nlet a = (", WURST), ("function f takes", Language::Jass)] {
        assert!(matches!(format(FileId::new(0), text.as_bytes(), language), Err(Refusal::SyntaxErrors(_))));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// Whatever still parses after the insertions must format safely, and for good.
    #[test]
    fn formatting_is_faithful_and_final(
        (text, language) in prop::sample::select(&[(TIDY_WURST, WURST), (TIDY_JASS, Language::Jass)]),
        insertions in prop::collection::vec(
            (any::<prop::sample::Index>(), prop::sample::select(&[" ", "\t", "\n", "\n\t\t", " /* c */ ", "// c\n", "\n\t\t\t// c\n", "-"])),
            1..4,
        ),
    ) {
        let mut text = text.to_owned();
        for (place, insertion) in insertions {
            text.insert_str(place.index(text.len()), insertion);
        }
        match format(FileId::new(0), text.as_bytes(), language) {
            Ok(once) => prop_assert_eq!(formatted(str::from_utf8(&once).unwrap(), language).into_bytes(), once),
            Err(refusal) => prop_assert_ne!(refusal, Refusal::Unfaithful, "{}", text),
        }
    }
}
