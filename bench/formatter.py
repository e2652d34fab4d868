"""Format a copy of every corpus file, and show that nothing is lost. Exits with 1 if something is.

senf itself compares the syntax trees before and after, and ends with status 2 if they differ. This script compares the
words, strings and comments with a scanner of its own, and the release scripts of the projects.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bench import corpus
from bench.measure import Bench, Failed, Row, print_table

HEADINGS = ["Folder", "Files", "Changed", "Left for syntax errors", "Damaged", "Changed again", "Release script"]
SCRIPT_FOLDERS = ["map-scripts", "ai-scripts", "game-api-1.26", "game-api-2.0"]
FILES_A_CALL = 200

STRING = rb'"(?:\\.|[^"\\])*"'
CODE = rb"'(?:\\?.|[^\r\n]{4})'"
WURST_PIECE = re.compile(rb"//[^\r\n]*|/\*.*?\*/|%s|%s|\w+|\S" % (STRING, CODE), re.DOTALL)
# Minified scripts have `1then`.
JASS_PIECE = re.compile(rb"//[^\n]*|%s|%s|\d+|\w+|\S" % (STRING, CODE), re.DOTALL)
LINE_NUMBER = re.compile(rb"(\.(?:wurst|jurst|j)(?::|, line ))\d+")


def essence(path: Path) -> tuple[list[bytes], set[bytes]]:
    """All that formatting must keep: each word, string and comment, and the kinds of line end."""
    text = path.read_bytes()
    pieces = (JASS_PIECE if path.suffix.lower() in (".j", ".ai") else WURST_PIECE).findall(text)
    return [piece.rstrip() for piece in pieces], set(re.findall(rb"\r\n?|\n", text)) or {b"\n"}


def format_all(bench: Bench, files: list[Path]) -> set[Path]:
    """Return the files that senf has refused for their syntax errors."""
    refused = set()
    for start in range(0, len(files), FILES_A_CALL):
        done = subprocess.run([bench.senf, "fmt", *files[start : start + FILES_A_CALL]], capture_output=True, text=True)
        if done.returncode > 1 or done.returncode < 0:
            raise Failed(f"status {done.returncode}: {done.stderr.partition(chr(10))[0]}")
        refused |= {Path(name) for name in re.findall(r"^(.*) was left as it is$", done.stderr, re.MULTILINE)}
    return refused


def release_script(bench: Bench, project: Path, game_api: Path) -> bytes:
    script = bench.scratch / "script.j"
    bench.run_once([bench.senf, "compile", project, "--game-api", game_api, "--target=jass", "--release", "-o", script])
    return LINE_NUMBER.sub(rb"\1", script.read_bytes())


def row(bench: Bench, root: Path, name: str) -> Row:
    folder = corpus.copy(bench, root / name)
    files = corpus.sources(folder, ".wurst", ".jurst", ".j", ".ai")
    is_project = name in corpus.PROJECTS
    script = release_script(bench, folder, root / corpus.GAME_API) if is_project else None

    refused = format_all(bench, files)
    originals = {file: root / name / file.relative_to(folder) for file in files}
    once = {file: file.read_bytes() for file in files}
    changed = [file for file in files if once[file] != originals[file].read_bytes()]
    damaged = [file.name for file in changed if file in refused or essence(file) != essence(originals[file])]
    format_all(bench, files)
    restless = [file.name for file in files if file.read_bytes() != once[file]]
    is_same = script is None or script == release_script(bench, folder, root / corpus.GAME_API)

    counts = [str(len(group)) for group in (files, changed, refused)]
    faults = [", ".join(names) or "0" for names in (damaged, restless)]
    verdict = "" if script is None else "the same" if is_same else "differs"
    return Row([name, *counts, *faults, verdict], holds=bool(changed) and not damaged and not restless and is_same)


def rows(bench: Bench, root: Path) -> Iterator[Row]:
    for name in filter(bench.wants, corpus.PROJECTS + SCRIPT_FOLDERS):
        try:
            yield row(bench, root, name)
        except Failed as why:
            yield Row.failed(name, why)


def main() -> int:
    arguments = corpus.argument_parser("formatter", __doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.senf, Path(scratch), runs=1, only=arguments.only)
        return 0 if print_table(HEADINGS, rows(bench, arguments.corpus)) else 1


if __name__ == "__main__":
    sys.exit(main())
