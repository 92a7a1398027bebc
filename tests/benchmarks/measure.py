"""What the benchmarks that run whole programs share: projects, timing, peak memory and result tables."""

import csv
import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RETORT = ROOT / "build/bin/retort"

Command = list[str | Path]


def bundled(path: str) -> str:
    return (ROOT / "projects" / path).read_text()


def write_project(folder: Path, analysis: str, model: str | None = None, **data: Path) -> Path:
    """A project of one analysis, named `a`, whose keys are given as TOML. Its model is `m`."""
    folder.mkdir(parents=True, exist_ok=True)
    text = "format = 1\n"
    if model is not None:
        (folder / "m.model").write_text(model)
        text += '[[model]]\nname = "m"\nfile = "m.model"\n'
        analysis = 'model = "m"\n' + analysis
    for name, file in data.items():
        text += f'[[data]]\nname = "{name}"\nfile = {json.dumps(str(file))}\n'
    project = folder / "project.retort"
    project.write_text(f'{text}[[analysis]]\nname = "a"\n{analysis}\n')
    return project


def retort_command(project: Path, threads: int = 2) -> Command:
    return [RETORT, "run", project, "--out", project.parent / "out", "--figures", "none", "--threads", str(threads)]


def seconds_of(command: Command, folder: Path | None = None, typed: str | None = None) -> float:
    """Returns the wall time of a command. Raises if the command fails."""
    start = time.perf_counter()
    run = subprocess.run(command, cwd=folder, input=typed, text=True, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if run.returncode != 0:
        raise RuntimeError(f"{command[0]} ended with status {run.returncode}: {run.stderr[-500:]}")
    return seconds


def seconds_and_megabytes_of(command: Command, folder: Path) -> tuple[float, float]:
    """Measures peak memory with GNU time, since a child of Python starts with Python's peak memory."""
    seconds = seconds_of(["/usr/bin/time", "--format=%M", f"--output={folder / 'peak'}", *command])
    return seconds, int((folder / "peak").read_text()) * 1024 / 1e6


def medians_in_turn(rounds: int, *measures: Callable[[], float]) -> list[float]:
    """The measurements alternate, so that a busy period of the machine slows them all alike."""
    taken = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*taken)]


def result_of(project: Path) -> dict:
    return json.loads((project.parent / "out/a/result.json").read_text())


def table_of(project: Path, name: str) -> list[dict[str, str]]:
    with (project.parent / "out/a" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))
