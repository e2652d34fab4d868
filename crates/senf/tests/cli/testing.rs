//! What `senf test` reports and writes.

use serde_json::{Value, json};

use crate::folder::{Finished, Folder};

const SUITE: &str = r#"package Shop

var gold = 100

function pay(int price)
    if price > gold
        print("too dear")
    gold -= price

function refund(int price)
    gold += price

@Test function paying()
    pay(30)
    print("paid")
    gold.assertEquals(70)

@Test function overpaying()
    print("<a> & \"b\"")
    pay(1)
    gold.assertEquals(0)
"#;

fn shop() -> Folder {
    Folder::with(&[("wurst/Shop.wurst", SUITE), ("wurst/Arena.wurst", "package Arena\n@Test function empty()\n")])
}

#[test]
fn a_failure_shows_the_assertion_the_line_the_stack_and_the_output() {
    let finished = shop().senf(&["test"]).status(1);
    assert!(finished.stdout.starts_with("FAILED Shop.overpaying\nerror[test-failed]: expected 0, found 99\n"));
    assert!(finished.stdout.ends_with("output:\n    <a> & \"b\"\n\n2 passed, 1 failed\n"), "{}", finished.stdout);
    finished.stdout_has("21 |     gold.assertEquals(0)").stdout_has("overpaying (wurst").stdout_has("assertEquals (");
}

#[test]
fn a_librarys_test_is_blamed_at_its_own_line() {
    let library = ("lib/Tool.wurst", "package Tool\n@Test function cuts()\n    assertTrue(false)\n");
    let folder = Folder::with(&[library, ("A.wurst", "package A\nimport Tool\n")]);
    folder.senf(&["test", "A.wurst", "--lib", "lib"]).status(1).stdout_has("3 |     assertTrue(false)");
}

#[test]
fn the_order_is_that_of_the_names_for_any_number_of_threads() {
    let folder = shop();
    let reports = ["1", "5"].map(|threads| {
        Finished::of(folder.command(&["test", "--verbose"]).env("RAYON_NUM_THREADS", threads)).status(1).stdout
    });
    assert_eq!(reports[0], reports[1]);
    let titles: Vec<_> = reports[0].lines().filter(|line| line.starts_with(['p', 'F'])).collect();
    assert_eq!(titles, ["passed Arena.empty", "FAILED Shop.overpaying", "passed Shop.paying"]);
    assert!(reports[0].contains("passed Shop.paying\n    paid\n"));
}

#[test]
fn filters_choose_tests() {
    let folder = shop();
    let summary = |args: &[&str]| folder.senf(&[&["test"], args].concat()).stdout.lines().last().unwrap().to_owned();
    assert_eq!(summary(&["--filter", "PAYING"]), "1 passed, 1 failed, 1 skipped");
    assert_eq!(summary(&["--filter", "shop.p", "--filter", "arena"]), "2 passed, 0 failed, 1 skipped");
    assert_eq!(summary(&["--filter", "Shop.paying", "--exact"]), "1 passed, 0 failed, 2 skipped");
    assert_eq!(summary(&["--filter", "paying", "--exact"]), "0 passed, 0 failed, 3 skipped");
    folder.senf(&["test", "--filter", "Arema"]).status(0).stderr_has("no test matches `Arema`; did you mean `Arena`?");
}

#[test]
fn a_program_without_tests_says_so_and_one_with_errors_runs_none() {
    let folder =
        Folder::with(&[("a.j", "globals\nendglobals\n"), ("B.wurst", "package B\n@Test function t()\n    x()\n")]);
    folder.senf(&["test", "a.j"]).status(0).stderr_has("no function marked `@Test`").stdout_has("0 passed, 0 failed");
    assert_eq!(folder.senf(&["test", "B.wurst"]).status(1).stdout, "");
}

#[test]
fn json_has_one_object_for_each_test_and_a_summary() {
    let stdout = shop().senf(&["test", "--format", "json", "--allow", "warnings"]).status(1).stdout;
    let rows: Vec<Value> = stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let keys = ["test", "passed", "severity", "code", "line", "output"];
    let found: Vec<Value> = rows.iter().map(|row| keys.iter().map(|&key| row[key].clone()).collect()).collect();
    let expected = [
        json!(["Arena.empty", true, "info", "test-passed", 2, ""]),
        json!(["Shop.overpaying", false, "error", "test-failed", 21, "<a> & \"b\"\n"]),
        json!(["Shop.paying", true, "info", "test-passed", 13, "paid\n"]),
        json!([null, null, "info", "test-summary", null, null]),
    ];
    assert_eq!(found, expected);
    assert_eq!(rows[3]["counts"], json!({ "passed": 2, "failed": 1, "skipped": 0 }));
}

#[test]
fn junit_has_a_suite_for_each_package_and_keeps_text_as_text() {
    let folder = shop();
    folder.senf(&["test", "--junit", "out/report.xml"]).status(1);
    let report = String::from_utf8(folder.read("out/report.xml")).unwrap();
    for part in [
        r#"<testsuites name="senf" tests="3" failures="1""#,
        r#"<testsuite name="Arena" tests="1" failures="0""#,
        r#"<testcase classname="Shop" name="overpaying""#,
        r#"<failure type="test-failed" message="expected 0, found 99">error[test-failed]"#,
        "<system-out>&lt;a&gt; &amp; &quot;b&quot;\n</system-out>",
    ] {
        assert!(report.contains(part), "no {part} in {report}");
    }
    folder.senf(&["test", "--junit", "wurst/Shop.wurst"]).status(2).stderr_has("one of the program's sources");
}

#[test]
fn coverage_adds_up_all_tests_and_shows_what_none_reached() {
    let folder = shop();
    folder.senf(&["test", "--coverage", "lcov.info"]).status(1);
    let report = String::from_utf8(folder.read("lcov.info")).unwrap();
    for line in ["DA:6,2", "DA:7,0", "DA:8,2", "DA:11,0", "DA:14,1"] {
        assert!(report.lines().any(|found| found == line), "no {line} in {report}");
    }
    assert!(!report.contains("built-in"));
}

#[test]
fn endless_output_is_cut_short() {
    let noisy = "package A\n@Test function noisy()\n    for i = 1 to 20000\n        print(\"line \" + i + WIDE)\n";
    let noisy = noisy.replace("WIDE", &format!("\":{}\"", "x".repeat(100)));
    let stdout = Folder::with(&[("A.wurst", &noisy)]).senf(&["test", "A.wurst", "--verbose"]).status(0).stdout;
    assert!(stdout.starts_with("passed A.noisy\n    line 1:") && stdout.contains("    line 20000:"));
    assert!(stdout.contains("bytes left out\n    line ") && !stdout.contains("line 10000:"));
}

#[test]
fn watch_tests_again_after_a_change() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let folder = shop();
    let mut senf = folder.command(&["test", "--watch"]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let lines = BufReader::new(senf.stdout.take().unwrap()).lines().map_while(Result::ok);
    let mut summaries = lines.filter(|line| line.ends_with(" failed"));
    let first = summaries.next();
    folder.write("wurst/Shop.wurst", SUITE.replace("assertEquals(0)", "assertEquals(99)"));
    let is_mended = summaries.any(|line| line == "3 passed, 0 failed");
    senf.kill().unwrap();
    senf.wait().unwrap();
    assert_eq!((first.as_deref(), is_mended), (Some("2 passed, 1 failed"), true));
}
