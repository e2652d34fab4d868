"""Seeded renames, one on top of the other, in copies of real projects. `senf check` judges the files after each."""

import random
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from bench import corpus
from bench.editor.client import Editor, Json, place, read_lines
from bench.measure import Bench, Failed, Row

HEADINGS = ["Project", "Renamed", "Names changed", "Not the project's to rename", "Wrongly refused"]
PROJECTS = ["troll-tribes", "blood-tournament", "microrunner", "table-layout", "stdlib"]
# A name that a library or the game also uses must stay.
RIGHTFUL_REFUSALS = re.compile("not one of your own files|is found by its name|not a name that can be changed")
# Loops and `+` call these without spelling them.
IMPLIED_CALLS = {"iterator", "hasNext", "next", "close", "toString"}
TRIES_A_RENAME = 100


def path_of(uri: str) -> Path:
    return Path(url2pathname(urlparse(uri).path))


def apply(editor: Editor, edit: Json) -> int:
    """Change the files on disk, and return the number of names changed."""
    steps = [{"textDocument": {"uri": uri}, "edits": edits} for uri, edits in edit.get("changes", {}).items()]
    touched, names = [], 0
    for step in steps + edit.get("documentChanges", []):
        if step.get("kind") == "rename":
            path_of(step["oldUri"]).rename(path_of(step["newUri"]))
            touched += [step["oldUri"], step["newUri"]]
            continue
        path = path_of(step["textDocument"]["uri"])
        lines = read_lines(path)
        for change in reversed(step["edits"]):
            start, end = change["range"]["start"], change["range"]["end"]
            line = lines[start["line"]]
            lines[start["line"]] = line[: start["character"]] + change["newText"].encode() + line[end["character"] :]
        path.write_bytes(b"".join(lines))
        touched.append(path.as_uri())
        names += len(step["edits"])
    editor.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": uri, "type": 2} for uri in touched]})
    return names


def row(bench: Bench, root: Path, name: str, wanted: int, chance: random.Random) -> Row:
    project, game_api = corpus.copy(bench, root / name), root / corpus.GAME_API
    renamed, names, rightful, wrongful = 0, 0, 0, []
    with Editor(bench.senf, project, game_api) as editor:
        for _ in range(wanted * TRIES_A_RENAME):
            if renamed == wanted:
                break
            file = chance.choice(corpus.sources(project / "wurst", ".wurst", ".jurst"))
            lines = enumerate(read_lines(file))
            words = [(number, word) for number, line in lines for word in re.finditer(rb"\b[A-Za-z_]\w*", line)]
            if not words:
                continue
            number, word = chance.choice(words)
            at, old = place(file, number, word.start()), word[0].decode()
            if editor.request("textDocument/prepareRename", at).get("result", "refused") is None:
                continue
            response = editor.request("textDocument/rename", {**at, "newName": f"{old}Anew{renamed}"})
            if "result" in response:
                renamed, names = renamed + 1, names + apply(editor, response["result"])
                try:
                    bench.run_once([bench.senf, "check", project, "--game-api", game_api])
                except Failed as why:
                    raise Failed(f"after `{old}` at {file.name}:{number + 1}: {why}") from why
            elif old in IMPLIED_CALLS or RIGHTFUL_REFUSALS.search(response["error"]["message"]):
                rightful += 1
            else:
                wrongful.append(f"`{old}` at {file.name}:{number + 1}: {response['error']['message']}")
    cells = [name, str(renamed), str(names), str(rightful), "; ".join(wrongful + editor.panics) or "0"]
    return Row(cells, holds=renamed == wanted and not wrongful and not editor.panics)


def rows(bench: Bench, root: Path, renames: int, seed: int) -> Iterator[Row]:
    for name in PROJECTS:
        try:
            yield row(bench, root, name, -(-renames // len(PROJECTS)), random.Random(f"{seed} {name}"))
        except Failed as why:
            yield Row.failed(name, why)
