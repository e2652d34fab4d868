"""Cost must grow no faster than the program: compile each shape of program at two sizes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from bench.measure import Bench, Command, Failed, Row, duration

HEADINGS = ["Growth", "Time at 1", "Time at 10", "Ratio", "Memory at 1", "Memory at 10", "Ratio"]

# The lines of troll-tribes without its libraries.
BASE_LINES = 43_630
MAX_RATIO = 12

# Each generator takes a count of repetitions, and gives files by name.
Files = dict[str, str]


def each(count: int, piece: Callable[[int], str]) -> str:
    return "".join(map(piece, range(count)))


def one_package(declarations: str, statements: str) -> Files:
    return {"Main": f"package Main\nvar total = 0\n{declarations}init\n{statements}    print(total)\n"}


def packages(count: int) -> Files:
    functions = each(20, lambda j: f"function f{j}(int x) returns int\n    return x * {j} + total\n")
    calls = each(20, lambda j: f"    total += f{j}(total)\n")
    return {f"P{i}": f"package P{i}\nvar total = {i}\n{functions}init\n{calls}    print(total)\n" for i in range(count)}


def one_huge_function(count: int) -> Files:
    return one_package(
        "", each(count, lambda i: f"    let v{i} = total + {i}\n    if v{i} > 7\n        total = v{i}\n")
    )


def subclasses(count: int) -> Files:
    base = "abstract class Base\n    abstract function value() returns int\n"
    use = "function add(Base base)\n    total += base.value()\n    destroy base\n"
    classes = each(
        count, lambda i: f"class C{i} extends Base\n    override function value() returns int\n        return {i}\n"
    )
    return one_package(base + use + classes, each(count, lambda i: f"    add(new C{i})\n"))


def closures(count: int) -> Files:
    step = "interface Step\n    function next(int x) returns int\n"
    use = "function apply(Step next)\n    total = next.next(total)\n    destroy next\n"
    functions = each(count, lambda i: f"function f{i}(int y)\n    apply(x -> x + y * {i})\n")
    return one_package(step + use + functions, each(count, lambda i: f"    f{i}(total)\n"))


def overloads(count: int) -> Files:
    declarations = each(count, lambda i: f"tuple t{i}(int x)\nfunction add(t{i} t)\n    total += t.x\n")
    return one_package(declarations, each(count, lambda i: f"    add(t{i}({i}))\n"))


def generic_instances(count: int) -> Files:
    generic = "function pick<T:>(T a, T b) returns T\n    return total > 0 ? a : b\n"
    declarations = each(count, lambda i: f"tuple t{i}(int x)\nfunction f{i}()\n    total += pick(t{i}(1), t{i}(2)).x\n")
    return one_package(generic + declarations, each(count, lambda i: f"    f{i}()\n"))


def import_public_depth(count: int) -> Files:
    def package(i: int) -> str:
        functions = each(20, lambda j: f"public function f{i}_{j}() returns int\n    return f{i // 2}_0() + {j}\n")
        calls = each(20, lambda j: f"    total += f{i}_{j}()\n")
        return f"package P{i}\nimport public P{i - 1}\n{functions}init\n{calls}"

    first = "package P0\npublic var total = 0\npublic function f0_0() returns int\n    return 1\n"
    return {"P0": first} | {f"P{i}": package(i) for i in range(1, count)}


def call_cycles(count: int) -> Files:
    def function(i: int) -> str:
        onward = f"f{(i + 1) % count}(n - 1) + f{(i * 7 + 3) % count}(n - 2)"
        return f"function f{i}(int n) returns int\n    if n <= 0\n        return {i}\n    return {onward}\n"

    return one_package(each(count, function), "    total = f0(5)\n")


def objects(count: int) -> Files:
    natives = (
        "tuple ObjectDefinition(string key)\n"
        "@compiletimenative function createObjectDefinition(string _file, int _id, int _base)"
        " returns ObjectDefinition\n"
        '    return ObjectDefinition("")\n'
        "@compiletimenative function ObjectDefinition.setInt(string _field, int _value)\n"
    )

    def function(i: int) -> str:
        made = f"    let unit = createObjectDefinition(\"w3u\", 'x000' + {i}, 'hfoo')\n"
        return f'@compiletime function make{i}()\n{made}    unit.setInt("uhpm", {i})\n    unit.setInt("udef", 1)\n'

    return one_package(natives + each(count, function), "")


@dataclass(frozen=True)
class Axis:
    name: str
    generate: Callable[[int], Files]
    lines_per_repetition: int


AXES = [
    Axis("packages", packages, 64),
    Axis("one huge function", one_huge_function, 3),
    Axis("subclasses of one class", subclasses, 4),
    Axis("closures of one interface", closures, 3),
    Axis("overloads of one name", overloads, 4),
    Axis("generic instances", generic_instances, 4),
    Axis("import public depth", import_public_depth, 63),
    Axis("call cycles", call_cycles, 4),
    Axis("objects", objects, 4),
]


def write_project(folder: Path, axis: Axis, scale: int) -> None:
    (folder / "wurst").mkdir(parents=True)
    for package, text in axis.generate(scale * (BASE_LINES // axis.lines_per_repetition)).items():
        (folder / "wurst" / f"{package}.wurst").write_text(text)


def compile_command(bench: Bench, axis: Axis, scale: int) -> Command:
    folder = bench.scratch / f"{axis.generate.__name__}-{scale}"
    write_project(folder, axis, scale)
    return [bench.senf, "compile", folder, "-o", "out.j"]


def rows(bench: Bench) -> Iterator[Row]:
    for axis in AXES:
        if not bench.wants(f"growth: {axis.name}"):
            continue
        try:
            small, large = bench.measure(compile_command(bench, axis, 1), compile_command(bench, axis, 10))
        except Failed as why:
            yield Row.failed(axis.name, why)
            continue
        time_ratio, memory_ratio = large.seconds / small.seconds, large.peak_bytes / small.peak_bytes
        times = [duration(small.seconds), duration(large.seconds), f"{time_ratio:.1f}"]
        memory = [small.memory, large.memory, f"{memory_ratio:.1f}"]
        yield Row([axis.name, *times, *memory], holds=max(time_ratio, memory_ratio) <= MAX_RATIO)
