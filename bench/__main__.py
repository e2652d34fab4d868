"""Measure senf against its speed targets. Exits with 1 if one is missed."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from bench import growth, jobs
from bench.measure import Bench, print_table

ROOT = Path(__file__).resolve().parents[1]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of real projects; bench/README.md lists them")
    parser.add_argument("pjass", type=Path, help="a pjass binary built with -O2")
    parser.add_argument("--senf", type=Path, help="the binary to measure (default: a fresh release build)")
    parser.add_argument("--lua", default="lua5.3", help="Lua 5.3, to compare the VM with (default: %(default)s)")
    parser.add_argument("--only", default="", help="only the rows that match this regular expression")
    parser.add_argument("--runs", type=int, default=7, help="each time is the median of so many (default: %(default)s)")
    arguments = parser.parse_args()
    for path in (arguments.corpus, arguments.pjass, arguments.senf):
        if path and not path.exists():
            parser.error(f"{path} does not exist")
    return arguments


def release_build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return ROOT / "target" / "release" / "senf"


def main() -> int:
    arguments = parse_arguments()
    senf = (arguments.senf or release_build()).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(senf, Path(scratch), arguments.runs, re.compile(arguments.only))
        rows = jobs.rows(bench, arguments.corpus.resolve(), arguments.pjass.resolve(), arguments.lua)
        jobs_hold = print_table(jobs.HEADINGS, rows)
        growth_holds = print_table(growth.HEADINGS, growth.rows(bench))
    return 0 if jobs_hold and growth_holds else 1


if __name__ == "__main__":
    sys.exit(main())
