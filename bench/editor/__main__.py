"""Measure and try `senf lsp` on real projects. Exits with 1 if a target is missed or an answer is wrong."""

import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from bench import corpus
from bench.editor import latency, neovim, places, renames
from bench.measure import Bench, Failed, Row, print_table


def guarded(name: str, rows: Callable[[], Iterable[Row]]) -> Iterator[Row]:
    try:
        yield from rows()
    except Failed as why:
        yield Row.failed(name, why)


def main() -> int:
    parser = corpus.argument_parser("editor", __doc__)
    parser.add_argument("--edits", type=int, default=1000, help="for the table `latency` (default: %(default)s)")
    parser.add_argument("--places", type=int, default=10_000, help="for the table `places` (default: %(default)s)")
    parser.add_argument("--renames", type=int, default=100, help="for the table `renames` (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    root, seed = arguments.corpus, arguments.seed
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.senf, Path(scratch).resolve(), runs=7, only=arguments.only)
        tables: list[tuple[str, list[str], Callable[[], Iterable[Row]]]] = [
            ("latency", latency.HEADINGS, lambda: latency.rows(bench, root, arguments.edits, seed)),
            ("places", places.HEADINGS, lambda: places.rows(bench, root, arguments.places, seed)),
            ("renames", renames.HEADINGS, lambda: renames.rows(bench, root, arguments.renames, seed)),
            ("neovim", neovim.HEADINGS, lambda: neovim.rows(bench)),
        ]
        holds = [print_table(headings, guarded(name, rows)) for name, headings, rows in tables if bench.wants(name)]
    return 0 if holds and all(holds) else 1


if __name__ == "__main__":
    sys.exit(main())
