"""Give senf oversized inputs under a memory cap. Each must end in time with status 0 or 1, or this exits with 1.

It needs Linux, and a release build: a debug build is too slow, and takes larger stacks.
"""

import argparse
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import bomb
from bench.growth import each
from bench.measure import Row, duration, print_table

MEMORY_CAP = 2 << 30
SECONDS = 20
# On a busy machine the processor time still tells.
PATIENCE = 5 * SECONDS
MANY = 200_000


def wurst(declarations: str = "", statements: str = "") -> tuple[str, str]:
    return "Main.wurst", f"package Main\nvar n = 0\n{declarations}init\n    n++\n{statements}"


def jass(statements: str) -> tuple[str, str]:
    return "map.j", f"function main takes nothing returns nothing\nlocal integer n = 0\n{statements}\nendfunction\n"


def at_compile_time(declarations: str, statements: str) -> tuple[str, str]:
    return wurst(f"{declarations}@compiletime function work()\n{statements}")


def doubling(first: str, step: Callable[[int], str]) -> str:
    return first + each(64, step)


SOURCES = {
    "Wurst: brackets": wurst(statements=f"    print({'(' * MANY}1{')' * MANY})\n"),
    "Wurst: calls": wurst(statements=f"    print({'max(1, ' * MANY}1{')' * MANY})\n"),
    "Wurst: prefix operators": wurst(statements=f"    print({'not ' * MANY}true)\n"),
    "Wurst: lambdas": wurst(statements=f"    let f = {'() -> ' * MANY}1\n"),
    # Each level is indented further, so more of them would not fit in a file.
    "Wurst: ifs": wurst(statements=each(10_000, lambda i: "\t" * (i + 1) + "if n > 0\n").replace("\t", "    ", 1)),
    "Wurst: else ifs": wurst(statements="    if n == 0\n        n++\n" + "    else if n == 1\n        n++\n" * MANY),
    "Wurst: a sum": wurst(statements=f"    print(n{' + n' * MANY})\n"),
    "Wurst: a chain of calls": wurst(statements=f"    print(n{'.abs()' * MANY})\n"),
    "Wurst: type arguments": wurst(f"class Box<T:>\n{'Box<' * MANY}int{'>' * MANY} box\n"),
    "JASS: brackets": jass(f"set n = {'(' * MANY}1{')' * MANY}"),
    "JASS: ifs": jass("if n == 0 then\n" * MANY + "endif\n" * MANY),
    "JASS: elseifs": jass("if n == 0 then\n" + "elseif n == 1 then\n" * MANY + "endif"),
    "JASS: loops": jass("loop\n" * MANY + "exitwhen true\nendloop\n" * MANY),
    "JASS: a sum": jass(f"set n = n{' + n' * MANY}"),
    "a generic function without end": wurst(
        "class Box<T:>\nfunction wrap<T:>(T _value)\n    wrap(new Box<T>)\n", "    wrap(1)\n"
    ),
    "a generic class without end": wurst(
        "class Box<T:>\n    Box<Box<T>> inner = new Box<Box<T>>\n", "    new Box<int>\n"
    ),
    "generics that branch without end": wurst(
        "class A<T:>\nclass B<T:>\nfunction wrap<T:>(T _value)\n    wrap(new A<T>)\n    wrap(new B<T>)\n",
        "    wrap(1)\n",
    ),
    "types that double": wurst(
        "class Pair<A:, B:>\nfunction twice<T:>(T _value) returns Pair<T, T>\n    return null\n",
        "    let v0 = 1\n" + each(64, lambda i: f"    let v{i + 1} = twice(v{i})\n") + "    print(v64)\n",
    ),
    "tuples that double": wurst(
        doubling("tuple t0(int a)\n", lambda i: f"tuple t{i + 1}(t{i} a, t{i} b)\n") + "t64 wide\n",
        "    wide = wide\n",
    ),
    "modules that double": wurst(
        doubling(
            "module M0\n    private int a\n",
            lambda i: (
                f"module L{i}\n    use M{i}\nmodule R{i}\n    use M{i}\nmodule M{i + 1}\n    use L{i}\n    use R{i}\n"
            ),
        )
        + "class Wide\n    use M64\n",
        "    new Wide\n",
    ),
    "compile time: a loop": at_compile_time("", "    while n >= 0\n        n = 1\n"),
    "compile time: a loop of natives": at_compile_time("", "    while n >= 0\n        StringHash(I2S(n))\n"),
    "compile time: recursion": at_compile_time("", "    work()\n    n++\n"),
    "compile time: a timer": at_compile_time(
        "function tick()\n    n++\n", "    TimerStart(CreateTimer(), 0, true, function tick)\n"
    ),
    "compile time: a string": at_compile_time("", '    var text = "x"\n    while n == 0\n        text += text\n'),
    "compile time: output": at_compile_time("", f'    while n == 0\n        println("{"x" * 100}")\n'),
    "compile time: objects": at_compile_time("class Box\n    int a\n", "    while n == 0\n        new Box\n"),
    "compile time: handles": at_compile_time("", "    while n == 0\n        CreateGroup()\n"),
    "compile time: a hashtable": at_compile_time(
        "", "    let table = InitHashtable()\n    while n >= 0\n        SaveInteger(table, n, n, n)\n        n++\n"
    ),
}

# What senf does not change it copies without unpacking; the others it must read.
BOMBS = ["Sounds\\long.wav", "war3map.j", "war3map.wts", "war3map.w3u", "war3map.imp", "(listfile)"]


def attempt(name: str, command: list[str | Path], folder: Path) -> Row:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    errors, start, used = folder / "stderr", time.perf_counter(), cpu_seconds()
    try:
        with errors.open("wb") as stderr:
            status = subprocess.call(command, cwd=folder, stderr=stderr, timeout=PATIENCE, preexec_fn=cap)
    except subprocess.TimeoutExpired:
        return Row([name, f"no answer in {PATIENCE} s"], holds=False)
    seconds = time.perf_counter() - start
    with errors.open(errors="replace") as lines:
        message = next((line.strip() for line in lines if line.startswith(("error", "memory", "thread"))), "")
    cells = [name, duration(seconds), duration(cpu_seconds() - used), str(status), message[:100]]
    return Row(cells, holds=status in (0, 1) and seconds <= SECONDS)


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def rows(senf: Path, only: str, scratch: Path) -> Iterator[Row]:
    for name, (file, text) in SOURCES.items():
        if re.search(only, name):
            (scratch / file).write_text(text)
            yield attempt(name, [senf, "compile", file, "-o", "out"], scratch)
    subprocess.run([senf, "new", "project", "--map-folder"], cwd=scratch, check=True, capture_output=True)
    files = {file.name: file.read_bytes() for file in (scratch / "project" / "base.w3x").iterdir()}
    for file in BOMBS:
        if re.search(only, name := f"a map with 3 GiB in {file}"):
            (scratch / "bomb.w3x").write_bytes(bomb.archive(files, file, 3 << 30))
            yield attempt(name, [senf, "build", "project", "--map", "bomb.w3x"], scratch)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.limits", description=__doc__)
    parser.add_argument("senf", type=Path, help="the binary to try")
    parser.add_argument("--only", default="", help="only the rows that match this regular expression")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        found = rows(arguments.senf.resolve(), arguments.only, Path(scratch))
        return 0 if print_table(["Input", "Time", "Processor time", "Status", "Message"], found) else 1


if __name__ == "__main__":
    sys.exit(main())
