"""Kill `senf build`, `fmt` and `install` at seeded moments, and look for damaged files. Exits with 1 if there is one.

After a kill, everything that the command replaces must be as it was before or as a whole run leaves it, and the same
command must then finish the job. It needs git, and Linux or macOS; it uses no network.
"""

import argparse
import os
import random
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# A file's bytes, a folder's files by name, or None for what is not there.
Content = bytes | dict[str, bytes] | None


@dataclass
class Trial:
    arguments: list[str]
    # The files and folders that must each change in one step, from the project's folder.
    guarded: list[str]


def run(*command: str | Path, folder: Path) -> None:
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def prepare_build(senf: Path, project: Path, chance: random.Random) -> Trial:
    run(senf, "build", folder=project)
    write(project / "wurst/war3map.j", b"// out of date\n")
    for number in range(8):
        write(project / f"imports/{number}.bin", chance.randbytes(1 << 19))
    return Trial(["build"], [f"_build/{project.name}.w3x", "wurst/war3map.j", "base.w3x"])


def prepare_fmt(_senf: Path, project: Path, _chance: random.Random) -> Trial:
    files = [f"wurst/P{number}.wurst" for number in range(60)]
    for number, file in enumerate(files):
        functions = "".join(f"function f{index}( int x )returns int\n    return x+{index}\n" for index in range(100))
        write(project / file, f"package P{number}\n{functions}".encode())
    return Trial(["fmt"], files)


def prepare_install(senf: Path, project: Path, chance: random.Random) -> Trial:
    outside = project.parent

    def publish(library: str) -> None:
        for number in range(40):
            write(outside / library / f"wurst/F{number}.wurst", f"// {chance.random()}\n".encode() * 50)
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=Trial", "-c", "user.email=trial@example.invalid", "commit", "-m", "Change"],
        ):
            run("git", *step, folder=outside / library)

    for patch in ("TFT-v1.31.1.12173", "Reforged-v2.0.4.23745"):
        for name in ("common.j", "blizzard.j"):
            write(
                outside / "mirror/war3extract" / patch / "scripts" / name,
                f"// native function {patch}\n".encode() * 9999,
            )
    mirror = ["--mirror", str(outside / "mirror")]
    libraries = ["a", "b", "c"]
    for library in libraries:
        publish(library)
    write(project / "wurst.build", b"wc3Patch: v1.31\ndependencies: [../a, ../b]\n")
    run(senf, "install", *mirror, folder=project)
    publish("a")
    publish("b")
    # Without their pins, both move.
    write(project / "wurst.lock", b"version: 1\n")
    write(project / "wurst.build", b"# Mine\nwc3Patch: v2.0\ndependencies: [../a, ../b]\n")
    files = ["wurst.build", "wurst.lock", "_build/common.j", "_build/blizzard.j"]
    return Trial(["install", "../c", *mirror], files + [f"_build/dependencies/{library}" for library in libraries])


TRIALS: dict[str, Callable[[Path, Path, random.Random], Trial]] = {
    "build": prepare_build,
    "fmt": prepare_fmt,
    "install": prepare_install,
}


def content(path: Path) -> Content:
    if not path.is_dir():
        return path.read_bytes() if path.exists() else None
    files = (file for file in path.rglob("*") if file.is_file() and ".git" not in file.parts)
    return {str(file.relative_to(path)): file.read_bytes() for file in files}


def kill_after(command: list[str], project: Path, seconds: float) -> bool:
    """Kills the command with its children, and says whether it was still running."""
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=project, stdout=quiet, stderr=quiet, start_new_session=True) as process:
        time.sleep(seconds)
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        return process.wait() == -signal.SIGKILL


def try_command(senf: Path, name: str, kills: int, chance: random.Random, scratch: Path) -> int:
    """Returns the number of faults."""
    original, project = scratch / "original", scratch / "project"
    run(senf, "new", project, folder=scratch)
    trial = TRIALS[name](senf, project, chance)
    project.rename(original)
    command = [str(senf), *trial.arguments]

    def reset() -> None:
        shutil.rmtree(project, ignore_errors=True)
        shutil.copytree(original, project)

    def state() -> list[Content]:
        return [content(project / path) for path in trial.guarded]

    times = []
    for _ in range(3):
        reset()
        before, start = state(), time.perf_counter()
        run(*command, folder=project)
        times.append(time.perf_counter() - start)
    after = state()

    killed = faults = changed = 0
    while killed < kills:
        reset()
        if not kill_after(command, project, chance.uniform(0, 1.1 * statistics.median(times))):
            continue
        killed += 1
        found = state()
        changed += found != before
        versions = zip(trial.guarded, found, before, after, strict=True)
        problems = [f"{path} is damaged" for path, now, old, new in versions if now not in (old, new)]
        if subprocess.run(command, cwd=project, capture_output=True, check=False).returncode != 0 or state() != after:
            problems.append("the next run did not finish the job")
        for problem in problems:
            print(f"{name}, kill {killed}: {problem}")
        faults += len(problems)
    print(f"{name}: {killed} kills, {changed} of them after the first change, {faults} faults")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.kill", description=__doc__)
    parser.add_argument("senf", type=Path, help="the binary to try")
    parser.add_argument("--only", choices=TRIALS, help="one command (default: all)")
    parser.add_argument("--kills", type=int, default=100, help="for each command (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    faults = 0
    for name in [arguments.only] if arguments.only else TRIALS:
        with tempfile.TemporaryDirectory() as scratch:
            chance = random.Random(arguments.seed)
            faults += try_command(arguments.senf.resolve(), name, arguments.kills, chance, Path(scratch))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
