"""Compare `senf pjass` with pjass on real scripts, and on seeded one-token mutations of them.

Exits with 1 if one of the two accepts a script that the other refuses.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

TOKEN = re.compile(
    rb"""//[^\n]*|(?P<token>"(?:\\.|[^"\\])*"|'[^']*'|\$?\w+(?:\.\d*)?|\.\d+|[=!<>]=|\r\n|[^ \t])""", re.DOTALL
)

# Real scripts seldom or never hold these.
RARE_TOKENS = (
    rb"""
    alias and array call code constant debug else elseif endfunction endglobals endif endloop exitwhen extends false
    function globals handle if integer local loop native not nothing null or real return returns set string takes then
    true type ( ) [ ] , = == != < <= > >= + - * / % ! . $ " ' // 0 08 0x $F 1. .5 1e3 '' 'a' 'ab' "" "\q" _a a_ a__b
""".split()
    + [b"\n", b"\r"]
)

TIMEOUT_SECONDS = 60


@dataclass(frozen=True)
class Script:
    path: Path
    api: Sequence[Path]

    @cached_property
    def text(self) -> bytes:
        return self.path.read_bytes()

    @cached_property
    def tokens(self) -> list[tuple[int, int]]:
        return [match.span() for match in TOKEN.finditer(self.text) if match["token"]]

    def mutate(self, dice: random.Random) -> tuple[bytes, str]:
        """The text with one token dropped, doubled, added or replaced, and what was done to it."""
        index = dice.randrange(len(self.tokens))
        start, end = self.tokens[index]
        old = self.text[start:end]
        near = dice.choice(self.tokens[max(index - 200, 0) : index + 200])
        other = dice.choice([self.text[slice(*near)], dice.choice(RARE_TOKENS)])
        alike = [self.text[a:b] for a, b in self.tokens[max(index - 50, 0) : index + 50]]
        alike = [token for token in alike if token != old and token[:1].isalnum() == old[:1].isalnum()]
        new = dice.choice([b"", old + b" " + old, other + b" " + old, other, *[dice.choice(alike or [other])] * 2])
        line = len(self.text[: start + 1].splitlines())
        return self.text[:start] + b" " + new + b" " + self.text[end:], f"{self.path.name}:{line}: {old!r} to {new!r}"


@dataclass(frozen=True)
class Verdict:
    status: int
    error_lines: list[int]
    output: str

    @classmethod
    def of(cls, checker: Sequence[str | Path], files: Sequence[Path]) -> "Verdict":
        done = subprocess.run([*checker, *files], capture_output=True, timeout=TIMEOUT_SECONDS, check=False)
        output = done.stdout.decode(errors="replace")
        return cls(done.returncode, [int(line) for line in re.findall(r"^.+?:(\d+): ", output, re.MULTILINE)], output)


@dataclass(frozen=True)
class Checkers:
    senf: Path
    pjass: Path

    def judge(self, files: Sequence[Path], title: str, tally: Counter[str]) -> bool:
        """Counts how the verdicts compare, and returns whether pjass accepts the files."""
        ours, theirs = Verdict.of([self.senf, "pjass"], files), Verdict.of([self.pjass], files)
        if ours.status != theirs.status:
            tally["different verdicts"] += 1
            print(f"{title}\n--- senf ({ours.status})\n{ours.output[:600]}--- pjass\n{theirs.output[:600]}", flush=True)
        elif theirs.status == 0:
            tally["accepted by both"] += 1
        else:
            tally["refused by both"] += 1
            tally["of those, first on the same line"] += ours.error_lines[:1] == theirs.error_lines[:1]
            tally["of those, on all the same lines"] += set(ours.error_lines) == set(theirs.error_lines)
        return theirs.status == 0


def script_groups(corpus: Path) -> list[tuple[int, list[Script]]]:
    """Each kind of script with its share of the mutations. A map's script takes ten times as long as the others."""
    old, new, ai = corpus / "game-api-1.26", corpus / "game-api-2.0", corpus / "ai-scripts"
    ai_api, map_api = [ai / "common.j", ai / "common.ai"], [old / "common.j", old / "Blizzard.j"]
    return [
        (35, [Script(api / "Blizzard.j", [api / "common.j"]) for api in (old, new)]),
        (10, [Script(api / "common.j", []) for api in (old, new)]),
        (10, [Script(ai / "common.ai", ai_api[:1])]),
        (35, [Script(path, ai_api) for path in sorted(ai.glob("*.ai")) if path not in ai_api]),
        (10, [Script(path, map_api) for path in sorted((corpus / "map-scripts").glob("*.j"))]),
    ]


def show(title: str, tally: Counter[str]) -> None:
    print(f"{title}: {tally['different verdicts']} different verdicts")
    for outcome, count in sorted(tally.items(), key=lambda entry: entry[0].startswith("of")):
        print(f"  {count:5} {outcome}", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.mutations", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of real projects; bench/README.md lists them")
    parser.add_argument("pjass", type=Path)
    parser.add_argument("senf", type=Path)
    parser.add_argument("--count", type=int, default=2000, help="mutations to try (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    checkers = Checkers(arguments.senf.resolve(), arguments.pjass.resolve())

    originals: Counter[str] = Counter()
    shares, groups = zip(*script_groups(arguments.corpus), strict=True)
    # A script that is refused already would hide what a mutation does to it.
    accepted = [[s for s in group if checkers.judge([*s.api, s.path], s.path.name, originals)] for group in groups]
    show("Scripts as they are", originals)

    mutants: Counter[str] = Counter()
    dice = random.Random(arguments.seed)
    with tempfile.TemporaryDirectory() as scratch:
        mutant = Path(scratch) / "mutant.j"
        for group in dice.choices(accepted, shares, k=arguments.count):
            script = dice.choice(group)
            text, change = script.mutate(dice)
            mutant.write_bytes(text)
            checkers.judge([*script.api, mutant], change, mutants)
    show(f"{arguments.count} mutations, seed {arguments.seed}", mutants)
    return 1 if originals["different verdicts"] or mutants["different verdicts"] else 0


if __name__ == "__main__":
    sys.exit(main())
