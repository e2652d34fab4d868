"""What the scripts that work on copies of the corpus share."""

import argparse
import re
import shutil
from pathlib import Path

from bench.measure import Bench

PROJECTS = ["troll-tribes", "blood-tournament", "microrunner", "table-layout", "lodash", "stdlib", "hello"]
GAME_API = "game-api-2.0"


def argument_parser(name: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python3 -m bench.{name}", description=description)
    parser.add_argument("corpus", type=existing, help="the folder of real projects; bench/README.md lists them")
    parser.add_argument("senf", type=existing, help="the binary to try")
    parser.add_argument("--only", default="", type=re.compile, help="only the rows that match this regular expression")
    return parser


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def copy(bench: Bench, folder: Path) -> Path:
    """A fresh copy in the scratch folder, always at the same path. Models and sounds are left out."""
    target = bench.scratch / folder.name
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(folder, target, ignore=shutil.ignore_patterns(".git", "*.mdx", "*.blp", "*.mp3", "*.wav"))
    return target


def sources(folder: Path, *suffixes: str) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.suffix.lower() in suffixes and path.is_file())
