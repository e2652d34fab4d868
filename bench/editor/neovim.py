"""A real client: headless Neovim, set up with the lines from docs/editors.md, in a small project."""

import json
import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from bench.measure import TIMEOUT_SECONDS, Bench, Failed, Row

HEADINGS = ["Neovim", "Got"]
MANUAL = Path(__file__).resolve().parents[2] / "docs" / "editors.md"

FILES = {
    "wurst.build": "projectName: trolls\n",
    "wurst/Troll.wurst": "package Troll\npublic class Troll\n\tfunction eat(int food)\n\t\tprint(food)\n",
    "wurst/Main.wurst": 'package Main\nimport Troll\ninit\n\tnew Troll().eat(1)\n\tprint("ä😀" + missing)\n',
}
EXPECTED = {
    "diagnostics": "5: missing",
    "diagnostics after an edit": "none",
    "completion": "eat",
    "definition": "Troll.wurst:3",
    "rename": "new Troll().devour(1) / function devour(int food)",
}


def rows(bench: Bench) -> Iterator[Row]:
    project = bench.scratch / "neovim project"
    (project / "wurst").mkdir(parents=True)
    for name, text in FILES.items():
        (project / name).write_text(text, encoding="utf-8")
    setup = re.findall(r"```lua\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[0]
    (bench.scratch / "init.lua").write_text(setup, encoding="utf-8")
    (bench.scratch / "bin").mkdir()
    (bench.scratch / "bin" / "senf").symlink_to(bench.senf)
    homes = {f"XDG_{kind}_HOME": str(bench.scratch / "home") for kind in ("CONFIG", "DATA", "CACHE", "STATE")}
    environment = {**os.environ, **homes, "PATH": f"{bench.scratch / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    command: list[str | Path] = ["nvim", "--headless", "-n", "-u", bench.scratch / "init.lua", "wurst/Main.wurst"]
    command += ["-S", Path(__file__).with_suffix(".lua"), "-c", "qall!"]
    try:
        done = subprocess.run(command, cwd=project, env=environment, capture_output=True, timeout=TIMEOUT_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Failed(f"cannot run nvim: {error}") from error
    if not done.stdout:
        raise Failed(" ".join(done.stderr.decode(errors="replace").split()))
    got = json.loads(done.stdout)
    for name, expected in EXPECTED.items():
        yield Row([name, str(got.get(name))], holds=got.get(name) == expected)
