"""Requests at seeded places in real files. At every third place, the rest of the line is cut off first."""

import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from bench import corpus
from bench.editor.client import Editor, place
from bench.measure import Bench, Row

HEADINGS = ["Folder", "Places", "Cut off", "Completions", "Hovers", "Definitions", "Panics and errors"]
COUNTED = ["completion", "hover", "definition"]
METHODS = [*COUNTED, "signatureHelp", "typeDefinition", "documentHighlight", "codeAction"]
WHOLE_FILE_METHODS = ["semanticTokens/full", "inlayHint", "foldingRange", "documentSymbol", "documentColor", "codeLens"]
PLACES_A_FILE = 25

# Each with its share of the places, in hundredths.
FOLDERS = {
    "troll-tribes": 20,
    "blood-tournament": 15,
    "microrunner": 10,
    "table-layout": 10,
    "lodash": 10,
    "stdlib": 20,
    "ai-scripts": 13,
    "map-scripts": 2,
}


def visit(editor: Editor, file: Path, count: int, chance: random.Random, tally: Counter[str]) -> Iterator[str]:
    """Yield what goes wrong."""
    lines = [(number, line.rstrip().decode()) for number, line in enumerate(editor.open(file)) if line.strip()]
    for index in range(count if lines else 0):
        number, line = chance.choice(lines)
        cut = chance.randint(0, len(line))
        column, rest = len(line[:cut].encode()), line[cut:].encode()
        is_cut = tally["places"] % 3 == 0
        tally.update(places=1, cut=is_cut)
        if is_cut:
            editor.replace(file, (number, column), (number, column + len(rest)), b"")
        at = place(file, number, column)
        requests = [(method, at) for method in METHODS]
        requests += [(method, {"textDocument": at["textDocument"]}) for method in WHOLE_FILE_METHODS if index == 0]
        for method, params in requests:
            response = editor.request(f"textDocument/{method}", params)
            result = response.get("result")
            tally[method] += bool(result["items"] if result and method == "completion" else result)
            if "error" in response:
                yield f"{method} at {file.name}:{number + 1}:{column + 1}: {response['error']['message']}"
        if is_cut:
            editor.replace(file, (number, column), (number, column), rest)
    editor.close(file)


def rows(bench: Bench, root: Path, places: int, seed: int) -> Iterator[Row]:
    for name, share in FOLDERS.items():
        folder, chance, wanted = root / name, random.Random(f"{seed} {name}"), -(-places * share // 100)
        is_project = name in corpus.PROJECTS
        files = (
            corpus.sources(folder / "wurst", ".wurst", ".jurst") if is_project else corpus.sources(folder, ".j", ".ai")
        )
        game_api = folder if name == "ai-scripts" else root / (corpus.GAME_API if is_project else "game-api-1.26")
        tally: Counter[str] = Counter()
        faults: list[str] = []
        with Editor(bench.senf, folder, game_api) as editor:
            while tally["places"] < wanted:
                faults += visit(
                    editor, chance.choice(files), min(PLACES_A_FILE, wanted - tally["places"]), chance, tally
                )
        faults += editor.panics
        counts = [str(tally[key]) for key in ["places", "cut", *COUNTED]]
        verdict = f"{len(faults)}, first {faults[0]}" if faults else "0"
        yield Row([name, *counts, verdict], holds=not faults and all(tally[method] for method in COUNTED))
