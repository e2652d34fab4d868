//! A code lens on each test, and one for all tests of a file.

use senf_source::{Range, name};
use senf_syntax::wurst::ast::Item;
use serde_json::{Value, json};

use super::View;
use crate::protocol::Answer;

pub struct Test {
    /// `Package.function`
    pub name: String,
    pub range: Range,
    name_range: Range,
}

pub fn tests_in(view: View) -> Vec<Test> {
    let Some((_, tree)) = view.analysis.tree(view.file) else { return Vec::new() };
    let items = tree.packages.iter().flat_map(|package| package.items.iter().map(|item| (package.name.name, *item)));
    let test = |(package, item)| {
        let Item::Function(id) = item else { return None };
        let function = &tree[id];
        tree.annotation(&function.modifiers, name!("test"))?;
        Some(Test {
            name: format!("{package}.{}", function.name.name),
            range: function.range,
            name_range: function.name.range,
        })
    };
    items.filter_map(test).collect()
}

pub fn lenses(view: View, _params: &Value) -> Answer {
    let command = view.client.test_lens_command.as_deref().unwrap_or("wurst.tests");
    let lens = |range, title: &str, argument: Value| json!({ "range": view.range(range), "command": { "title": title, "command": command, "arguments": [argument] } });
    let tests = tests_in(view);
    let each =
        tests.iter().map(|it| lens(it.name_range, "Run test", json!({ "filename": view.uri(), "testName": it.name })));
    let package = view.analysis.tree(view.file).and_then(|(_, tree)| tree.packages.first()).filter(|_| tests.len() > 1);
    let all =
        package.map(|it| lens(it.name.range, &format!("Run {} tests", tests.len()), json!({ "filename": view.uri() })));
    Ok(each.chain(all).collect())
}
