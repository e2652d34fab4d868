// Runs the grammars on the engine that VS Code uses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope: string) =>
    JSON.parse(readFileSync(new URL(`../syntaxes/${scope.replace("source.", "")}.json`, import.meta.url), "utf8")),
});

/** Checks the innermost scope at the first occurrence of each text. */
async function check(language: string, line: string, expected: Record<string, string>): Promise<void> {
  const tokens = (await registry.loadGrammar(`source.${language}`))?.tokenizeLine(line, null).tokens ?? [];
  for (const [text, scope] of Object.entries(expected)) {
    const token = tokens.find((candidate): boolean => candidate.endIndex > line.indexOf(text));
    assert.equal(token?.scopes.at(-1), `${scope}.${language}`, text);
  }
}

test("Wurst", () =>
  check("wurst", `@Test class Box if f(''', "a\\n", MAX) /** d */ // c`, {
    "@Test": "storage.type.annotation",
    Box: "entity.name.type",
    if: "keyword.control",
    "f(": "entity.name.function",
    "'''": "constant.numeric.code",
    "\\n": "constant.character.escape",
    MAX: "variable.other.constant",
    "/**": "comment.block.documentation",
    "// c": "comment.line.double-slash",
  }));

test("JASS", () =>
  check("jass", `function Go takes real r returns unit call f($FF, "|cffff0000a")`, {
    Go: "entity.name.function",
    real: "support.type.primitive",
    unit: "entity.name.type",
    call: "keyword.control",
    $FF: "constant.numeric",
    "|cff": "constant.other.placeholder",
  }));
