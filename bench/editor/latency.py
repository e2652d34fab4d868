"""How long an editor waits on `troll-tribes`, against a cold `senf check`.

The typist picks a statement in a function, types a copy of it above a letter at a time, and deletes that again.
"""

import random
import re
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from bench import corpus
from bench.editor.client import Editor, place, read_lines
from bench.measure import MIB, Bench, Failed, Row, duration

HEADINGS = ["troll-tribes", "senf lsp", "Of a cold check", "Target"]
FIRST_TARGET = 1.5
EDIT_TARGET = 0.25
MEMORY_TARGET = 200 * MIB
LETTERS_A_LINE = 40
DECLARATION_EDITS = 20

HEADER = re.compile(rb"\s*(\w+ )*function .*\)( returns \S+)?\s*")
STATEMENT = re.compile(rb"(\s+)([a-z][ -~]*\([ -~]*\))\s*")


def first_statements(files: list[Path]) -> Iterator[tuple[Path, int, bytes, bytes]]:
    """Each with its file, its line, its indentation and its text."""
    for file in files:
        lines = read_lines(file)
        for number in range(1, len(lines)):
            statement = STATEMENT.fullmatch(lines[number])
            if statement and HEADER.fullmatch(lines[number - 1]) and b"function " not in statement[2]:
                yield file, number, statement[1], statement[2]


def type_line(editor: Editor, file: Path, line: int, margin: bytes, text: bytes, waits: dict[str, list[float]]) -> None:
    """After every other letter the editor asks for completion at once, so that this too must wait for the check."""
    editor.replace(file, (line, 0), (line, 0), margin + b"\n")
    editor.diagnostics()
    for index, letter in enumerate(text):
        column, start = len(margin) + index, time.perf_counter()
        editor.replace(file, (line, column), (line, column), bytes([letter]))
        if index % 2:
            editor.diagnostics()
        elif not editor.request("textDocument/completion", place(file, line, column + 1)).get("result"):
            raise Failed(f"no completion in {file.name}:{line + 1}")
        waits["diagnostics" if index % 2 else "completion"].append(time.perf_counter() - start)
    editor.replace(file, (line, 0), (line + 1, 0), b"")
    editor.diagnostics()


def add_and_remove_import(editor: Editor, file: Path, waits: list[float]) -> None:
    line = 1 + next(number for number, text in enumerate(read_lines(file)) if text.startswith(b"package"))
    for end, text in [(line, b"import LinkedList\n"), (line + 1, b"")]:
        start = time.perf_counter()
        editor.replace(file, (line, 0), (end, 0), text)
        editor.diagnostics()
        waits.append(time.perf_counter() - start)


def rows(bench: Bench, root: Path, edits: int, seed: int) -> Iterator[Row]:
    project, game_api, chance = root / "troll-tribes", root / corpus.GAME_API, random.Random(seed)
    statements = list(first_statements(corpus.sources(project / "wurst", ".wurst")))

    checks, starts = [], []
    for _ in range(bench.runs):
        checks.append(bench.run_once([bench.senf, "check", project, "--game-api", game_api]).seconds)
        start = time.perf_counter()
        with Editor(bench.senf, project, game_api) as editor:
            editor.open(statements[0][0])
            editor.diagnostics()
            starts.append(time.perf_counter() - start)
    check = statistics.median(checks)

    def row(name: str, seconds: float, target: float) -> Row:
        return Row([name, duration(seconds), f"{seconds / check:.2f}", f"{target}"], holds=seconds <= target * check)

    yield row(f"first diagnostics (`senf check`: {duration(check)})", statistics.median(starts), FIRST_TARGET)

    waits: dict[str, list[float]] = defaultdict(list)
    declaration_waits: list[float] = []
    with Editor(bench.senf, project, game_api) as editor:
        while (typed := sum(map(len, waits.values()))) < edits:
            file, line, margin, text = chance.choice(statements)
            editor.open(file)
            editor.diagnostics()
            type_line(editor, file, line, margin, text[: min(LETTERS_A_LINE, edits - typed)], waits)
            if len(declaration_waits) < DECLARATION_EDITS:
                add_and_remove_import(editor, file, declaration_waits)
    if editor.panics:
        raise Failed(editor.panics[0])
    for name, seconds in sorted(waits.items(), reverse=True):
        yield row(
            f"{name} after an edit in a function, 95th percentile", statistics.quantiles(seconds, n=20)[-1], EDIT_TARGET
        )
    yield row("diagnostics after an edit of the imports, median", statistics.median(declaration_waits), FIRST_TARGET)
    memory = [
        f"peak memory over {edits} edits",
        f"{editor.peak_bytes / MIB:.0f} MiB",
        "",
        f"{MEMORY_TARGET // MIB} MiB",
    ]
    yield Row(memory, holds=editor.peak_bytes < MEMORY_TARGET)
