"""Real jobs against the Java compiler and pjass, and small programs against Lua."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench.measure import MIB, Bench, Command, Cost, Failed, Row, duration

HEADINGS = ["Job", "senf", "Peak memory", "Peer", "Ratio", "Target"]

# What pjass took for dota-5211.j on the machine where the Java compiler's times were recorded.
RECORDED_PJASS_SECONDS = 0.138
PJASS_TARGET = 5
VIRTUAL_SECONDS = 60
REAL_TIME_TARGET = 60
LUA_TARGETS = {"fib": 1.5, "arrays": 1.0, "strings": 1.0, "hashtables": 1.0}


@dataclass(frozen=True)
class JavaJob:
    project: str
    title: str
    arguments: str
    recorded_seconds: float
    target: float
    max_mib: int | None = None


JAVA_JOBS = [
    JavaJob("troll-tribes", "check", "check", 17.8, 100),
    JavaJob("troll-tribes", "to JASS", "compile --target jass -o out.j", 36.6, 100),
    JavaJob("troll-tribes", "to Lua", "compile --target lua -o out.lua", 33.3, 100),
    JavaJob("troll-tribes", "to release JASS", "compile --target jass --release -o out.j", 113.1, 150, max_mib=200),
    JavaJob("troll-tribes", "build the map", "build -o out.w3x", 70.1, 80),
    JavaJob("stdlib", "check", "check", 10.6, 50),
    JavaJob("stdlib", "run the tests", "test", 28.1, 80),
    JavaJob("hello", "to JASS", "compile --target jass -o out.j", 3.8, 100),
]


@dataclass(frozen=True)
class Jobs:
    bench: Bench
    corpus: Path
    pjass: Path
    lua: str

    def pjass_files(self) -> list[Path]:
        api = self.corpus / "game-api-1.26"
        return [api / "common.j", api / "Blizzard.j", self.corpus / "map-scripts" / "dota-5211.j"]

    def senf_on(self, project: str, arguments: str) -> Command:
        # A build refreshes the project's war3map.j, and the corpus must stay as it is.
        copy = self.bench.scratch / project
        if not copy.exists():
            shutil.copytree(self.corpus / project, copy)
        return [self.bench.senf, *arguments.split(), copy, "--game-api", self.corpus / "game-api-2.0"]

    def against_java(self, job: JavaJob, name: str) -> Row:
        senf, pjass = self.bench.measure(self.senf_on(job.project, job.arguments), [self.pjass, *self.pjass_files()])
        java_seconds = job.recorded_seconds * pjass.seconds / RECORDED_PJASS_SECONDS
        return compare(name, senf, "Java, scaled", java_seconds, job.target, job.max_mib)

    def against_pjass(self, name: str) -> Row:
        files = self.pjass_files()
        senf, pjass = self.bench.measure([self.bench.senf, "pjass", *files], [self.pjass, *files])
        return compare(name, senf, "pjass", pjass.seconds, PJASS_TARGET)

    def against_real_time(self, name: str) -> Row:
        (senf,) = self.bench.measure(self.senf_on("troll-tribes", f"run --for {VIRTUAL_SECONDS}"))
        return compare(name, senf, "real time", VIRTUAL_SECONDS, REAL_TIME_TARGET)

    def against_lua(self, program: str, name: str) -> Row:
        path = Path(__file__).resolve().parent / "programs" / program
        senf, lua = self.bench.measure(
            [self.bench.senf, "run", path.with_suffix(".j"), "--op-limit", "0"], [self.lua, path.with_suffix(".lua")]
        )
        if senf.stdout != lua.stdout:
            raise Failed(f"senf printed {senf.stdout!r}, and Lua {lua.stdout!r}")
        return compare(name, senf, "Lua 5.3", lua.seconds, LUA_TARGETS[program])


def compare(name: str, senf: Cost, peer: str, peer_seconds: float, target: float, max_mib: int | None = None) -> Row:
    ratio = peer_seconds / senf.seconds
    wanted = f"{target:g}" + (f", within {max_mib} MiB" if max_mib else "")
    fits = max_mib is None or senf.peak_bytes <= max_mib * MIB
    cells = [name, duration(senf.seconds), senf.memory, f"{duration(peer_seconds)} ({peer})", f"{ratio:.1f}", wanted]
    return Row(cells, holds=ratio >= target and fits)


def rows(bench: Bench, corpus: Path, pjass: Path, lua: str) -> Iterator[Row]:
    jobs = Jobs(bench, corpus, pjass, lua)
    table: dict[str, Callable[[str], Row]] = {
        **{f"{job.project}: {job.title}": partial(jobs.against_java, job) for job in JAVA_JOBS},
        "troll-tribes: a virtual minute": jobs.against_real_time,
        "pjass: dota-5211.j": jobs.against_pjass,
        **{f"VM: {program}": partial(jobs.against_lua, program) for program in LUA_TARGETS},
    }
    for name, measure in table.items():
        if bench.wants(name):
            try:
                yield measure(name)
            except Failed as why:
                yield Row.failed(name, why)
