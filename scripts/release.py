"""Build senf for this machine and pack it, with its manual, completions and examples, into dist/."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DOCUMENTS = ["README.md", "ARCHITECTURE.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "examples"]
COMPLETIONS = {"bash": "senf.bash", "zsh": "_senf", "fish": "senf.fish", "powershell": "senf.ps1"}
IS_WINDOWS = sys.platform == "win32"


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked", "--target-dir", "target"], cwd=ROOT, check=True)
    return ROOT / "target" / "release" / ("senf.exe" if IS_WINDOWS else "senf")


def fill(folder: Path, binary: Path) -> None:
    (folder / "completions").mkdir(parents=True)
    shutil.copy(binary, folder)
    for shell, name in COMPLETIONS.items():
        (folder / "completions" / name).write_text(output_of(binary, "completions", shell), encoding="utf-8")
    for name in DOCUMENTS:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("_build"))
        else:
            shutil.copy(ROOT / name, folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="pack this binary and build none")
    given = parser.parse_args().binary
    binary = given.resolve() if given else build()
    version = output_of(binary, "--version").split()[-1]
    name = f"senf-{version}-{output_of('rustc', '--print', 'host-tuple').strip()}"
    with tempfile.TemporaryDirectory() as staging:
        fill(Path(staging) / name, binary)
        print(shutil.make_archive(str(ROOT / "dist" / name), "zip" if IS_WINDOWS else "gztar", staging, name))


if __name__ == "__main__":
    main()
